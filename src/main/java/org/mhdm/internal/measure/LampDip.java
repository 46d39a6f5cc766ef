package org.mhdm.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.Filters;

/**
 * A few consecutive slices in which the lamp was dimmer. Blur makes a specimen change smoothly
 * along z, so such slices show what their neighbours predict, times one factor each.
 */
final class LampDip {
  /** The most slices in one dip. Their neighbours predict a longer run too roughly. */
  private static final int LONGEST = 3;

  /** The slices on each side of a dip through which a cubic predicts it. */
  private static final int PREDICTING = 2;

  /** The slices on each side of a dip over which the stack must be smooth without it. */
  private static final int SURROUNDING = 3;

  /** The greatest gain that counts as a dip. A smaller loss of light does no harm. */
  private static final double MOST_GAIN = 0.98;

  /** The factor by which undoing a dip must lower the squared third differences of the contrast. */
  private static final double SMOOTHER = 25;

  /** The greatest share of the squared difference from the prediction that the gain leaves over. */
  private static final double MOST_UNEXPLAINED = 0.4;

  /** The first of its slices. */
  final int first;

  /** For each of its slices, the factor by which the light was too low. */
  final double[] gains;

  /** For each of its slices, the mean that its neighbours predict. */
  final double[] means;

  private final SliceLevels levels;
  private boolean scaled = true;

  private LampDip(SliceLevels levels, int first, int length) {
    this.levels = levels;
    this.first = first;
    gains = new double[length];
    means = new double[length];
    int[] known = {first - PREDICTING, first - 1, first + length, first + length + PREDICTING - 1};
    for (int i = 0; i < length; i++) {
      float[] own = levels.centredCells[first + i];
      float[] predicted = new float[own.length];
      for (int z : known) {
        double weight = lagrangeWeight(known, z, first + i);
        Filters.addMultiple(levels.centredCells[z], (float) weight, predicted);
        means[i] += weight * levels.means[z];
      }
      double power = Filters.dot(predicted, predicted, 0, own.length);
      gains[i] = Filters.dot(own, predicted, 0, own.length) / power;
      double unexplained = Filters.dot(own, own, 0, own.length) - gains[i] * gains[i] * power;
      scaled &=
          gains[i] > 0
              && gains[i] < MOST_GAIN
              && levels.means[first + i] < means[i]
              && unexplained < MOST_UNEXPLAINED * (unexplained + Math.pow(1 - gains[i], 2) * power);
    }
  }

  /** Returns the dips of a volume, which do not overlap. */
  static List<LampDip> in(SliceLevels levels) {
    List<LampDip> dips = new ArrayList<>();
    int depth = levels.means.length;
    for (int first = SURROUNDING; first < depth; first++) {
      for (int length = 1; length <= LONGEST && first + length + SURROUNDING <= depth; length++) {
        LampDip dip = new LampDip(levels, first, length);
        if (dip.scaled && dip.isAbrupt()) {
          dips.add(dip);
          first += length;
          break;
        }
      }
    }
    return dips;
  }

  /**
   * Returns whether the contrast is far smoother without the dip, unlike a gap between two layers.
   */
  private boolean isAbrupt() {
    double[] contrasts =
        Arrays.copyOfRange(
            levels.logContrasts, first - SURROUNDING, first + gains.length + SURROUNDING);
    double before = roughness(contrasts);
    for (int i = 0; i < gains.length; i++) {
      contrasts[SURROUNDING + i] -= Math.log(gains[i]);
    }
    return SMOOTHER * roughness(contrasts) < before;
  }

  private static double roughness(double[] values) {
    return Arrays.stream(SliceLevels.differences(values, 3)).map(third -> third * third).sum();
  }

  /**
   * Returns the weight of one known slice in the polynomial through all of them, at another slice.
   */
  private static double lagrangeWeight(int[] known, int own, int at) {
    double weight = 1;
    for (int other : known) {
      weight *= other == own ? 1 : (at - other) / (double) (own - other);
    }
    return weight;
  }
}
