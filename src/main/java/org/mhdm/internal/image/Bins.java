package org.mhdm.internal.image;

import java.util.function.Function;
import org.mhdm.internal.task.Task;

/** Means over cells of voxels. NaN voxels are left out, and a cell of nothing else is NaN. */
public final class Bins {
  /** The most voxels that are read at once. */
  private static final int SLAB = 1 << 18;

  private Bins() {}

  /**
   * Of a box that is read piece by piece. Cells start at its corner, and have these three sides.
   */
  public static Volume means(Box box, Function<Box, Volume> reader, int[] cell, Task task) {
    Volume means =
        new Volume(
            count(box.size(0), cell[0]), count(box.size(1), cell[1]), count(box.size(2), cell[2]));
    int rows = Math.max(1, SLAB / (box.size(0) * cell[1] * cell[2])) * cell[1];
    int slabs = count(box.size(1), rows);
    task.forEach(
        slabs * means.size(2),
        (worker, index) -> {
          int y = index % slabs * rows;
          int z = index / slabs;
          Volume slab =
              read(
                  reader,
                  new Box(
                          box.min(0),
                          box.min(1) + y,
                          box.min(2) + z * cell[2],
                          box.size(0),
                          rows,
                          cell[2])
                      .within(box));
          int first = z * means.size(1) + y / cell[1];
          for (int row = 0; row < count(slab.size(1), cell[1]); row++) {
            row(slab, row * cell[1], cell, means, (first + row) * means.size(0));
          }
        });
    return means;
  }

  /** A reader serves one thread at a time. */
  public static Volume read(Function<Box, Volume> reader, Box box) {
    synchronized (reader) {
      return reader.apply(box);
    }
  }

  /** The cells along a length, the last of which may be short. */
  public static int count(int length, int side) {
    return (length + side - 1) / side;
  }

  private static void row(Volume slab, int top, int[] cell, Volume means, int start) {
    float[] values = slab.values();
    int width = slab.size(0);
    float[] sums = new float[width];
    float[] counts = new float[width];
    for (int z = 0; z < slab.size(2); z++) {
      for (int y = top; y < Math.min(slab.size(1), top + cell[1]); y++) {
        for (int x = 0, at = (z * slab.size(1) + y) * width; x < width; x++, at++) {
          if (!Float.isNaN(values[at])) {
            sums[x] += values[at];
            counts[x]++;
          }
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
