package org.mhdm.internal.solve.step;

import java.util.Arrays;

/**
 * Divides one step's gradients by an estimate of the objective's curvature at each frequency: the
 * misfit's, which is proportional to |OTF|^2, plus the regulariser's.
 */
final class Preconditioner {
  /**
   * The factor on the curvature of the regulariser's gradient terms. More damps the frequencies
   * that the PSF does not pass, and slows the others.
   */
  private static final double DAMPING = 2;

  /**
   * The misfit's second derivative by the amplitude at frequency 0. In photons it is 4 at every
   * brightness, since (dU / dS)^2 / variance = 4 S^2 / S^2.
   */
  private static final double MISFIT_CURVATURE = 4;

  /**
   * The mean curvature below which a plane's gradients are deflated. A plane takes fewer steps than
   * a stack, so that must begin earlier for faint spots to reach their true light. More costs time.
   */
  private static final double DEFLATING_IN_PLANE = 16;

  private final Workspace space;

  /** Whether each frequency has its own curvature. */
  private final boolean byFrequency;

  /** The part of the curvature that is the same at all frequencies. */
  private final double constant;

  /** The curvature's factor on the negative second difference along each axis. */
  private final double[] laplacian;

  /** Treats smooth gains of the amplitude apart; null where that is not needed. */
  private final Deflation deflation;

  /**
   * @param space in which the step has begun
   * @param energy the sum of the PSF's squares, which is the mean of |OTF|^2
   */
  Preconditioner(Grid grid, Workspace space, Penalty penalty, double energy, boolean byFrequency) {
    this.space = space;
    this.byFrequency = byFrequency;
    constant = penalty.constant() + MISFIT_CURVATURE * energy;
    laplacian = Arrays.stream(penalty.laplacian()).map(factor -> DAMPING * factor).toArray();
    // Once the mean curvature is below that of a smooth gain, the gain in a search direction limits
    // the length of every move. Deflation removes that limit.
    deflation =
        byFrequency && meanCurvature() < (grid.depth > 1 ? MISFIT_CURVATURE : DEFLATING_IN_PLANE)
            ? new Deflation(grid, space)
            : null;
  }

  /**
   * Interpolates the gradient at the last minimum, and fills the work array with it divided by the
   * curvature.
   *
   * @param kept the position of that minimum along the last trial move, as a share of the move
   * @return the inner product of the gradient and the result
   */
  double apply(float kept) {
    if (!byFrequency) {
      return space.loadScaledGradient(kept, (float) (1 / meanCurvature()), 1 / Penalty.OUTSIDE);
    }
    float outside = (float) Math.sqrt(1 / Penalty.OUTSIDE);
    space.loadGradient(kept, outside);
    if (deflation == null) {
      divide();
    } else {
      deflation.divide(MISFIT_CURVATURE, this::divide);
    }
    return space.scalePadding(outside);
  }

  private void divide() {
    space.divide(MISFIT_CURVATURE, constant, laplacian);
  }

  /** Returns the mean of the curvature over all frequencies. */
  private double meanCurvature() {
    return constant + 2 * Arrays.stream(laplacian).sum();
  }
}
