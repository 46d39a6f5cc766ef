package org.mhdm.internal.solve;

import java.io.Serializable;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Sampling;

/**
 * The falling regularisation parameters lambda_n of a hierarchy, and the work that each step gets.
 * A hierarchy can end between two lambdas: its last step then adds only a share of its scale.
 * Immutable.
 */
public final class Lambdas implements Serializable {

  /**
   * The paper's factor between one lambda and the next. It is also the first, at which hardly any
   * detail is restored.
   */
  static final double USUAL_SHRINK = 4;

  private static final long serialVersionUID = 1L;

  /**
   * The iterations of a step at the usual shrink factor. On bins, which cost little, it has several
   * times as many.
   */
  private static final int ITERATIONS = 5;

  private final double first;
  private final double shrink;

  /** Where it ends, in steps after the first. */
  private final double end;

  private final int binned;

  private Lambdas(double first, double shrink, double end, int binned) {
    this.first = first;
    this.shrink = shrink;
    this.end = end;
    this.binned = binned;
  }

  /** The steps down to a lambda. At least one whole step is at full size. */
  public static Lambdas endingAt(double lambda, double shrink, Blur blur) {
    double last =
        Math.max(CameraNoise.LEAST_VARIANCE, Math.min(1 / CameraNoise.LEAST_VARIANCE, lambda));
    double first = Math.max(USUAL_SHRINK, last);
    double end = Math.log(first / last) / Math.log(shrink);
    end = Math.abs(end - Math.rint(end)) < 1e-9 ? Math.rint(end) : end;
    int binned = 0;
    while (binned + 1 <= end && first / Math.pow(shrink, binned) > blur.leastBinnedLambda()) {
      binned++;
    }
    return new Lambdas(first, shrink, end, binned);
  }

  /** Exactly so many whole steps. */
  public Lambdas take(int steps) {
    return new Lambdas(first, shrink, steps - 1, Math.min(binned, steps));
  }

  /** Whether its steps are the first ones of the other's, but for the last one's share. */
  boolean beginsLike(Lambdas other) {
    return first == other.first && binned == Math.min(other.binned, count());
  }

  public int count() {
    return 1 + (int) Math.ceil(end);
  }

  /** The lambda at which it ends. */
  public double last() {
    return at(end);
  }

  /** lambda_n, for n from 0. */
  double at(double step) {
    return Math.max(CameraNoise.LEAST_VARIANCE, first / Math.pow(shrink, step));
  }

  /** The share of a step's scale that is added. */
  double share(int step) {
    return Math.min(1, end + 1 - step);
  }

  double shrink() {
    return shrink;
  }

  /** One step, in steps of the usual shrink factor. */
  double stride() {
    return Math.log(shrink) / Math.log(USUAL_SHRINK);
  }

  /** How many of the first steps are taken on the binned grid. */
  int binned() {
    return binned;
  }

  /**
   * Those of a step at full size. In a hazy stack the first has all the fine detail to add, and
   * takes one more. The later ones take half of that: there an iteration gains so much that more
   * would go too far for the stop to be found well.
   */
  int iterations(boolean hazyStack, boolean later) {
    return inStride(hazyStack ? (ITERATIONS + 1) / (later ? 2 : 1) : ITERATIONS);
  }

  int binnedIterations() {
    return inStride(Sampling.BIN * ITERATIONS);
  }

  /** A lambda that falls further takes more iterations. */
  private int inStride(int usual) {
    return (int) Math.max(2, Math.round(stride() * usual));
  }
}
