package org.mhdm.internal.auto;

import java.util.Arrays;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The level that a block's result is held above. It is the background, which is 0 in working units,
 * and it gives way wherever the block itself is clearly darker than the samples were.
 */
final class Floor {
  /** Standard errors by which a cell may lie below the background before the floor gives way. */
  private static final float TOLERANCE = 3;

  /** How much further the floor drops than the cell: restoring deepens dark features too. */
  private static final float GIVE = 4;

  /** Light is taken back from at most this many noise deviations of a pixel, sparing peaks. */
  private static final float TAXED_NOISE = 4f;

  /** The largest share of that light which is taken; the rest lowers the floor evenly. */
  private static final float MOST_TAX = 0.8f;

  private final Volume block;
  private final Cells cells;
  private final float noise;

  /** One for each worker; none where the floor is 0 throughout. */
  private final Cells.Reader[] levels;

  /** The floor for a block that still holds the observation, whose background has this noise. */
  Floor(Volume block, int[] cell, float noise, Task task) {
    this.block = block;
    this.cells = new Cells(block, cell);
    this.noise = noise;
    float[] means = cells.means(task);
    float[] pixels = cells.pixels();
    boolean givesWay = false;
    for (int i = 0; i < means.length; i++) {
      means[i] = GIVE * Math.min(0, means[i] + TOLERANCE * noise / (float) Math.sqrt(pixels[i]));
      givesWay |= means[i] < 0;
    }
    levels = givesWay ? readers(cells.erode(means), task) : new Cells.Reader[0];
  }

  void row(int worker, int y, int z, float[] row) {
    if (levels.length == 0) {
      Arrays.fill(row, 0);
    } else {
      levels[worker].row(y, z, row);
    }
  }

  /**
   * Lifts the block, which now holds the result, to the floor, and takes the light that this adds
   * from the surroundings, so that local sums stay as they were.
   *
   * @param pull light that the iteration has added already, for each unit still below the floor
   */
  void lift(float pull, Task task) {
    float[][] sums = cells.sums(2, this::addDeficitAndTaxable, task);
    float[][] fields = {sums[0], sums[1], cells.pixels()};
    task.forEach(fields.length, (worker, field) -> fields[field] = gather(fields[field]));
    float[] added = fields[0];
    float[] taxable = fields[1];
    float[] pixels = fields[2];
    float[] rate = new float[added.length];
    float[] rest = new float[added.length];
    for (int i = 0; i < added.length; i++) {
      float owed = (1 + pull) * added[i];
      rate[i] = owed < MOST_TAX * taxable[i] ? owed / taxable[i] : MOST_TAX;
      rest[i] = (owed - rate[i] * taxable[i]) / pixels[i];
    }
    settle(
        readers(cells.smooth(rate, 0.25f), task), readers(cells.smooth(rest, 0.25f), task), task);
  }

  private Cells.Reader[] readers(float[] field, Task task) {
    Cells.Reader[] readers = new Cells.Reader[task.threads()];
    Arrays.setAll(readers, worker -> cells.new Reader(field));
    return readers;
  }

  /** The transpose of smoothing and then interpolating, which is why the sums come out. */
  private float[] gather(float[] field) {
    return cells.smooth(cells.smooth(field, 0.125f), 0.25f);
  }

  private void addDeficitAndTaxable(int worker, int y, int z, float[] row, float[][] sums) {
    float[] deficit = sums[0];
    float[] taxable = sums[1];
    float most = TAXED_NOISE * noise;
    if (levels.length > 0) {
      float[] floor = new float[row.length];
      row(worker, y, z, floor);
      for (int i = 0; i < row.length; i++) {
        row[i] -= floor[i];
      }
    }
    for (int i = 0; i < row.length; i++) {
      deficit[i] += Math.max(-row[i], 0);
    }
    for (int i = 0; i < row.length; i++) {
      taxable[i] += Math.min(Math.max(row[i], 0), most);
    }
  }

  private void settle(Cells.Reader[] rates, Cells.Reader[] rests, Task task) {
    int width = block.size(0);
    int height = block.size(1);
    float[][][] scratch = new float[task.threads()][][];
    task.forEach(
        height * block.size(2),
        (worker, line) -> {
          if (scratch[worker] == null) {
            scratch[worker] = new float[4][width];
          }
          float[][] rows = scratch[worker];
          System.arraycopy(block.values(), line * width, rows[0], 0, width);
          row(worker, line % height, line / height, rows[1]);
          rates[worker].row(line % height, line / height, rows[2]);
          rests[worker].row(line % height, line / height, rows[3]);
          settleRow(rows[0], rows[1], rows[2], rows[3]);
          System.arraycopy(rows[0], 0, block.values(), line * width, width);
        });
  }

  private void settleRow(float[] row, float[] floor, float[] rate, float[] rest) {
    float most = TAXED_NOISE * noise;
    for (int i = 0; i < row.length; i++) {
      float light = Math.max(row[i] - floor[i], 0);
      row[i] = floor[i] + light - rate[i] * Math.min(light, most) - rest[i];
    }
  }
}
