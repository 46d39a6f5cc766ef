package org.mhdm.internal.solve.step;

import java.util.function.Consumer;
import org.mhdm.internal.image.Filters;

/**
 * Splits a change of the amplitude S into S g, where the gain g is smooth, and the rest. The first
 * part scales the light of a whole neighbourhood, so the data resist it in full, however fine the
 * detail of S is. A filter would take that detail for frequencies that the OTF hardly passes, and
 * overshoot a hundredfold under haze.
 *
 * <p>With G for smoothing, the gain in a change v is G (G (S v) / G (S^2)).
 */
final class Deflation {
  /**
   * G's standard deviation along x and y in pixels, and along z in slices. Less slows down the
   * middle frequencies, and more leaves gains in the rest.
   */
  private static final int[] DEVIATIONS = {8, 2};

  private final Grid grid;
  private final float[] amplitude;

  /** G (S^2). */
  private final float[] light;

  /** For an amplitude that does not change while this is in use. */
  Deflation(Grid grid, float[] amplitude) {
    this.grid = grid;
    this.amplitude = amplitude;
    light = smoothProduct(amplitude).bins.values();
  }

  /**
   * Divides the two parts of a change, each in its own way.
   *
   * @param curvature that of the gain
   * @param rest divides the rest in place. The gain that this brings in is taken out again.
   */
  void divide(float[] change, double curvature, Consumer<float[]> rest) {
    BinnedField asked = gainIn(change);
    subtract(asked, change);
    rest.accept(change);
    BinnedField unwanted = gainIn(change);
    unwanted.bins.add(-1 / curvature, asked.bins);
    subtract(unwanted, change);
  }

  private BinnedField gainIn(float[] change) {
    BinnedField gain = smoothProduct(change);
    float[] values = gain.bins.values();
    for (int i = 0; i < values.length; i++) {
      values[i] /= light[i] + Float.MIN_NORMAL;
    }
    return smooth(gain);
  }

  /** Subtracts S times a gain. */
  private void subtract(BinnedField gain, float[] change) {
    float[] own = amplitude;
    gain.forRows(
        grid,
        (row, start) -> {
          for (int x = 0; x < row.length; x++) {
            change[start + x] -= own[start + x] * row[x];
          }
        });
  }

  /** G (S v), on bins of one deviation along x and y. */
  private BinnedField smoothProduct(float[] values) {
    return smooth(BinnedField.products(grid, DEVIATIONS[0], amplitude, values));
  }

  /** Each pass adds a variance of half a bin squared. */
  private BinnedField smooth(BinnedField field) {
    Filters.smooth(field.bins, new int[] {2, 2, 2 * DEVIATIONS[1] * DEVIATIONS[1]}, grid.task);
    return field;
  }
}
