package org.mhdm.internal.verdict;

import java.util.DoubleSummaryStatistics;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/** How a restored sample region differs from its input, as ratios without units. Immutable. */
public final class ResultStatistics {
  /** The ratio of the mean light to its standard deviation below which a result is sparse. */
  private static final double SPARSE = 0.55;

  /** The factor by which restoring raised the largest distance of a pixel from the mean. */
  public final double peakGain;

  /** The mean squared difference between the result and the input, over the noise's variance. */
  final double change;

  /** How far the result's mean lies above the input's, over the result's standard deviation. */
  final double meanRise;

  /** The result's mean light above the background, over its standard deviation. */
  private final double meanLight;

  ResultStatistics(double peakGain, double change, double meanRise, double meanLight) {
    this.peakGain = peakGain;
    this.change = change;
    this.meanRise = meanRise;
    this.meanLight = meanLight;
  }

  /**
   * Compares a region before and after it was restored.
   *
   * @param before with NaN where nothing was measured
   * @param background the pixel value where there is no light
   * @param noise the noise's root mean square
   */
  public static ResultStatistics of(Volume before, Volume after, double background, double noise) {
    double mean = Grids.mean(after);
    double deviation = Math.sqrt(Grids.variance(after));
    return new ResultStatistics(
        peak(after) / peak(before),
        meanSquaredDifference(before, after) / (noise * noise),
        (mean - Grids.mean(before)) / deviation,
        (mean - background) / deviation);
  }

  /** Returns whether most of the field is empty, as between beads, spots or a few fibres. */
  public boolean isSparse() {
    return meanLight < SPARSE;
  }

  /** Returns the largest distance of a finite pixel from the mean. */
  private static double peak(Volume region) {
    DoubleSummaryStatistics all = Grids.stream(region).filter(Double::isFinite).summaryStatistics();
    return Math.max(all.getMax() - all.getAverage(), all.getAverage() - all.getMin());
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
