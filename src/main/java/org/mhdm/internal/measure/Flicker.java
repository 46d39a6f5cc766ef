package org.mhdm.internal.measure;

import static org.mhdm.internal.measure.SliceLevels.differences;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Detects a lamp's flicker between the slices of a stack. Blur makes brightness and contrast change
 * smoothly along z, so jumps from slice to slice come from the lamp, and restoring would amplify
 * them. A jump here is a fourth difference along z, which a smooth change hardly affects.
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
  private static final double MOST_UNEXPLAINED = 0.44;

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
  private static final double MILD_FLICKER = 0.009;

  /**
   * The factor by which a fourth difference multiplies the variance of independent values: the sum
   * of the squares of 1, 4, 6, 4, 1.
   */
  private static final int FOURTH_DIFFERENCE_GAIN = 70;

  /** A Gaussian's standard deviation over its median absolute value. */
  private static final double DEVIATION_OVER_MEDIAN = 1.48;

  private final double[] means;
  private final double[] logContrasts;
  private final float[][] centredCells;

  Flicker(SliceLevels slices) {
    means = slices.means;
    logContrasts = slices.logContrasts;
    centredCells = slices.centredCells;
  }

  /**
   * Returns whether the stack flickers: the slices' contrast jumps noticeably, by one factor in all
   * parts of the field, and {@link #isLamp} agrees.
   */
  boolean isPresent() {
    double[] gains = differences(logContrasts, 4);
    double[] cellAlongZ = new double[centredCells.length];
    double jumpPower = 0;
    double unexplained = 0;
    double cellPower = 0;
    for (int cell = 0; cell < centredCells[0].length; cell++) {
      for (int z = 0; z < cellAlongZ.length; z++) {
        cellAlongZ[z] = centredCells[z][cell];
      }
      double[] jumps = differences(cellAlongZ, 4);
      for (int z = 0; z < jumps.length; z++) {
        jumpPower += jumps[z] * jumps[z];
        unexplained += Math.pow(jumps[z] - gains[z] * cellAlongZ[z + 2], 2);
        cellPower += cellAlongZ[z + 2] * cellAlongZ[z + 2];
      }
    }
    return jumpPower > FOURTH_DIFFERENCE_GAIN * LEAST_FLICKER * LEAST_FLICKER * cellPower
        && unexplained < MOST_UNEXPLAINED * jumpPower
        && isLamp(gains);
  }

  /**
   * Returns whether the jumps look like a lamp's and not like thin layers in the specimen. A lamp
   * affects most slices, and changes their mean brightness together with their contrast.
   *
   * @param allGains the fourth differences of the log contrasts; element z belongs to slice z + 2
   */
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
    double medianGain = sizes[sizes.length / 2];
    double agreement =
        dot(gains, brightness) / Math.sqrt(dot(gains, gains) * dot(brightness, brightness));
    double scaledLight = Math.sqrt(dot(brightness, brightness) / dot(gains, gains));
    double light = Arrays.stream(lit).mapToDouble(z -> aboveDarkest(z + 2)).sum() / lit.length;
    return agreement > LEAST_AGREEMENT
        && scaledLight > LEAST_SCALED_LIGHT * light
        && medianGain * medianGain > LEAST_EVENNESS * dot(gains, gains) / gains.length;
  }

  /** Returns how far a slice's mean lies above its darkest cell. */
  private double aboveDarkest(int z) {
    float darkest = 0;
    for (float cell : centredCells[z]) {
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
   * Returns the weight with which {@link SliceGains} penalises the third differences of its smooth
   * curves. It grows with the flicker's strength, since restoring amplifies whatever flicker is
   * left.
   */
  double smoothness() {
    double[] sizes = Arrays.stream(differences(logContrasts, 4)).map(Math::abs).sorted().toArray();
    double deviation =
        DEVIATION_OVER_MEDIAN * sizes[sizes.length / 2] / Math.sqrt(FOURTH_DIFFERENCE_GAIN);
    return 1 + Math.pow(deviation / MILD_FLICKER, 2);
  }
}
