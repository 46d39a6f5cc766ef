package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Interpolation;
import org.mhdm.internal.image.Volume;

/** Values on bins, which can be read at the voxels of a grid by linear interpolation. */
public final class BinnedField {
  final Volume bins;
  public final int side;
  private final int[] corner;
  private final boolean periodic;
  private final boolean linear;

  /**
   * @param side of a bin along x and y, in the grid's voxels
   * @param corner where the block begins, in voxels from the first bin's corner
   * @param periodic whether the values wrap around, or the last one goes on
   */
  public BinnedField(Volume bins, int side, int[] corner, boolean periodic) {
    this(bins, side, corner, periodic, true);
  }

  private BinnedField(Volume bins, int side, int[] corner, boolean periodic, boolean linear) {
    this.linear = linear;
    this.bins = bins;
    this.side = side;
    this.corner = corner.clone();
    this.periodic = periodic;
  }

  /** The sums of two arrays' products over bins that cover a grid, its padding included. */
  static BinnedField products(Grid grid, int side, float[] a, float[] b) {
    int[] corner = new int[3];
    int[] size = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      int bin = axis < 2 ? side : 1;
      corner[axis] = Bins.count(grid.before(axis), bin) * bin;
      size[axis] = Bins.count(corner[axis] + grid.size()[axis] - grid.before(axis), bin);
    }
    BinnedField field = new BinnedField(new Volume(size), side, corner, false);
    int[][] places = new int[3][];
    Arrays.setAll(places, axis -> field.places(grid, axis));
    grid.task.forEach(
        grid.depth,
        (worker, z) -> {
          float[] sums = new float[grid.width];
          for (int y = 0; y < grid.height; y++) {
            addProducts(a, b, grid.start(y, z), sums);
            if (y == grid.height - 1 || places[1][y + 1] != places[1][y]) {
              field.empty(sums, places[0], places[2][z] + places[1][y]);
            }
          }
        });
    return field;
  }

  /** For each index along a grid's axis, how far its bin lies into the array of bins. */
  private int[] places(Grid grid, int axis) {
    int bin = axis < 2 ? side : 1;
    int[] places = new int[grid.size()[axis]];
    Arrays.setAll(
        places, i -> (corner[axis] + grid.position(axis, i)) / bin * Grids.stride(bins, axis));
    return places;
  }

  private static void addProducts(float[] a, float[] b, int start, float[] sums) {
    for (int x = 0; x < sums.length; x++) {
      sums[x] += a[start + x] * b[start + x];
    }
  }

  /** Moves a row's sums into a line of bins. */
  private void empty(float[] sums, int[] places, int line) {
    float[] values = bins.values();
    for (int x = 0; x < sums.length; x++) {
      values[line + places[x]] += sums[x];
      sums[x] = 0;
    }
  }

  /** The same, but each voxel has its own bin's value. */
  public BinnedField stepwise() {
    return new BinnedField(bins, side, corner, periodic, false);
  }

  /**
   * Gives each row of a grid, in an array that is used again, with the index at which it starts.
   */
  void forRows(Grid grid, ObjIntConsumer<float[]> each) {
    Interpolation across = along(grid, 0, side);
    Interpolation down = along(grid, 1, side);
    Interpolation deep = along(grid, 2, 1);
    int[] needed = down.bins();
    grid.task.forEach(
        grid.depth,
        (worker, z) -> {
          float[][] lines = lines(deep.bin(z), needed, across);
          float[] row = new float[grid.width];
          for (int y = 0; y < grid.height; y++) {
            Arrays.fill(row, 0);
            down.addTo(row, lines, y);
            each.accept(row, grid.start(y, z));
          }
        });
  }

  /** Overwrites an array of a grid's size. */
  public void fill(Grid grid, float[] target) {
    forRows(grid, (row, start) -> System.arraycopy(row, 0, target, start, row.length));
  }

  /** These rows of a slice of bins, interpolated along x. A grid's rows are mixed from two. */
  private float[][] lines(int slice, int[] needed, Interpolation across) {
    float[][] lines = new float[bins.length(1)][];
    for (int line : needed) {
      lines[line] = across.of(bins.values(), (slice * lines.length + line) * bins.length(0));
    }
    return lines;
  }

  /** For reading a grid's rows again and again, in any order. */
  Rows on(Grid grid) {
    return new Rows(grid);
  }

  /** The lines of all slices. */
  final class Rows {
    private final Interpolation down;
    private final float[][][] slices;

    private Rows(Grid grid) {
      down = along(grid, 1, side);
      Interpolation across = along(grid, 0, side);
      Interpolation deep = along(grid, 2, 1);
      int[] needed = down.bins();
      slices = new float[grid.depth][][];
      grid.task.forEach(grid.depth, (worker, z) -> slices[z] = lines(deep.bin(z), needed, across));
    }

    /** Adds one of the grid's rows to an array of its width. */
    void addTo(float[] row, int y, int z) {
      down.addTo(row, slices[z], y);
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
