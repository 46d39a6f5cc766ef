package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The pointwise half of an {@link Admm} round, in Douglas and Rachford's form. Each split q (H * x,
 * x, or a difference of x) keeps one number s a voxel:
 *
 * <pre>
 *   s += relaxation q,   p = the least of the split's cost near s,   target = 2 p - s,   s -= relaxation p.
 * </pre>
 *
 * The targets replace H * x and x in place. Bands of rows run in parallel, each along z. Every loop
 * reads all its arrays at one index, which is what the JIT needs to vectorise it.
 */
final class Splits {
  /** Above 1 converges sooner, and at 2 not at all. */
  private static final float RELAXATION = 1.7f;

  /** Rows in a band: more waste less on their edges, and fewer stay in the cache. */
  private static final int BAND = 16;

  private final Observation observation;
  private final int width;
  private final int height;
  private final int depth;
  private final float[] blurred;
  private final float[] estimate;
  private final float[] data;
  private final float[] sign;
  private final float[][] differences;

  /** By band and slice: its first row of x, and then what the band before it adds to that row. */
  private final float[][][] edges;

  /** The states start empty, and take up the first estimate whole. */
  private float intake = 1;

  Splits(Observation observation, int[] size, float[] blurred, float[] estimate, Task task) {
    this.observation = observation;
    this.blurred = blurred;
    this.estimate = estimate;
    width = size[0];
    height = size[1];
    depth = size[2];
    // Clearing fresh memory takes as long as a round.
    float[][] states = new float[5][];
    task.forEach(states.length, (worker, i) -> states[i] = new float[estimate.length]);
    data = states[3];
    sign = states[4];
    differences = Arrays.copyOf(states, 3);
    edges = new float[(height + BAND - 1) / BAND][depth][width];
  }

  void update(Penalty penalty, Task task) {
    task.forEach(
        edges.length,
        (worker, band) -> {
          for (int z = 0; z < depth; z++) {
            load(estimate, start(band * BAND, z), edges[band][z]);
          }
        });
    task.forEach(edges.length, (worker, band) -> new Band(penalty, band).run());
    task.forEach(
        edges.length,
        (worker, band) -> {
          for (int z = 0; z < depth; z++) {
            addTo(start(band * BAND, z), edges[band][z]);
          }
        });
    intake = RELAXATION;
  }

  /**
   * Writes a run of the result: the positive part of the mean of x and the sign's state. Until they
   * agree, x alone has ripples in the dark that clipping would turn into light.
   */
  void positive(int from, float[] target, int to, int count) {
    for (int i = 0; i < count; i++) {
      float mean = 0.5f * (sign[from + i] + (1 + intake) * estimate[from + i]);
      target[to + i] = mean > 0 ? mean : 0;
    }
  }

  /** Gives up an array of the grid's size, once the rounds are over. */
  float[] release() {
    return data;
  }

  /** The least of (p - state)^2 / 2 - barrier log p. */
  private static float raised(float state, float barrier) {
    return 0.5f * (state + (float) Math.sqrt(state * state + 4 * barrier));
  }

  private int start(int y, int z) {
    return (z * height + y) * width;
  }

  private void load(float[] from, int start, float[] row) {
    System.arraycopy(from, start, row, 0, width);
  }

  private void store(float[] row, float[] to, int start) {
    System.arraycopy(row, 0, to, start, width);
  }

  private void addTo(int start, float[] row) {
    for (int x = 0; x < width; x++) {
      estimate[start + x] += row[x];
    }
  }

  /** One band's rows of scratch. A flux is a difference's target, which both its voxels feel. */
  private final class Band {
    private final Penalty penalty;
    private final int top;
    private final int rows;
    private final float[][] nextEdge;
    private final float[][] firstSlice = new float[BAND][width];
    private final float[][] fluxZ = new float[BAND][width];
    private final float[] fluxY = new float[width];
    private final float[] fluxX = new float[width];
    private final float[] here = new float[width];
    private final float[] next = new float[width];
    private final float[] state = new float[width];
    private final float[] target = new float[width];
    private final float[] scratch = new float[width];

    Band(Penalty penalty, int band) {
      this.penalty = penalty;
      top = band * BAND;
      rows = Math.min(BAND, height - top);
      nextEdge = edges[(band + 1) % edges.length];
    }

    void run() {
      for (int j = 0; j < rows; j++) {
        load(estimate, start(top + j, 0), firstSlice[j]);
      }
      for (int z = 0; z < depth; z++) {
        Arrays.fill(fluxY, 0);
        for (int j = 0; j < rows; j++) {
          updateData(top + j, z);
          updateEstimate(j, z);
        }
        load(fluxY, 0, nextEdge[z]);
      }
      for (int j = 0; j < rows; j++) {
        addTo(start(top + j, 0), fluxZ[j]);
      }
    }

    private void updateData(int y, int z) {
      int start = start(y, z);
      Volume light = observation.light;
      Arrays.fill(scratch, 0);
      if (y < light.size(1) && z < light.size(2)) {
        int from = (z * light.size(1) + y) * light.size(0);
        System.arraycopy(light.values(), from, next, 0, light.size(0));
        observation.weights(from, scratch);
      }
      load(blurred, start, here);
      load(data, start, state);
      fit(state, here, next, scratch, intake, penalty.dataSplit);
      store(here, blurred, start);
      store(state, data, start);
    }

    private void updateEstimate(int j, int z) {
      int start = start(top + j, z);
      load(estimate, start, here);
      load(sign, start, state);
      raise(state, here, target, intake, penalty);
      store(state, sign, start);

      System.arraycopy(here, 1, next, 0, width - 1);
      next[width - 1] = here[0];
      Arrays.fill(fluxX, 0);
      link(0, start, fluxX);
      System.arraycopy(fluxX, 0, next, 1, width - 1);
      next[0] = fluxX[width - 1];
      add(next, target);

      load(j + 1 < rows ? estimate : nextEdge[z], j + 1 < rows ? start + width : 0, next);
      link(1, start, fluxY);
      load(
          z + 1 < depth ? estimate : firstSlice[j],
          z + 1 < depth ? start(top + j, z + 1) : 0,
          next);
      link(2, start, fluxZ[j]);
      store(target, estimate, start);
    }

    /** Takes in the flux from the voxel before, and replaces it by that to the next. */
    private void link(int axis, int start, float[] flux) {
      load(differences[axis], start, state);
      expect(here, next, scratch, penalty);
      shrink(
          state,
          here,
          next,
          scratch,
          intake,
          axis < 2 ? penalty.slope : penalty.slope * penalty.axial,
          penalty.slopeSplit);
      exchange(scratch, flux, target);
      store(state, differences[axis], start);
    }
  }

  private static void fit(
      float[] state, float[] blurred, float[] light, float[] weights, float intake, float split) {
    for (int i = 0; i < state.length; i++) {
      float s = state[i] + intake * blurred[i];
      float p = (weights[i] * light[i] + split * s) / (weights[i] + split);
      blurred[i] = 2 * p - s;
      state[i] = s - RELAXATION * p;
    }
  }

  private static void raise(
      float[] state, float[] x, float[] target, float intake, Penalty penalty) {
    float barrier = penalty.barrier;
    float split = penalty.signSplit;
    for (int i = 0; i < state.length; i++) {
      float s = state[i] + intake * x[i];
      float p = raised(s, barrier);
      target[i] = split * (2 * p - s);
      state[i] = s - RELAXATION * p;
    }
  }

  /** The variance expected of each difference, from twice the positive part of its two voxels. */
  private static void expect(float[] here, float[] next, float[] variance, Penalty penalty) {
    float dark = penalty.darkVariance;
    float spread = penalty.spread / 4;
    float edge = penalty.edge / 4;
    for (int i = 0; i < here.length; i++) {
      float a = here[i] + Math.abs(here[i]);
      float b = next[i] + Math.abs(next[i]);
      variance[i] = dark + spread * (a + b) + edge * (a - b) * (a - b);
    }
  }

  /** Replaces the variances by the fluxes. */
  private static void shrink(
      float[] state,
      float[] here,
      float[] next,
      float[] variance,
      float intake,
      float weight,
      float split) {
    float half = weight / split;
    for (int i = 0; i < state.length; i++) {
      float s = state[i] + intake * (next[i] - here[i]);
      float p = s * variance[i] / (variance[i] + half);
      variance[i] = split * (2 * p - s);
      state[i] = s - RELAXATION * p;
    }
  }

  private static void exchange(float[] outgoing, float[] flux, float[] target) {
    for (int i = 0; i < target.length; i++) {
      target[i] += flux[i] - outgoing[i];
      flux[i] = outgoing[i];
    }
  }

  private static void add(float[] values, float[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += values[i];
    }
  }
}
