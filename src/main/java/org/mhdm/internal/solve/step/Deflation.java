package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.function.Consumer;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;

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

  private final Grid grid;
  private final float[] amplitude;

  /** The number of bins along each axis. They cover the grid's padding too. */
  private final int[] size = new int[3];

  /** Where the block begins among the bins, in voxels. */
  private final int[] corner = new int[3];

  /** For each axis, the bin that each of the grid's indices lies in. */
  private final int[][] bins = new int[3][];

  /** The smoothed image G (S^2), on the bins. */
  private final float[] light;

  /** Takes an amplitude S, which must not change while this object is in use. */
  Deflation(Grid grid, float[] amplitude) {
    this.grid = grid;
    this.amplitude = amplitude;
    Arrays.setAll(bins, axis -> binsAlong(axis, axis < 2 ? LATERAL_DEVIATION : 1));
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
   * Preconditions the two parts of a change, each in its own way, in place.
   *
   * @param curvature the divisor of the gain
   * @param rest preconditions the rest in place. Any smooth gain that this introduces is removed
   *     again.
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

  /** Subtracts the amplitude times a binned gain from a change. */
  private void subtract(Volume gain, float[] change) {
    float[] own = amplitude;
    new BinnedField(gain, LATERAL_DEVIATION, corner, false)
        .forRows(
            grid,
            (row, start) -> {
              for (int x = 0; x < row.length; x++) {
                change[start + x] -= own[start + x] * row[x];
              }
            });
  }

  /** Returns G (S v) for an array v, on bins whose side is the lateral deviation of G. */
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

  /** Adds a row of sums to the line of bins that begins at this index, and sets the row to 0. */
  private void empty(float[] row, float[] sums, int line) {
    int[] across = bins[0];
    for (int x = 0; x < row.length; x++) {
      sums[line + across[x]] += row[x];
      row[x] = 0;
    }
  }

  /** Applies G to binned sums. Each pass of the filter adds a variance of 0.5 squared bins. */
  private Volume smooth(Volume sums) {
    Filters.smooth(sums, new int[] {2, 2, 2 * AXIAL_DEVIATION * AXIAL_DEVIATION}, grid.task);
    return sums;
  }
}
