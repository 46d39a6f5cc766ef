package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.stream.IntStream;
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
  private static final double LEAST_SMOOTHNESS = 3;

  private static final double MOST_SMOOTHNESS = 1000;

  /**
   * Flicker above this share gets more smoothness, since restoring amplifies what is left of it.
   */
  private static final double MILD = 0.015;

  /** The share of the slices' jumps that flicker may leave unexplained: a specimen leaves all. */
  private static final double UNEXPLAINED = 0.4;

  /** The least correlation of the jumps in brightness and in contrast. */
  private static final double AGREEMENT = 0.7;

  /** The least median of the squared jumps over their mean, which is 0.45 for a random lamp. */
  private static final double EVENNESS = 0.12;

  /**
   * Slices with less than this share of the strongest contrast hold too little to show the lamp.
   */
  private static final double LIT = 0.4;

  private final Volume block;
  private final double[] means;
  private final double[] logContrasts;

  /** Each slice's cells, less their mean; none where the slices are too few. */
  private final float[][] patterns;

  Flicker(Volume block, Task task) {
    this.block = block;
    int depth = block.size(2);
    means = new double[depth];
    logContrasts = new double[depth];
    patterns = new float[depth < FEWEST_SLICES ? 0 : depth][];
    if (patterns.length > 0) {
      float[] cells = new Cells(block, new int[] {CELL, CELL, 1}).means(task);
      double[] squares = new double[depth];
      int plane = cells.length / depth;
      for (int z = 0; z < depth; z++) {
        patterns[z] = Arrays.copyOfRange(cells, plane * z, plane * (z + 1));
        squares[z] = centre(z);
      }
      // The contrast of an empty slice is noise, whose logarithm would jump wildly.
      double empty = 0.01 * Arrays.stream(squares).max().orElse(0);
      Arrays.setAll(logContrasts, z -> Math.log(squares[z] + empty) / 2);
    }
  }

  /** Whether the slices jump as flicker makes them: by one factor in every part of the field. */
  boolean isPresent() {
    double[] gains = differences(logContrasts, 4);
    double[] column = new double[patterns.length];
    double all = 0;
    double unexplained = 0;
    double light = 0;
    for (int cell = 0; patterns.length > 0 && cell < patterns[0].length; cell++) {
      for (int z = 0; z < column.length; z++) {
        column[z] = patterns[z][cell];
      }
      double[] jumps = differences(column, 4);
      for (int z = 0; z < jumps.length; z++) {
        all += jumps[z] * jumps[z];
        unexplained += Math.pow(jumps[z] - gains[z] * column[z + 2], 2);
        light += column[z + 2] * column[z + 2];
      }
    }
    // Four differences raise the power of independent jumps 70 times.
    return all > 70 * LEAST * LEAST * light && unexplained < UNEXPLAINED * all && isLamp(gains);
  }

  /** A lamp moves all slices, and their means with their contrast; a thin layer does neither. */
  private boolean isLamp(double[] allGains) {
    double strongest = Arrays.stream(logContrasts).max().orElse(0);
    int[] lit =
        IntStream.range(0, allGains.length)
            .filter(z -> logContrasts[z + 2] > strongest + Math.log(LIT))
            .toArray();
    if (lit.length == 0) {
      return false;
    }
    double[] jumps = differences(means, 4);
    double[] brightness = Arrays.stream(lit).mapToDouble(z -> jumps[z]).toArray();
    double[] gains = Arrays.stream(lit).mapToDouble(z -> allGains[z]).toArray();
    double[] sizes = Arrays.stream(gains).map(Math::abs).sorted().toArray();
    double usual = sizes[sizes.length / 2];
    double agreement =
        dot(gains, brightness) / Math.sqrt(dot(gains, gains) * dot(brightness, brightness));
    return agreement > AGREEMENT && usual * usual > EVENNESS * dot(gains, gains) / gains.length;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The smoothness that suits flicker as strong as this block's. */
  double smoothness() {
    double[] sizes = Arrays.stream(differences(logContrasts, 4)).map(Math::abs).sorted().toArray();
    double deviation = 1.48 * sizes[sizes.length / 2] / Math.sqrt(70);
    return Math.min(MOST_SMOOTHNESS, LEAST_SMOOTHNESS * Math.max(1, Math.pow(deviation / MILD, 2)));
  }

  /** Puts each slice's mean and contrast onto smooth curves. */
  void remove(double smoothness) {
    if (patterns.length == 0) {
      return;
    }
    double[] smoothMeans = smooth(means, smoothness);
    double[] smoothContrasts = smooth(logContrasts, smoothness);
    int plane = block.size(0) * block.size(1);
    float[] values = block.values();
    for (int z = 0; z < means.length; z++) {
      double gain = Math.exp(smoothContrasts[z] - logContrasts[z]);
      for (int at = z * plane; at < (z + 1) * plane && Double.isFinite(gain); at++) {
        values[at] = (float) (smoothMeans[z] + gain * (values[at] - means[z]));
      }
    }
  }

  /** Takes a slice's mean from its cells, and returns their sum of squares. */
  private double centre(int z) {
    float[] cells = patterns[z];
    for (float cell : cells) {
      means[z] += (double) cell / cells.length;
    }
    double squares = 0;
    for (int i = 0; i < cells.length; i++) {
      cells[i] -= (float) means[z];
      squares += (double) cells[i] * cells[i];
    }
    return squares;
  }

  /** The least of |curve - values|^2 + smoothness |third differences|^2, by gradient descent. */
  private static double[] smooth(double[] values, double smoothness) {
    double[] curve = values.clone();
    double[] taps = {-1, 3, -3, 1};
    double rate = 1 / (1 + 64 * smoothness);
    for (int pass = 0; pass < 8 / rate; pass++) {
      double[] rough = differences(curve, 3);
      Arrays.setAll(curve, z -> curve[z] + rate * (values[z] - curve[z]));
      for (int z = 0; z < rough.length; z++) {
        for (int k = 0; k < taps.length; k++) {
          curve[z + k] -= rate * smoothness * taps[k] * rough[z];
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
}
