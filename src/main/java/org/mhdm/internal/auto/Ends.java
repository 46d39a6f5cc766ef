package org.mhdm.internal.auto;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.task.Task;

/**
 * Mends the top and bottom of a stack that cuts through the specimen. Mirroring leaves a corner
 * there that no blur allows, and restoring it would ring through all the slices.
 *
 * <p>At each lateral frequency a corner adds a multiple of cos(pi f) / L(f) to the axial spectrum,
 * one multiple for the even coefficients and one for the odd. Each is estimated where the blur
 * leaves nothing else, and the corner is replaced by the same corner blurred.
 */
final class Ends {
  /** Keeps a lateral frequency that the blur removes from 0 / 0. */
  private static final float LEAST_PASSED = 1e-8f;

  /**
   * The corners' expected power over that of the stack's usual slope; 4 would be even. More mends a
   * cut specimen better, and takes a little from one that is whole.
   */
  private static final double CORNER_POWER = 16;

  private final float[] coefficients;
  private final float[] transfer;
  private final Weight weight;
  private final float[][] roughness;
  private final double[] axial;

  /** For a stack's cosine coefficients, H on their basis, and the expected noise / specimen. */
  Ends(Basis basis, float[] coefficients, float[] transfer, Weight weight) {
    this.coefficients = coefficients;
    this.transfer = transfer;
    this.weight = weight;
    roughness = weight.roughness(basis);
    axial = basis.frequencies(2);
  }

  void mend(Task task) {
    task.forEach(roughness[1].length, (worker, y) -> new Column(y).mend());
  }

  /** All the coefficients of one y frequency, a row at a time. */
  private final class Column {
    private final int width = roughness[0].length;
    private final int y;
    private final float[] perLateral = new float[width];
    private final float[] passed = new float[width];
    private final float[] corner = new float[width];
    private final float[] data = new float[width];
    private final float[] weights = new float[width];

    Column(int y) {
      this.y = y;
      System.arraycopy(transfer, start(0), passed, 0, width);
      for (int i = 0; i < width; i++) {
        perLateral[i] = passed[i] / (passed[i] * passed[i] + LEAST_PASSED);
      }
    }

    /** Weighted least squares, with a prior from the slopes that the stack has elsewhere. */
    void mend() {
      float[][] amounts = new float[2][width];
      float[][] norms = new float[2][width];
      float[] expected = new float[width];
      Arrays.fill(expected, LEAST_PASSED);
      for (int z = 1; z < axial.length; z++) {
        load(z);
        weight.fill(roughness[0], roughness[1][y] + roughness[2][z], weights);
        addExpected(
            (float) (CORNER_POWER * Weight.roughness(axial[z]) / Math.pow(axial.length, 2)),
            expected);
        addMatch(amounts[z % 2], norms[z % 2]);
      }
      for (int i = 0; i < width; i++) {
        amounts[0][i] /= norms[0][i] + 1 / expected[i];
        amounts[1][i] /= norms[1][i] + 1 / expected[i];
      }
      for (int z = 1; z < axial.length; z++) {
        load(z);
        subtract(amounts[z % 2]);
        System.arraycopy(data, 0, coefficients, start(z), width);
      }
    }

    /** Reads a row, and the part of a unit corner that the blur along z would have removed. */
    private void load(int z) {
      System.arraycopy(transfer, start(z), passed, 0, width);
      System.arraycopy(coefficients, start(z), data, 0, width);
      float whole = (float) (Math.cos(Math.PI * axial[z]) / Weight.roughness(axial[z]));
      for (int i = 0; i < width; i++) {
        corner[i] = whole * (1 - passed[i] * perLateral[i]);
      }
    }

    private void addExpected(float share, float[] expected) {
      for (int i = 0; i < width; i++) {
        expected[i] += share * passed[i] * passed[i] / weights[i];
      }
    }

    private void addMatch(float[] amounts, float[] norms) {
      for (int i = 0; i < width; i++) {
        weights[i] = corner[i] * weights[i] / (passed[i] * passed[i] + weights[i]);
      }
      for (int i = 0; i < width; i++) {
        amounts[i] += weights[i] * data[i];
        norms[i] += weights[i] * corner[i];
      }
    }

    private void subtract(float[] amounts) {
      for (int i = 0; i < width; i++) {
        data[i] -= amounts[i] * corner[i];
      }
    }

    private int start(int z) {
      return (z * roughness[1].length + y) * width;
    }
  }
}
