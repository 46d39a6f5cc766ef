package org.mhdm.internal.auto;

import java.util.Arrays;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The spatial half of a finishing round. It replaces an estimate y, in place, by the part of the
 * {@link Prior}'s stiffness that should not act on it: that at edges, spots and above the floor.
 *
 * <pre>
 *   r = b (floor + |y - floor|) + sum over neighbours n of w_n ((k + k_n) (y - y_n) + m - m_n)
 * </pre>
 *
 * k is half the slope's stiffness where the slope is steep, m is the curvature times its stiffness
 * where the curvature is strong, and both fall to 0 where y is as flat as noise would leave it.
 *
 * <p>Bands of rows run in parallel, each along z through a ring of planes. Every loop reads all its
 * arrays at one index, which is what the JIT needs to vectorise it.
 */
final class Sweep {
  /** Rows in a band: more waste less on the halo, fewer stay in the cache. */
  private static final int BAND = 32;

  /** How far a result looks: to its neighbours' neighbours. */
  private static final int HALO = 2;

  private final Prior prior;
  private final Floor floor;
  private final boolean periodic;
  private final float[] values;
  private final int width;
  private final int height;
  private final int depth;

  /** The rows that a band needs of its neighbours, by z * height + y, as they were before. */
  private final float[][] saved;

  private final Band[] workers;

  Sweep(Volume estimate, Prior prior, Floor floor, boolean periodic, int threads) {
    this.prior = prior;
    this.floor = floor;
    this.periodic = periodic;
    values = estimate.values();
    width = estimate.size(0);
    height = estimate.size(1);
    depth = estimate.size(2);
    saved = new float[height * depth][];
    workers = new Band[threads];
  }

  void run(Task task) {
    int bands = (height + BAND - 1) / BAND;
    task.forEach(bands, (worker, band) -> saveEdges(band * BAND));
    task.forEach(
        bands,
        (worker, band) -> {
          if (workers[worker] == null) {
            workers[worker] = new Band(worker);
          }
          workers[worker].run(band * BAND);
        });
  }

  private void saveEdges(int top) {
    int end = Math.min(height, top + BAND);
    for (int z = 0; z < depth; z++) {
      for (int y = top; y < end; y++) {
        boolean wrapsInDepth = periodic && depth > 1 && z < HALO;
        if (y < top + HALO || y >= end - HALO || wrapsInDepth) {
          int row = z * height + y;
          if (saved[row] == null) {
            saved[row] = new float[width];
          }
          System.arraycopy(values, row * width, saved[row], 0, width);
        }
      }
    }
  }

  /** One worker's rings of rows, by plane and then by row from the top of the halo. */
  private final class Band {
    private final int reach = depth > 1 ? 1 : 0;
    private final float[][][] estimate = new float[1 + 3 * reach][BAND + 2 * HALO][width];
    private final float[][][] slope = new float[1 + 2 * reach][BAND + 2 * HALO][width];
    private final float[][][] bend = new float[1 + 2 * reach][BAND + 2 * HALO][width];
    private final float[][] shifted = new float[3][width];
    private final float[] result = new float[width];
    private final float[] noise = new float[width];
    private final int worker;
    private int top;
    private int rows;

    Band(int worker) {
      this.worker = worker;
    }

    void run(int firstRow) {
      top = firstRow;
      rows = Math.min(BAND, height - top);
      // A plane is loaded, then weighed once the next is loaded, then written one turn later.
      int lead = HALO * reach;
      for (int z = -lead; z < depth + lead; z++) {
        load(z);
        if (z >= 0) {
          weigh(z - reach);
        }
        if (z >= lead) {
          write(z - lead);
        }
      }
    }

    private void load(int z) {
      int plane = Padding.inside(z, depth, periodic);
      float[][] target = ring(estimate, z);
      if (z >= depth && !periodic) {
        float[][] source = ring(estimate, plane);
        for (int j = 0; j < target.length; j++) {
          System.arraycopy(source[j], 0, target[j], 0, width);
        }
        return;
      }
      for (int j = 0; j < rows + 2 * HALO; j++) {
        int row = plane * height + Padding.inside(top + j - HALO, height, periodic);
        if (saved[row] != null) {
          System.arraycopy(saved[row], 0, target[j], 0, width);
        } else {
          System.arraycopy(values, row * width, target[j], 0, width);
        }
      }
    }

    private void weigh(int z) {
      for (int j = 1; j < rows + 2 * HALO - 1; j++) {
        float[] y = ring(estimate, z)[j];
        float[] k = ring(slope, z)[j];
        float[] m = ring(bend, z)[j];
        Arrays.fill(k, 0);
        Arrays.fill(m, 0);
        addDifferences(y, shift(y, -1, 0), shift(y, 1, 1), 1, k, m);
        addDifferences(y, ring(estimate, z)[j - 1], ring(estimate, z)[j + 1], 1, k, m);
        if (reach > 0) {
          addDifferences(
              y, ring(estimate, z - 1)[j], ring(estimate, z + 1)[j], prior.axialWeight(), k, m);
        }
        prior.release(y, noise, k, m);
      }
    }

    private void write(int z) {
      for (int j = HALO; j < rows + HALO; j++) {
        floor.row(worker, top + j - HALO, z, result);
        reflect(ring(estimate, z)[j], prior.floorStiffness(), result);
        for (int side = -1; side <= 1; side += 2) {
          addFlux(
              z,
              j,
              shift(ring(estimate, z)[j], side, 0),
              shift(ring(slope, z)[j], side, 1),
              shift(ring(bend, z)[j], side, 2),
              1);
          addFlux(z, j, z, j + side, 1);
          if (reach > 0) {
            addFlux(z, j, z + side, j, prior.axialWeight());
          }
        }
        System.arraycopy(result, 0, values, (z * height + top + j - HALO) * width, width);
      }
    }

    private void addFlux(int z, int j, int otherZ, int otherJ, float weight) {
      addFlux(
          z,
          j,
          ring(estimate, otherZ)[otherJ],
          ring(slope, otherZ)[otherJ],
          ring(bend, otherZ)[otherJ],
          weight);
    }

    private void addFlux(int z, int j, float[] yn, float[] kn, float[] mn, float weight) {
      flux(ring(estimate, z)[j], ring(slope, z)[j], ring(bend, z)[j], yn, kn, mn, weight, result);
    }

    /** Each element's neighbour on one side, in the scratch row of this number. */
    private float[] shift(float[] row, int side, int scratch) {
      float[] out = shifted[scratch];
      System.arraycopy(row, Math.max(side, 0), out, Math.max(-side, 0), width - 1);
      int edge = side < 0 ? 0 : width - 1;
      out[edge] = row[Padding.inside(edge + side, width, periodic)];
      return out;
    }

    private float[][] ring(float[][][] planes, int z) {
      return planes[Math.floorMod(z, planes.length)];
    }
  }

  private static void addDifferences(
      float[] y, float[] before, float[] after, float weight, float[] energy, float[] curvature) {
    for (int i = 0; i < y.length; i++) {
      float back = y[i] - before[i];
      float forth = y[i] - after[i];
      energy[i] += weight * (back * back + forth * forth);
    }
    for (int i = 0; i < y.length; i++) {
      curvature[i] += weight * ((y[i] - before[i]) + (y[i] - after[i]));
    }
  }

  /** Turns a row of the floor into the pull towards y, with what lies below it mirrored upwards. */
  private static void reflect(float[] y, float stiffness, float[] floor) {
    for (int i = 0; i < y.length; i++) {
      floor[i] = stiffness * (floor[i] + Math.abs(y[i] - floor[i]));
    }
  }

  private static void flux(
      float[] y, float[] k, float[] m, float[] yn, float[] kn, float[] mn, float w, float[] sum) {
    for (int i = 0; i < y.length; i++) {
      sum[i] += w * ((k[i] + kn[i]) * (y[i] - yn[i]) + (m[i] - mn[i]));
    }
  }
}
