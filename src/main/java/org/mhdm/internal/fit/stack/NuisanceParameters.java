package org.mhdm.internal.fit.stack;

import java.util.Arrays;

/**
 * The parameters of a {@link RingLikelihood} that describe the specimen and the noise. They are
 * fitted along with every blur, although only the blur is wanted. Variances are in units of the
 * measured noise's variance.
 */
final class NuisanceParameters {

  /**
   * The limit on one round's update, as a factor. It bounds the ratio of observed to expected power
   * either way, and the fall of the white noise and of the jitter. More may converge in fewer
   * rounds, but may overshoot.
   */
  private static final double MOST_CHANGE = 3;

  /**
   * The least starting value of a ring's signal power. The updates multiply it, so it must not be
   * 0.
   */
  private static final double LEAST_FIRST_POWER = 0.01;

  /** The least signal power of a ring, from which it can still recover in later rounds. */
  private static final double LEAST_POWER = 1e-4;

  /**
   * The exponent on the ratio of observed to expected power in the update of a ring's signal power.
   * A value below 1 damps the update.
   */
  private static final double POWER_DAMPING = 0.7;

  /**
   * A floor that is added to the specimen's power at each depth. The updates multiply that power,
   * so it could not rise again from 0.
   */
  private static final double PROFILE_FLOOR = 0x1p-23;

  /** The first and longest step in {@link #logAxialDecay}. */
  private static final double LOG_DECAY_STEP = 0.4;

  /** The lower bound of {@link #logAxialDecay}, for a specimen that hardly changes along z. */
  private static final double LEAST_LOG_DECAY = -3;

  /** The upper bound of {@link #logAxialDecay}, for a specimen whose depths are unrelated. */
  private static final double MOST_LOG_DECAY = 4;

  /** The share of the suggested change to {@link #patternVariance} that one round applies. */
  private static final double PATTERN_DAMPING = 0.7;

  /** The share of the suggested change to {@link #whiteVariances} that one round applies. */
  private static final double WHITE_DAMPING = 0.5;

  /** The largest factor by which a ring's white noise may be fitted below its measured variance. */
  private static final double MOST_WHITE_DEFICIT = 1.44;

  /**
   * The upper bound of a ring's white noise where the measured noise is independent between pixels.
   * With more, signal that changes quickly along z can be attributed to noise.
   */
  private static final double MOST_WHITE_VARIANCE = 1.2;

  /**
   * The upper bound of a ring's white noise where the measured noise is correlated between pixels,
   * so that its variance in a ring is less certain.
   */
  private static final double MOST_CORRELATED_VARIANCE = 3;

  /** The starting value of the {@link #jitterShares}. */
  private static final double FIRST_JITTER = 1e-3;

  /**
   * The upper bound of the {@link #jitterShares}. More tolerates a less steady microscope, but lets
   * more of the real change along z be attributed to jitter.
   */
  private static final double MOST_JITTER = 0.2;

  /** The share of the suggested change to {@link #jitterShares} that one round applies. */
  private static final double JITTER_DAMPING = 0.5;

  /** The specimen's power at each depth, relative to the largest. */
  final double[] profile;

  /** The power of the blurred specimen in each ring. */
  final double[] powers;

  /** The log of {@link #axialDecay}. */
  final RpropParameter logAxialDecay =
      new RpropParameter(0, LOG_DECAY_STEP, LEAST_LOG_DECAY, MOST_LOG_DECAY);

  /** For each ring, the variance of the noise that is independent between slices. */
  final double[] whiteVariances;

  /** The variance of the noise that is the same in every slice: the camera's fixed pattern. */
  double patternVariance;

  /**
   * For each ring, the share of its signal's variance that is independent between slices, as when
   * the stage shakes or the lamp flickers.
   */
  final double[] jitterShares;

  private final SliceCovariances data;

  NuisanceParameters(SliceCovariances data) {
    profile = new double[RingLikelihood.depths(data.slices)];
    Arrays.fill(profile, 1);
    this.data = data;
    patternVariance = data.fixedPattern;
    whiteVariances = data.rings.stream().mapToDouble(ring -> 1 - patternVariance).toArray();
    jitterShares = new double[whiteVariances.length];
    Arrays.fill(jitterShares, FIRST_JITTER);
    powers =
        data.rings.stream()
            .mapToDouble(ring -> Math.max(ring.level - 1, LEAST_FIRST_POWER))
            .toArray();
  }

  /**
   * Returns how quickly the specimen changes along z, in pixels per slice. At lateral frequency k,
   * neighbouring depths are correlated by exp(-2 pi k axialDecay).
   */
  double axialDecay() {
    return Math.exp(logAxialDecay.value());
  }

  /**
   * Updates every parameter once towards the maximum of the likelihood, given the likelihoods of
   * the rings from the lowest frequency on.
   */
  void improve(RingLikelihood[] rings) {
    double[] observed = new double[profile.length];
    double[] expected = new double[profile.length];
    for (int i = 0; i < rings.length; i++) {
      Matrices.addMultiple(rings[i].observedPower, 1, observed);
      Matrices.addMultiple(rings[i].expectedPower, 1, expected);
      double ratio =
          ratio(
              Arrays.stream(rings[i].observedPower).sum(),
              Arrays.stream(rings[i].expectedPower).sum());
      powers[i] = Math.max(LEAST_POWER, powers[i] * Math.pow(ratio, POWER_DAMPING));
    }
    double[] next = new double[profile.length];
    Arrays.setAll(next, d -> profile[d] * ratio(observed[d], expected[d]));
    // The updated profile is smoothed along z with the weights 1, 2, 1.
    int last = next.length - 1;
    Arrays.setAll(
        profile, d -> next[Math.max(0, d - 1)] + 2 * next[d] + next[Math.min(last, d + 1)]);
    double peak = Arrays.stream(profile).max().orElse(1);
    Arrays.setAll(profile, d -> profile[d] / peak + PROFILE_FLOOR);
    logAxialDecay.descend(Arrays.stream(rings).mapToDouble(ring -> ring.logDecayDerivative).sum());
    double change =
        Arrays.stream(rings)
                .mapToDouble(ring -> ring.scores.patternWeight * ring.scores.patternChange)
                .sum()
            / Arrays.stream(rings).mapToDouble(ring -> ring.scores.patternWeight).sum();
    patternVariance = Math.max(0, patternVariance + PATTERN_DAMPING * change);
    for (int i = 0; i < rings.length; i++) {
      double least = (1 - data.fixedPattern) / MOST_WHITE_DEFICIT;
      double most = data.isWhite() ? MOST_WHITE_VARIANCE : MOST_CORRELATED_VARIANCE;
      jitterShares[i] =
          Math.max(
              jitterShares[i] / MOST_CHANGE,
              Math.min(
                  MOST_JITTER, jitterShares[i] + JITTER_DAMPING * rings[i].scores.jitterChange));
      whiteVariances[i] =
          Math.max(
              Math.max(least, whiteVariances[i] / MOST_CHANGE),
              Math.min(most, whiteVariances[i] + WHITE_DAMPING * rings[i].scores.whiteChange));
    }
  }

  /**
   * Returns the observed power over the expected one, limited to a factor of {@link #MOST_CHANGE}
   * either way.
   */
  private static double ratio(double observed, double expected) {
    double ratio = Math.max(observed, Double.MIN_NORMAL) / Math.max(expected, Double.MIN_NORMAL);
    return Math.max(1 / MOST_CHANGE, Math.min(MOST_CHANGE, ratio));
  }
}
