package org.mhdm.internal.temporal;

import java.util.Arrays;
import org.mhdm.internal.image.CellField;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * How far the specimen has moved from a plane to one of its neighbours, as a smooth field on cells.
 * It is estimated by the method of Lucas and Kanade. Immutable.
 *
 * <pre>
 *   difference = g . (r - d) + noise
 * </pre>
 *
 * Here g is the plane's gradient, r the shift with which the neighbour was read, and d the motion.
 */
final class Motion {
  /** The side of a cell, in pixels. */
  private static final int CELL = 4;

  /**
   * The smoothing passes on the cells' sums. More make the motion steadier in dim light, and less
   * able to differ between objects.
   */
  private static final int WINDOW_PASSES = 8;

  /** The smoothing passes before the gradient is taken, which keep most of the noise out of it. */
  private static final int GRADIENT_PASSES = 3;

  /**
   * The precision of the prior that nothing moves, in 1 / pixels^2 for each cell. Less follows
   * fainter objects, and also aligns the noise of an empty field.
   */
  private static final double STILLNESS = 0.1;

  private final Cells cells;
  private final int width;
  private final int height;
  private final Volume alongX;
  private final Volume alongY;
  private final Task task;

  /** No motion in a plane of this size. */
  Motion(Volume plane, Task task) {
    this.task = task;
    width = plane.length(0);
    height = plane.length(1);
    cells = new Cells(plane, CELL, task);
    alongX = cells.zeros();
    alongY = cells.zeros();
  }

  private Motion(Motion other, Volume alongX, Volume alongY) {
    cells = other.cells;
    width = other.width;
    height = other.height;
    task = other.task;
    this.alongX = alongX;
    this.alongY = alongY;
  }

  Motion times(double factor) {
    return new Motion(
        this, Grids.rescale(alongX.copy(), factor, 0), Grids.rescale(alongY.copy(), factor, 0));
  }

  /**
   * Returns a neighbour moved back onto the plane, with NaN where it has no pixel. It is moved by
   * whole pixels, since interpolation would blur it and correlate its noise.
   */
  Volume aligned(Volume neighbour) {
    Volume aligned = new Volume(neighbour.shape());
    forRows(
        (y, right, down) -> {
          for (int x = 0; x < width; x++) {
            int column = x + (int) right[x];
            int row = y + (int) down[x];
            boolean inside = column >= 0 && column < width && row >= 0 && row < height;
            aligned.values()[y * width + x] =
                inside ? neighbour.values()[row * width + column] : Float.NaN;
          }
        });
    return aligned;
  }

  /** Returns for each pixel whether {@link #aligned} takes it from another place. */
  boolean[] shifted() {
    boolean[] shifted = new boolean[width * height];
    forRows(
        (y, right, down) -> {
          for (int x = 0; x < width; x++) {
            shifted[y * width + x] = right[x] != 0 || down[x] != 0;
          }
        });
    return shifted;
  }

  /**
   * Returns a better estimate.
   *
   * @param own the plane, in the units of its noise
   * @param differences of the neighbour that this motion has {@link #aligned} from the plane
   */
  Motion refined(Volume own, Volume differences, FrameNoise noise) {
    Volume[] sums = normalEquations(own, differences, noise);
    Motion found = new Motion(this, cells.zeros(), cells.zeros());
    for (int i = 0; i < alongX.values().length; i++) {
      double xx = sums[0].values()[i] + STILLNESS;
      double xy = sums[1].values()[i];
      double yy = sums[2].values()[i] + STILLNESS;
      double x = sums[3].values()[i];
      double y = sums[4].values()[i];
      double determinant = xx * yy - xy * xy;
      if (determinant > 0) {
        found.alongX.values()[i] = (float) ((yy * x - xy * y) / determinant);
        found.alongY.values()[i] = (float) ((xx * y - xy * x) / determinant);
      }
    }
    return found;
  }

  /** Returns each cell's matrix, as xx, xy and yy, and its right-hand side along x and y. */
  private Volume[] normalEquations(Volume own, Volume differences, FrameNoise noise) {
    Volume mean = own.copy();
    mean.add(0.5, differences);
    float[] levels = Filters.smooth(mean, 2, GRADIENT_PASSES, task).values();
    Volume[] sums = new Volume[5];
    Arrays.setAll(sums, i -> cells.zeros());
    forRows(
        (y, right, down) -> {
          for (int x = 1, at = y * width + 1; x < width - 1 && y > 0 && y < height - 1; x++, at++) {
            float gx = (levels[at + 1] - levels[at - 1]) / 2;
            float gy = (levels[at + width] - levels[at - width]) / 2;
            float moved = gx * right[x] + gy * down[x] - differences.values()[at];
            if (!Float.isNaN(moved)) {
              float precision = 1 / (2 * noise.variance(Math.max(0, levels[at])));
              int cell = y / CELL * alongX.length(0) + x / CELL;
              sums[0].values()[cell] += precision * gx * gx;
              sums[1].values()[cell] += precision * gx * gy;
              sums[2].values()[cell] += precision * gy * gy;
              sums[3].values()[cell] += precision * gx * moved;
              sums[4].values()[cell] += precision * gy * moved;
            }
          }
        });
    Arrays.stream(sums).forEach(sum -> Filters.smooth(sum, 2, WINDOW_PASSES, task));
    return sums;
  }

  /** Visits each row of pixels. Those of one row of cells are visited in turn, by one thread. */
  private void forRows(RowShifts visitor) {
    CellField[] fields = {cells.field(alongX), cells.field(alongY)};
    task.forEach(
        alongX.length(1),
        (worker, row) -> {
          float[][] shifts = new float[2][width];
          for (int y = row * CELL; y < Math.min(height, (row + 1) * CELL); y++) {
            for (int axis = 0; axis < 2; axis++) {
              fields[axis].row(y, shifts[axis]);
              for (int x = 0; x < width; x++) {
                shifts[axis][x] = (float) Math.rint(shifts[axis][x]);
              }
            }
            visitor.visit(y, shifts[0], shifts[1]);
          }
        });
  }

  private interface RowShifts {
    /** Is given a row's motion along x and along y, rounded to whole pixels. */
    void visit(int y, float[] right, float[] down);
  }
}
