package org.mhdm.internal.fit.stack;

import java.util.Arrays;
import org.mhdm.internal.fit.stack.SliceCovariances.Ring;

/**
 * The Gaussian likelihood of one ring's measured covariance between slices, and its derivatives.
 * The model's covariance is
 *
 * <pre>
 * C = power T P K P T' + white I + pattern 11' + jitter D,    T[z, d] = H(z - d) / noise(z).
 * </pre>
 *
 * <p>T blurs the specimen's depths d into the slices z, with the OTF H. The depths extend half a
 * stack beyond the first and the last slice. P is diagonal, and holds the square root of the
 * specimen's power at each depth. K is the specimen's correlation along z, exp(-2 pi axialDecay k
 * |d - d'|) at lateral frequency k. T P K P T' is scaled to a mean diagonal of 1.
 *
 * <p>The other terms are noise that is independent between slices, noise that is the same in all
 * slices, and a share of each slice's own signal variance D. The last stands for a shaking stage, a
 * flickering lamp, and whatever else the model leaves out.
 */
final class RingLikelihood {

  /** The negative log likelihood, up to a constant. */
  final double misfit;

  /** The derivative of the misfit by the OTF at each distance from the focus. */
  final double[] otfDerivatives;

  /** The derivative of the misfit by {@link NuisanceParameters#logAxialDecay}. */
  final double logDecayDerivative;

  /** The updates that this ring suggests for the noise terms. */
  final NoiseScores scores;

  /**
   * For each depth, the weighted power that the data show there. The likelihood is highest where it
   * equals {@link #expectedPower}, so their ratio updates the specimen's power at that depth.
   */
  final double[] observedPower;

  /** For each depth, the value of {@link #observedPower} that the model predicts. */
  final double[] expectedPower;

  /**
   * @param otf the OTF at the ring's frequency, for {@link #reach} slices on each side of the focus
   * @param index the ring's index
   */
  RingLikelihood(
      Ring ring, SliceCovariances data, double[] otf, NuisanceParameters nuisance, int index) {
    double power = nuisance.powers[index];
    double[] noise = data.noise;
    int slices = noise.length;
    int depths = nuisance.profile.length;
    double[] amplitude = Arrays.stream(nuisance.profile).map(Math::sqrt).toArray();
    double[][] response = new double[depths][slices];
    for (int d = 0; d < depths; d++) {
      for (int z = 0; z < slices; z++) {
        response[d][z] = otf[defocus(z, d, depths)] * amplitude[d] / noise[z];
      }
    }
    double decay = 2 * Math.PI * nuisance.axialDecay() * ring.frequency;
    double[][] correlatedResponse = Matrices.transposed(correlated(response, Math.exp(-decay)));
    double[][] inverse = Matrices.product(correlatedResponse, response);
    double scale = power * slices / (Matrices.trace(inverse) + Double.MIN_NORMAL);

    double white = nuisance.whiteVariances[index];
    for (int z = 0; z < slices; z++) {
      for (int other = 0; other < slices; other++) {
        inverse[z][other] = scale * inverse[z][other] + nuisance.patternVariance / ring.noiseGain;
      }
      inverse[z][z] += white + nuisance.jitterShares[index] * ring.signal(z);
    }
    double logDeterminant = Matrices.invert(inverse);
    double[][] ratio = Matrices.product(inverse, ring.covariance);
    misfit = ring.weight * (logDeterminant + Matrices.trace(ratio)) / 2;

    double[][] modelled = Matrices.product(inverse, correlatedResponse);
    double[][] observed = Matrices.product(ratio, modelled);
    double weight = ring.weight * scale;
    otfDerivatives = new double[otf.length];
    observedPower = new double[depths];
    expectedPower = new double[depths];
    double precisionTerm = 0;
    for (int z = 0; z < slices; z++) {
      for (int d = 0; d < depths; d++) {
        observedPower[d] += weight * observed[z][d] * response[d][z];
        expectedPower[d] += weight * modelled[z][d] * response[d][z];
        modelled[z][d] -= observed[z][d];
        otfDerivatives[defocus(z, d, depths)] += weight * modelled[z][d] * amplitude[d] / noise[z];
      }
      precisionTerm += precisionChange(modelled[z], correlatedResponse[z], Math.exp(-decay));
    }
    scores = new NoiseScores(ring, nuisance, index, inverse, ratio);
    logDecayDerivative = weight * decay * Math.exp(-decay) * precisionTerm / 2;
  }

  /**
   * Returns the number of depths at which the specimen is modelled, for a stack of so many slices.
   */
  static int depths(int slices) {
    return slices + 2 * (slices / 2);
  }

  /** Returns the number of slices on each side of the focus for which the OTF is needed. */
  static int reach(int slices) {
    return slices - 1 + slices / 2;
  }

  /**
   * Returns the index in an OTF's array for slice z and depth d. Depth 0 lies half a stack before
   * the first slice.
   */
  private static int defocus(int z, int d, int depths) {
    return z - d + depths - 1;
  }

  /**
   * Returns K times a matrix, where K[d, d'] = neighbour^|d - d'|. One recursion runs forward over
   * the rows, and one backward.
   */
  private static double[][] correlated(double[][] rows, double neighbour) {
    double[][] sums = new double[rows.length][];
    for (int d = 0; d < rows.length; d++) {
      sums[d] = rows[d].clone();
      if (d > 0) {
        Matrices.addMultiple(sums[d - 1], neighbour, sums[d]);
      }
    }
    double[] above = new double[rows[0].length];
    for (int d = rows.length - 1; d >= 0; d--) {
      Matrices.addMultiple(above, neighbour, sums[d]);
      double[] next = rows[d].clone();
      Matrices.addMultiple(above, neighbour, next);
      above = next;
    }
    return sums;
  }

  /**
   * Returns left' Q right, where Q is the derivative of the inverse of the correlation matrix K by
   * the correlation between neighbouring depths. That inverse is tridiagonal.
   */
  private static double precisionChange(double[] left, double[] right, double neighbour) {
    double sum = 0;
    for (int d = 1; d < left.length; d++) {
      sum +=
          2 * neighbour * (left[d] * right[d] + left[d - 1] * right[d - 1])
              - (1 + neighbour * neighbour) * (left[d] * right[d - 1] + left[d - 1] * right[d]);
    }
    return sum / Math.pow(1 - neighbour * neighbour, 2);
  }
}
