package org.mhdm.internal.fit.stack;

import java.util.Arrays;
import java.util.List;

/**
 * The prior on the lateral power spectrum of a stack's specimen without blur. It is a power law,
 * times a Gaussian fall for the specimen's own smoothness, with gradual departures from both. The
 * log power is a Gaussian process over log frequency.
 */
final class SpecimenSpectrum {

  /**
   * The prior mean of the exponent s with which the specimen's power falls as 1 / frequency^s. A
   * larger one attributes more of the fall to the specimen, and so finds a narrower PSF.
   */
  private static final double EXPONENT = 2;

  /** The prior standard deviation of the {@link #EXPONENT}. */
  private static final double EXPONENT_DEVIATION = 0.9;

  /**
   * The prior standard deviation of the log power's gradual departure from the power law, which is
   * correlated over a factor of about e in frequency. With more, the rings' powers constrain the
   * cutoff less.
   */
  private static final double DRIFT_DEVIATION = 0.9;

  /**
   * The prior mean of the specimen's own smoothness, as the variance in square pixels of the
   * Gaussian blur that has the same effect. More finds a narrower PSF.
   */
  private static final double SMOOTHNESS = 0.5;

  /** The prior standard deviation of the {@link #SMOOTHNESS}, in square pixels. */
  private static final double SMOOTHNESS_DEVIATION = 0.3;

  /** The prior variance of the overall log power. It is so large that the data set the level. */
  private static final double LEVEL_VARIANCE = 1e4;

  /** The standard deviation of a ring's log power about the smooth model, beyond sampling error. */
  private static final double RING_DEVIATION = 0.2;

  /**
   * The number of times that {@link #misfit} linearises the model. More is more exact, and slower.
   */
  private static final int ITERATIONS = 10;

  private final List<RingPower> rings;

  /** The prior mean of the specimen's log power in each ring. */
  private final double[] mean;

  /** The prior covariance of the specimen's log power between rings. */
  private final double[][] covariance;

  SpecimenSpectrum(List<RingPower> rings) {
    this.rings = rings;
    double[] logFrequencies =
        rings.stream().mapToDouble(ring -> Math.log(ring.frequency)).toArray();
    double[] squares =
        rings.stream().mapToDouble(ring -> Math.pow(2 * Math.PI * ring.frequency, 2)).toArray();
    mean = new double[logFrequencies.length];
    Arrays.setAll(mean, i -> -EXPONENT * logFrequencies[i] - SMOOTHNESS * squares[i]);
    covariance = new double[logFrequencies.length][logFrequencies.length];
    for (int i = 0; i < logFrequencies.length; i++) {
      for (int k = 0; k < logFrequencies.length; k++) {
        covariance[i][k] =
            LEVEL_VARIANCE
                + EXPONENT_DEVIATION * EXPONENT_DEVIATION * logFrequencies[i] * logFrequencies[k]
                + SMOOTHNESS_DEVIATION * SMOOTHNESS_DEVIATION * squares[i] * squares[k]
                + DRIFT_DEVIATION
                    * DRIFT_DEVIATION
                    * Math.exp(-Math.pow(logFrequencies[i] - logFrequencies[k], 2) / 2);
      }
    }
  }

  /**
   * Returns the negative log likelihood of the rings' powers under a blur, without the term for the
   * determinant. The log of signal plus noise is not linear in the log of the signal, so it is
   * linearised repeatedly around the latest estimate of the signal.
   *
   * @param otfPowers the factor by which the blur multiplies the specimen's power in each ring
   */
  double misfit(double[] otfPowers) {
    int count = otfPowers.length;
    double[] expected = new double[count];
    Arrays.setAll(expected, i -> mean[i] + Math.log(otfPowers[i] + Double.MIN_NORMAL));
    double[] logSignal = new double[count];
    Arrays.setAll(logSignal, i -> Math.log(rings.get(i).power));
    double misfit = 0;
    for (int n = 0; n < ITERATIONS; n++) {
      double[] signalShares = new double[count];
      double[] errors = new double[count];
      for (int i = 0; i < count; i++) {
        RingPower ring = rings.get(i);
        double total = Math.exp(logSignal[i]) + ring.noise;
        signalShares[i] = Math.exp(logSignal[i]) / total;
        errors[i] =
            Math.log((ring.power + ring.noise) / total)
                + signalShares[i] * (logSignal[i] - expected[i]);
      }
      double[][] inverse = new double[count][count];
      for (int i = 0; i < count; i++) {
        for (int k = 0; k < count; k++) {
          inverse[i][k] = signalShares[i] * signalShares[k] * covariance[i][k];
        }
        inverse[i][i] += rings.get(i).variance + RING_DEVIATION * RING_DEVIATION;
      }
      Matrices.invert(inverse);
      double[] weightedErrors = new double[count];
      Arrays.setAll(weightedErrors, i -> Matrices.dot(inverse[i], errors));
      misfit = Matrices.dot(weightedErrors, errors) / 2;
      Arrays.setAll(weightedErrors, i -> weightedErrors[i] * signalShares[i]);
      Arrays.setAll(logSignal, i -> expected[i] + Matrices.dot(covariance[i], weightedErrors));
    }
    return misfit;
  }
}
