package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.function.Consumer;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;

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

  /** Of the bins, which cover the grid's padding too, and where the block begins among them. */
  private final int[] size = new int[3];

  private final int[] corner = new int[3];

  /** By axis, the bin of each of the grid's indices. */
  private final int[][] bins = new int[3][];

  /** G (S^2). */
  private final float[] light;

  /** For an amplitude that does not change while this is in use. */
  Deflation(Grid grid, float[] amplitude) {
    this.grid = grid;
    this.amplitude = amplitude;
    Arrays.setAll(bins, axis -> binsAlong(axis, axis < 2 ? DEVIATIONS[0] : 1));
    light = smoothProduct(amplitude).values();
  }

  private int[] binsAlong(int axis, int side) {
    corner[axis] = Bins.count(grid.before(axis), side) * side;
    size[axis] = Bins.count(corner[axis] + grid.length(axis) - grid.before(axis), side);
    int[] along = new int[grid.length(axis)];
    Arrays.setAll(along, i -> (corner[axis] + grid.position(axis, i)) / side);
    return along;
  }

  /**
   * Divides the two parts of a change, each in its own way.
   *
   * @param curvature that of the gain
   * @param rest divides the rest in place. The gain that this brings in is taken out again.
   */
  void divide(float[] change, double curvature, Consumer<float[]> rest) {
    Volume asked = gainIn(change);
    subtract(asked, change);
    rest.accept(change);
    Volume unwanted = gainIn(change);
    unwanted.add(-1 / curvature, asked);
    subtract(unwanted, change);
  }

  private Volume gainIn(float[] change) {
    Volume gain = smoothProduct(change);
    float[] values = gain.values();
    for (int i = 0; i < values.length; i++) {
      values[i] /= light[i] + Float.MIN_NORMAL;
    }
    return smooth(gain);
  }

  /** Subtracts S times a gain. */
  private void subtract(Volume gain, float[] change) {
    float[] own = amplitude;
    new BinnedField(gain, DEVIATIONS[0], corner, false)
        .forRows(
            grid,
            (row, start) -> {
              for (int x = 0; x < row.length; x++) {
                change[start + x] -= own[start + x] * row[x];
              }
            });
  }

  /** G (S v), on bins of one deviation along x and y. */
  private Volume smoothProduct(float[] values) {
    Volume sums = new Volume(size);
    grid.task.forEach(
        grid.depth,
        (worker, z) -> {
          float[] row = new float[grid.width];
          for (int y = 0; y < grid.height; y++) {
            addProducts(amplitude, values, grid.start(y, z), row);
            if (y == grid.height - 1 || bins[1][y + 1] != bins[1][y]) {
              empty(row, sums.values(), (bins[2][z] * size[1] + bins[1][y]) * size[0]);
            }
          }
        });
    return smooth(sums);
  }

  private static void addProducts(float[] a, float[] b, int start, float[] row) {
    for (int x = 0; x < row.length; x++) {
      row[x] += a[start + x] * b[start + x];
    }
  }

  /** Moves a row's sums into the line of bins that begins at this index. */
  private void empty(float[] row, float[] sums, int line) {
    int[] across = bins[0];
    for (int x = 0; x < row.length; x++) {
      sums[line + across[x]] += row[x];
      row[x] = 0;
    }
  }

  /** Each pass adds a variance of half a bin squared. */
  private Volume smooth(Volume sums) {
    Filters.smooth(sums, new int[] {2, 2, 2 * DEVIATIONS[1] * DEVIATIONS[1]}, grid.task);
    return sums;
  }
}
