package org.mhdm.internal.solve.step;

import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Volume;

/** Bins of side x side voxels and one slice that cover a grid with its padding. Immutable. */
final class PaddedBins {
  final int side;

  /** The number of bins along each axis. */
  final int[] size = new int[3];

  /** Where the block begins among the bins, in voxels. */
  final int[] corner = new int[3];

  private final Grid grid;

  /** For each axis, the bin that each of the grid's indices lies in. */
  private final int[][] bins = new int[3][];

  PaddedBins(Grid grid, int side) {
    this.grid = grid;
    this.side = side;
    for (int axis = 0; axis < 3; axis++) {
      int own = axis < 2 ? side : 1;
      corner[axis] = Bins.count(grid.before(axis), own) * own;
      size[axis] = Bins.count(corner[axis] + grid.length(axis) - grid.before(axis), own);
      bins[axis] = new int[grid.length(axis)];
      for (int i = 0; i < bins[axis].length; i++) {
        bins[axis][i] = (corner[axis] + grid.position(axis, i)) / own;
      }
    }
  }

  /** Returns values on these bins as a field on the grid. */
  BinnedField field(Volume values) {
    return new BinnedField(values, side, corner, false);
  }

  /** Returns each bin's sum of the products of two arrays of the grid's size. */
  Volume products(float[] a, float[] b) {
    Volume sums = new Volume(size);
    // An item is one line of bins, whose rows are neighbours even where they wrap around.
    grid.task.forEach(
        grid.depth * size[1],
        (worker, line) -> {
          int z = line / size[1];
          int top = line % size[1] * side - corner[1];
          float[] row = new float[grid.width];
          for (int y = Math.max(top, -grid.before(1));
              y < Math.min(top + side, grid.height - grid.before(1));
              y++) {
            addProducts(a, b, grid.start(y < 0 ? y + grid.height : y, z), row);
          }
          addToLine(row, sums.values(), (bins[2][z] * size[1] + line % size[1]) * size[0]);
        });
    return sums;
  }

  private static void addProducts(float[] a, float[] b, int start, float[] row) {
    for (int x = 0; x < row.length; x++) {
      row[x] += a[start + x] * b[start + x];
    }
  }

  /** Adds a row of sums to the line of bins that begins at this index. */
  private void addToLine(float[] row, float[] sums, int line) {
    int[] across = bins[0];
    for (int x = 0; x < row.length; x++) {
      sums[line + across[x]] += row[x];
    }
  }
}
