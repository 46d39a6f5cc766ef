package org.mhdm.internal.measure.spectrum;

/**
 * Sums over the transform coefficients of an image that lie in one range of frequency and
 * direction.
 */
final class FrequencyBin {

  /** The number of coefficients. It is fractional where they count as less than independent. */
  double count;

  /** The sum of the coefficients' squares. */
  double power;

  /** The sum of the coefficients' fourth powers. */
  double fourth;

  /** The sum of the squares of the coefficients' frequencies along x. */
  double xx;

  /** The sum of the squares of the coefficients' frequencies along y. */
  double yy;

  /** The sum of the products of the coefficients' frequencies along x and y. */
  double xy;

  /**
   * Adds the coefficients in columns {@code from} to {@code to - 1} of the row that begins at index
   * {@code start}. {@code fx} holds the frequency of each column, and {@code fy} is that of the
   * row.
   */
  void add(float[] values, int start, int from, int to, double[] fx, double fy) {
    for (int i = from; i < to; i++) {
      double square = values[start + i] * (double) values[start + i];
      power += square;
      fourth += square * square;
      xx += fx[i] * fx[i];
      xy += fx[i] * fy;
    }
    count += to - from;
    yy += (to - from) * fy * fy;
  }

  /** Adds a multiple of another bin's sums. */
  void add(FrequencyBin other, double weight) {
    count += weight * other.count;
    power += weight * other.power;
    fourth += weight * other.fourth;
    xx += weight * other.xx;
    yy += weight * other.yy;
    xy += weight * other.xy;
  }
}
