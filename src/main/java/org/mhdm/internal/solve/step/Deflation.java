package org.mhdm.internal.solve.step;

import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Splits a change of the amplitude S into S g, where the gain g is smooth, and the rest. The first
 * part scales the light of a whole neighbourhood, so the misfit's curvature along it is large,
 * however fine the detail of S is. A preconditioner that works by frequency would take that detail
 * for frequencies that the PSF hardly passes, and under haze would overshoot a hundredfold.
 *
 * <p>With G for smoothing, the gain in a change v is G (G (S v) / G (S^2)).
 */
final class Deflation {
  /**
   * The standard deviation of the smoothing G along x and y, in pixels. Less slows the convergence
   * of middle frequencies, and more leaves gains in the rest.
   */
  private static final int LATERAL_DEVIATION = 8;

  /** The standard deviation of the smoothing G along z, in slices. */
  private static final int AXIAL_DEVIATION = 2;

  private final Workspace space;
  private final Task task;
  private final PaddedBins bins;

  /** The smoothed image G (S^2), on the bins. */
  private final float[] light;

  /** S is the workspace's previous amplitude, which must not change while this object is in use. */
  Deflation(Grid grid, Workspace space) {
    this.space = space;
    task = grid.task;
    bins = new PaddedBins(grid, LATERAL_DEVIATION);
    light = smooth(space.binnedProducts(bins, true)).values();
  }

  /**
   * Preconditions the two parts of the change in the work array, each in its own way.
   *
   * @param curvature the divisor of the gain
   * @param rest preconditions the rest in place. Any smooth gain that this introduces is removed
   *     again.
   */
  void divide(double curvature, Runnable rest) {
    Volume asked = gain();
    space.subtractGain(bins.field(asked));
    rest.run();
    Volume unwanted = gain();
    unwanted.add(-1 / curvature, asked);
    space.subtractGain(bins.field(unwanted));
  }

  /** Returns the gain in the work array, on bins whose side is the lateral deviation of G. */
  private Volume gain() {
    Volume gain = smooth(space.binnedProducts(bins, false));
    float[] values = gain.values();
    for (int i = 0; i < values.length; i++) {
      values[i] /= light[i] + Float.MIN_NORMAL;
    }
    return smooth(gain);
  }

  /** Applies G to binned sums. Each pass of the filter adds a variance of 0.5 squared bins. */
  private Volume smooth(Volume sums) {
    return Filters.smooth(sums, new int[] {2, 2, 2 * AXIAL_DEVIATION * AXIAL_DEVIATION}, task);
  }
}
