package org.mhdm.internal.solve.stack;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The hierarchy: each step goes on from the last one's state, at a smaller weight. Under a hazy PSF
 * the first steps work on the binned grid, and the rest begin again one step higher at full size.
 */
public final class Steps implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The first step's weight over the last one's. It makes the first scale some eight times coarser.
   */
  private static final double FIRST_WEIGHT = 64;

  private static final double FIRST_WEIGHT_AFTER_HAZE = 4;

  /** The rounds do not recover from a weight that falls further than this at once. */
  private static final double MOST_SHRINK = 16;

  /** Steps that are asked for beyond the last go down to this weight. */
  private static final double LEAST_WEIGHT = 1.0 / 64;

  /** The rounds for a weight that falls fourfold: when binned, after that, and without haze. */
  private static final int[] ROUNDS = {3, 4, 2};

  /** The rounds at the last weight of each. Three times as many gain under 0.2 dB. */
  private static final int[] LAST_ROUNDS = {14, 7, 7};

  private static final int FURTHER_ROUNDS = 2;

  private final double[] weights;
  private final int[] rounds;
  private final int binned;

  /**
   * The steps down to the weight that restores best.
   *
   * @param shrink what each step divides the weight by
   * @param last that weight: 1, unless the user asks for another strength
   */
  public Steps(boolean hazy, double shrink, double last) {
    binned = hazy ? count(FIRST_WEIGHT, shrink) : 0;
    int count = binned + count(hazy ? FIRST_WEIGHT_AFTER_HAZE : FIRST_WEIGHT, shrink);
    weights = new double[count];
    rounds = new int[count];
    double stride = Math.log(Math.min(shrink, MOST_SHRINK)) / Math.log(4);
    for (int step = 0; step < count; step++) {
      int left = (step < binned ? binned : count) - 1 - step;
      weights[step] = last * Math.pow(Math.min(shrink, MOST_SHRINK), left);
      int stage = step < binned ? 0 : hazy ? 1 : 2;
      rounds[step] =
          left == 0 ? LAST_ROUNDS[stage] : (int) Math.max(1, Math.round(stride * ROUNDS[stage]));
    }
  }

  private Steps(double[] weights, int[] rounds, int binned) {
    this.weights = weights;
    this.rounds = rounds;
    this.binned = binned;
  }

  /** The first so many steps, or these and further ones. */
  public Steps take(int count, double shrink) {
    double[] more = Arrays.copyOf(weights, count);
    int[] moreRounds = Arrays.copyOf(rounds, count);
    for (int step = count(); step < count; step++) {
      more[step] = Math.max(LEAST_WEIGHT * weights[count() - 1], more[step - 1] / shrink);
      moreRounds[step] = more[step] < more[step - 1] ? FURTHER_ROUNDS : 1;
    }
    return new Steps(more, moreRounds, Math.min(binned, count));
  }

  Steps times(double factor) {
    return new Steps(
        Arrays.stream(weights).map(weight -> factor * weight).toArray(), rounds, binned);
  }

  public int count() {
    return weights.length;
  }

  /** The steps that work on the binned grid. */
  int binned() {
    return binned;
  }

  double weight(int step) {
    return weights[step];
  }

  /** The rounds of all steps before this one. */
  int firstRound(int step) {
    return Arrays.stream(rounds, 0, step).sum();
  }

  private static int count(double first, double shrink) {
    return 1 + (int) Math.max(1, Math.round(Math.log(first) / Math.log(shrink)));
  }
}
