package org.mhdm.internal.solve.plane;

import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.task.Task;

/** A weight on each frequency, c + s L + b L^2, where L is the frequency's roughness. */
final class FrequencyWeight {
  /** Work on one row of frequencies, which starts at {@code start} in the basis's arrays. */
  interface Row {
    /** The two rows of scratch and the weights are as long as the row, and may be overwritten. */
    void run(int start, float[] weights, float[][] scratch);
  }

  private final float constant;
  private final float slope;
  private final float bend;
  private final double axialWeight;

  FrequencyWeight(double constant, double slope, double bend, double axialWeight) {
    this.constant = (float) constant;
    this.slope = (float) slope;
    this.bend = (float) bend;
    this.axialWeight = axialWeight;
  }

  double at(double roughness) {
    return constant + roughness * (slope + bend * roughness);
  }

  /** Visits every row of the basis, in parallel. */
  void forRows(Basis basis, Task task, Row body) {
    float[][] terms = roughness(basis);
    float[] alongX = terms[0];
    float[] alongY = terms[1];
    float[] alongZ = terms[2];
    int rows = alongY.length * alongZ.length;
    int batch = Math.max(1, 8 * Task.BLOCK / alongX.length);
    task.forEach(
        (rows + batch - 1) / batch,
        (worker, index) -> {
          float[] weights = new float[alongX.length];
          float[][] scratch = new float[2][alongX.length];
          for (int row = index * batch; row < Math.min(rows, (index + 1) * batch); row++) {
            fill(alongX, alongY[row % alongY.length] + alongZ[row / alongY.length], weights);
            body.run(row * alongX.length, weights, scratch);
          }
        });
  }

  /** Each axis's term of L at each of its frequencies. */
  float[][] roughness(Basis basis) {
    return new float[][] {
      roughness(basis, 0, 1), roughness(basis, 1, 1), roughness(basis, 2, axialWeight)
    };
  }

  /** The weights of a row, from the terms of L along it and across it. */
  void fill(float[] alongX, float across, float[] weights) {
    float c = constant;
    float s = slope;
    float b = bend;
    for (int i = 0; i < weights.length; i++) {
      float roughness = alongX[i] + across;
      weights[i] = c + roughness * (s + b * roughness);
    }
  }

  private static float[] roughness(Basis basis, int axis, double weight) {
    double[] frequencies = basis.frequencies(axis);
    float[] terms = new float[frequencies.length];
    for (int i = 0; i < terms.length; i++) {
      terms[i] = (float) (weight * Basis.roughness(frequencies[i]));
    }
    return terms;
  }
}
