package org.mhdm.internal.measure.spectrum;

/** How far a spectrum's coarse, strong part departs from that of an ordinary specimen. */
final class Texture {
  /** Only power this many log units above the image's mean counts as coarse structure. */
  private static final double STRONG = 1;

  /**
   * A peak of this height in log power begins to count as regular, and counts fully two units
   * higher. Natural textures reach about 3.5 and gratings start at 5.
   */
  private static final double NATURAL_PEAK = 3.5;

  /** Photographs of buildings reach the first; walls of bricks have the second or more. */
  private static final double NATURAL_SQUARENESS = 0.72;

  private static final double SQUARE = 0.84;

  /** Keeps the largest cells from outweighing all others. */
  private static final double LEAST_VARIANCE = 0.1;

  private Texture() {}

  /** The standard deviation of log power between directions, beyond chance. */
  static double anisotropy(SpectrumBins cells) {
    double sum = 0;
    double total = 1;
    for (int i = 0; i < cells.size; i++) {
      double level = cells.ringLogPower[cells.ring[i]];
      if (level > STRONG) {
        double chance = 2 / cells.count[i];
        double difference = cells.logPower[i] - level;
        sum += (difference * difference - chance) / (chance + LEAST_VARIANCE);
        total += 1 / (chance + LEAST_VARIANCE);
      }
    }
    return Math.sqrt(Math.max(0, sum / total));
  }

  /** From 0 to 1, by how straight and square the edges are, as in a wall whose bricks differ. */
  static double regularity(SlopeMoments slopes) {
    return Math.max(
        0, Math.min(1, (slopes.squareness() - NATURAL_SQUARENESS) / (SQUARE - NATURAL_SQUARENESS)));
  }

  /** From 0 to 1, by how far a strong cell stands above a trough at lower frequency. */
  static double regularity(SpectrumBins cells) {
    double peak = 0;
    double trough = Double.POSITIVE_INFINITY;
    int span = cells.isStack() ? 2 : 3;
    int passed = span;
    for (int i = 0; i < cells.size; i++) {
      for (; passed < cells.ring[i]; passed++) {
        double sum = 0;
        for (int ring = passed - span; ring < passed; ring++) {
          sum += cells.ringLogPower[ring];
        }
        trough = Math.min(trough, sum / span);
      }
      if (cells.logPower[i] > 2 * STRONG) {
        peak = Math.max(peak, cells.logPower[i] - trough);
      }
    }
    return Math.max(0, Math.min(1, (peak - NATURAL_PEAK) / 2));
  }
}
