package org.mhdm.internal.measure.spectrum;

/** How far a cell's log power may stray from the model. More scatter makes the cell count less. */
final class BinVariance {
  /** A specimen's own unevenness; for a directed one, this share of its anisotropy if more. */
  private static final double SPECIMEN = 0.2;

  private static final double ANISOTROPY_SHARE = 0.4;

  /** Real noise is never quite white. */
  private static final double NOISE = 0.06;

  /** For each unit of log-log slope: where power falls steeply, no family has the exact shape. */
  private static final double STEEP = 0.03;

  /**
   * For each unit that log power lies more than {@link #FAINT} below the image's mean. Far down,
   * rounding, borders and interpolation shape the spectrum more than the blur does.
   */
  private static final double FAINTNESS = 0.3;

  private static final double FAINT = 4;

  private BinVariance() {}

  /**
   * The variance of a cell's log power.
   *
   * @param concentration the sum of its coefficients' fourth powers over their squared power, which
   *     is 3 / count for Gaussian ones and more where a few peaks carry the cell
   */
  static double variance(SpectrumBins cells, int cell, double concentration) {
    double n = cells.count[cell];
    int ring = cells.ring[cell];
    double counting = 2 / n + 2 / (n * n) + 2 * Math.max(0, concentration - 3 / n);
    double signal = Math.max(0, 1 - cells.floor / Math.exp(cells.logPower[cell]));
    double specimen = signal * Math.max(SPECIMEN, ANISOTROPY_SHARE * cells.anisotropy);
    double steep = signal * STEEP * slope(cells, ring);
    double faint = FAINTNESS * Math.max(0, -FAINT - cells.ringLogPower[ring]);
    return counting + specimen * specimen + NOISE * NOISE + steep * steep + faint * faint;
  }

  private static double slope(SpectrumBins cells, int ring) {
    int inner = Math.max(0, ring - 2);
    int outer = Math.min(cells.radius.length - 1, ring + 2);
    double rise = cells.ringLogPower[outer] - cells.ringLogPower[inner];
    return inner < outer ? rise / Math.log(cells.radius[outer] / cells.radius[inner]) : 0;
  }
}
