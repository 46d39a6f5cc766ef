package org.mhdm.internal.solve.step;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Interpolation;
import org.mhdm.internal.image.Volume;

/** Values on bins, which can be read at the voxels of a grid by linear interpolation. */
public final class BinnedField {
  /** With fewer pieces of a loop for each thread, some threads wait long for the last piece. */
  private static final int PIECES_A_THREAD = 4;

  private final Volume bins;
  public final int side;
  private final int[] corner;
  private final boolean periodic;
  private final boolean linear;

  /**
   * @param side of a bin along x and y, in the grid's voxels
   * @param corner where the block begins, in voxels from the first bin's corner
   * @param periodic whether the values wrap around, or the outermost bin is repeated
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

  /** Returns a view without interpolation, in which each voxel has the value of its own bin. */
  public BinnedField stepwise() {
    return new BinnedField(bins, side, corner, periodic, false);
  }

  /**
   * Passes each row of a grid to a consumer, with the array index at which it starts. The row's
   * array is reused.
   */
  void forRows(Grid grid, ObjIntConsumer<float[]> each) {
    Rows rows = new Rows(grid);
    // No row depends on how a slice is cut, so it may be cut by the number of threads.
    int pieces = Bins.count(PIECES_A_THREAD * grid.task.threads(), grid.depth);
    int height = Bins.count(grid.height, pieces);
    grid.task.forEach(
        pieces * grid.depth,
        (worker, i) -> {
          int z = i / pieces;
          int top = i % pieces * height;
          int bottom = Math.min(grid.height, top + height);
          float[][] lines = rows.lines(z, top, bottom);
          float[] row = new float[grid.width];
          for (int y = top; y < bottom; y++) {
            Arrays.fill(row, 0);
            rows.down.addTo(row, lines, y);
            each.accept(row, grid.start(y, z));
          }
        });
  }

  /** Returns the bins' values, which must not be changed. */
  float[] values() {
    return bins.values();
  }

  /** Returns the {@link Interpolation#table}s of a grid's three axes, one after another. */
  float[] places(Grid grid) {
    FloatBuffer places = FloatBuffer.allocate(4 * (grid.width + grid.height + grid.depth));
    for (int axis = 0; axis < 3; axis++) {
      places.put(along(grid, axis, axis < 2 ? side : 1).table());
    }
    return places.array();
  }

  /** Writes the interpolated values into an array of a grid's size. */
  public void fill(Grid grid, float[] target) {
    forRows(grid, (row, start) -> System.arraycopy(row, 0, target, start, row.length));
  }

  /**
   * Returns a source of a grid's interpolated rows, which can be read repeatedly and in any order.
   */
  RowSource on(Grid grid) {
    Rows rows = new Rows(grid);
    float[][][] slices = new float[grid.depth][][];
    grid.task.forEach(grid.depth, (worker, z) -> slices[z] = rows.lines(z, 0, grid.height));
    return (row, y, z) -> rows.down.addTo(row, slices[z], y);
  }

  interface RowSource {
    /** Adds one of the grid's rows to an array of its width. */
    void addTo(float[] row, int y, int z);
  }

  /** How a grid's rows are interpolated: each is mixed from two lines of bins. */
  private final class Rows {
    private final Interpolation across;
    private final Interpolation down;
    private final Interpolation deep;

    Rows(Grid grid) {
      across = along(grid, 0, side);
      down = along(grid, 1, side);
      deep = along(grid, 2, 1);
    }

    /** Returns the lines of bins that some rows of a slice need, interpolated along x. */
    float[][] lines(int z, int top, int bottom) {
      float[][] lines = new float[bins.length(1)][];
      for (int line : down.bins(top, bottom)) {
        lines[line] =
            across.of(bins.values(), (deep.bin(z) * lines.length + line) * bins.length(0));
      }
      return lines;
    }
  }

  private Interpolation along(Grid grid, int axis, int bin) {
    return new Interpolation(
        grid.length(axis),
        i -> {
          double place = (corner[axis] + grid.position(axis, i) + 0.5) / bin - 0.5;
          return linear ? place : Math.rint(place);
        },
        bins.length(axis),
        periodic);
  }
}
