package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.task.Task;

/** The brightness and the coarse contrast of each slice of a volume, which is read band by band. */
final class SliceLevels {
  /** The side of the cells whose contrast is followed: larger ones change less with the focus. */
  static final int CELL = 16;

  /** The correlation from which two series of these levels show the same thing. */
  static final double ALIKE = 0.75;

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
    // The contrast of an empty slice is noise, whose logarithm would jump wildly.
    double empty = 0.01 * Arrays.stream(squares).max().orElse(0);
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
    int across = (width + CELL - 1) / CELL;
    int down = ((int) whole.dimension(1) + CELL - 1) / CELL;
    // Of a large slice a few bands are read, since each may decompress a whole page.
    int rows = Math.max(1, Math.min(down, Levels.mostVoxels() / CELL / CELL / width));
    int bands = rows < down ? Math.min(Sampling.SLICES, rows) : 1;
    int height = rows / bands * CELL;
    float[] cells = new float[across * (rows / bands) * bands];
    for (int band = 0, at = 0; band < bands; band++) {
      task.checkCancelled();
      int top = Math.max(0, (int) ((band + 0.5) * whole.dimension(1) / bands) - height / 2);
      Volume part =
          Volume.copyOf(
              whole,
              Intervals.createMinSize(
                  0, top, z, width, Math.min(height, whole.dimension(1) - top), 1));
      for (int y = 0; y < height; y += CELL) {
        for (int x = 0; x < width; x += CELL) {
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
    for (int row = top * width; row < Math.min(band.length, (top + CELL) * width); row += width) {
      for (int at = row + left; at < row + Math.min(width, left + CELL); at++) {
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
