package org.mhdm.internal.fit.plane;

import org.mhdm.internal.measure.spectrum.LocalKurtosis;

/** What the noise's power may look like, by a few parameters with independent Gaussian priors. */
enum NoiseModel {
  /** As a detector gives it. The parameter is its log power. */
  WHITE(1, 1),

  /**
   * White noise plus a plateau that rolls off, as resampling, smoothing, compression or a slow
   * amplifier leave it. The further parameters are logs: the plateau's power, the frequency and the
   * exponent of its roll-off, and how much sooner that comes along x than along y.
   */
  COLOURED(2.5, 5);

  private static final double[] MEAN = {0, -3, -1.4, -0.5, 0};
  private static final double[] DEVIATION = {10, 1.7, 0.3, 1.1, 0.6};

  /** Filtered noise is flat at first; a lower exponent would let it pass for a specimen. */
  private static final double LEAST_EXPONENT = 1.8;

  /** A safety factor on the power: beneath the signal, coloured noise is only extrapolated. */
  final double margin;

  private final int size;

  NoiseModel(double margin, int size) {
    this.margin = margin;
    this.size = size;
  }

  double mean(int parameter) {
    return MEAN[parameter];
  }

  double deviation(int parameter) {
    return DEVIATION[parameter];
  }

  /** The size in pixels of the finest detail that these parameters' plateau holds. */
  static int detail(double[] parameters) {
    return (int)
        Math.max(
            LocalKurtosis.FINEST,
            Math.min(LocalKurtosis.COARSEST, Math.round(0.5 / Math.exp(parameters[2]))));
  }

  int size() {
    return size;
  }

  /** The power at a frequency with these squared components; also writes its derivatives. */
  double power(double[] parameters, double xx, double yy, double[] slopes) {
    slopes[0] = Math.exp(parameters[0]);
    if (this == WHITE) {
      return slopes[0];
    }
    double skew = Math.exp(parameters[4]);
    double square = xx * skew + yy / skew + 1e-12;
    double exponent = LEAST_EXPONENT + Math.exp(parameters[3]);
    double logFall = Math.min(6, exponent * (Math.log(square) / 2 - parameters[2]));
    double fall = Math.exp(logFall);
    double plateau = Math.exp(parameters[1] - fall);
    slopes[1] = plateau;
    slopes[2] = plateau * fall * exponent;
    slopes[3] = -plateau * fall * logFall * (1 - LEAST_EXPONENT / exponent);
    slopes[4] = -slopes[2] * (xx * skew - yy / skew) / (2 * square);
    return slopes[0] + plateau;
  }
}
