package org.mhdm.internal.measure;

import static org.mhdm.internal.measure.SliceLevels.differences;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A lamp's flicker between the slices of a stack. Blur makes the slices' mean brightness change
 * smoothly, so what jumps from slice to slice is the lamp, and restoring would amplify it.
 */
final class Flicker {

  /**
   * A stack with fewer slices is neither tested nor corrected for flicker, since flicker cannot be
   * told from the specimen in so few.
   */
  static final int FEWEST_SLICES = 6;

  /**
   * The weakest flicker that is corrected: the root mean square of the slices' jumps in contrast,
   * as a share of the contrast.
   */
  private static final double LEAST_FLICKER = 0.003;

  /**
   * The largest share of the power of the cells' jumps that one gain for each slice may leave
   * unexplained. Flicker leaves little, and a specimen's own changes leave nearly all.
   */
  private static final double MOST_UNEXPLAINED = 0.4375;

  /**
   * Slices whose natural log of contrast is this far or further below the strongest slice's are
   * left out of {@link #isLamp}. They hold too little light to show flicker.
   */
  private static final double LIT_LOG_CONTRAST = 1;

  /**
   * The least correlation between the slices' jumps in mean brightness and their jumps in log
   * contrast. A lamp changes both together.
   */
  private static final double LEAST_AGREEMENT = 0.75;

  /**
   * A lamp scales all the light above the darkest part of a slice. The mean brightness must jump by
   * at least this share of what that predicts, which leaves room for error.
   */
  private static final double LEAST_SCALED_LIGHT = 0.75;

  /**
   * The least ratio of the median to the mean of the squared jumps in log contrast. It is 0.45 for
   * Gaussian flicker, and near 0 where only a few slices jump, as at a thin layer in the specimen.
   */
  private static final double LEAST_EVENNESS = 0.12;

  /**
   * The standard deviation of the slices' log contrast at which {@link #smoothness} is 2. A smaller
   * value smooths more, which leaves less flicker, and less of the specimen's own change along z.
   */
  private static final double MILD_FLICKER = 0.009000000000000001;

  /**
   * The factor by which a fourth difference multiplies the variance of independent values: the sum
   * of the squares of 1, 4, 6, 4, 1.
   */
  private static final int FOURTH_DIFFERENCE_GAIN = 70;

  /** A Gaussian's standard deviation over its median absolute value. */
  private static final double DEVIATION_OVER_MEDIAN = 1.48;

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
    return all > FOURTH_DIFFERENCE_GAIN * LEAST_FLICKER * LEAST_FLICKER * light
        && unexplained < MOST_UNEXPLAINED * all
        && isLamp(gains);
  }

  /** A lamp moves all slices, and their means with their contrast; layers in a specimen do not. */
  private boolean isLamp(double[] allGains) {
    double strongest = Arrays.stream(logContrasts).max().orElse(0);
    int[] lit =
        IntStream.range(0, allGains.length)
            .filter(z -> logContrasts[z + 2] > strongest - LIT_LOG_CONTRAST)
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
    return agreement > LEAST_AGREEMENT
        && scaled > LEAST_SCALED_LIGHT * light
        && usual * usual > LEAST_EVENNESS * dot(gains, gains) / gains.length;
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
    double deviation =
        DEVIATION_OVER_MEDIAN * sizes[sizes.length / 2] / Math.sqrt(FOURTH_DIFFERENCE_GAIN);
    return 1 + Math.pow(deviation / MILD_FLICKER, 2);
  }
}
