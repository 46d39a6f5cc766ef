package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.function.Consumer;
import org.mhdm.internal.fourier.Otf;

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

  private final Grid grid;

  /** The PSF's OTF; null where all frequencies are divided by the same curvature. */
  private final Otf otf;

  /** The part of the curvature that is the same at all frequencies. */
  private final double constant;

  /** The curvature's factor on the negative second difference along each axis. */
  private final double[] laplacian;

  /** Treats smooth gains of the amplitude apart; null where that is not needed. */
  private final Deflation deflation;

  /**
   * @param byFrequency whether each frequency has its own curvature
   * @param regulariser whose {@link Regulariser#begin} has been called for this step
   * @param amplitude S before the step
   */
  Preconditioner(
      Grid grid, Otf otf, boolean byFrequency, Regulariser regulariser, float[] amplitude) {
    this.grid = grid;
    this.otf = byFrequency ? otf : null;
    constant = regulariser.constant() + MISFIT_CURVATURE * otf.energy();
    laplacian = Arrays.stream(regulariser.laplacian()).map(factor -> DAMPING * factor).toArray();
    // Once the mean curvature is below that of a smooth gain, the gain in a search direction limits
    // the length of every move. Deflation removes that limit.
    deflation =
        byFrequency && meanCurvature() < (grid.depth > 1 ? MISFIT_CURVATURE : DEFLATING_IN_PLANE)
            ? new Deflation(grid, amplitude)
            : null;
  }

  /**
   * Fills an array with the gradient divided by the curvature.
   *
   * @param first is run on each band before the gradient is read there
   * @return the inner product of the gradient and the result
   */
  double apply(Consumer<Grid.Band> first, float[] gradient, float[] result) {
    if (otf == null) {
      float factor = (float) (1 / meanCurvature());
      return grid.innerProduct(
          gradient,
          result,
          first.andThen(band -> scale(gradient, factor, 1 / Regulariser.OUTSIDE, result, band)));
    }
    float outside = (float) Math.sqrt(1 / Regulariser.OUTSIDE);
    grid.forBands(first.andThen(band -> scale(gradient, 1, outside, result, band)));
    if (deflation == null) {
      divide(result);
    } else {
      deflation.divide(result, MISFIT_CURVATURE, this::divide);
    }
    return grid.innerProduct(
        gradient, result, band -> band.scaleOutside(result, band.from, outside));
  }

  private void divide(float[] values) {
    otf.divide(values, MISFIT_CURVATURE, constant, laplacian);
  }

  /** Returns the mean of the curvature over all frequencies. */
  private double meanCurvature() {
    return constant + 2 * Arrays.stream(laplacian).sum();
  }

  private static void scale(
      float[] values, float factor, float outside, float[] result, Grid.Band band) {
    for (int i = band.from, end = band.to; i < end; i++) {
      result[i] = factor * values[i];
    }
    band.scaleOutside(result, band.from, outside);
  }
}
