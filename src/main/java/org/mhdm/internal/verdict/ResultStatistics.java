package org.mhdm.internal.verdict;

import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/** How a restored sample region differs from its input, as ratios without units. Immutable. */
public final class ResultStatistics {
  /** The sparseness from which most of a field is empty. */
  private static final double SPARSE = 1.8;

  /** The factor by which restoring raised the largest distance of a pixel from the mean. */
  public final double peakGain;

  /** The mean squared difference between the result and the input, over the noise's variance. */
  final double change;

  /** The result's {@link Grids#sparseness}. */
  private final double sparseness;

  ResultStatistics(double peakGain, double change, double sparseness) {
    this.peakGain = peakGain;
    this.change = change;

    this.sparseness = sparseness;
  }

  /**
   * Compares a region before and after it was restored.
   *
   * @param before with NaN where nothing was measured
   * @param background the pixel value where there is no light
   * @param noise the noise's root mean square
   */
  public static ResultStatistics of(Volume before, Volume after, double background, double noise) {

    return new ResultStatistics(
        peak(after) / peak(before),
        meanSquaredDifference(before, after) / (noise * noise),
        Grids.sparseness(after, background));
  }

  /** Returns whether most of the field is empty, as between beads, spots or a few fibres. */
  public boolean isSparse() {
    return sparseness > SPARSE;
  }

  /** Returns the largest distance of a finite pixel from the mean. */
  private static double peak(Volume region) {
    double mean = Grids.mean(region);
    double most = 0;
    for (float value : region.values()) {
      if (Float.isFinite(value) && Math.abs(value - mean) > most) {
        most = Math.abs(value - mean);
      }
    }
    return most;
  }

  /** Returns the mean squared difference over the pixels where neither image is NaN. */
  private static double meanSquaredDifference(Volume before, Volume after) {
    double squares = 0;
    int count = 0;
    for (int i = 0; i < before.values().length; i++) {
      double difference = after.values()[i] - before.values()[i];
      squares += Double.isNaN(difference) ? 0 : difference * difference;
      count += Double.isNaN(difference) ? 0 : 1;
    }
    return squares / count;
  }
}
