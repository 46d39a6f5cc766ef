package org.mhdm.internal.fit.stack;

/** The blurred specimen's power in one ring of lateral frequency, as fitted to a stack. */
final class RingPower {
  final double frequency;
  final double power;

  /** The noise's power, on the same scale as {@link #power}. */
  final double noise;

  /** The sampling variance of log({@link #power} + {@link #noise}). */
  final double variance;

  /**
   * @param share the signal's share of signal plus noise; see {@link NoiseScores#signalShare}
   * @param count the number of independent values that the power was measured from
   */
  RingPower(double frequency, double power, double share, double count) {
    this.frequency = frequency;
    this.power = power;
    noise = power * (1 - share) / share;
    variance = 2 / count;
  }
}
