package org.mhdm.internal.solve;

import java.io.Serializable;

/**
 * The falling regularisation parameters lambda_n of a hierarchy, and the work that each step gets.
 * A hierarchy can end between two lambdas: its last step then adds only a share of its scale.
 * Immutable.
 */
public final class Lambdas implements Serializable {

  private static final long serialVersionUID = 1L;

  /** The least lambda. The effect of a smaller one is lost in single inverseDeviation. */
  static final double LEAST = 0x1p-20;

  /** The greatest lambda. A step at this one leaves the first estimate as it is. */
  private static final double GREATEST = 0x1p20;

  /** The usual lambda_0, at which a step restores hardly any detail in a bright image. */
  private static final double USUAL_FIRST = 4;

  /** The paper's factor between one lambda and the next, for which the iterations are counted. */
  private static final double USUAL_SHRINK = 4;

  /** The iterations of a step at full size. Fewer are faster, but let faint structure fade. */
  private static final int ITERATIONS = 5;

  /** The iterations of a hazy stack's first step at full size, which adds all the fine detail. */
  private static final int FIRST_HAZY_ITERATIONS = 6;

  /**
   * The iterations of a hazy stack's later steps. Each iteration changes so much there that more
   * would leave too few steps to place the stop well.
   */
  private static final int LATER_HAZY_ITERATIONS = 3;

  /** The iterations of a binned step. They are cheap, and fewer leave haze behind. */
  private static final int BINNED_ITERATIONS = 20;

  /** The fewest iterations of any step, however small the shrink factor. */
  private static final int FEWEST_ITERATIONS = 2;

  private final double first;
  private final double shrink;

  /** The position of the last lambda, in steps after the first. It need not be a whole number. */
  private final double end;

  private final int binned;

  private Lambdas(double first, double shrink, double end, int binned) {
    this.first = first;
    this.shrink = shrink;
    this.end = end;
    this.binned = binned;
  }

  /** Returns the steps down to a lambda. The last is always taken at full size. */
  public static Lambdas endingAt(double lambda, double shrink, Blur blur) {
    double last = Math.max(LEAST, Math.min(GREATEST, lambda));
    double first = Math.max(USUAL_FIRST, last);
    double end = Math.log(first / last) / Math.log(shrink);
    end = Math.abs(end - Math.rint(end)) < 1e-9 ? Math.rint(end) : end;
    int binned = 0;
    while (binned + 1 <= end && first / Math.pow(shrink, binned) > blur.leastBinnedLambda()) {
      binned++;
    }
    return new Lambdas(first, shrink, end, binned);
  }

  /** Returns the factor on the last lambda that restores as if the noise were this much weaker. */
  public static double factorFor(double strength) {
    return Math.pow(strength, -2);
  }

  /** Returns exactly so many whole steps, from the same lambda_0. */
  public Lambdas take(int steps) {
    return new Lambdas(first, shrink, steps - 1, Math.min(binned, steps));
  }

  /**
   * Returns whether these steps are the first ones of the other sequence, apart from the share of
   * the last one.
   */
  boolean beginsLike(Lambdas other) {
    return first == other.first && binned == Math.min(other.binned, count());
  }

  public int count() {
    return 1 + (int) Math.ceil(end);
  }

  /** Returns the lambda at which the steps end. */
  public double last() {
    return at(end);
  }

  /** Returns lambda_n, for a step n that counts from 0 and may be fractional. */
  double at(double step) {
    return Math.max(LEAST, first / Math.pow(shrink, step));
  }

  /** Returns the share of a step's scale u_n that is added: 1, except in the last step. */
  double share(int step) {
    return Math.min(1, end + 1 - step);
  }

  double shrink() {
    return shrink;
  }

  /** Returns how many steps of the usual shrink factor one of these steps amounts to. */
  double stride() {
    return Math.log(shrink) / Math.log(USUAL_SHRINK);
  }

  /** Returns how many of the first steps are taken on the binned grid. */
  int binned() {
    return binned;
  }

  /**
   * Returns the iterations of a step at full size.
   *
   * @param later whether another step at full size came before it
   */
  int iterations(boolean hazyStack, boolean later) {
    return inStride(
        !hazyStack ? ITERATIONS : later ? LATER_HAZY_ITERATIONS : FIRST_HAZY_ITERATIONS);
  }

  int binnedIterations() {
    return inStride(BINNED_ITERATIONS);
  }

  /** Scales a count of iterations, so that a larger shrink factor gets more of them. */
  private int inStride(int usual) {
    return (int) Math.max(FEWEST_ITERATIONS, Math.round(stride() * usual));
  }
}
