package org.mhdm.internal.solve;

import java.util.Arrays;
import org.mhdm.internal.image.Interpolation;
import org.mhdm.internal.image.Volume;

/** Values on bins, which can be read at the voxels of a grid by linear interpolation. */
final class BinnedField {
  private final Volume bins;
  final int side;
  private final int[] corner;
  private final boolean periodic;
  private final boolean linear;

  /**
   * @param side of a bin along x and y, in the grid's voxels
   * @param corner where the block begins, in voxels from the first bin's corner
   * @param periodic whether the values wrap around, or the last one goes on
   */
  BinnedField(Volume bins, int side, int[] corner, boolean periodic) {
    this(bins, side, corner, periodic, true);
  }

  private BinnedField(Volume bins, int side, int[] corner, boolean periodic, boolean linear) {
    this.linear = linear;
    this.bins = bins;
    this.side = side;
    this.corner = corner.clone();
    this.periodic = periodic;
  }

  /** The same, but each voxel has its own bin's value. */
  BinnedField stepwise() {
    return new BinnedField(bins, side, corner, periodic, false);
  }

  /** As it is read on a grid. */
  Rows on(Grid grid) {
    return new Rows(grid);
  }

  /**
   * The rows of bins that a grid needs, interpolated along x. The grid's rows are mixed from two of
   * them.
   */
  final class Rows {
    private final Grid grid;
    private final Interpolation down;
    private final Interpolation deep;
    private final float[][] lines = new float[bins.length(1) * bins.length(2)][];

    private Rows(Grid grid) {
      this.grid = grid;
      down = along(grid, 1, side);
      deep = along(grid, 2, 1);
      Interpolation across = along(grid, 0, side);
      int[] rows = down.bins();
      int[] slices = deep.bins();
      grid.task.forEach(
          rows.length * slices.length,
          (worker, i) -> {
            int line = slices[i / rows.length] * bins.length(1) + rows[i % rows.length];
            lines[line] = across.of(bins.values(), line * bins.length(0));
          });
    }

    /** Adds one of the grid's rows to an array of its width. */
    void addTo(float[] row, int y, int z) {
      down.addTo(row, lines, deep.bin(z) * bins.length(1), y);
    }

    /** Overwrites an array of the grid's size. */
    void fill(float[] target) {
      grid.forBands(
          band -> {
            for (int y = band.top; y < band.bottom; y++) {
              Arrays.fill(band.sums, 0, grid.width, 0);
              addTo(band.sums, y, band.z);
              System.arraycopy(band.sums, 0, target, grid.start(y, band.z), grid.width);
            }
          });
    }
  }

  private Interpolation along(Grid grid, int axis, int bin) {
    return new Interpolation(
        grid.size()[axis],
        i -> {
          double place = (corner[axis] + grid.position(axis, i) + 0.5) / bin - 0.5;
          return linear ? place : Math.rint(place);
        },
        bins.length(axis),
        periodic);
  }
}
