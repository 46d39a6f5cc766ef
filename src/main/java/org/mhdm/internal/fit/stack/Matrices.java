package org.mhdm.internal.fit.stack;

/**
 * Operations on small dense matrices, done a row at a time so that the JIT vectorises the inner
 * loops. A fit makes thousands of products before the JIT has warmed up, when the scalar loops of
 * commons-math are too slow.
 */
final class Matrices {
  private Matrices() {}

  /** Adds {@code factor * values[i]} to each {@code sums[i]}. */
  static void addMultiple(double[] values, double factor, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * values[i];
    }
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double trace(double[][] matrix) {
    double sum = 0;
    for (int i = 0; i < matrix.length; i++) {
      sum += matrix[i][i];
    }
    return sum;
  }

  static double[][] product(double[][] left, double[][] right) {
    double[][] product = new double[left.length][right[0].length];
    for (int i = 0; i < left.length; i++) {
      addRows(left[i], right, product[i]);
    }
    return product;
  }

  static double[][] transposed(double[][] matrix) {
    double[][] transposed = new double[matrix[0].length][matrix.length];
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < transposed.length; j++) {
        transposed[j][i] = matrix[i][j];
      }
    }
    return transposed;
  }

  /** Inverts a positive definite matrix in place, and returns the log of its determinant. */
  static double invert(double[][] matrix) {
    double logDeterminant = 0;
    for (int i = 0; i < matrix.length; i++) {
      double[] row = matrix[i];
      double pivot = row[i];
      logDeterminant += Math.log(pivot);
      row[i] = 1;
      for (int j = 0; j < row.length; j++) {
        row[j] /= pivot;
      }
      for (int other = 0; other < matrix.length; other++) {
        if (other != i) {
          double factor = matrix[other][i];
          matrix[other][i] = 0;
          addMultiple(row, -factor, matrix[other]);
        }
      }
    }
    return logDeterminant;
  }

  /** Adds each row times its factor to {@code sums}, two rows in one pass. */
  private static void addRows(double[] factors, double[][] rows, double[] sums) {
    for (int k = 1; k < factors.length; k += 2) {
      addTwo(rows[k - 1], factors[k - 1], rows[k], factors[k], sums);
    }
    if (factors.length % 2 == 1) {
      addMultiple(rows[factors.length - 1], factors[factors.length - 1], sums);
    }
  }

  private static void addTwo(double[] a, double first, double[] b, double second, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += first * a[i] + second * b[i];
    }
  }
}
