package org.mhdm.internal.solve.stack;

import static org.mhdm.internal.solve.stack.SplitPsf.BIN;

import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * From bins to a block's periodic grid, by linear interpolation. The first half of the grid's
 * padding lies after the block, and the second half before it.
 */
final class Enlarging {
  private final Box block;
  private final int[] grid;

  /** The bins that the grid needs. */
  final Box bins;

  Enlarging(Box block, int[] grid) {
    this.block = block;
    this.grid = grid.clone();
    int[] reach = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      reach[axis] = (grid[axis] - block.size(axis) + 1) / 2 + (axis < 2 ? BIN : 0);
    }
    bins = Haze.binned(block.grown(reach));
  }

  /** Adds a multiple of a field on those bins to a volume that starts where the grid does. */
  Volume add(Volume field, float factor, Volume sums, Task task) {
    int width = sums.size(0);
    int[] lefts = new int[width];
    float[] rights = new float[width];
    for (int x = 0; x < width; x++) {
      lefts[x] = (int) position(0, x);
      rights[x] = position(0, x) - lefts[x];
    }
    float[] values = field.values();
    task.forEach(
        sums.size(2),
        (worker, z) -> {
          float[] row = new float[field.size(0)];
          for (int y = 0; y < sums.size(1); y++) {
            float down = position(1, y);
            int from = ((voxel(2, z) - bins.min(2)) * field.size(1) + (int) down) * row.length;
            float lower = down - (int) down;
            for (int i = 0; i < row.length; i++) {
              row[i] =
                  factor * ((1 - lower) * values[from + i] + lower * values[from + row.length + i]);
            }
            for (int x = 0, at = (z * sums.size(1) + y) * width; x < width; x++, at++) {
              sums.values()[at] += row[lefts[x]] + rights[x] * (row[lefts[x] + 1] - row[lefts[x]]);
            }
          }
        });
    return sums;
  }

  /** A volume of the block's size in which each voxel has its bin's value, which keeps the sum. */
  Volume spread(Volume field, int[] size) {
    Volume spread = new Volume(size);
    for (int z = 0, at = 0; z < block.size(2); z++) {
      for (int y = block.min(1); y < block.end(1); y++) {
        int row = (block.min(2) + z - bins.min(2)) * field.size(1) + y / BIN - bins.min(1);
        for (int x = block.min(0); x < block.end(0); x++, at++) {
          spread.values()[at] = field.values()[row * field.size(0) + x / BIN - bins.min(0)];
        }
      }
    }
    return spread;
  }

  /** Where an index of the grid lies among the bins. */
  private float position(int axis, int index) {
    return (voxel(axis, index) - BIN * bins.min(axis) + 0.5f) / BIN - 0.5f;
  }

  private int voxel(int axis, int index) {
    boolean before = 2 * index >= grid[axis] + block.size(axis);
    return block.min(axis) + (before ? index - grid[axis] : index);
  }
}
