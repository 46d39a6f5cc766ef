package org.mhdm.internal.solve;

import java.util.Arrays;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.solve.step.Variance;
import org.mhdm.internal.task.Task;

/**
 * How well the steps with one PSF predict a region's held-out pixels. A specimen is never negative,
 * so a PSF with more blur than the image has predicts them badly. One with less predicts them as
 * well as the true one. Immutable.
 */
public final class Prediction {
  /** The steps end with one that leaves more than this share of the held-out error before it. */
  private static final double CONVERGED = 0.99;

  /** Each step's mean squared error, in the image's units. */
  private final double[] errors;

  /**
   * Takes the steps.
   *
   * @param region in the image's units, with NaN where nothing was measured. It is not changed.
   * @param open whether light crosses the region's faces
   */
  public Prediction(
      Blur blur, CameraNoise camera, Volume region, Scaling units, boolean open, Task task) {
    Volume data = region.copy();
    units.toWorking(data, task);
    Lambdas all = Lambdas.all(Lambdas.USUAL_SHRINK, blur);
    HeldOutRun run =
        new HeldOutRun(new Problem(blur, all, new Variance(camera, units), open), data, task);
    double[] found = new double[all.count()];
    int steps = 0;
    do {
      found[steps++] = run.step(blur).heldOut * units.unit() * units.unit();
    } while (steps < found.length
        && (steps < all.binned() + 2 || found[steps - 1] < CONVERGED * found[steps - 2]));
    errors = Arrays.copyOf(found, steps);
  }

  /** Returns the least mean squared error of any step, in the image's units. */
  public double error() {
    return Arrays.stream(errors).min().orElse(Double.NaN);
  }

  /**
   * Returns this error over another's, at the last step that both took. Correlated noise lowers the
   * error with every step, so the one that happens to go on longer would otherwise win.
   */
  public double over(Prediction other) {
    int step = Math.min(errors.length, other.errors.length) - 1;
    return errors[step] / other.errors[step];
  }
}
