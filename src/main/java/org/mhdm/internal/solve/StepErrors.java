package org.mhdm.internal.solve;

/**
 * How well a step's model fits a sample region. The errors are mean squares in working units.
 * Immutable.
 */
final class StepErrors {
  /** The model minus the data, on the pixels that the solver used. */
  final double residual;

  /** The step's change to the model on those pixels. */
  final double residualChange;

  /** The model minus the data on the held-out pixels, without the camera's fixed pattern. */
  final double heldOut;

  /** The step's change to the model on the held-out pixels. */
  final double heldOutChange;

  /**
   * The correlation of the model with the held-out pixels, in standard errors. It is near 0 for an
   * image of nothing but noise.
   */
  final double significance;

  StepErrors(
      double residual,
      double residualChange,
      double heldOut,
      double heldOutChange,
      double significance) {
    this.significance = significance;
    this.residual = residual;
    this.residualChange = residualChange;
    this.heldOut = heldOut;
    this.heldOutChange = heldOutChange;
  }
}
