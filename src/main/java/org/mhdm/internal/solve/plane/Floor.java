package org.mhdm.internal.solve.plane;

import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.CellField;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The level that a plane's result is held above. It is the background, which is 0 in working units,
 * and it gives way wherever the block itself is clearly darker than the samples were.
 */
final class Floor {
  /** Standard errors by which a cell may lie below the background before the floor gives way. */
  private static final float TOLERANCE = 3;

  /** How much further the floor drops than the cell: restoring deepens dark features too. */
  private static final float GIVE = 4;

  private final CellField level;

  /** The floor for a block that still holds the observation, whose background has this noise. */
  Floor(Volume block, int[] cell, float noise, Task task) {
    Volume cells = Bins.means(block.box(), block::crop, cell, task);
    float[] means = cells.values();
    for (int i = 0; i < means.length; i++) {
      int width = Math.min(cell[0], block.size(0) - i % cells.size(0) * cell[0]);
      int height = Math.min(cell[1], block.size(1) - i / cells.size(0) * cell[1]);
      means[i] =
          GIVE * Math.min(0, means[i] + TOLERANCE * noise / (float) Math.sqrt(width * height));
    }
    level = new CellField(Filters.erode(cells, 2, 1, task), 0, cell, block.size(0));
  }

  void row(int y, float[] row) {
    level.row(y, row);
  }
}
