package org.mhdm.internal.verdict;

/**
 * How well a result, blurred again by its PSF, explains the sample region. The errors and
 * deviations are root mean squares in the image's units. Immutable.
 */
public final class Residuals {
  final double noise;

  /** The error on the pixels that the solver used. */
  public final double residual;

  /** The error on the pixels that the solver did not use. */
  public final double heldOutError;

  /** The correlation of the blurred result with the held-out pixels, in standard errors. */
  final double significance;

  /**
   * The least held-out error with this PSF, divided by the least without any blur. It is 1 where
   * the error is too near the noise for the comparison to be made.
   */
  final double againstNoBlur;

  /** The standard deviation of the pixels in all the channel's samples. */
  final double imageDeviation;

  /** The standard deviation of the pixels in the region. */
  private final double regionDeviation;

  public Residuals(
      double noise,
      double residual,
      double heldOutError,
      double significance,
      double againstNoBlur,
      double regionDeviation,
      double imageDeviation) {
    this.noise = noise;
    this.residual = residual;
    this.heldOutError = heldOutError;
    this.significance = significance;
    this.againstNoBlur = againstNoBlur;
    this.regionDeviation = regionDeviation;
    this.imageDeviation = imageDeviation;
  }

  /** Returns the residual's variance beyond that of the noise, as a share of the region's. */
  double unexplainedShare() {
    return (residual * residual - noise * noise) / (regionDeviation * regionDeviation);
  }
}
