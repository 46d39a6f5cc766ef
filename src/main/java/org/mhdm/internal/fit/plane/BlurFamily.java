package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.ModelPsf;
import org.mhdm.model.Family;

/**
 * A formula for a blur with a few free parameters. The parameters are unbounded, since they are
 * logarithms or logits, and have independent Gaussian priors.
 */
abstract class BlurFamily {

  /** The name under which the user selects this family. */
  final Family family;

  /** The log of this family's prior probability over that of a round Gaussian blur. */
  final double logOdds;

  /** The prior of each parameter. */
  final GaussianPrior[] priors;

  BlurFamily(Family family, double logOdds, GaussianPrior... priors) {
    this.family = family;
    this.logOdds = logOdds;
    this.priors = priors.clone();
  }

  /** Returns a new array that holds the mean of each parameter's prior. */
  final double[] priorMeans() {
    return Arrays.stream(priors).mapToDouble(prior -> prior.mean).toArray();
  }

  /**
   * Returns the sets of parameters that are tried as starting points of the fit.
   *
   * @param signalLimit the highest frequency at which the image's power is clearly above the noise
   */
  abstract List<double[]> starts(double signalLimit);

  /**
   * Returns, for each bin, the factor by which the blur multiplies the specimen's power: the mean
   * of the squared OTF.
   */
  abstract double[] power(double[] parameters, SpectrumBins bins);

  /**
   * Returns the PSF that the parameters describe.
   *
   * @param scale a factor on all its widths
   * @param depth its width along z over its lateral width; 0 for no blur along z
   */
  abstract ModelPsf blur(double[] parameters, double scale, double depth);

  /**
   * Returns the derivative of the log of the blur's width along an axis by each parameter. By
   * default the first parameter is the log of the width, and the others do not change it.
   */
  double[] logWidthDerivatives(int axis) {
    double[] slopes = new double[priors.length];
    slopes[0] = 1;
    return slopes;
  }

  /**
   * Returns how many of the leading parameters describe the blur. Any others describe the specimen.
   */
  int blurParameters() {
    return priors.length;
  }

  /** Returns the negative log of the parameters' prior density, up to a constant. */
  final double penalty(double[] parameters) {
    double sum = 0;
    for (int i = 0; i < priors.length; i++) {
      double z = (parameters[i] - priors[i].mean) / priors[i].deviation;
      sum += z * z / 2;
    }
    return sum;
  }

  /** Returns the probability that has the given log odds. */
  static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }
}
