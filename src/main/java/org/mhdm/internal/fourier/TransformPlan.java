package org.mhdm.internal.fourier;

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

  void run(float[][] rows, int lanes) {
    for (Step step : steps) {
      step.run(rows, lanes);
    }
  }
}
