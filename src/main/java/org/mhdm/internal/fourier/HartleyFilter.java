package org.mhdm.internal.fourier;

import java.util.Arrays;
import org.mhdm.internal.task.Task;

/**
 * Filters a periodic grid in the Hartley basis. The planes are transformed first. Then a band of
 * frequencies along x, with their opposites, is transformed along z, filtered and transformed back
 * while it is in the cache.
 */
final class HartleyFilter {
  /** The most lines that are transformed side by side. */
  static final int LANES = 640;

  /** Work on the frequencies (+-x, +-y, +-z) of one band and one z, all from 0 to half. */
  interface Work {
    /**
     * Works on them in place. A band's z come in order, on one thread.
     *
     * @param pairs rows in which y runs fastest, then x. Rows 2 k and 2 k + 1 hold opposite
     *     frequencies. Back and forth multiplies by the number of voxels.
     * @param spare a row that keeps its values through the band
     */
    void run(int band, int z, float[][] pairs, float[] spare);
  }

  private final int width;
  private final int height;
  private final int depth;
  private final int half;

  /** The frequencies along x in a band. */
  private final int side;

  private final PlaneTransform planes;
  private final TransformPlan alongZ;
  private final Task task;

  /** Scratch for each worker. */
  private final Band[] bands;

  HartleyFilter(int[] size, Task task) {
    this.task = task;
    width = size[0];
    height = size[1];
    depth = size[2];
    half = height / 2 + 1;
    planes = new PlaneTransform(size, task);
    alongZ = Transform.UNSCALED_HARTLEY.plan(depth);
    side = Math.max(1, Math.min(LANES, Strip.MOST_FLOATS / 4 / alongZ.rowCount()) / half);
    bands = new Band[task.threads()];
  }

  int bands() {
    return width / 2 / side + 1;
  }

  /** A band's first frequency along x, or the end of the one before. */
  int first(int band) {
    return Math.min(band * side, width / 2 + 1);
  }

  /** The length of a band's rows. */
  int lanes(int band) {
    return (first(band + 1) - first(band)) * half;
  }

  /**
   * Lets the work change the coefficients.
   *
   * @param given the first planes, beyond which all values are 0
   * @param wanted the first planes, beyond which the values are left spoilt
   */
  void apply(float[] values, int given, int wanted, Work work) {
    planes.run(values, given, true);
    task.forEach(
        bands(),
        (worker, band) -> {
          if (bands[worker] == null) {
            bands[worker] = new Band();
          }
          bands[worker].run(values, band, given, wanted, work);
        });
    if (wanted > 0) {
      planes.run(values, wanted, false);
    }
  }

  /**
   * Between the product of the axes' own transforms and the transform of the summed phase, by 2
   * cas(a + b + c) = cas -a cas b cas c + cas a cas -b cas c + cas a cas b cas -c - cas -a cas -b
   * cas -c. It is its own inverse.
   */
  private static void reflect(float[] a, float[] b, float[] c, float[] d, int lanes) {
    for (int i = 0; i < lanes; i++) {
      float mean = 0.5f * ((a[i] + b[i]) + (c[i] + d[i]));
      a[i] = mean - a[i];
      b[i] = mean - b[i];
      c[i] = mean - c[i];
      d[i] = mean - d[i];
    }
  }

  /** One thread's rows. Bits 0, 1 and 2 of an index say whether x, y and z are negative. */
  private final class Band {
    private final float[][][] rows = new float[4][alongZ.rowCount()][Strip.padded(side * half)];
    private final float[] spare = new float[Strip.padded(side * half)];
    private final float[][] signs = new float[8][];

    void run(float[] values, int band, int given, int wanted, Work work) {
      int lanes = lanes(band);
      for (int sign = 0; sign < 4; sign++) {
        for (int z = 0; z < depth; z++) {
          if (z < given) {
            copy(values, band, z, sign, rows[sign][alongZ.input(z)], true);
          } else {
            Arrays.fill(rows[sign][alongZ.input(z)], 0, lanes, 0);
          }
        }
        alongZ.run(rows[sign], lanes);
      }
      for (int z = 0; 2 * z <= depth; z++) {
        for (int sign = 0; sign < 4; sign++) {
          signs[sign] = rows[sign][alongZ.output(z)];
          signs[sign + 4] = rows[sign][alongZ.output((depth - z) % depth)];
        }
        boolean flat = signs[0] == signs[4];
        reflectAll(flat, lanes);
        work.run(band, z, pairs(flat), spare);
        reflectAll(flat, lanes);
      }
      for (int sign = 0; sign < 4 && wanted > 0; sign++) {
        float[][] turned = alongZ.withOutputsAsInputs(rows[sign]);
        alongZ.run(turned, lanes);
        for (int z = 0; z < wanted; z++) {
          copy(values, band, z, sign, turned[alongZ.output(z)], false);
        }
      }
    }

    /** There are half as many where z is its own opposite. */
    private float[][] pairs(boolean flat) {
      float[][] s = signs;
      return flat
          ? new float[][] {s[0], s[3], s[1], s[2]}
          : new float[][] {s[0], s[7], s[3], s[4], s[5], s[2], s[6], s[1]};
    }

    private void reflectAll(boolean flat, int lanes) {
      if (flat) {
        reflect(signs[0], signs[1], signs[2], signs[3], lanes);
      } else {
        reflect(signs[0], signs[3], signs[5], signs[6], lanes);
        reflect(signs[7], signs[4], signs[2], signs[1], lanes);
      }
    }

    /** Copies one plane's frequencies with these signs into a row, or back. */
    private void copy(float[] values, int band, int z, int sign, float[] row, boolean in) {
      int skipped = sign / 2;
      int count = skipped == 0 ? half : height - half;
      for (int x = first(band), lane = 0; x < first(band + 1); x++, lane += half) {
        int line = (z * width + (sign % 2 == 0 || x == 0 ? x : width - x)) * height;
        if (in) {
          // These two may be their own opposites.
          row[lane] = values[line];
          row[lane + half - 1] = values[line + half - 1];
          System.arraycopy(values, line + skipped * half, row, lane + skipped, count);
        } else {
          System.arraycopy(row, lane + skipped, values, line + skipped * half, count);
        }
      }
    }
  }
}
