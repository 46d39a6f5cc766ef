package org.mhdm.internal.blur;

/**
 * What the noise's log power may look like: a level, and its changes from one lateral frequency to
 * the next, with independent Gaussian priors.
 */
enum NoiseModel {
  /** As a detector gives it. */
  WHITE(0, new double[0]),
  /** As resampling, smoothing, compression or a slow amplifier leave it. */
  COLOURED(-4, new double[] {0.06, 0.12, 0.18, 0.25, 0.33, 0.43, 0.55, 0.71});

  /** The log of this model's prior odds against white noise. */
  final double logOdds;

  private final double[] knots;

  NoiseModel(double logOdds, double[] knots) {
    this.logOdds = logOdds;
    this.knots = knots;
  }

  int size() {
    return Math.max(1, knots.length);
  }

  double[] terms(double frequency) {
    double[] terms = new double[size()];
    terms[0] = 1;
    for (int k = 1; k < terms.length; k++) {
      terms[k] = Math.max(0, Math.min(1, (frequency - knots[k - 1]) / (knots[k] - knots[k - 1])));
    }
    return terms;
  }

  double mean(int term) {
    return term == 0 ? 0 : -0.5 * deviation(term);
  }

  double deviation(int term) {
    return term == 0 ? 10 : 4 * Math.min(knots[term], 0.3);
  }
}
