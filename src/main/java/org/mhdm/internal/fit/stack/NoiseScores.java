package org.mhdm.internal.fit.stack;

import java.util.Arrays;
import org.mhdm.internal.fit.stack.SliceCovariances.Ring;

/**
 * The updates that one ring's covariance suggests for the three noise terms of a {@link
 * RingLikelihood}, and the ring's share of signal. Each update is a step of Fisher scoring: the log
 * likelihood's derivative divided by the Fisher information.
 */
final class NoiseScores {

  /**
   * The least {@link #signalShare}. It keeps divisions by that share finite in a ring of pure
   * noise.
   */
  private static final double LEAST_SIGNAL_SHARE = 1e-3;

  /** The suggested change to the ring's {@link NuisanceParameters#whiteVariances}. */
  final double whiteChange;

  /** The suggested change to the ring's {@link NuisanceParameters#jitterShares}. */
  final double jitterChange;

  /** The suggested change to {@link NuisanceParameters#patternVariance}. */
  final double patternChange;

  /**
   * The weight of {@link #patternChange} in the mean over all rings. It is proportional to the
   * Fisher information.
   */
  final double patternWeight;

  /**
   * The signal's share of the variance, averaged over the ring's modes along z with that share
   * itself as the weight. The shares are the eigenvalues of M = (model's covariance)^-1 (signal's
   * covariance), so this is trace(M M) / trace(M).
   */
  final double signalShare;

  /**
   * The effective number of modes along z that hold signal: trace(M) / {@link #signalShare}, for
   * the matrix M described there, and from 1 to the number of slices.
   */
  final double modes;

  /**
   * @param index the ring's index
   * @param inverse the inverse of the model's covariance
   * @param ratio that inverse times the ring's measured covariance
   */
  NoiseScores(
      Ring ring, NuisanceParameters nuisance, int index, double[][] inverse, double[][] ratio) {
    int slices = inverse.length;
    double white = nuisance.whiteVariances[index];
    double whiteScore = -Matrices.trace(inverse);
    double whiteInformation = 0;
    double jitterScore = 0;
    double jitterInformation = Double.MIN_NORMAL;
    double trace = Double.MIN_NORMAL;
    double traceOfSquare = 0;
    double[] rowSums = new double[slices];
    Arrays.setAll(rowSums, z -> Arrays.stream(inverse[z]).sum());
    double total = Arrays.stream(rowSums).sum();
    double patternScore = -total;
    for (int z = 0; z < slices; z++) {
      double observed = Matrices.dot(ratio[z], inverse[z]);
      whiteScore += observed;
      jitterScore += ring.signal(z) * (observed - inverse[z][z]);
      for (int k = 0; k < slices; k++) {
        jitterInformation += ring.signal(z) * ring.signal(k) * inverse[z][k] * inverse[z][k];
        double identity = z == k ? 1 : 0;
        double element =
            identity
                - inverse[z][k] * (white + nuisance.jitterShares[index] * ring.signal(k))
                - rowSums[z] * nuisance.patternVariance / ring.noiseGain;
        double transposedElement =
            identity
                - inverse[z][k] * (white + nuisance.jitterShares[index] * ring.signal(z))
                - rowSums[k] * nuisance.patternVariance / ring.noiseGain;
        trace += identity * element;
        traceOfSquare += element * transposedElement;
      }
      whiteInformation += Matrices.dot(inverse[z], inverse[z]);
      patternScore += rowSums[z] * Matrices.dot(ring.covariance[z], rowSums);
    }
    whiteChange = whiteScore / whiteInformation;
    jitterChange = jitterScore / jitterInformation;
    signalShare = Math.max(LEAST_SIGNAL_SHARE, Math.min(1, traceOfSquare / trace));
    modes = Math.max(1, Math.min(slices, trace / signalShare));
    patternChange = ring.noiseGain * patternScore / (total * total);
    patternWeight = ring.weight * Math.pow(total / ring.noiseGain, 2);
  }
}
