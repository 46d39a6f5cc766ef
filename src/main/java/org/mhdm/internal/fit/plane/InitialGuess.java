package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * Finds where to start a family's fit. With a guess at the noise taken off the cells that stand
 * clear of it, the specimen enters linearly, so trying a blur costs one substitution.
 */
final class InitialGuess {
  /** Keeps the logarithm finite where a trial blur passes nothing. */
  private static final double LEAST_TRANSFER_POWER = 1e-7;

  /** A bend below this frequency is the specimen's, not the start of a plateau of noise. */
  private static final double LOWEST_BEND = 0.03;

  /** A cell stands clear of the noise by this much log power, plus three standard errors. */
  private static final double CLEAR = 0.5;

  final SpectrumModel model;

  /** The highest lateral frequency at which the image stands clear of the noise, or 0. */
  final double edge;

  private final SpectrumBins cells;
  private final double[] noiseLevels;
  private final double[] excess;
  private final double[] weight;
  private final Cholesky normal;

  private InitialGuess(SpectrumModel model, double[] noiseLevels, double limit) {
    this.model = model;
    this.noiseLevels = noiseLevels;
    cells = model.cells;
    excess = new double[cells.size];
    weight = new double[cells.size];
    double[][] matrix = model.priorCurvature(model.noiseAt);
    double[] unused = new double[noiseLevels.length];
    double highest = 0;
    for (int i = 0; i < cells.size; i++) {
      double above =
          cells.logPower[i]
              - Math.log(model.noise.power(noiseLevels, cells.xx[i], cells.yy[i], unused));
      if (above > CLEAR + 3 * Math.sqrt(2 / cells.count[i]) && cells.frequency(i) <= limit) {
        double signal = 1 - Math.exp(-above);
        excess[i] = cells.logPower[i] + Math.log(signal) - model.typical[i];
        weight[i] = cells.weight[i] * signal * signal;
        SpectrumModel.addOuter(matrix, model.index[i], model.value[i], weight[i]);
        highest = cells.radius[cells.ring[i]];
      }
    }
    edge = highest;
    normal = new Cholesky(matrix, 0);
  }

  /** Guesses that the noise is white, at the spectrum's lowest level. */
  static InitialGuess white(SpectrumBins cells, SpecimenModel specimen) {
    SpectrumModel model = new SpectrumModel(cells, specimen, NoiseModel.WHITE);
    return new InitialGuess(model, new double[] {Math.log(cells.floor)}, 1);
  }

  /**
   * Guesses that a plateau of noise begins where the spectrum's fall eases most.
   *
   * @param height the least log power of the plateau above the spectrum's lowest level
   * @return null if the spectrum has no such bend
   */
  static InitialGuess coloured(SpectrumModel model, double height) {
    SpectrumBins cells = model.cells;
    double[] level = cells.ringLogPower;
    double floor = Math.log(cells.floor);
    int reach = cells.isStack() ? 3 : 5;
    int bend = -1;
    double sharpest = 0;
    for (int r = reach; r + reach < level.length; r++) {
      double easing = level[r - reach] - 2 * level[r] + level[r + reach];
      if (easing > sharpest && cells.radius[r] > LOWEST_BEND && level[r + 2] > floor + height) {
        sharpest = easing;
        bend = r;
      }
    }
    if (bend < 0) {
      return null;
    }
    double plateau = Math.exp(level[bend + 2]) - cells.floor;
    double rollOff = fallsTo(cells, level, bend + 2, plateau * Math.exp(-1));
    double gone = fallsTo(cells, level, bend + 2, plateau * Math.exp(-4));
    boolean steep = gone < 1.4 * rollOff && plateau > 50 * cells.floor;
    double[] start = {floor, Math.log(plateau), Math.log(rollOff), steep ? 1.2 : 0, 0};
    return new InitialGuess(model, start, cells.radius[bend]);
  }

  /**
   * The first frequency from a ring on at which no more than this power is left above the floor.
   */
  private static double fallsTo(SpectrumBins cells, double[] level, int from, double power) {
    int ring = from;
    while (ring + 1 < level.length && Math.exp(level[ring]) - cells.floor > power) {
      ring++;
    }
    return cells.radius[ring];
  }

  /** The most promising of a family's starts, with the specimen that suits it. */
  SpectrumModel.Point start(BlurFamily family) {
    double[] best = null;
    double least = Double.POSITIVE_INFINITY;
    for (double[] start : family.starts(edge)) {
      double[] right = new double[model.noiseAt];
      double squares = project(family.power(start, cells), right);
      double[] specimen = normal.solve(right);
      double cost =
          (squares - Cholesky.dot(right, specimen, right.length)) / 2 + family.penalty(start);
      if (best == null || cost < least) {
        least = cost;
        best = Arrays.copyOf(specimen, model.blurAt + start.length);
        System.arraycopy(noiseLevels, 0, best, model.noiseAt, noiseLevels.length);
        System.arraycopy(start, 0, best, model.blurAt, start.length);
      }
    }
    return model.new Point(family, best);
  }

  /**
   * Adds the normal equations' right side to {@code right}; returns the weighted sum of squares.
   */
  private double project(double[] power, double[] right) {
    double squares = 0;
    double logPower = 0;
    double last = -1;
    for (int i = 0; i < cells.size; i++) {
      if (weight[i] > 0) {
        logPower = power[i] == last ? logPower : Math.log(power[i] + LEAST_TRANSFER_POWER);
        last = power[i];
        double y = excess[i] - logPower;
        squares += weight[i] * y * y;
        for (int k = 0; k < model.index[i].length; k++) {
          right[model.index[i][k]] += weight[i] * y * model.value[i][k];
        }
      }
    }
    return squares;
  }
}
