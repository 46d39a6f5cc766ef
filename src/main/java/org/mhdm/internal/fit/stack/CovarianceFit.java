package org.mhdm.internal.fit.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.mhdm.internal.task.Task;

/**
 * Fits the parameters of one kind of blur to the covariances between a stack's slices. The specimen
 * and the noise are fitted along with them.
 */
final class CovarianceFit {

  /**
   * The step in a blur's parameter for derivatives by finite differences. A larger step has more
   * truncation error, and a smaller one more rounding error.
   */
  private static final double DIFFERENCE_STEP = 1e-4;

  /** A formula for the OTF of a blur with some free parameters. */
  interface Blur {

    /**
     * Returns the OTF H(k, z) at one lateral frequency k, in cycles per pixel, for each distance z
     * from the focus from -reach to reach slices.
     */
    double[] otf(double[] parameters, double frequency, int reach);
  }

  private final SliceCovariances data;
  private final NuisanceParameters nuisance;
  private final Blur blur;
  private final RpropParameter[] parameters;

  /** The negative log of the prior density of the blur's parameters. */
  private final ToDoubleFunction<double[]> prior;

  private double misfit;

  /** Each ring's likelihood in the last round. */
  private RingLikelihood[] lastLikelihoods;

  /** Each ring's signal power, as it was when the last round's likelihoods were computed. */
  private double[] powers;

  CovarianceFit(
      SliceCovariances data,
      Blur blur,
      ToDoubleFunction<double[]> prior,
      RpropParameter... parameters) {
    this.data = data;
    this.blur = blur;
    this.prior = prior;
    this.parameters = parameters.clone();
    nuisance = new NuisanceParameters(data);
  }

  /** Returns the current values of the blur's parameters. */
  double[] values() {
    return Arrays.stream(parameters).mapToDouble(RpropParameter::value).toArray();
  }

  /** Returns the negative log likelihood at the start of the last round, without the prior. */
  double misfit() {
    return misfit;
  }

  /** Returns the blurred specimen's power in each ring, as of the last round. */
  List<RingPower> powers() {
    List<RingPower> found = new ArrayList<>();
    for (int i = 0; i < lastLikelihoods.length; i++) {
      SliceCovariances.Ring ring = data.rings.get(i);
      found.add(
          new RingPower(
              ring.frequency,
              ring.noiseGain * powers[i],
              lastLikelihoods[i].scores.signalShare,
              ring.weight * lastLikelihoods[i].scores.modes));
    }
    return found;
  }

  /**
   * Continues the fit, and returns this object. Each round updates every parameter once.
   *
   * @param rings the number of rings to use, counted from the lowest frequency
   */
  CovarianceFit run(int rounds, int rings, Task task) {
    for (int round = 0; round < rounds; round++) {
      double[] values = values();
      RingLikelihood[] likelihoods = new RingLikelihood[rings];
      double[][] derivatives = new double[rings][];
      task.forEach(rings, (worker, i) -> derivatives[i] = differentiate(values, i, likelihoods));
      misfit = Arrays.stream(likelihoods).mapToDouble(ring -> ring.misfit).sum();
      lastLikelihoods = likelihoods;
      powers = nuisance.powers.clone();
      nuisance.improve(likelihoods);
      for (int p = 0; p < parameters.length; p++) {
        double sum =
            (prior.applyAsDouble(nudged(values, p)) - prior.applyAsDouble(values))
                / DIFFERENCE_STEP;
        for (double[] ring : derivatives) {
          sum += ring[p];
        }
        parameters[p].descend(sum);
      }
    }
    return this;
  }

  /**
   * Stores one ring's likelihood in {@code likelihoods}, and returns the derivative of its misfit
   * by each of the blur's parameters.
   */
  private double[] differentiate(double[] values, int index, RingLikelihood[] likelihoods) {
    SliceCovariances.Ring ring = data.rings.get(index);
    double[] otf = otf(values, ring);
    likelihoods[index] = new RingLikelihood(ring, data, otf, nuisance, index);
    double[] derivatives = new double[values.length];
    for (int p = 0; p < values.length; p++) {
      if (parameters[p].isFree()) {
        double[] change = otf(nudged(values, p), ring);
        Matrices.addMultiple(otf, -1, change);
        derivatives[p] = Matrices.dot(change, likelihoods[index].otfDerivatives) / DIFFERENCE_STEP;
      }
    }
    return derivatives;
  }

  /**
   * Returns the OTF along z for a ring, scaled to unit norm. Only its shape matters, since each
   * ring's power is fitted separately.
   */
  private double[] otf(double[] values, SliceCovariances.Ring ring) {
    double[] otf = blur.otf(values, ring.frequency, RingLikelihood.reach(data.slices));
    double norm = Math.sqrt(Matrices.dot(otf, otf)) + Double.MIN_NORMAL;
    return Arrays.stream(otf).map(value -> value / norm).toArray();
  }

  /** Returns a copy of the values in which one is raised by {@link #DIFFERENCE_STEP}. */
  private static double[] nudged(double[] values, int index) {
    double[] nudged = values.clone();
    nudged[index] += DIFFERENCE_STEP;
    return nudged;
  }
}
