package org.mhdm.internal.fit.plane;

import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * What the log power spectrum of a sharp specimen may look like: a typical fall with frequency,
 * plus a sum of terms with a Gaussian prior.
 *
 * <p>The first terms are the values at knots half an octave apart. The others multiply harmonics of
 * the direction, at knots further apart. A frequency lies between two knots of each kind.
 */
final class SpecimenModel {

  // Pairs of constants are for a plane and for a stack.

  /** Power falls as frequency to this power, in the mean. Steeper finds less blur. */
  private static final double[] SLOPE = {2.05, 2.6};

  /** The further fall of log power per unit frequency, which even a sharp image has. */
  private static final double[] SOFTNESS = {4, 6};

  /**
   * The standard deviation of a slope that drifts from knot to knot. More lets the specimen hide a
   * halo; less blames the blur for the specimen's shape.
   */
  private static final double[] SLOPE_DRIFT = {0.6, 0.8};

  /** The same for a slope that all knots share, and for each knot's own. */
  private static final double SLOPE_SCATTER = 0.4;

  /** The correlation of what drifts, between neighbouring knots. */
  private static final double PERSISTENCE = 0.6;

  /** The standard deviations of log power in the second and the fourth harmonic of direction. */
  private static final double[][] DIRECTION = {{0.35, 0.25}, {0.8, 0.4}};

  /** This share of the measured anisotropy is added, lest fibres be taken for an oval blur. */
  private static final double ANISOTROPY_SHARE = 0.7;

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

  SpecimenModel(SpectrumBins cells) {
    this.stack = cells.isStack();
    this.anisotropy = cells.anisotropy;
    knots = 2 + (int) (Math.log(HIGHEST / cells.radius[0]) / KNOT_SPACING);
    directionKnots = 2 + (knots - 2) / KNOTS_PER_DIRECTION_KNOT;
    harmonics = cells.signed && !stack ? 4 : 2;
  }

  private int kind() {
    return stack ? 1 : 0;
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
    return SLOPE[kind()] * depth - SOFTNESS[kind()] * Math.sqrt(square);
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
    double scatter = KNOT_SPACING * SLOPE_SCATTER;
    double[][] slopes =
        inverseCovariance(knots - 1, scatter, KNOT_SPACING * SLOPE_DRIFT[kind()], scatter);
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
      double size = Math.hypot(DIRECTION[kind()][h % 2], ANISOTROPY_SHARE * anisotropy);
      double[][] block = inverseCovariance(directionKnots, 0, size, 0);
      int first = knots + h * directionKnots;
      for (int i = 0; i < directionKnots; i++) {
        System.arraycopy(block[i], 0, precision[first + i], first, directionKnots);
      }
    }
    return precision;
  }

  /** Of a series with a part that all share, one that neighbours share, and one of each's own. */
  private static double[][] inverseCovariance(
      int size, double shared, double drifting, double own) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = shared * shared + drifting * drifting * Math.pow(PERSISTENCE, i - j);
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
