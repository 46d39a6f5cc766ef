package org.mhdm.internal.fit.plane;

import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * The prior on the log power spectrum of a specimen without blur: a typical fall with frequency,
 * plus a sum of terms whose coefficients have a Gaussian prior.
 *
 * <p>The terms are piecewise linear in log frequency, between points called knots. The first
 * coefficients are the values at knots half an octave apart, and apply in all directions. The
 * others multiply cosines and sines of twice and four times the direction, at knots further apart.
 */
final class SpecimenModel {

  /**
   * The prior mean of the exponent s with which a specimen's power falls as 1 / frequency^s. A
   * larger one attributes more of the spectrum's fall to the specimen, and so finds less blur.
   */
  static final double SLOPE = 2;

  /**
   * The further fall in log power per unit of frequency that even a sharp image has. More finds
   * less blur.
   */
  private static final double LINEAR_FALL = 3;

  /** The prior standard deviation of the part of the exponent that all frequencies share. */
  private static final double SHARED_SLOPE_DEVIATION = 0.4;

  /**
   * The prior standard deviation of the part of the exponent that changes gradually with frequency.
   * With more, a halo is attributed to the specimen; with less, the shape of the specimen's
   * spectrum is attributed to the blur.
   */
  private static final double DRIFTING_SLOPE_DEVIATION = 0.55;

  /**
   * The distance in log frequency over which the correlation of the gradually changing part of the
   * exponent falls by a factor of e.
   */
  private static final double SLOPE_DRIFT_LENGTH = 1;

  /**
   * The prior standard deviation of the part of the exponent that is independent from one interval
   * between knots to the next.
   */
  private static final double LOCAL_SLOPE_DEVIATION = 0.4;

  /**
   * The inverse prior variance of the specimen's overall log power. It keeps the matrix invertible,
   * and is so small that the data set the level.
   */
  private static final double LEVEL_PRECISION = 0.01;

  /**
   * The prior standard deviation of the log power between directions, to which the measured
   * anisotropy is added in quadrature. With more, an oval blur is attributed to the specimen; with
   * less, aligned fibres are taken for an oval blur.
   */
  private static final double DIRECTION_DEVIATION = 0.4;

  /**
   * The tuned ratio of the log power's standard deviation between directions to the prior standard
   * deviation of one harmonic's coefficient.
   */
  private static final double HARMONIC_DIVISOR = 1.4;

  /**
   * The distance in log frequency over which the correlation of a harmonic's coefficients falls by
   * a factor of e.
   */
  private static final double DIRECTION_DRIFT_LENGTH = 4;

  /**
   * The distance between knots in log frequency: half an octave. Closer knots follow a spectrum in
   * more detail, and give the fit more parameters.
   */
  private static final double KNOT_SPACING = Math.log(2) / 2;

  /** The spacing of the knots of the terms that depend on direction, in {@link #KNOT_SPACING}s. */
  private static final int KNOTS_PER_DIRECTION_KNOT = 4;

  private final double anisotropy;
  private final int knots;
  private final int directionKnots;

  /**
   * The number of functions of direction: two cosines, and two sines as well if the spectrum tells
   * the two diagonals apart.
   */
  private final int harmonics;

  SpecimenModel(SpectrumBins bins) {
    this.anisotropy = bins.anisotropy;
    knots = 2 + (int) (logBelowCorner(Math.pow(bins.radius[0], 2)) / KNOT_SPACING);
    directionKnots = 2 + (knots - 2) / KNOTS_PER_DIRECTION_KNOT;
    harmonics = bins.signed ? 4 : 2;
  }

  /**
   * Returns log(corner / frequency) for a squared frequency. The corner is the highest frequency of
   * an image, 0.5 cycles per pixel along both axes.
   */
  private static double logBelowCorner(double square) {
    return -Math.log(2 * square) / 2;
  }

  /** Returns the number of coefficients. */
  int size() {
    return knots + harmonics * directionKnots;
  }

  /** Returns the number of terms that can differ from 0 at any one frequency. */
  int termsPerBin() {
    return 2 + 2 * harmonics;
  }

  /**
   * Writes the indices, in rising order, and the values of the terms that apply at one frequency.
   *
   * @param xx the square of the frequency's x component
   * @param yy the square of its y component
   * @param xy the product of the two components
   * @return the log power of a typical specimen at that frequency, to which the terms are added
   */
  double terms(double xx, double yy, double xy, int[] index, double[] value) {
    double square = xx + yy;
    double belowCorner = logBelowCorner(square);
    // The position stays just below the last knot, so that another knot always follows it.
    double position = Math.max(0, Math.min(knots - 1.000001, belowCorner / KNOT_SPACING));
    interpolate(position, 0, 1, index, value, 0);
    double cos = (xx - yy) / square;
    double sin = 2 * xy / square;
    double[] harmonicValues = {cos, 2 * cos * cos - 1, sin, 2 * sin * cos};
    for (int h = 0; h < harmonics; h++) {
      int first = knots + h * directionKnots;
      interpolate(
          position / KNOTS_PER_DIRECTION_KNOT, first, harmonicValues[h], index, value, 2 + 2 * h);
    }
    return SLOPE * belowCorner - LINEAR_FALL * Math.sqrt(square);
  }

  /**
   * Writes two terms, from {@code at} on, that interpolate linearly between the knots on either
   * side of a position and are multiplied by {@code factor}. The index of knot 0 is {@code first}.
   */
  private static void interpolate(
      double position, int first, double factor, int[] index, double[] value, int at) {
    int knot = (int) position;
    index[at] = first + knot;
    index[at + 1] = first + knot + 1;
    value[at] = factor * (knot + 1 - position);
    value[at + 1] = factor * (position - knot);
  }

  /** Returns the inverse of the coefficients' prior covariance. Their prior mean is 0. */
  double[][] precision() {
    double[][] precision = new double[size()][size()];
    // The prior applies to the differences between neighbouring knots, each a slope times the
    // spacing.
    double[][] slopes =
        inverseCovariance(
            knots - 1,
            KNOT_SPACING * SHARED_SLOPE_DEVIATION,
            KNOT_SPACING * DRIFTING_SLOPE_DEVIATION,
            KNOT_SPACING / SLOPE_DRIFT_LENGTH,
            KNOT_SPACING * LOCAL_SLOPE_DEVIATION);
    for (int i = 0; i < knots - 1; i++) {
      for (int j = 0; j < knots - 1; j++) {
        precision[i][j] += slopes[i][j];
        precision[i + 1][j + 1] += slopes[i][j];
        precision[i + 1][j] -= slopes[i][j];
        precision[i][j + 1] -= slopes[i][j];
      }
    }
    precision[knots / 2][knots / 2] += LEVEL_PRECISION;
    double deviation = Math.hypot(DIRECTION_DEVIATION, anisotropy) / HARMONIC_DIVISOR;
    double decay = KNOTS_PER_DIRECTION_KNOT * KNOT_SPACING / DIRECTION_DRIFT_LENGTH;
    for (int h = 0; h < harmonics; h++) {
      double[][] block = inverseCovariance(directionKnots, 0, deviation, decay, 0);
      int first = knots + h * directionKnots;
      for (int i = 0; i < directionKnots; i++) {
        System.arraycopy(block[i], 0, precision[first + i], first, directionKnots);
      }
    }
    return precision;
  }

  /**
   * Returns the inverse covariance of a series of values, each the sum of three independent parts.
   *
   * @param shared the standard deviation of the part that is the same in all values
   * @param drifting the standard deviation of the part that is correlated between nearby values
   * @param decay the negative log of that part's correlation between neighbours
   * @param own the standard deviation of the part that is independent between values
   */
  private static double[][] inverseCovariance(
      int size, double shared, double drifting, double decay, double own) {
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        matrix[i][j] = shared * shared + drifting * drifting * Math.exp(decay * (j - i));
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
