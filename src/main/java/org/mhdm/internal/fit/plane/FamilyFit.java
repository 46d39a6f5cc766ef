package org.mhdm.internal.fit.plane;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.mhdm.internal.fit.plane.SpectrumModel.Point;
import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * The parameters with which one family of blur fits a spectrum best, and the evidence for that
 * family.
 */
final class FamilyFit {

  /**
   * The search ends when a step raises the log posterior density by less than this. A smaller value
   * is more exact and takes more steps.
   */
  private static final double TOLERANCE = 0.02;

  /** The most steps of the search, rejected ones included. It bounds the time of a fit. */
  private static final int MOST_STEPS = 50;

  /** The damping of the first step, which is added to the diagonal of the curvature matrix. */
  private static final double FIRST_DAMPING = 1;

  /** The factor by which the damping is divided after a step that lowers the cost. */
  private static final double DAMPING_FALL = 4;

  /** The factor by which the damping is multiplied after a step that raises the cost. */
  private static final double DAMPING_RISE = 8;

  /**
   * The amount that is also added to the damping after a step that raises the cost, so that a
   * damping near 0 recovers at once.
   */
  private static final double DAMPING_OFFSET = 2;

  /** The lowest frequency that {@link #specimenSlope} uses, in cycles per FWHM of the blur. */
  private static final double SLOPE_BAND_START = 1 / 16.0;

  /** The highest frequency that {@link #specimenSlope} uses, in cycles per FWHM of the blur. */
  private static final double SLOPE_BAND_END = 0.5;

  /** The model at the parameters of highest posterior density. */
  final Point best;

  /**
   * The log of the family's posterior probability, up to a constant that all families share. It is
   * found by Laplace's method, which treats the posterior as Gaussian around its peak.
   */
  final double evidence;

  final SpectrumModel model;

  /**
   * The factored curvature of the cost at {@link #best}. Its inverse is the parameters' covariance.
   */
  private final Cholesky curvature;

  /** Fits a family from each initial guess, and returns the fit of lowest cost. */
  static FamilyFit of(List<InitialGuess> guesses, BlurFamily family) {
    return Collections.min(
        guesses.stream().map(guess -> new FamilyFit(guess, family)).collect(Collectors.toList()),
        Comparator.comparingDouble(fit -> fit.best.cost));
  }

  private FamilyFit(InitialGuess guess, BlurFamily family) {
    model = guess.model;
    Point start = guess.start(family);
    best = descend(start);
    curvature = new Cholesky(best.curvature(new double[best.parameters.length]), 0);
    double logPriorVolume = 0;
    for (GaussianPrior prior : family.priors) {
      logPriorVolume += Math.log(prior.deviation);
    }
    evidence = family.logOdds - best.cost - curvature.logDeterminant() / 2 - logPriorVolume;
  }

  /** Minimises the cost from a starting point, by the Levenberg-Marquardt method. */
  private Point descend(Point start) {
    Point point = start;
    double damping = FIRST_DAMPING;
    double[] descent = new double[point.parameters.length];
    double[][] matrix = point.curvature(descent);
    for (int step = 0; step < MOST_STEPS; step++) {
      double[] moved = new Cholesky(matrix, damping).solve(descent);
      for (int j = 0; j < moved.length; j++) {
        moved[j] += point.parameters[j];
      }
      Point next = model.new Point(point.family, moved);
      if (next.cost <= point.cost) {
        if (point.cost - next.cost < TOLERANCE) {
          return next;
        }
        point = next;
        matrix = point.curvature(descent);
        damping /= DAMPING_FALL;
      } else {
        damping = DAMPING_RISE * damping + DAMPING_OFFSET;
      }
    }
    return point;
  }

  /**
   * Returns twice the cost per bin. That is roughly the mean of the bins' squared errors over their
   * variances, and is below 1 where the model explains the spectrum.
   */
  double misfit() {
    return 2 * best.cost / model.bins.size;
  }

  /**
   * Returns the number of Fourier coefficients that hold signal. Each counts by the share of its
   * fitted power that is not noise.
   */
  double signalCount() {
    double sum = 0;
    for (int i = 0; i < model.bins.size; i++) {
      sum += model.bins.count[i] * (1 - best.noisePower[i] / best.power(i));
    }
    return sum;
  }

  /**
   * Returns the exponent s with which the specimen's fitted power falls as 1 / frequency^s, in the
   * band where a blur of the given FWHM begins to lower the contrast. With fewer than two rings in
   * that band, it returns the prior's mean.
   */
  double specimenSlope(double fwhm) {
    SimpleRegression line = new SimpleRegression();
    SpectrumBins bins = model.bins;
    double[] levels = bins.ringMeans(bins.each(i -> Math.log(best.specimenPower[i])));
    for (int ring = 0; ring < levels.length; ring++) {
      if (bins.radius[ring] * fwhm > SLOPE_BAND_START
          && bins.radius[ring] * fwhm < SLOPE_BAND_END) {
        line.addData(Math.log(bins.radius[ring]), levels[ring]);
      }
    }
    return line.getN() > 1 ? -line.getSlope() : SpecimenModel.SLOPE;
  }

  /** Returns the posterior variance of the log of the blur's width along an axis. */
  double logWidthVariance(int axis) {
    double[] slopes = best.family.logWidthDerivatives(axis);
    double[] gradient = new double[best.parameters.length];
    System.arraycopy(slopes, 0, gradient, model.blurAt, slopes.length);
    return Cholesky.dot(gradient, curvature.solve(gradient), gradient.length);
  }

  /**
   * Returns the parameters of a weaker blur than the best fit's. They are moved by the given number
   * of standard errors, in the most probable direction that raises the OTF in the bins that hold
   * signal.
   */
  double[] weakenedBlur(double errors) {
    double[][] slopes = best.otfPowerDerivatives();
    double[] gradient = new double[best.parameters.length];
    for (int i = 0; i < model.bins.size; i++) {
      double perOtf = best.specimenPower[i] / best.power(i);
      double signal = perOtf * best.otfPower[i];
      for (int j = 0; j < best.family.blurParameters(); j++) {
        gradient[model.blurAt + j] += signal * signal * perOtf * slopes[j][i];
      }
    }
    double[] shift = curvature.solve(gradient);
    double error = Math.sqrt(Cholesky.dot(shift, gradient, shift.length));
    double[] moved = best.blur.clone();
    for (int j = 0; j < moved.length && error > 0; j++) {
      moved[j] += errors * shift[model.blurAt + j] / error;
    }
    return moved;
  }
}
