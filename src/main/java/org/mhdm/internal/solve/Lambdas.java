package org.mhdm.internal.solve;

import java.io.Serializable;

/**
 * The falling regularisation parameters lambda_n of a hierarchy, and the work that each step gets.
 * A hierarchy can end between two lambdas: its last step then adds only a share of its scale.
 * Immutable.
 */
public final class Lambdas implements Serializable {

  private static final long serialVersionUID = 1L;

  /** The least lambda. The effect of a smaller one is lost in single precision. */
  static final double LEAST = 0x1p-20;

  /** The greatest lambda. A step at this one leaves the first estimate as it is. */
  private static final double GREATEST = 0x1p20;

  /** The usual lambda_0, at which a step restores hardly any detail in a bright image. */
  private static final double USUAL_FIRST = 4;

  /** The paper's factor between one lambda and the next, for which the iterations are counted. */
  static final double USUAL_SHRINK = 4;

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

  /** The lambda at which the steps begin, unless they are to end above it. */
  private final double first;

  private final double shrink;

  /** Lambda_0: {@link #first}, or the last lambda where that is higher. */
  private final double start;

  /** The position of the last lambda, in steps after {@link #start}. It may be fractional. */
  private final double end;

  /** How many of the first steps are taken on bins, if at least one step follows them. */
  private final int mostBinned;

  private final int binned;

  private Lambdas(double first, double shrink, double steps, int mostBinned, int binned) {
    this.first = first;
    this.shrink = shrink;
    start = first / Math.pow(shrink, Math.min(0, steps));
    end = Math.max(0, steps);
    this.mostBinned = mostBinned;
    this.binned = binned;
  }

  /** Returns the steps from the usual first lambda down to the least one. */
  public static Lambdas all(double shrink, Blur blur) {
    int binned = 0;
    while (USUAL_FIRST / Math.pow(shrink, binned) > Math.max(LEAST, blur.leastBinnedLambda())) {
      binned++;
    }
    return new Lambdas(USUAL_FIRST, shrink, 0, binned, 0).endingAt(LEAST);
  }

  /**
   * Returns these steps, continued or cut short to end at a lambda. The last step is always taken
   * at full size. A lambda above the first one gives a single step.
   */
  public Lambdas endingAt(double lambda) {
    double last = Math.max(LEAST, Math.min(GREATEST, lambda));
    double steps = Math.log(first / last) / Math.log(shrink);
    steps = Math.abs(steps - Math.rint(steps)) < 1e-9 ? Math.rint(steps) : steps;
    return new Lambdas(
        first, shrink, steps, mostBinned, (int) Math.max(0, Math.min(mostBinned, steps)));
  }

  /** Returns all steps from a first lambda that is this factor higher, with as many on bins. */
  Lambdas raised(double factor) {
    return new Lambdas(factor * first, shrink, 0, mostBinned, 0).endingAt(LEAST);
  }

  /** Returns the factor on the last lambda that restores as if the noise were this much weaker. */
  public static double factorFor(double strength) {
    return Math.pow(strength, -2);
  }

  /** Returns exactly so many whole steps, from the same lambda_0. */
  public Lambdas take(int steps) {
    return new Lambdas(at(0), shrink, steps - 1, mostBinned, Math.min(binned, steps));
  }

  /**
   * Returns whether these steps are the first ones of the other sequence, apart from the share of
   * the last one.
   */
  boolean beginsLike(Lambdas other) {
    return at(0) == other.at(0) && binned == Math.min(other.binned, count());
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
    return Math.max(LEAST, start / Math.pow(shrink, step));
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
