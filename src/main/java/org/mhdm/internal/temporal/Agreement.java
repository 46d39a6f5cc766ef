package org.mhdm.internal.temporal;

import org.mhdm.internal.image.CellField;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * A test of whether the difference of two planes is only noise, at one scale. Immutable.
 *
 * <pre>
 *   z = the local sum of the difference, over its standard deviation
 *   agreement = exp(-steepness max(0, localMean(z^2) - tolerance))
 * </pre>
 *
 * For noise alone, z^2 is 1 on average.
 */
final class Agreement {
  /** The smoothing passes on cells that give the local mean, which then rests on about 9 sums. */
  private static final int PASSES = 5;

  private final int cell;
  private final double tolerance;
  private final double steepness;

  /** The cell's side is in pixels. The local sum has a standard deviation of 3/4 of it. */
  Agreement(int cell, double tolerance, double steepness) {
    this.cell = cell;
    this.tolerance = tolerance;
    this.steepness = steepness;
  }

  /**
   * Multiplies each pixel's weight by the agreement there.
   *
   * @param variances those of the differences
   * @param counted 1 where a difference is known, and else 0
   */
  void multiply(
      float[] weights, Volume differences, float[] variances, float[] counted, Task task) {
    Cells cells = new Cells(differences, cell, task);
    Volume found = cells.sums(differences.values(), counted);
    float[] values = found.values();
    float[] expected = cells.sums(variances, counted).values();
    for (int i = 0; i < values.length; i++) {
      values[i] =
          expected[i] > 0 ? values[i] * values[i] / (Cells.noiseGain(found, i) * expected[i]) : 0;
    }
    Filters.smooth(found, 2, PASSES, task);
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] > tolerance ? (float) Math.exp(steepness * (tolerance - values[i])) : 1;
    }
    CellField agreement = cells.field(found);
    int width = differences.length(0);
    task.forEach(
        differences.length(1),
        (worker, y) -> {
          float[] row = new float[width];
          agreement.row(y, row);
          for (int x = 0; x < width; x++) {
            weights[y * width + x] *= row[x];
          }
        });
  }
}
