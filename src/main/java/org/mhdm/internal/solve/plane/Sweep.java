package org.mhdm.internal.solve.plane;

import java.util.Arrays;
import org.mhdm.internal.image.Padding;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The spatial half of a finishing round. It replaces an estimate y, in place, by the part of the
 * {@link Prior}'s stiffness that should not act on it: that at edges, spots and above the floor.
 *
 * <pre>
 *   r = b (floor + |y - floor|) + sum over neighbours n of (k + k_n) (y - y_n) + m - m_n
 * </pre>
 *
 * k is half the slope's stiffness where the slope is steep, m is the curvature times its stiffness
 * where the curvature is strong, and both fall to 0 where y is as flat as noise would leave it.
 *
 * <p>Bands of rows run in parallel. Every loop reads all its arrays at one index, which is what the
 * JIT needs to vectorise it.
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

  /** The rows that a band needs of its neighbours, as they were before. */
  private final float[][] saved;

  private final Band[] workers;

  Sweep(Volume estimate, Prior prior, Floor floor, boolean periodic, int threads) {
    this.prior = prior;
    this.floor = floor;
    this.periodic = periodic;
    values = estimate.values();
    width = estimate.size(0);
    height = estimate.size(1);
    saved = new float[height][];
    workers = new Band[threads];
  }

  void run(Task task) {
    int bands = (height + BAND - 1) / BAND;
    task.forEach(bands, (worker, band) -> saveEdges(band * BAND));
    task.forEach(
        bands,
        (worker, band) -> {
          if (workers[worker] == null) {
            workers[worker] = new Band();
          }
          workers[worker].run(band * BAND);
        });
  }

  private void saveEdges(int top) {
    int end = Math.min(height, top + BAND);
    for (int y = top; y < end; y++) {
      if (y < top + HALO || y >= end - HALO) {
        if (saved[y] == null) {
          saved[y] = new float[width];
        }
        System.arraycopy(values, y * width, saved[y], 0, width);
      }
    }
  }

  /** One worker's rows, from the top of the halo. */
  private final class Band {
    private final float[][] estimate = new float[BAND + 2 * HALO][width];
    private final float[][] slope = new float[BAND + 2 * HALO][width];
    private final float[][] bend = new float[BAND + 2 * HALO][width];
    private final float[][] shifted = new float[3][width];
    private final float[] result = new float[width];
    private final float[] noise = new float[width];

    void run(int top) {
      int rows = Math.min(BAND, height - top);
      for (int j = 0; j < rows + 2 * HALO; j++) {
        int row = Padding.inside(top + j - HALO, height, periodic);
        if (saved[row] != null) {
          System.arraycopy(saved[row], 0, estimate[j], 0, width);
        } else {
          System.arraycopy(values, row * width, estimate[j], 0, width);
        }
      }
      for (int j = 1; j < rows + 2 * HALO - 1; j++) {
        weigh(j);
      }
      for (int j = HALO; j < rows + HALO; j++) {
        write(j, top + j - HALO);
      }
    }

    private void weigh(int j) {
      float[] y = estimate[j];
      Arrays.fill(slope[j], 0);
      Arrays.fill(bend[j], 0);
      addDifferences(y, shift(y, -1, 0), shift(y, 1, 1), slope[j], bend[j]);
      addDifferences(y, estimate[j - 1], estimate[j + 1], slope[j], bend[j]);
      prior.release(y, noise, slope[j], bend[j]);
    }

    private void write(int j, int row) {
      float[] y = estimate[j];
      float[] k = slope[j];
      float[] m = bend[j];
      floor.row(row, result);
      reflect(y, prior.floorStiffness(), result);
      for (int side = -1; side <= 1; side += 2) {
        flux(y, k, m, shift(y, side, 0), shift(k, side, 1), shift(m, side, 2), result);
        flux(y, k, m, estimate[j + side], slope[j + side], bend[j + side], result);
      }
      System.arraycopy(result, 0, values, row * width, width);
    }

    /** Each element's neighbour on one side, in the scratch row of this number. */
    private float[] shift(float[] row, int side, int scratch) {
      float[] out = shifted[scratch];
      System.arraycopy(row, Math.max(side, 0), out, Math.max(-side, 0), width - 1);
      int edge = side < 0 ? 0 : width - 1;
      out[edge] = row[Padding.inside(edge + side, width, periodic)];
      return out;
    }
  }

  private static void addDifferences(
      float[] y, float[] before, float[] after, float[] energy, float[] curvature) {
    for (int i = 0; i < y.length; i++) {
      float back = y[i] - before[i];
      float forth = y[i] - after[i];
      energy[i] += back * back + forth * forth;
    }
    for (int i = 0; i < y.length; i++) {
      curvature[i] += (y[i] - before[i]) + (y[i] - after[i]);
    }
  }

  /** Turns a row of the floor into the pull towards y, with what lies below it mirrored upwards. */
  private static void reflect(float[] y, float stiffness, float[] floor) {
    for (int i = 0; i < y.length; i++) {
      floor[i] = stiffness * (floor[i] + Math.abs(y[i] - floor[i]));
    }
  }

  private static void flux(
      float[] y, float[] k, float[] m, float[] yn, float[] kn, float[] mn, float[] sum) {
    for (int i = 0; i < y.length; i++) {
      sum[i] += (k[i] + kn[i]) * (y[i] - yn[i]) + (m[i] - mn[i]);
    }
  }
}
