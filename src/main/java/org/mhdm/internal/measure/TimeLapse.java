package org.mhdm.internal.measure;

import java.util.Arrays;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.task.Task;

/**
 * Tells a time-lapse, or one repeated plane, from a z-stack. Along z things come into focus and
 * leave it. In a time-lapse they stay as sharp as they were, about where they were, however they
 * drift or fade.
 */
public final class TimeLapse {

  /**
   * The most change, where 1 is that between unrelated slices. Simulated and real stacks change by
   * at least 0.12 over 6 slices, 0.3 over 12 and 0.57 over 24 or more.
   */
  private static final double MOST_CHANGE = 0.4;

  private static final double CHANGE_OF_ONE_SLICE = 0.0045;

  private final Volume sample;
  private final Task task;

  private TimeLapse(Volume sample, Task task) {
    this.sample = sample;
    this.task = task;
  }

  /** Of a sample without missing pixels. */
  public static boolean isShownBy(Volume sample, Task task) {
    int depth = sample.length(2);
    // Two distances, since a specimen can repeat itself at one.
    int far = depth / 2;
    int near = depth / 3;
    if (near == 0 || Math.min(sample.length(0), sample.length(1)) < 2 * SliceLevels.CELL) {
      return false;
    }
    TimeLapse timeLapse = new TimeLapse(sample, task);
    double most = Math.min(MOST_CHANGE, CHANGE_OF_ONE_SLICE * Math.pow(depth, 1.5));
    return timeLapse.change(far) < most && timeLapse.change(near) < most;
  }

  /** The median over some pairs of slices so far apart. A drift by one coarse cell is followed. */
  private double change(int distance) {
    double[] changes = new double[Sampling.SLICES];
    task.forEach(
        Sampling.SLICES,
        (worker, pair) -> {
          int z = (sample.length(2) - 1 - distance) * pair / (Sampling.SLICES - 1);
          Volume one = detail(z);
          Volume other = detail(z + distance);
          int drift = Math.min(SliceLevels.CELL / 4, Math.min(one.length(0), one.length(1)) / 6);
          Interval inner = Intervals.expand(one, -drift, -drift, 0);
          changes[pair] = Double.POSITIVE_INFINITY;
          for (int y = 0; y <= 2 * drift; y++) {
            for (int x = 0; x <= 2 * drift; x++) {
              Interval moved =
                  Intervals.createMinSize(x, y, 0, inner.dimension(0), inner.dimension(1), 1);
              changes[pair] = Math.min(changes[pair], distance(one.crop(inner), other.crop(moved)));
            }
          }
        });
    Arrays.sort(changes);
    return (changes[Sampling.SLICES / 2 - 1] + changes[Sampling.SLICES / 2]) / 2;
  }

  /** The local power of a slice's fine detail, over that of its coarse structure. */
  private Volume detail(int z) {
    Volume slice =
        sample.crop(Grids.middle(Grids.slice(sample, z), Sampling.SIDE, Sampling.SIDE, 1));
    // Photon noise follows the haze, which is alike in all slices, but drops out of this product.
    Volume fine = fine(slice, 0);
    float[] other = fine(slice, 1).values();
    float coarse = (float) variance(binned(slice, SliceLevels.CELL).values());
    for (int i = 0; i < other.length; i++) {
      fine.values()[i] *= other[i] / coarse;
    }
    return Filters.smooth(binned(fine, 2), 2, 2, task.serial());
  }

  /** The detail in the pixels of one colour of a chessboard. */
  private Volume fine(Volume slice, int colour) {
    Volume half = slice.copy();
    int width = slice.length(0);
    for (int i = 0; i < half.values().length; i++) {
      half.values()[i] *= (i % width + i / width + colour) % 2;
    }
    Volume fine = binned(half, 2);
    fine.add(-1, Filters.smooth(fine.copy(), 2, 1, task.serial()));
    return fine;
  }

  private Volume binned(Volume plane, int side) {
    return Bins.means(plane, new int[] {side, side, 1}, task.serial());
  }

  /** NaN where a slice is constant. */
  private static double distance(Volume one, Volume other) {
    double apart = variance(one.values()) + variance(other.values());
    one.add(-1, other);
    return variance(one.values()) / apart;
  }

  private static double variance(float[] values) {
    double sum = 0;
    double squares = 0;
    for (float value : values) {
      double offset = value - values[0];
      sum += offset;
      squares += offset * offset;
    }
    return (squares - sum * sum / values.length) / values.length;
  }
}
