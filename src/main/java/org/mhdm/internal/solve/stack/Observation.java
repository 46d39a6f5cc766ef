package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.measure.Noise;
import org.mhdm.internal.task.Task;

/**
 * A block as the solver sees it: its light above the floor in the exposure's unit, and each voxel's
 * weight. That is its inverse variance, relative to the specimen's, and 0 where it was not
 * measured.
 */
final class Observation {
  /** The share of the PSF's error that is left in the dark. */
  private static final double DARK_ERROR = 0.05;

  private static final int DROPPED_BITS = 15;

  final Volume light;

  /** The upper bits of each float but its sign: right to 0.2%, in half the memory. */
  private final char[] weights;

  /** The variance at which the weight is 1. */
  final double variance;

  private final Exposure exposure;
  private final double modelError;
  private final int bin;

  /**
   * Takes over a block in the image's units, in which NaN marks what was not measured.
   *
   * @param bin the pixels along each side that a voxel is the mean of
   */
  Observation(Volume block, Exposure exposure, SplitPsf psf, int bin, Task task) {
    this.exposure = exposure;
    this.bin = bin;
    modelError = psf.error;
    light = block;
    weights = new char[block.values().length];
    variance = variance(exposure.dark() + exposure.unit());
    task.forEach(block.size(2), (worker, z) -> weigh(z));
    float[] values = block.values();
    float floor = (float) exposure.floor();
    float unit = (float) exposure.unit();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = Float.isNaN(values[i]) ? 0 : (values[i] - floor) / unit;
          }
        });
  }

  float weight(int voxel) {
    return Float.intBitsToFloat(weights[voxel] << DROPPED_BITS);
  }

  /** Fills the start of a row with the weights of the one that starts at this voxel. */
  void weights(int start, float[] row) {
    int width = light.size(0);
    for (int x = 0; x < width; x++) {
      row[x] = weight(start + x);
    }
  }

  /** The sum of another volume of this size, over the voxels of a part that were measured. */
  double sum(Volume volume, Box part, Task task) {
    return sum(volume.values(), part, task);
  }

  /** Fills the start of a row with the light and its inverse deviation, where the block has one. */
  void row(int y, int z, float[] data, float[] precision) {
    if (y < light.size(1) && z < light.size(2)) {
      int start = (z * light.size(1) + y) * light.size(0);
      System.arraycopy(light.values(), start, data, 0, light.size(0));
      weights(start, precision);
      float unit = (float) (1 / variance);
      for (int x = 0; x < precision.length; x++) {
        precision[x] = (float) Math.sqrt(unit * precision[x]);
      }
    }
  }

  /** The number of those voxels. */
  double measured(Box part, Task task) {
    return sum((float[]) null, part, task);
  }

  private double sum(float[] values, Box part, Task task) {

    double[] slices = new double[part.size(2)];
    task.forEach(
        slices.length,
        (worker, z) -> {
          double sum = 0;
          for (int y = part.min(1); y < part.end(1); y++) {
            int start = ((part.min(2) + z) * light.size(1) + y) * light.size(0) + part.min(0);
            for (int at = start; at < start + part.size(0); at++) {
              sum += weights[at] == 0 ? 0 : values == null ? 1 : values[at];
            }
          }
          slices[z] = sum;
        });
    return Arrays.stream(slices).sum();
  }

  /** The root mean square of the measured light less a model, whose first corner is the block. */
  double misfit(Volume model, Task task) {
    Volume squares = model.crop(light.box());
    float[] values = squares.values();
    for (int i = 0; i < values.length; i++) {
      values[i] -= light.values()[i];
      values[i] *= values[i];
    }
    return Math.sqrt(sum(squares, light.box(), task) / Math.max(1, measured(light.box(), task)));
  }

  private double variance(double level) {
    Noise noise = exposure.noise();
    double unit = exposure.unit();
    double brightness = level > exposure.dark() ? (level - exposure.dark()) / unit : 0;
    return noise.variance(level) / (unit * unit * bin * bin)
        + modelError / bin * (brightness + DARK_ERROR) / (1 + DARK_ERROR);
  }

  /** By the mean of 27 voxels: weights from each voxel's own count would favour the low ones. */
  private void weigh(int z) {
    int width = light.size(0);
    int height = light.size(1);
    float[][] columns = new float[3][width];
    addSlices(0, z, columns[0]);
    System.arraycopy(columns[0], 0, columns[2], 0, width);
    for (int y = 0; y < height; y++) {
      addSlices(Math.min(y + 1, height - 1), z, columns[(y + 1) % 3]);
      float here = columns[0][0] + columns[1][0] + columns[2][0];
      float before = here;
      for (int x = 0, at = (z * height + y) * width; x < width; x++, at++) {
        int next = Math.min(x + 1, width - 1);
        float after = columns[0][next] + columns[1][next] + columns[2][next];
        float own = light.values()[at];
        float level = (before + here + after) / 27;
        float weight =
            Float.isNaN(own) ? 0 : (float) (variance / variance(Float.isNaN(level) ? own : level));
        weights[at] =
            (char) ((Float.floatToRawIntBits(weight) + (1 << (DROPPED_BITS - 1))) >> DROPPED_BITS);
        before = here;
        here = after;
      }
    }
  }

  private void addSlices(int y, int z, float[] sums) {
    float[] values = light.values();
    int plane = light.size(0) * light.size(1);
    int at = z * plane + y * light.size(0);
    int below = z > 0 ? at - plane : at;
    int above = z < light.size(2) - 1 ? at + plane : at;
    for (int x = 0; x < sums.length; x++) {
      sums[x] = values[below + x] + values[at + x] + values[above + x];
    }
  }
}
