package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * Finds the starting point for a family's fit, under one guess at the noise. That noise is
 * subtracted from the bins that are clearly above it. Their log power is then linear in the
 * specimen's parameters, so trying a blur takes only one solve with a matrix that is already
 * factored.
 */
final class InitialGuess {

  /**
   * The log power by which a bin must exceed the guessed noise to count as signal, in addition to
   * {@link #SIGNAL_ERRORS}. More uses fewer bins, and depends less on the guess at the noise.
   */
  private static final double SIGNAL_MARGIN = 0.5;

  /**
   * The standard errors of its log power by which a bin must exceed the guessed noise to count as
   * signal, in addition to {@link #SIGNAL_MARGIN}.
   */
  private static final double SIGNAL_ERRORS = 3;

  /** The log power by which the guess of white noise lies above the spectrum's lowest level. */
  private static final double WHITE_NOISE_OFFSET = 0.5;

  /** A floor that is added to the squared OTF, so that its log is finite where the OTF is 0. */
  private static final double LEAST_OTF_POWER = 0x1p-20;

  final SpectrumModel model;

  /**
   * The highest frequency at which the image's power is clearly above the noise, or 0 if none is.
   */
  final double signalLimit;

  private final SpectrumBins bins;

  /** The guessed values of the noise's parameters. */
  private final double[] noise;

  /** Each bin's log power without the noise, minus that of a typical specimen. */
  private final double[] excess;

  /** Each bin's weight in the least squares fit; 0 where it is not clearly above the noise. */
  private final double[] weight;

  /**
   * The factored matrix of the normal equations for the specimen's parameters, with their prior.
   */
  private final Cholesky normal;

  /**
   * @param shape the guessed noise's power in each bin, over its power at low frequencies
   * @param noise the noise's parameters in the {@link SpectrumModel} that give this noise
   */
  private InitialGuess(SpectrumModel model, double[] shape, double[] noise) {
    this.model = model;
    bins = model.bins;
    this.noise = noise;
    double floor = Math.exp(noise[0]);
    excess = new double[bins.size];
    weight = new double[bins.size];
    double[][] matrix = model.priorCurvature(model.noiseAt);
    double highest = 0;
    for (int i = 0; i < bins.size; i++) {
      double above = bins.logPower[i] - Math.log(floor * shape[i]);
      if (above > SIGNAL_MARGIN + SIGNAL_ERRORS * Math.sqrt(2 / bins.count[i])) {
        double signal = 1 - Math.exp(-above);
        excess[i] = bins.logPower[i] + Math.log(signal) - model.typicalLogPower[i];
        weight[i] = bins.weight[i] * signal * signal;
        SpectrumModel.addOuter(matrix, model.termIndices[i], model.termValues[i], weight[i]);
        highest = bins.radius[bins.ring[i]];
      }
    }
    signalLimit = highest;
    normal = new Cholesky(matrix, 0);
  }

  /**
   * Returns up to three guesses at the noise of a spectrum:
   *
   * <ol>
   *   <li>noise with the measured correlation between pixels, at the spectrum's lowest level;
   *   <li>white noise somewhat above that level;
   *   <li>if the noise is correlated, smoothed noise that accounts for the higher half of the bins.
   * </ol>
   *
   * <p>The second and third are left out if no bin is clearly above them.
   */
  static List<InitialGuess> of(SpectrumBins bins) {
    SpectrumModel model = new SpectrumModel(bins, 0);
    List<InitialGuess> guesses = new ArrayList<>();
    guesses.add(
        new InitialGuess(
            model, bins.noiseShape, new double[] {Math.log(bins.noiseFloor), 0, 0, 0, 0}));
    double[] white = bins.each(i -> 1);
    guesses.add(
        new InitialGuess(
            model,
            white,
            new double[] {
              Math.log(bins.lowestPower(white)) + WHITE_NOISE_OFFSET,
              0,
              SpectrumModel.UNCORRELATED,
              0,
              0
            }));
    double fall = Math.log(Arrays.stream(bins.noiseShape).min().orElse(1));
    if (fall < 0) {
      SimpleRegression line = new SimpleRegression();
      for (int i = bins.size / 2; i < bins.size; i++) {
        line.addData(bins.xx[i] + bins.yy[i], bins.logPower[i]);
      }
      guesses.add(
          new InitialGuess(
              new SpectrumModel(bins, fall),
              bins.each(i -> Math.exp(line.getSlope() * (bins.xx[i] + bins.yy[i]))),
              new double[] {
                line.getIntercept(), 0, SpectrumModel.UNCORRELATED, 0, line.getSlope() / fall
              }));
    }
    guesses.subList(1, guesses.size()).removeIf(guess -> !(guess.signalLimit > 0));
    return guesses;
  }

  /** Returns the best of a family's starting points, with the specimen's parameters that fit it. */
  SpectrumModel.Point start(BlurFamily family) {
    double[] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (double[] start : family.starts(signalLimit)) {
      double[] right = new double[model.noiseAt];
      double squares = project(family.power(start, bins), right);
      double[] specimen = normal.solve(right);
      double cost =
          (squares - Cholesky.dot(right, specimen, right.length)) / 2 + family.penalty(start);
      if (best == null || cost < least) {
        least = cost;
        best = Arrays.copyOf(specimen, model.blurAt + start.length);
        System.arraycopy(noise, 0, best, model.noiseAt, noise.length);
        System.arraycopy(start, 0, best, model.blurAt, start.length);
      }
    }
    return model.new Point(family, best);
  }

  /**
   * Adds the right side of the normal equations to {@code right}, for a blur whose squared OTF is
   * {@code power}. Returns the weighted sum of squares of the log powers that the specimen's
   * parameters have to explain.
   */
  private double project(double[] power, double[] right) {
    double squares = 0;
    double logPower = 0;
    double last = -1;
    for (int i = 0; i < bins.size; i++) {
      if (weight[i] > 0) {
        logPower = power[i] == last ? logPower : Math.log(power[i] + LEAST_OTF_POWER);
        last = power[i];
        double y = excess[i] - logPower;
        squares += weight[i] * y * y;
        for (int k = 0; k < model.termIndices[i].length; k++) {
          right[model.termIndices[i][k]] += weight[i] * y * model.termValues[i][k];
        }
      }
    }
    return squares;
  }
}
