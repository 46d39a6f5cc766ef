package org.mhdm.internal.auto;

import java.util.Arrays;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** A coarse grid over a block, for local means. A field on it is a flat array, x fastest. */
final class Cells {
  /** Adds what one row of pixels contributes to sums by column. */
  interface RowTerms {
    /** The row is a copy, which may be overwritten. */
    void add(int worker, int y, int z, float[] row, float[][] columnSums);
  }

  private final Volume block;
  private final int[] side;
  private final int[] count = new int[3];

  /** Cells with these three sides in pixels; those at the far borders may be smaller. */
  Cells(Volume block, int[] side) {
    this.block = block;
    this.side = side.clone();
    Arrays.setAll(count, axis -> (block.size(axis) + side[axis] - 1) / side[axis]);
  }

  float[] means(Task task) {
    float[] means = sums(1, (worker, y, z, row, sums) -> addMultiple(row, 1, sums[0]), task)[0];
    float[] pixels = pixels();
    for (int i = 0; i < means.length; i++) {
      means[i] /= pixels[i];
    }
    return means;
  }

  /** The number of pixels in each cell. */
  float[] pixels() {
    float[] pixels = new float[Volume.count(count)];
    int at = 0;
    for (int z = 0; z < count[2]; z++) {
      for (int y = 0; y < count[1]; y++) {
        for (int x = 0; x < count[0]; x++) {
          pixels[at++] = (float) extent(0, x) * extent(1, y) * extent(2, z);
        }
      }
    }
    return pixels;
  }

  /** Sums several quantities over each cell in one pass. */
  float[][] sums(int quantities, RowTerms terms, Task task) {
    int width = block.size(0);
    float[][] fields = new float[quantities][Volume.count(count)];
    task.forEach(
        count[1] * count[2],
        (worker, line) -> {
          float[][] columns = new float[quantities][width];
          float[] row = new float[width];
          int cellY = line % count[1];
          int cellZ = line / count[1];
          for (int k = 0; k < extent(2, cellZ) * extent(1, cellY); k++) {
            int y = cellY * side[1] + k % extent(1, cellY);
            int z = cellZ * side[2] + k / extent(1, cellY);
            System.arraycopy(block.values(), (z * block.size(1) + y) * width, row, 0, width);
            terms.add(worker, y, z, row, columns);
          }
          for (int q = 0; q < quantities; q++) {
            gather(columns[q], fields[q], line * count[0]);
          }
        });
    return fields;
  }

  /** The field with each cell giving this share to each neighbour, axis by axis. Keeps the sum. */
  float[] smooth(float[] field, float share) {
    return combine(field, (before, own, after) -> own + share * (before + after - 2 * own));
  }

  /** The least value among each cell and the cells that touch it. */
  float[] erode(float[] field) {
    return combine(field, (before, own, after) -> Math.min(own, Math.min(before, after)));
  }

  /** Reads a field at the pixels, linearly between the cells' centres. For one thread. */
  final class Reader {
    /** Lines of cells kept at full width: eight along y, as a band needs, for two along z. */
    private static final int KEPT = 16;

    private final float[] field;
    private final float[][] widened = new float[KEPT][];
    private final int[] lines = new int[KEPT];

    Reader(float[] field) {
      this.field = field;
      Arrays.fill(lines, -1);
    }

    void row(int y, int z, float[] row) {
      Arrays.fill(row, 0);
      for (int corner = 0; corner < (count[2] > 1 ? 4 : 2); corner++) {
        float weight = share(1, y, corner & 1) * (count[2] > 1 ? share(2, z, corner >> 1) : 1);
        addMultiple(line(nearCell(1, y, corner & 1), nearCell(2, z, corner >> 1)), weight, row);
      }
    }

    private float[] line(int cellY, int cellZ) {
      int slot = (2 * cellY + cellZ % 2) % KEPT;
      int line = cellZ * count[1] + cellY;
      if (widened[slot] == null) {
        widened[slot] = new float[block.size(0)];
      }
      if (lines[slot] != line) {
        lines[slot] = line;
        widen(line * count[0], widened[slot]);
      }
      return widened[slot];
    }

    private void widen(int start, float[] row) {
      int x = Math.min(row.length, side[0] / 2);
      Arrays.fill(row, 0, x, field[start]);
      for (int cell = 0; x < row.length; cell++) {
        float here = field[start + cell];
        float step = (field[start + Math.min(cell + 1, count[0] - 1)] - here) / side[0];
        float value = here + (side[0] % 2 == 0 ? step / 2 : 0);
        for (int end = Math.min(row.length, x + side[0]); x < end; x++, value += step) {
          row[x] = value;
        }
      }
    }
  }

  private int nearCell(int axis, int pixel, int upper) {
    int cell = (int) Math.floor(position(axis, pixel)) + upper;
    return Math.max(0, Math.min(count[axis] - 1, cell));
  }

  private float share(int axis, int pixel, int upper) {
    double beyond = position(axis, pixel) - Math.floor(position(axis, pixel));
    return (float) (upper == 1 ? beyond : 1 - beyond);
  }

  private double position(int axis, int pixel) {
    return (pixel + 0.5) / side[axis] - 0.5;
  }

  private int extent(int axis, int cell) {
    return Math.min(side[axis], block.size(axis) - cell * side[axis]);
  }

  private void gather(float[] columns, float[] field, int start) {
    for (int cell = 0, x = 0; cell < count[0]; cell++) {
      float sum = 0;
      for (int end = x + extent(0, cell); x < end; x++) {
        sum += columns[x];
      }
      field[start + cell] = sum;
    }
  }

  private interface Neighbours {
    float combine(float before, float own, float after);
  }

  private float[] combine(float[] field, Neighbours rule) {
    float[] from = field;
    int stride = 1;
    for (int length : count) {
      float[] to = new float[from.length];
      for (int line = 0; line < to.length; line += stride * length) {
        for (int i = 0; i < length; i++) {
          int back = i > 0 ? stride : 0;
          int forth = i < length - 1 ? stride : 0;
          for (int at = line + i * stride, end = at + stride; at < end; at++) {
            to[at] = rule.combine(from[at - back], from[at], from[at + forth]);
          }
        }
      }
      from = to;
      stride *= length;
    }
    return from;
  }

  /** Adds a multiple of one row to another. */
  static void addMultiple(float[] row, float factor, float[] sum) {
    for (int i = 0; i < row.length; i++) {
      sum[i] += factor * row[i];
    }
  }
}
