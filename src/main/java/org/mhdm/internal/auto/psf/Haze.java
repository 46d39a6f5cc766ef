package org.mhdm.internal.auto.psf;

import org.apache.commons.math3.util.FastMath;

/**
 * The odds that a stack is a widefield one, and not from a microscope that rejects out-of-focus
 * light. Two kinds of evidence add up. One is the covariance between slices. The other is whether a
 * specimen that is never negative can explain the image under the haze. Immutable.
 */
final class Haze {
  /** The lead in log likelihood up to which the log odds grow in proportion to it. */
  private static final double SMALL_LEAD = 4;

  /**
   * The log odds for each further factor of e in the lead. They are few, since a smooth specimen
   * under haze has nearly the covariances of a rougher one without.
   */
  private static final double ODDS_PER_LEAD = 0.45;

  /** The lead that no specimen imitates. The square of the lead over this adds to the log odds. */
  private static final double LARGE_LEAD = 85;

  /**
   * The share of the signal's variance that haze leaves unexplained where the odds are even, in a
   * stack with the usual slices and noise.
   */
  private static final double EVEN_SHARE = 0.0065;

  /** That share grows with the root of the slices over these, since more hold more of the haze. */
  private static final double USUAL_SLICES = 12;

  /**
   * It also grows with the cube root of the noise's variance, over this share of the signal's,
   * since a noisier stack gives a less exact PSF.
   */
  private static final double USUAL_NOISE = 0.05;

  /** The noise's variance, over the signal's, beyond which it grows no further. */
  private static final double MOST_NOISE = 0.5;

  /** The share that even the true PSF leaves unexplained. */
  private static final double LEAST_SHARE = 0.001;

  /** The share of the noise's variance by which two held-out errors differ by chance. */
  private static final double CHANCE_ERROR = 0.01;

  /** The log odds for each factor of e in the unexplained share. */
  private static final double ODDS_PER_SHARE = 2.7;

  /** The most log odds that held-out pixels can add or take away. */
  private static final double MOST_ODDS_BY_PIXELS = 3.6;

  /** The log odds within which the question is open: a probability from 18% to 82%. */
  private static final double OPEN_ODDS = 1.5;

  private final double logOdds;

  private Haze(double logOdds) {
    this.logOdds = logOdds;
  }

  /** Takes the lead in log likelihood of widefield over the likeliest other kind. */
  static Haze byCovariances(double lead) {
    return new Haze(
        ODDS_PER_LEAD * FastMath.asinh(lead / SMALL_LEAD)
            + lead * Math.abs(lead) / (LARGE_LEAD * LARGE_LEAD));
  }

  /**
   * Adds the evidence of held-out pixels. All arguments but the last are mean squares in the
   * image's units.
   *
   * @param excess the held-out error with the widefield PSF, less that with the other kind's
   * @param variance of the pixels
   */
  Haze withPixels(double excess, double variance, double noise, int slices) {
    double signal = Math.max(0, variance - noise);
    double chance = CHANCE_ERROR * noise;
    double even =
        EVEN_SHARE
            * Math.sqrt(slices / USUAL_SLICES)
            * Math.cbrt(Math.min(MOST_NOISE, noise / signal) / USUAL_NOISE);
    double odds =
        ODDS_PER_SHARE
            * Math.log(
                (even * signal + chance) / (Math.max(0, excess) + LEAST_SHARE * signal + chance));
    return new Haze(logOdds + Math.max(-MOST_ODDS_BY_PIXELS, Math.min(MOST_ODDS_BY_PIXELS, odds)));
  }

  /** Returns these odds for haze, lowered to where held-out pixels can still overturn them. */
  Haze unsettled() {
    return new Haze(Math.min(logOdds, MOST_ODDS_BY_PIXELS - OPEN_ODDS));
  }

  boolean isLikely() {
    return logOdds > 0;
  }

  boolean isOpen() {
    return Math.abs(logOdds) < OPEN_ODDS;
  }

  /** Returns whether held-out pixels could not even reopen the question. */
  boolean isSettled() {
    return Math.abs(certainty()) >= 1;
  }

  /** Returns the log odds in units of those from which the question {@link #isSettled}. */
  double certainty() {
    return logOdds / (OPEN_ODDS + MOST_ODDS_BY_PIXELS);
  }

  /** Returns whether this and another stack cannot both come from one microscope. */
  boolean contradicts(Haze other) {
    return isSettled() && other.isSettled() && isLikely() != other.isLikely();
  }
}
