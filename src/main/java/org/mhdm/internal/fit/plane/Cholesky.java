package org.mhdm.internal.fit.plane;

/**
 * The Cholesky factor L of a small symmetric positive definite matrix L L', where ' is the
 * transpose. Only the matrix's lower triangle is read. A fit makes hundreds of these before the JIT
 * has warmed up, when a general matrix library is too slow.
 */
final class Cholesky {

  /**
   * The least pivot, as a share of its diagonal element. It keeps the factor finite where rounding
   * makes the matrix singular.
   */
  private static final double LEAST_PIVOT = 1e-14;

  private final double[][] lower;

  /** Factors the matrix with {@code damping} added to its diagonal. The argument is not changed. */
  Cholesky(double[][] matrix, double damping) {
    lower = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      double[] row = new double[i + 1];
      lower[i] = row;
      for (int j = 0; j < i; j++) {
        row[j] = (matrix[i][j] - dot(row, lower[j], j)) / lower[j][j];
      }
      double diagonal = matrix[i][i] + damping;
      row[i] = Math.sqrt(Math.max(diagonal - dot(row, row, i), LEAST_PIVOT * diagonal));
    }
  }

  /** Returns the dot product of the first {@code length} elements of two arrays. */
  static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  /** Returns the solution x of L x = b. */
  private double[] solveLower(double[] b) {
    double[] x = new double[b.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = (b[i] - dot(lower[i], x, i)) / lower[i][i];
    }
    return x;
  }

  /** Returns the solution x of L L' x = b. */
  double[] solve(double[] b) {
    double[] x = solveLower(b);
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (int k = 0; k < i; k++) {
        x[k] -= lower[i][k] * x[i];
      }
    }
    return x;
  }

  /** Returns the log of the determinant of L L'. */
  double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < lower.length; i++) {
      sum += 2 * Math.log(lower[i][i]);
    }
    return sum;
  }
}
