package org.mhdm.internal.image;

import java.util.Arrays;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.mhdm.internal.task.Task;

/** Means over cells of voxels. NaN voxels are left out, and a cell of nothing else is NaN. */
public final class Bins {
  /** The most voxels that are read at once. */
  private static final int SLAB = 1 << 18;

  private Bins() {}

  /**
   * Of an image that is read slab by slab. Cells start at its corner, and have these three sides.
   */
  public static Volume means(RandomAccessibleInterval<FloatType> image, int[] cell, Task task) {
    int[] size = Intervals.dimensionsAsIntArray(image);
    Volume means =
        new Volume(count(size[0], cell[0]), count(size[1], cell[1]), count(size[2], cell[2]));
    int rows = Math.max(1, SLAB / (size[0] * cell[1] * cell[2])) * cell[1];
    List<Interval> slabs = Grids.cells(image, size[0], rows, cell[2]);
    task.forEach(
        slabs.size(),
        (worker, i) -> {
          Volume slab = Volume.copyOf(image, slabs.get(i));
          Interval place = Grids.relative(slabs.get(i), image);
          int first = (int) (place.min(2) / cell[2] * means.length(1) + place.min(1) / cell[1]);
          for (int row = 0; row < count(slab.length(1), cell[1]); row++) {
            row(slab, row * cell[1], cell, means, (first + row) * means.length(0));
          }
        });
    return means;
  }

  /** The same, of only the cells that the image holds whole, or else of its one cell. */
  public static Volume wholeMeans(
      RandomAccessibleInterval<FloatType> image, int[] cell, Task task) {
    int[] size = Intervals.dimensionsAsIntArray(image);
    Arrays.setAll(
        size, axis -> size[axis] - (size[axis] < cell[axis] ? 0 : size[axis] % cell[axis]));
    return means(
        Views.interval(image, Grids.interval(Intervals.minAsIntArray(image), size)), cell, task);
  }

  /** The cells along a length, the last of which may be short. */
  public static int count(int length, int side) {
    return (length + side - 1) / side;
  }

  private static void row(Volume slab, int top, int[] cell, Volume means, int start) {
    int width = slab.length(0);
    float[] line = new float[width];
    float[] sums = new float[width];
    float[] counts = new float[width];
    int lines = Math.min(cell[1], slab.length(1) - top);
    // Plain sums are vectorised, and show whether there is a NaN to be left out.
    for (int i = 0; i < lines * slab.length(2); i++) {
      int at = (i / lines * slab.length(1) + top + i % lines) * width;
      System.arraycopy(slab.values(), at, line, 0, width);
      Filters.addMultiple(line, 1, sums);
    }
    for (int x = 0; x < width; x++) {
      counts[x] = lines * slab.length(2);
      if (Float.isNaN(sums[x])) {
        sums[x] = 0;
        for (int i = 0; i < lines * slab.length(2); i++) {
          float value = slab.values()[(i / lines * slab.length(1) + top + i % lines) * width + x];
          sums[x] += Float.isNaN(value) ? 0 : value;
          counts[x] -= Float.isNaN(value) ? 1 : 0;
        }
      }
    }
    for (int left = 0, at = start; left < width; left += cell[0], at++) {
      float sum = 0;
      float count = 0;
      for (int x = left; x < Math.min(width, left + cell[0]); x++) {
        sum += sums[x];
        count += counts[x];
      }
      means.values()[at] = sum / count;
    }
  }
}
