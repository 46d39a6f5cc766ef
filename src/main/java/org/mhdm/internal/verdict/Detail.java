package org.mhdm.internal.verdict;

/** The kind of detail that a result has at the scale of the blur that was removed. Immutable. */
public final class Detail {
  /** The blur's full width at half maximum along x or y, whichever is greater, in pixels. */
  final double blurWidth;

  /**
   * The log of the power in the octave at the blur's scale, over that in the next coarser octave.
   * It is about 0.5 for thin lines, 1 for points, and negative for soft structure.
   */
  final double fineSlope;

  /** The same log ratio, one octave coarser. */
  final double coarseSlope;

  /** How unequal the two curvatures of bright detail are: 0 for round spots, 1 for lines. */
  final double elongation;

  Detail(double blurWidth, double fineSlope, double coarseSlope, double elongation) {
    this.blurWidth = blurWidth;
    this.fineSlope = fineSlope;
    this.coarseSlope = coarseSlope;
    this.elongation = elongation;
  }
}
