package org.mhdm.internal.temporal;

import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.CellField;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** Square cells of a plane's pixels, on which local sums are taken. Immutable. */
final class Cells {
  private final Volume plane;
  private final int side;
  private final Task task;

  /** The plane gives only its size. */
  Cells(Volume plane, int side, Task task) {
    this.plane = plane;
    this.side = side;
    this.task = task;
  }

  /** Returns a 0 for each cell. */
  Volume zeros() {
    return new Volume(Bins.count(plane.length(0), side), Bins.count(plane.length(1), side));
  }

  /**
   * Returns each cell's sum of the values times their weights, smoothed once over its neighbours.
   * Values of weight 0 may be NaN.
   */
  Volume sums(float[] values, float[] weights) {
    int width = plane.length(0);
    Volume sums = zeros();
    task.forEach(
        sums.length(1),
        (worker, row) -> {
          float[] columns = new float[width];
          for (int y = row * side; y < Math.min(plane.length(1), (row + 1) * side); y++) {
            for (int x = 0, at = y * width; x < width; x++, at++) {
              columns[x] += weights[at] > 0 ? weights[at] * values[at] : 0;
            }
          }
          for (int left = 0, at = row * sums.length(0); left < width; left += side, at++) {
            for (int x = left; x < Math.min(width, left + side); x++) {
              sums.values()[at] += columns[x];
            }
          }
        });
    return Filters.smooth(sums, 2, 1, task);
  }

  /** Returns the factor by which the smoothing of {@link #sums} multiplies a cell's variance. */
  static float noiseGain(Volume cells, int index) {
    int width = cells.length(0);
    return noiseGain(index % width, width) * noiseGain(index / width, cells.length(1));
  }

  /** Returns a value for each cell as one that can be read at each pixel. */
  CellField field(Volume cells) {
    return new CellField(cells, 0, new int[] {side, side}, plane);
  }

  /** Returns the sum of the squared weights: 1/4, 1/2, 1/4, or at a border 3/4, 1/4. */
  private static float noiseGain(int at, int length) {
    return length == 1 ? 1 : at == 0 || at == length - 1 ? 0.625f : 0.375f;
  }
}
