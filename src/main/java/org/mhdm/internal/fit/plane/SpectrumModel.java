package org.mhdm.internal.fit.plane;

import java.util.Arrays;
import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * The cells' log power as log(S H^2 + N), for a specimen S, a blur H and noise N: the misfit of
 * given parameters, and its derivatives.
 *
 * <p>The parameters are the specimen's coefficients, then the noise's, then the blur's.
 */
final class SpectrumModel {
  /** Degrees of freedom of the Student loss: fewer ignore more outliers, and real detail too. */
  private static final double FREEDOM = 5;

  private static final double DIFFERENCE_STEP = 1e-5;

  final SpectrumBins cells;
  final SpecimenModel specimen;
  final NoiseModel noise;

  /** The index of the first noise parameter, and of the first blur parameter. */
  final int noiseAt;

  final int blurAt;

  final int[][] index;
  final double[][] value;
  final double[] typical;
  private final double[][] precision;

  SpectrumModel(SpectrumBins cells, SpecimenModel specimen, NoiseModel noise) {
    this.noise = noise;
    this.cells = cells;
    this.specimen = specimen;
    noiseAt = specimen.size();
    blurAt = noiseAt + noise.size();
    index = new int[cells.size][specimen.width()];
    value = new double[cells.size][specimen.width()];
    typical = new double[cells.size];
    precision = specimen.precision();
    for (int i = 0; i < cells.size; i++) {
      typical[i] =
          specimen.terms(cells.xx[i], cells.yy[i], cells.xy[i], cells.zz[i], index[i], value[i]);
    }
  }

  double[][] priorCurvature(int size) {
    double[][] matrix = new double[size][];
    for (int i = 0; i < size; i++) {
      matrix[i] = i < noiseAt ? Arrays.copyOf(precision[i], i + 1) : new double[i + 1];
    }
    return matrix;
  }

  static void addOuter(double[][] matrix, int[] index, double[] value, double weight) {
    for (int a = 0; a < index.length; a++) {
      double[] row = matrix[index[a]];
      double factor = weight * value[a];
      for (int b = 0; b <= a; b++) {
        row[index[b]] += factor * value[b];
      }
    }
  }

  /** The model at one set of parameters. */
  final class Point {
    final BlurFamily family;
    final double[] parameters;
    final double[] blur;
    final double[] noiseLevels;
    final double[] transferPower;
    final double[] specimenPower = new double[cells.size];
    final double[] noisePower = new double[cells.size];
    private final double[][] noiseSlopes = new double[cells.size][noise.size()];
    private final double[] residual = new double[cells.size];

    /** Minus the log of the posterior density, but for a constant. */
    final double cost;

    Point(BlurFamily family, double[] parameters) {
      this.family = family;
      this.parameters = parameters;
      blur = Arrays.copyOfRange(parameters, blurAt, parameters.length);
      noiseLevels = Arrays.copyOfRange(parameters, noiseAt, blurAt);
      transferPower = family.power(blur, cells);
      double sum = family.penalty(blur);
      for (int i = 0; i < cells.size; i++) {
        sum += evaluate(i);
      }
      for (int j = 0; j < blurAt; j++) {
        sum += priorSlope(j) * (parameters[j] - priorMean(j)) / 2;
      }
      cost = sum;
    }

    private double evaluate(int i) {
      double log = typical[i];
      for (int k = 0; k < index[i].length; k++) {
        log += parameters[index[i][k]] * value[i][k];
      }
      specimenPower[i] = Math.exp(log);
      noisePower[i] = noise.power(noiseLevels, cells.xx[i], cells.yy[i], noiseSlopes[i]);
      double r = cells.logPower[i] - Math.log(power(i));
      residual[i] = r;
      return (FREEDOM + 1) / 2 * Math.log(1 + cells.weight[i] * r * r / FREEDOM);
    }

    double power(int cell) {
      return specimenPower[cell] * transferPower[cell] + noisePower[cell];
    }

    private double priorSlope(int j) {
      if (j < noiseAt) {
        return Cholesky.dot(precision[j], parameters, noiseAt);
      }
      return (parameters[j] - priorMean(j)) * priorPrecision(j);
    }

    private double priorMean(int j) {
      return j < noiseAt ? 0 : j < blurAt ? noise.mean(j - noiseAt) : family.mean[j - blurAt];
    }

    private double priorPrecision(int j) {
      double deviation = j < blurAt ? noise.deviation(j - noiseAt) : family.deviation[j - blurAt];
      return 1 / (deviation * deviation);
    }

    /** The derivatives of each cell's squared transfer function, by blur parameter. */
    double[][] transferSlopes() {
      double[][] slopes = new double[blur.length][];
      for (int j = 0; j < blur.length; j++) {
        double[] moved = blur.clone();
        moved[j] += DIFFERENCE_STEP;
        slopes[j] = family.power(moved, cells);
        for (int i = 0; i < cells.size; i++) {
          slopes[j][i] = (slopes[j][i] - transferPower[i]) / DIFFERENCE_STEP;
        }
      }
      return slopes;
    }

    /** Returns the Gauss-Newton curvature of the cost, and writes minus its gradient. */
    double[][] curvature(double[] descent) {
      double[][] matrix = priorCurvature(parameters.length);
      for (int j = 0; j < parameters.length; j++) {
        descent[j] = -priorSlope(j);
        matrix[j][j] += j < noiseAt ? 0 : priorPrecision(j);
      }
      int width = specimen.width();
      int[] at = new int[width + parameters.length - noiseAt];
      for (int k = width; k < at.length; k++) {
        at[k] = noiseAt + k - width;
      }
      double[] row = new double[at.length];
      double[][] slopes = transferSlopes();
      for (int i = 0; i < cells.size; i++) {
        derivatives(i, slopes, at, row);
        double weight = cells.weight[i];
        weight *= (FREEDOM + 1) / (FREEDOM + weight * residual[i] * residual[i]);
        addOuter(matrix, at, row, weight);
        for (int k = 0; k < at.length; k++) {
          descent[at[k]] += weight * residual[i] * row[k];
        }
      }
      return matrix;
    }

    private void derivatives(int i, double[][] slopes, int[] at, double[] row) {
      double perTransfer = specimenPower[i] / power(i);
      double signal = perTransfer * transferPower[i];
      int width = index[i].length;
      for (int k = 0; k < width; k++) {
        at[k] = index[i][k];
        row[k] = signal * value[i][k];
      }
      for (int k = 0; k < noiseLevels.length; k++) {
        row[width + k] = noiseSlopes[i][k] / power(i);
      }
      for (int j = 0; j < slopes.length; j++) {
        row[width + noise.size() + j] = perTransfer * slopes[j][i];
      }
    }
  }
}
