package org.mhdm.internal.fit.stack;

import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.model.Modality;

/**
 * A lens with the standard errors of its width and of its depth, as shares of them. The width is
 * the inverse of the cutoff frequency. The depth is what a stack shows best of the extent along z:
 * the inverse of the cone's slope in widefield, and otherwise the depth of field. An error of 0
 * marks a value that was stated. Immutable.
 */
public final class LensEstimate {
  /**
   * The degrees of freedom of the Student distribution of a disagreement between two estimates.
   * With fewer, an estimate that lies far off counts less.
   */
  private static final double DEGREES_OF_FREEDOM = 8;

  public final Lens lens;
  public final double widthError;
  public final double depthError;

  public LensEstimate(Lens lens, double widthError, double depthError) {
    this.lens = lens;
    this.widthError = widthError;
    this.depthError = depthError;
  }

  /** Returns the weighted mean with an independent estimate of the same kind of microscope. */
  public LensEstimate combinedWith(LensEstimate other) {
    double wider = Math.log(lens.cutoff() / other.lens.cutoff());
    double deeper = Math.log(other.depth() / depth());
    double widthShare = share(wider, widthError, other.widthError);
    double depthShare = share(deeper, depthError, other.depthError);
    Lens mean = lens.with(Parameter.CUTOFF, lens.cutoff() / Math.exp(widthShare * wider));
    if (depthError > 0) {
      double depth = depth() * Math.exp(depthShare * deeper);
      mean =
          isWidefield()
              ? mean.with(Parameter.TAN_HALF_ANGLE, 1 / depth)
              : mean.withDepthOfField(depth);
    }
    return new LensEstimate(
        mean, widthError * Math.sqrt(1 - widthShare), depthError * Math.sqrt(1 - depthShare));
  }

  /**
   * Returns this estimate for light of another wavelength.
   *
   * @param ratio the other wavelength over this one
   * @param error the standard error of that ratio, as a share of it
   */
  public LensEstimate atWavelength(double ratio, double error) {
    return new LensEstimate(
        lens.widened(ratio),
        Math.hypot(widthError, error),
        Math.hypot(depthError, isWidefield() ? 0 : error));
  }

  /**
   * Returns the weight of a second estimate in its mean with a first one, from 0 to 1.
   *
   * @param difference between their logarithms
   */
  public static double share(double difference, double first, double second) {
    double variance = first * first + second * second;
    double excess =
        (DEGREES_OF_FREEDOM + difference * difference / variance) / (DEGREES_OF_FREEDOM + 1);
    return first == 0
        ? 0
        : first * first / (first * first + second * second * Math.pow(Math.max(1, excess), 2));
  }

  private boolean isWidefield() {
    return lens.modality() == Modality.WIDEFIELD;
  }

  private double depth() {
    return isWidefield() ? 1 / lens.tanHalfAngle() : lens.depthOfField();
  }
}
