package org.mhdm.internal.blur;

import java.io.Serializable;

/**
 * What the log power spectrum of a sharp specimen may look like: a typical fall with frequency,
 * plus a sum of terms with a Gaussian prior.
 *
 * <p>The first terms are the values at knots half an octave apart. The others multiply harmonics of
 * the direction, at knots further apart. A frequency lies between two knots of each kind.
 */
final class SpecimenModel implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Power falls as frequency to this power, in the mean over specimens. */
  private static final double SLOPE = 2.05;

  /** The further fall of log power per unit frequency, which even a sharp image has. */
  private static final double SOFTNESS = 4;

  /** A specimen is thought to be this many times longer in pixels than it is deep in slices. */
  private static final double ASPECT = 1.5;

  private static final double HIGHEST = 0.75;
  private static final double KNOT_SPACING = Math.log(2) / 2;
  private static final int KNOTS_PER_DIRECTION_KNOT = 4;

  final boolean stack;
  private final double anisotropy;
  private final int knots;
  private final int directionKnots;
  private final int harmonics;

  SpecimenModel(Cells cells) {
    this.stack = cells.isStack();
    this.anisotropy = cells.anisotropy;
    knots = 2 + (int) (Math.log(HIGHEST / cells.radius[0]) / KNOT_SPACING);
    directionKnots = 2 + (knots - 2) / KNOTS_PER_DIRECTION_KNOT;
    harmonics = cells.signed && !stack ? 4 : 2;
  }

  int size() {
    return knots + harmonics * directionKnots;
  }

  /** How many terms are not zero at any one frequency. */
  int width() {
    return 2 + 2 * harmonics;
  }

  /**
   * Writes the indices, in rising order, and the values of the terms at a frequency.
   *
   * @return the typical log power there
   */
  double terms(double xx, double yy, double xy, double zz, int[] index, double[] value) {
    double axial = zz / (ASPECT * ASPECT);
    double square = Math.max(xx + yy + axial, 1e-12);
    double depth = Math.log(HIGHEST) - Math.log(square) / 2;
    double position = Math.max(0, Math.min(knots - 1.000001, depth / KNOT_SPACING));
    between(position, 0, 1, index, value, 0);
    double cos = stack ? 1 - 2 * axial / square : (xx - yy) / square;
    double sin = 2 * xy / square;
    double[] waves = {cos, 2 * cos * cos - 1, sin, 2 * sin * cos};
    for (int h = 0; h < harmonics; h++) {
      int first = knots + h * directionKnots;
      between(position / KNOTS_PER_DIRECTION_KNOT, first, waves[h], index, value, 2 + 2 * h);
    }
    return (stack ? 2.6 : SLOPE) * depth - (stack ? 6 : SOFTNESS) * Math.sqrt(square);
  }

  private static void between(
      double position, int first, double factor, int[] index, double[] value, int at) {
    int knot = (int) position;
    index[at] = first + knot;
    index[at + 1] = first + knot + 1;
    value[at] = factor * (knot + 1 - position);
    value[at + 1] = factor * (position - knot);
  }

  double logPower(double[] coefficients, double xx, double yy, double xy, double zz) {
    int[] index = new int[width()];
    double[] value = new double[width()];
    double sum = terms(xx, yy, xy, zz, index, value);
    for (int k = 0; k < index.length; k++) {
      sum += coefficients[index[k]] * value[k];
    }
    return sum;
  }

  /** The inverse covariance of the terms' coefficients, whose mean is 0. */
  double[][] precision() {
    double[][] precision = new double[size()][size()];
    double s = KNOT_SPACING;
    double[][] slopes =
        inverseCovariance(knots - 1, s * 0.4, s * (stack ? 0.8 : 0.6), 0.6, s * 0.4);
    for (int i = 0; i < knots - 1; i++) {
      for (int j = 0; j < knots - 1; j++) {
        precision[i][j] += slopes[i][j];
        precision[i + 1][j + 1] += slopes[i][j];
        precision[i + 1][j] -= slopes[i][j];
        precision[i][j + 1] -= slopes[i][j];
      }
    }
    precision[knots / 2][knots / 2] += 0.01; // the level is all but free
    for (int h = 0; h < harmonics; h++) {
      double size = stack ? (h == 0 ? 0.8 : 0.4) : h % 2 == 0 ? 0.35 : 0.25;
      double[][] block =
          inverseCovariance(directionKnots, 0, Math.hypot(size, 0.7 * anisotropy), 0.6, 0);
      int first = knots + h * directionKnots;
      for (int i = 0; i < directionKnots; i++) {
        System.arraycopy(block[i], 0, precision[first + i], first, directionKnots);
      }
    }
    return precision;
  }

  /** Of a series with a part that all share, one that neighbours share, and one of each's own. */
  private static double[][] inverseCovariance(
      int size, double shared, double drifting, double correlation, double own) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = shared * shared + drifting * drifting * Math.pow(correlation, i - j);
      }
    }
    Cholesky factor = new Cholesky(matrix, own * own);
    for (int i = 0; i < size; i++) {
      double[] unit = new double[size];
      unit[i] = 1;
      matrix[i] = factor.solve(unit);
    }
    return matrix;
  }
}
