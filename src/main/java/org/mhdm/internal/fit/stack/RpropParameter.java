package org.mhdm.internal.fit.stack;

/**
 * A bounded parameter that is fitted by resilient backpropagation (Rprop). Each step goes against
 * the sign of the cost's derivative. The step grows while that sign stays the same, and shrinks
 * when it changes. The derivative's size is not used, so the cost needs no scaling.
 */
final class RpropParameter {

  /** The factor on the step's length while the derivative keeps its sign. */
  private static final double GROWTH = 1.2;

  /** The factor on the step's length when the derivative changes its sign. */
  private static final double SHRINKAGE = 0.5;

  private final double longestStep;
  private final double least;
  private final double most;
  private double value;
  private double step;
  private double direction;

  /**
   * @param value the starting value
   * @param step the length of the first step, which no later step exceeds
   * @param least the lower bound of the value
   * @param most the upper bound of the value
   */
  RpropParameter(double value, double step, double least, double most) {
    this.value = Math.max(least, Math.min(most, value));
    this.step = step;
    this.least = least;
    this.most = most;
    longestStep = step;
  }

  /** Returns a parameter that keeps the given value. */
  static RpropParameter fixed(double value) {
    return new RpropParameter(value, 0, value, value);
  }

  double value() {
    return value;
  }

  /** Returns whether the parameter is fitted, and not {@link #fixed}. */
  boolean isFree() {
    return longestStep > 0;
  }

  /**
   * Takes one step, given the cost's derivative by this parameter. NaN leaves the value as it is.
   */
  void descend(double derivative) {
    double sign = Double.isNaN(derivative) ? 0 : -Math.signum(derivative);
    step = sign * direction < 0 ? SHRINKAGE * step : Math.min(longestStep, GROWTH * step);
    direction = sign;
    value = Math.max(least, Math.min(most, value + sign * step));
  }
}
