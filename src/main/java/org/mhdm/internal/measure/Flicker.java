package org.mhdm.internal.measure;

import static org.mhdm.internal.measure.SliceLevels.differences;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A lamp's flicker between the slices of a stack. Blur makes the slices' mean brightness change
 * smoothly, so what jumps from slice to slice is the lamp, and restoring would amplify it.
 */
final class Flicker {

  /** The least jumps of the contrast that are worth mending, as a share of it. */
  private static final double LEAST = 0.003;

  /** The least median of the squared jumps over their mean, which is 0.45 for a random lamp. */
  private static final double EVENNESS = 0.12;

  private final double[] means;
  private final double[] logContrasts;
  private final float[][] patterns;

  Flicker(SliceLevels slices) {
    means = slices.means;
    logContrasts = slices.logContrasts;
    patterns = slices.patterns;
  }

  /** Whether the slices jump as flicker makes them: by one factor in every part of the field. */
  boolean isPresent() {
    double[] gains = differences(logContrasts, 4);
    double[] column = new double[patterns.length];
    double all = 0;
    double unexplained = 0;
    double light = 0;
    for (int cell = 0; cell < patterns[0].length; cell++) {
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
    return all > 70 * LEAST * LEAST * light
        && unexplained < (1 - SliceLevels.ALIKE * SliceLevels.ALIKE) * all
        && isLamp(gains);
  }

  /** A lamp moves all slices, and their means with their contrast; layers in a specimen do not. */
  private boolean isLamp(double[] allGains) {
    double strongest = Arrays.stream(logContrasts).max().orElse(0);
    // Slices with less than 1 / e of that contrast hold too little to show the lamp.
    int[] lit =
        IntStream.range(0, allGains.length)
            .filter(z -> logContrasts[z + 2] > strongest - 1)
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
    double scaled = Math.sqrt(dot(brightness, brightness) / dot(gains, gains));
    double light = Arrays.stream(lit).mapToDouble(z -> aboveDarkest(z + 2)).sum() / lit.length;
    // A lamp scales all the light above the darkest part of a slice.
    return agreement > SliceLevels.ALIKE
        && scaled > SliceLevels.ALIKE * light
        && usual * usual > EVENNESS * dot(gains, gains) / gains.length;
  }

  /** How far a slice's mean lies above its darkest cell. */
  private double aboveDarkest(int z) {
    float darkest = 0;
    for (float cell : patterns[z]) {
      darkest = Math.min(darkest, cell);
    }
    return -darkest;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /**
   * The weight on a smooth curve's third differences. It grows with the flicker, since restoring
   * amplifies what is left of that.
   */
  double smoothness() {
    double[] sizes = Arrays.stream(differences(logContrasts, 4)).map(Math::abs).sorted().toArray();
    double deviation = 1.48 * sizes[sizes.length / 2] / Math.sqrt(70);
    return 1 + Math.pow(deviation / (3 * LEAST), 2);
  }
}
