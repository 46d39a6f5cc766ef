package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The mean brightness and the coarse contrast of each slice of a volume. A slice is reduced to the
 * means of square cells, and its contrast is the root of their summed squared deviations from the
 * slice's mean.
 */
final class SliceLevels {

  /**
   * The side, in pixels, of the square cells whose means give a slice's contrast. Larger cells
   * change less with the focus, and a slice has fewer of them.
   */
  private static final int CELL_SIDE = 16;

  /** Of a larger slice, only bands of rows with about this many pixels in all are read. */
  private static final int MOST_PIXELS = 512_000;

  /**
   * The evenly spread bands in which a large slice is read. More would cover a sparse mosaic
   * better, but each may have to decompress a whole page of the file.
   */
  private static final int BANDS = 4;

  /**
   * The share of the largest slice's squared contrast that is added to every slice's before the
   * logarithm is taken. The contrast of an empty slice is noise, whose logarithm would otherwise
   * jump widely.
   */
  private static final double CONTRAST_FLOOR = 0.01;

  /** For each slice, the mean of its cells. */
  final double[] means;

  /** For each slice, the natural logarithm of its contrast. */
  final double[] logContrasts;

  /**
   * For each slice, its cells' means minus the slice's mean. A cell without a finite pixel is 0.
   */
  final float[][] centredCells;

  /** For each slice, the sum of the squares of its {@link #centredCells}. */
  private final double[] squares;

  /**
   * Measures a volume, leaving out NaN and infinite pixels. A slice that has no others takes a
   * neighbour's values.
   */
  SliceLevels(RandomAccessibleInterval<FloatType> whole, Task task) {
    int depth = (int) whole.dimension(2);
    means = new double[depth];
    centredCells = new float[depth][];
    squares = new double[depth];
    logContrasts = new double[depth];
    task.forEach(
        depth,
        (worker, z) -> {
          centredCells[z] = cells(whole, z, task);
          squares[z] = centre(z);
        });
    BitSet unmeasured = new BitSet();
    IntStream.range(0, depth).filter(z -> Double.isNaN(means[z])).forEach(unmeasured::set);
    replaceByNeighbours(unmeasured);
  }

  /**
   * Overwrites the values of the given slices with those of the next slice that is not among them,
   * or of the previous one at the end of the stack. Returns this object.
   */
  SliceLevels replaceByNeighbours(BitSet slices) {
    BitSet pending = (BitSet) slices.clone();
    int depth = means.length;
    for (int i = 1 - depth; i < depth; i++) {
      int z = Math.abs(i);
      int neighbour = Math.abs(i - 1);
      if (pending.get(z) && neighbour < depth && !pending.get(neighbour)) {
        means[z] = means[neighbour];
        squares[z] = squares[neighbour];
        centredCells[z] = centredCells[neighbour];
        pending.clear(z);
      }
    }
    double floor = CONTRAST_FLOOR * Arrays.stream(squares).max().orElse(0);
    Arrays.setAll(logContrasts, z -> Math.log(squares[z] + floor) / 2);
    return this;
  }

  /**
   * Returns the finite differences of the given order, which are fewer than the values by that
   * order.
   */
  static double[] differences(double[] values, int order) {
    if (order == 0) {
      return values;
    }
    double[] steps = new double[Math.max(0, values.length - 1)];
    Arrays.setAll(steps, z -> values[z + 1] - values[z]);
    return differences(steps, order - 1);
  }

  /** Returns the means of a slice's cells, with NaN for a cell that has no finite pixel. */
  private static float[] cells(RandomAccessibleInterval<FloatType> whole, int z, Task task) {
    int width = (int) whole.dimension(0);
    int across = (width + CELL_SIDE - 1) / CELL_SIDE;
    int down = ((int) whole.dimension(1) + CELL_SIDE - 1) / CELL_SIDE;
    int rows = Math.max(1, Math.min(down, MOST_PIXELS / CELL_SIDE / width));
    int bands = rows < down ? Math.min(BANDS, rows) : 1;
    int height = rows / bands * CELL_SIDE;
    float[] cells = new float[across * (rows / bands) * bands];
    for (int band = 0, at = 0; band < bands; band++) {
      task.checkCancelled();
      int top = Math.max(0, (int) ((band + 0.5) * whole.dimension(1) / bands) - height / 2);
      Volume part =
          Volume.copyOf(
              whole,
              Intervals.createMinSize(
                  0, top, z, width, Math.min(height, whole.dimension(1) - top), 1));
      for (int y = 0; y < height; y += CELL_SIDE) {
        for (int x = 0; x < width; x += CELL_SIDE) {
          cells[at++] = mean(part, x, y);
        }
      }
    }
    return cells;
  }

  private static float mean(Volume part, int left, int top) {
    float[] band = part.values();
    int width = part.length(0);
    double sum = 0;
    int count = 0;
    for (int row = top * width;
        row < Math.min(band.length, (top + CELL_SIDE) * width);
        row += width) {
      for (int at = row + left; at < row + Math.min(width, left + CELL_SIDE); at++) {
        if (Float.isFinite(band[at])) {
          sum += band[at];
          count++;
        }
      }
    }
    return (float) (sum / count);
  }

  /**
   * Stores a slice's mean, subtracts it from the slice's cells, and returns their sum of squares.
   */
  private double centre(int z) {
    float[] cells = centredCells[z];
    int count = 0;
    for (float cell : cells) {
      if (!Float.isNaN(cell)) {
        means[z] += cell;
        count++;
      }
    }
    means[z] /= count;
    double squares = 0;
    for (int i = 0; i < cells.length; i++) {
      cells[i] = Float.isNaN(cells[i]) ? 0 : cells[i] - (float) means[z];
      squares += (double) cells[i] * cells[i];
    }
    return squares;
  }
}
