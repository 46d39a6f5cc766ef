package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.function.Consumer;
import org.mhdm.internal.fourier.Otf;

/**
 * Divides one step's gradients by an estimate of the objective's curvature. Under photon noise the
 * misfit's is 4 |OTF|^2 at every brightness, which is 4 at frequency 0.
 */
final class Preconditioner {
  /**
   * The penalty on slopes is taken this many times, which damps the frequencies that the OTF does
   * not pass.
   */
  private static final double DAMPING = 2;

  private final Grid grid;

  /** Null where all frequencies are divided alike. */
  private final Otf otf;

  /** The curvature's constant part, and its factors on the negative Laplacian. */
  private final double constant;

  private final double[] laplacian;

  /** Null where the gains need no curvature of their own. */
  private final Deflation deflation;

  /**
   * @param byFrequency whether each frequency has its own curvature
   * @param regulariser which has begun the step
   * @param amplitude S before the step
   */
  Preconditioner(
      Grid grid, Otf otf, boolean byFrequency, Regulariser regulariser, float[] amplitude) {
    this.grid = grid;
    this.otf = byFrequency ? otf : null;
    constant = regulariser.constant() + 4 * otf.energy();
    laplacian = Arrays.stream(regulariser.laplacian()).map(factor -> DAMPING * factor).toArray();
    // Once fine detail is held less firmly than a smooth gain is, the gains in it limit every move.
    // In a plane, setting them apart was measured to gain nothing.
    deflation =
        byFrequency && grid.depth > 1 && meanCurvature() < 4
            ? new Deflation(grid, amplitude)
            : null;
  }

  /**
   * Fills an array with the gradient over the curvature.
   *
   * @param first is run on each band before the gradient is read there
   * @return the product of the two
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
      deflation.divide(result, 4, this::divide);
    }
    return grid.innerProduct(
        gradient, result, band -> band.scaleOutside(result, band.from, outside));
  }

  private void divide(float[] values) {
    otf.divide(values, 4, constant, laplacian);
  }

  /** Over all frequencies. */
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
