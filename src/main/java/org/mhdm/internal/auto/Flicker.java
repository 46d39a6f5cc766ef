package org.mhdm.internal.auto;

import java.util.Arrays;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * A lamp's flicker between the slices of a stack. Blur makes the slices' mean brightness change
 * smoothly, so what jumps from slice to slice is the lamp, and restoring would amplify it.
 */
final class Flicker {
  /** Fewer slices cannot tell flicker from the specimen. */
  private static final int FEWEST_SLICES = 8;

  /** The side of the cells whose contrast is followed: larger ones change less with the focus. */
  private static final int CELL = 16;

  /** The least jumps of the contrast that are worth mending, as a share of it. */
  private static final double LEAST = 0.003;

  /**
   * The penalty on the smooth curve's third differences: more leaves less flicker, and less
   * specimen.
   */
  private static final double SMOOTHNESS = 3;

  /** Flicker moves brightness and contrast together, in every part of the field alike. */
  private static final double AGREEMENT = 0.9;

  private final Volume block;
  private final double[] means;
  private final double[] logContrasts;

  Flicker(Volume block, Task task) {
    this.block = block;
    int depth = block.size(2);
    means = new double[depth];
    logContrasts = new double[depth];
    if (depth >= FEWEST_SLICES) {
      float[] cells = new Cells(block, new int[] {CELL, CELL, 1}).means(task);
      for (int z = 0; z < depth; z++) {
        measure(
            Arrays.copyOfRange(cells, cells.length / depth * z, cells.length / depth * (z + 1)), z);
      }
    }
  }

  /** Whether the slices jump as flicker does: abruptly, and brightness together with contrast. */
  boolean isPresent() {
    double[] brightness = differences(means, 4);
    double[] contrast = differences(logContrasts, 4);
    double jumps = dot(contrast, contrast);
    double[] gentle = differences(logContrasts, 2);
    // White jumps gain 70 in power by four differences and 6 by two; a blurred specimen far less.
    return jumps > 70 * LEAST * LEAST * contrast.length
        && jumps > 6 * dot(gentle, gentle)
        && dot(brightness, contrast) > AGREEMENT * Math.sqrt(jumps * dot(brightness, brightness));
  }

  /** Scales each slice about the level that has no light, onto a smooth curve. */
  void remove() {
    double[] smoothMeans = smooth(means);
    double[] smoothContrasts = smooth(logContrasts);
    int plane = block.size(0) * block.size(1);
    float[] values = block.values();
    for (int z = 0; z < means.length; z++) {
      double gain = Math.exp(smoothContrasts[z] - logContrasts[z]);
      for (int at = z * plane; at < (z + 1) * plane && Double.isFinite(gain); at++) {
        values[at] = (float) (smoothMeans[z] + gain * (values[at] - means[z]));
      }
    }
  }

  private void measure(float[] cells, int z) {
    double squares = 0;
    for (float cell : cells) {
      means[z] += (double) cell / cells.length;
    }
    for (float cell : cells) {
      squares += (cell - means[z]) * (cell - means[z]);
    }
    logContrasts[z] = Math.log(squares) / 2;
  }

  /** The least of |curve - values|^2 + smoothness |third differences|^2, by gradient descent. */
  private static double[] smooth(double[] values) {
    double[] curve = values.clone();
    double[] taps = {-1, 3, -3, 1};
    double rate = 1 / (1 + 64 * SMOOTHNESS);
    for (int pass = 0; pass < 8 / rate; pass++) {
      double[] rough = differences(curve, 3);
      Arrays.setAll(curve, z -> curve[z] + rate * (values[z] - curve[z]));
      for (int z = 0; z < rough.length; z++) {
        for (int k = 0; k < taps.length; k++) {
          curve[z + k] -= rate * SMOOTHNESS * taps[k] * rough[z];
        }
      }
    }
    return curve;
  }

  private static double[] differences(double[] values, int order) {
    if (order == 0) {
      return values;
    }
    double[] steps = new double[Math.max(0, values.length - 1)];
    Arrays.setAll(steps, z -> values[z + 1] - values[z]);
    return differences(steps, order - 1);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
