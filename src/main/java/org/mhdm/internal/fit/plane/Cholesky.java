package org.mhdm.internal.fit.plane;

/**
 * The factor L of a small symmetric positive definite matrix L L'. Only lower triangles are read. A
 * fit makes hundreds of these in a cold JVM, where a general matrix library costs too much.
 */
final class Cholesky {
  private final double[][] lower;

  /** Factors the matrix with its diagonal raised by {@code damping}. */
  Cholesky(double[][] matrix, double damping) {
    lower = new double[matrix.length][];
    for (int i = 0; i < matrix.length; i++) {
      double[] row = new double[i + 1];
      lower[i] = row;
      for (int j = 0; j < i; j++) {
        row[j] = (matrix[i][j] - dot(row, lower[j], j)) / lower[j][j];
      }
      double diagonal = matrix[i][i] + damping;
      row[i] = Math.sqrt(Math.max(diagonal - dot(row, row, i), 1e-14 * diagonal));
    }
  }

  static double dot(double[] a, double[] b, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += a[k] * b[k];
    }
    return sum;
  }

  /** The solution x of L x = b. */
  double[] whiten(double[] b) {
    double[] x = new double[b.length];
    for (int i = 0; i < x.length; i++) {
      x[i] = (b[i] - dot(lower[i], x, i)) / lower[i][i];
    }
    return x;
  }

  /** The solution x of L L' x = b. */
  double[] solve(double[] b) {
    double[] x = whiten(b);
    for (int i = x.length - 1; i >= 0; i--) {
      x[i] /= lower[i][i];
      for (int k = 0; k < i; k++) {
        x[k] -= lower[i][k] * x[i];
      }
    }
    return x;
  }

  double logDeterminant() {
    double sum = 0;
    for (int i = 0; i < lower.length; i++) {
      sum += 2 * Math.log(lower[i][i]);
    }
    return sum;
  }
}
