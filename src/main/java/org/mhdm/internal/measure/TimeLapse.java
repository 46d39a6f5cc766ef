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
 * Tells a time-lapse, or one repeated plane, from a z-stack. In a z-stack, objects come into focus
 * and leave it, so the fine detail lies in different places in distant slices. In a time-lapse it
 * stays in about the same places, even if the specimen drifts or fades.
 */
public final class TimeLapse {

  /**
   * The largest {@link #change} of a time-lapse, however many slices it has. Unrelated slices
   * change by 1. Simulated and real z-stacks change by at least 0.12 over 6 slices, 0.3 over 12 and
   * 0.57 over 24 or more.
   */
  private static final double MOST_CHANGE = 0.4;

  /**
   * A short z-stack changes little, so the limit on the change is at most this factor times the
   * number of slices to the power {@link #CHANGE_EXPONENT}.
   */
  private static final double CHANGE_OF_ONE_SLICE = 0.0045;

  /** The power of the number of slices with which the limit on the change grows. */
  private static final double CHANGE_EXPONENT = 1.5;

  /** A sample that is narrower or lower than this many pixels is never called a time-lapse. */
  private static final int LEAST_SIDE = 32;

  /** The pairs of slices that are compared at each distance. More cost time. */
  private static final int PAIRS = 4;

  /**
   * The side, in pixels, of the cells whose variance is a slice's coarse contrast. The power of the
   * fine detail is divided by that variance, so that bleaching is no change.
   */
  private static final int COARSE_SIDE = 16;

  /**
   * The largest drift between two slices that is searched for, along x and y, in the cells of 4 x 4
   * pixels of {@link #detail}. The time grows with its square.
   */
  private static final int MOST_DRIFT = 4;

  /**
   * The drift that is searched for is at most the slice's shorter side over this number, so that
   * most of a small slice is still compared.
   */
  private static final int SIDE_OVER_DRIFT = 6;

  private final Volume sample;
  private final Task task;

  private TimeLapse(Volume sample, Task task) {
    this.sample = sample;
    this.task = task;
  }

  /**
   * Returns whether a sample's slices look like the frames of a time-lapse. It is false for fewer
   * than 3 slices.
   *
   * @param sample a volume without NaN pixels
   */
  public static boolean isTimeLapse(Volume sample, Task task) {
    int depth = sample.length(2);
    // Two distances are tested, since a specimen that is periodic along z can repeat at one.
    int far = depth / 2;
    int near = depth / 3;
    if (near == 0 || Math.min(sample.length(0), sample.length(1)) < LEAST_SIDE) {
      return false;
    }
    TimeLapse timeLapse = new TimeLapse(sample, task);
    double most = Math.min(MOST_CHANGE, CHANGE_OF_ONE_SLICE * Math.pow(depth, CHANGE_EXPONENT));
    return timeLapse.change(far) < most && timeLapse.change(near) < most;
  }

  /**
   * Returns how much the map of fine detail changes between slices this far apart: the median, over
   * a few pairs, of the least {@link #relativeDifference} at any small drift.
   */
  private double change(int distance) {
    double[] changes = new double[PAIRS];
    task.forEach(
        PAIRS,
        (worker, pair) -> {
          int z = (sample.length(2) - 1 - distance) * pair / (PAIRS - 1);
          Volume one = detail(z);
          Volume other = detail(z + distance);
          int drift =
              Math.min(MOST_DRIFT, Math.min(one.length(0), one.length(1)) / SIDE_OVER_DRIFT);
          Interval inner = Intervals.expand(one, -drift, -drift, 0);
          changes[pair] = Double.POSITIVE_INFINITY;
          for (int y = 0; y <= 2 * drift; y++) {
            for (int x = 0; x <= 2 * drift; x++) {
              Interval moved =
                  Intervals.createMinSize(x, y, 0, inner.dimension(0), inner.dimension(1), 1);
              changes[pair] =
                  Math.min(changes[pair], relativeDifference(one.crop(inner), other.crop(moved)));
            }
          }
        });
    Arrays.sort(changes);
    return (changes[(PAIRS - 1) / 2] + changes[PAIRS / 2]) / 2;
  }

  /**
   * Returns a map of the power of the fine detail in the middle of a slice, on cells of 4 x 4
   * pixels, divided by the variance of its coarse structure.
   */
  private Volume detail(int z) {
    Volume slice =
        sample.crop(Grids.middle(Grids.slice(sample, z), Sampling.SIDE, Sampling.SIDE, 1));
    // The two halves of the pixels have independent noise, which averages out of their product. In
    // a square it would remain, and make the slices of a hazy stack look alike.
    Volume fine = fine(slice, 0);
    float[] other = fine(slice, 1).values();
    float coarse = (float) variance(binned(slice, COARSE_SIDE).values());
    for (int i = 0; i < other.length; i++) {
      fine.values()[i] *= other[i] / coarse;
    }
    return Filters.smooth(binned(fine, 2), 2, 2, task.serial());
  }

  /**
   * Returns a slice's fine detail on cells of 2 x 2 pixels, computed from only the pixels of one
   * colour (0 or 1) of a chessboard pattern.
   */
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

  /**
   * Returns the variance of two maps' difference over the sum of their variances: 0 for equal maps,
   * 1 for unrelated ones, and NaN if both are constant. Overwrites {@code one}.
   */
  private static double relativeDifference(Volume one, Volume other) {
    double unrelated = variance(one.values()) + variance(other.values());
    one.add(-1, other);
    return variance(one.values()) / unrelated;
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
