package org.mhdm.internal.fit.plane;

/** The normal distribution that a parameter is assumed to have before the image is seen. */
final class GaussianPrior {
  final double mean;

  /** The standard deviation. A smaller one holds the fitted parameter nearer to the mean. */
  final double deviation;

  GaussianPrior(double mean, double deviation) {
    this.mean = mean;
    this.deviation = deviation;
  }
}
