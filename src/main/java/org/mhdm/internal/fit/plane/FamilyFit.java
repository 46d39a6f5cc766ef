package org.mhdm.internal.fit.plane;

import org.mhdm.internal.fit.plane.SpectrumModel.Point;

/** One family's best account of a spectrum, and how well the data support that family. */
final class FamilyFit {
  private static final int MOST_STEPS = 40;

  /** The search ends when a step gains less log probability than this. */
  private static final double TOLERANCE = 0.01;

  /** A shape more standard deviations than this from its prior's mean is hardly believed. */
  private static final double BELIEVABLE = 2.5;

  /** The log odds lost for each squared deviation beyond, and for each unit of excess kurtosis. */
  private static final double DISBELIEF = 10;

  /** Photon noise reaches this local kurtosis; spots start near 7. */
  private static final double NOISE_KURTOSIS = 4;

  /** The prior log odds of coloured noise; and in a grating, whose skirts look like it. */
  private static final double COLOURED_LOG_ODDS = -1;

  private static final double REGULAR_LOG_ODDS = -30;

  final Point best;

  /** The log of the family's posterior probability by Laplace's method, but for a constant. */
  final double evidence;

  final InitialGuess guess;
  final SpectrumModel model;
  private final Cholesky curvature;

  FamilyFit(InitialGuess guess, BlurFamily family) {
    this(guess, guess.start(family));
  }

  FamilyFit(InitialGuess guess, Point start) {
    this.guess = guess;
    model = guess.model;
    BlurFamily family = start.family;
    best = descend(start);
    curvature = new Cholesky(best.curvature(new double[best.parameters.length]), 0);
    double priorVolume = 0;
    for (double deviation : family.deviation) {
      priorVolume += Math.log(deviation);
    }
    for (int k = 0; k < model.noise.size(); k++) {
      priorVolume += Math.log(model.noise.deviation(k));
    }
    evidence =
        family.logOdds
            + noiseLogOdds()
            - best.cost
            - curvature.logDeterminant() / 2
            - priorVolume
            - implausibility();
  }

  /**
   * A further penalty on shapes far out in their prior. The fit reaches them only to explain what
   * the model lacks, such as stripes.
   */
  private double implausibility() {
    double sum = 0;
    for (int i = 1; i < best.family.blurParameters(); i++) {
      sum += beyondBelief((best.blur[i] - best.family.mean[i]) / best.family.deviation[i]);
    }
    NoiseModel noise = model.noise;
    for (int i = 1; i < noise.size(); i++) {
      double z = (best.noiseLevels[i] - noise.mean(i)) / noise.deviation(i);
      sum += i == 1 && z < 0 ? 0 : beyondBelief(z); // a plateau may be as faint as it likes
    }
    return sum;
  }

  private static double beyondBelief(double z) {
    double excess = Math.max(0, Math.abs(z) - BELIEVABLE);
    return DISBELIEF * excess * excess;
  }

  /** A plateau is believed to be noise only where the pixels are as Gaussian as noise is. */
  private double noiseLogOdds() {
    if (model.noise == NoiseModel.WHITE) {
      return 0;
    }
    double kurtosis = model.cells.kurtoses.kurtosis(NoiseModel.detail(best.noiseLevels));
    double sparse = kurtosis > NOISE_KURTOSIS ? kurtosis - NOISE_KURTOSIS : 0;
    return COLOURED_LOG_ODDS - DISBELIEF * sparse + REGULAR_LOG_ODDS * model.cells.regularity;
  }

  /** Levenberg-Marquardt. */
  private Point descend(Point start) {
    Point point = start;
    double damping = 1;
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
        damping /= 4;
      } else {
        damping = 8 * damping + 2;
      }
    }
    return point;
  }

  /** The mean loss of a cell: about 0.3 where the model explains the spectrum. */
  double misfit() {
    return best.cost / model.cells.size;
  }

  /** The noise power where the specimen sinks into it, which is where it matters. */
  double noiseAtEdge() {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < model.cells.size; i++) {
      double noise = best.noisePower[i] / best.power(i);
      double weight = model.cells.count[i] * (noise * (1 - noise) * (1 - noise) + 1e-9);
      sum += weight * best.noisePower[i];
      total += weight;
    }
    return sum / total;
  }

  /** How many of the spectrum's coefficients hold signal rather than noise. */
  double signalCount() {
    double sum = 0;
    for (int i = 0; i < model.cells.size; i++) {
      sum += model.cells.count[i] * (1 - best.noisePower[i] / best.power(i));
    }
    return sum;
  }

  /** How many times stronger the noise is where it matters than at the highest frequencies. */
  double noiseColour() {
    return noiseAtEdge() / best.noisePower[model.cells.size - 1];
  }

  /** The variance of the log of the blur's width along an axis. */
  double logWidthVariance(int axis) {
    double[] slopes = best.family.logWidthSlopes(axis);
    double[] gradient = new double[best.parameters.length];
    System.arraycopy(slopes, 0, gradient, model.blurAt, slopes.length);
    return Cholesky.dot(gradient, curvature.solve(gradient), gradient.length);
  }

  /**
   * The blur's parameters, moved the likeliest way so that it passes more of the frequencies that
   * hold signal, by this many standard errors.
   */
  double[] milder(double errors) {
    double[][] slopes = best.transferSlopes();
    double[] gradient = new double[best.parameters.length];
    for (int i = 0; i < model.cells.size; i++) {
      double perTransfer = best.specimenPower[i] / best.power(i);
      double signal = perTransfer * best.transferPower[i];
      for (int j = 0; j < best.family.blurParameters(); j++) {
        gradient[model.blurAt + j] += signal * signal * perTransfer * slopes[j][i];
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
