package org.mhdm.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.task.Task;

/**
 * The distribution of brightness in one or more images. It is kept as the sorted means of small
 * cells of voxels, which are far less noisy than single voxels.
 */
final class Levels {

  /**
   * The nominal number of voxels in a cell: 3 x 3 x 3 in a stack, and rounded to 5 x 5 in a plane.
   * Larger cells average the noise better, and miss smaller dark gaps.
   */
  static final int CELL_VOXELS = 27;

  /**
   * The share of the cells that {@link #darkness} takes as the darkest, and as the brightest. A
   * smaller share follows the noise, and a larger one misses small objects.
   */
  private static final double EXTREME = 0.001;

  /**
   * Of larger images, only evenly spread bands of rows with about this many voxels in all are read.
   * More cost time, and give the extreme quantiles more cells.
   */
  private static final int MOST_VOXELS = 8_192_000;

  /**
   * Roughly the number of cells that are kept where there are over twice as many. Thinning them
   * bounds the time for sorting.
   */
  private static final double SORTED_CELLS = 90_000;

  private final float[] sorted;

  /** Measures images in which NaN marks the voxels that were not measured. */
  Levels(List<? extends RandomAccessibleInterval<FloatType>> images, Task task) {
    List<float[]> means = new ArrayList<>();
    for (RandomAccessibleInterval<FloatType> image : images) {
      int axes = image.dimension(2) > 1 ? 3 : 2;
      int side = (int) Math.round(Math.pow(CELL_VOXELS, 1.0 / axes));
      int[] cell = {side, side, axes > 2 ? side : 1};
      int rows = side * (int) Math.sqrt((double) image.dimension(1));
      List<Interval> bands = Grids.cells(image, (int) image.dimension(0), rows, cell[2]);
      bands.removeIf(
          band ->
              isThinnerThanCell(band, image, cell, 1) || isThinnerThanCell(band, image, cell, 2));
      long wanted =
          bands.size() * (long) MOST_VOXELS / Intervals.numElements(image) / images.size();
      long[] chosen = Sampling.spread(bands.size(), (int) wanted + 1).sorted().toArray();
      float[][] own = new float[chosen.length][];
      task.forEach(
          own.length,
          (worker, i) -> {
            Interval band = bands.get((int) chosen[i]);
            own[i] = Bins.wholeMeans(Views.interval(image, band), cell, task.serial()).values();
          });
      means.addAll(Arrays.asList(own));
    }
    float[] all = new float[means.stream().mapToInt(band -> band.length).sum()];
    int count = 0;
    for (float[] band : means) {
      count = appendFinite(band, all, count);
    }
    // The stride is odd so that it does not pick the same columns in rows of even length.
    int stride = (int) (count / SORTED_CELLS) | 1;
    sorted = new float[Bins.count(count, stride)];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = all[i * stride];
    }
    Arrays.sort(sorted);
  }

  /**
   * Copies the finite values into {@code target} from index {@code first} on, and returns the index
   * after the last one.
   */
  private static int appendFinite(float[] values, float[] target, int first) {
    int end = first;
    for (float value : values) {
      if (Float.isFinite(value)) {
        target[end++] = value;
      }
    }
    return end;
  }

  /**
   * Returns how many times further the darkest cells lie from the median than the brightest do.
   * That is near 0 for bright objects on a dark field, and large for dark objects on a bright
   * field.
   */
  double darkness() {
    if (isEmpty()) {
      return 0;
    }
    double field = quantile(0.5);
    return (field - quantile(EXTREME)) / (quantile(1 - EXTREME) - field + Double.MIN_NORMAL);
  }

  /** Returns the cells' means in ascending order. The array is not a copy. */
  float[] sorted() {
    return sorted;
  }

  boolean isEmpty() {
    return sorted.length == 0;
  }

  /** Returns the value below which this share of the cells lie. The share must be below 1. */
  double quantile(double share) {
    return sorted[(int) (share * sorted.length)];
  }

  private static boolean isThinnerThanCell(Interval band, Interval image, int[] cell, int axis) {
    return band.dimension(axis) < Math.min(cell[axis], image.dimension(axis));
  }
}
