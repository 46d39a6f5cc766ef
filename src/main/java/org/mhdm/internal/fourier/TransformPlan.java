package org.mhdm.internal.fourier;

import java.util.Arrays;

/** A transform of one length, as steps on the rows of a strip. Threads may share it. */
final class TransformPlan {
  private final int[] inputs;
  private final Step[] steps;
  private final int[] outputs;
  private final int rowCount;

  TransformPlan(int[] inputs, Step[] steps, int[] outputs, int rowCount) {
    this.inputs = inputs;
    this.steps = steps;
    this.outputs = outputs;
    this.rowCount = rowCount;
  }

  /** The number of samples in a line. */
  int length() {
    return inputs.length;
  }

  /** The number of rows that a strip needs. */
  int rowCount() {
    return rowCount;
  }

  /** The row into which a sample is to be put. */
  int input(int index) {
    return inputs[index];
  }

  /** The row in which a result is left. */
  int output(int index) {
    return outputs[index];
  }

  /** The rows for the samples, in their order. */
  float[][] inputs(float[][] rows) {
    return pick(rows, inputs);
  }

  /** The rows of the results, in their order. */
  float[][] outputs(float[][] rows) {
    return pick(rows, outputs);
  }

  private static float[][] pick(float[][] rows, int[] indices) {
    float[][] picked = new float[indices.length][];
    Arrays.setAll(picked, i -> rows[indices[i]]);
    return picked;
  }

  /** The same rows in another order, in which one run's results are the next one's samples. */
  float[][] withOutputsAsInputs(float[][] rows) {
    float[][] turned = new float[rowCount][];
    boolean[] used = new boolean[rowCount];
    for (int i = 0; i < inputs.length; i++) {
      turned[inputs[i]] = rows[outputs[i]];
      used[outputs[i]] = true;
    }
    for (int i = 0, free = 0; i < rowCount; i++) {
      while (turned[i] == null) {
        turned[i] = used[free] ? null : rows[free];
        free++;
      }
    }
    return turned;
  }

  void run(float[][] rows, int lanes) {
    for (Step step : steps) {
      step.run(rows, lanes);
    }
  }
}
