package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** The brightness and the coarse contrast of each slice of a volume, which is read band by band. */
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

  final double[] means;
  final double[] logContrasts;

  /** Each slice's cells, less their mean. A cell that holds only gaps is 0. */
  final float[][] patterns;

  private final double[] squares;

  /** Leaves out NaN and infinite pixels. */
  SliceLevels(RandomAccessibleInterval<FloatType> whole, Task task) {
    int depth = (int) whole.dimension(2);
    means = new double[depth];
    patterns = new float[depth][];
    squares = new double[depth];
    logContrasts = new double[depth];
    task.forEach(
        depth,
        (worker, z) -> {
          patterns[z] = cells(whole, z, task);
          squares[z] = centre(z);
        });
    BitSet unread = new BitSet();
    IntStream.range(0, depth).filter(z -> Double.isNaN(means[z])).forEach(unread::set);
    without(unread);
  }

  /**
   * Makes each of these slices take after its neighbour, first on one side and then on the other.
   */
  SliceLevels without(BitSet slices) {
    BitSet left = (BitSet) slices.clone();
    int depth = means.length;
    for (int i = 1 - depth; i < depth; i++) {
      int z = Math.abs(i);
      int neighbour = Math.abs(i - 1);
      if (left.get(z) && neighbour < depth && !left.get(neighbour)) {
        means[z] = means[neighbour];
        squares[z] = squares[neighbour];
        patterns[z] = patterns[neighbour];
        left.clear(z);
      }
    }
    double empty = CONTRAST_FLOOR * Arrays.stream(squares).max().orElse(0);
    Arrays.setAll(logContrasts, z -> Math.log(squares[z] + empty) / 2);
    return this;
  }

  /** The differences of some order between neighbouring slices' values. */
  static double[] differences(double[] values, int order) {
    if (order == 0) {
      return values;
    }
    double[] steps = new double[Math.max(0, values.length - 1)];
    Arrays.setAll(steps, z -> values[z + 1] - values[z]);
    return differences(steps, order - 1);
  }

  /** The means of a slice's cells; NaN where a cell holds only gaps. */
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

  /** Takes a slice's mean from its cells, and returns their sum of squares. */
  private double centre(int z) {
    float[] cells = patterns[z];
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
