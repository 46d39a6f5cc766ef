package org.mhdm.internal.measure.noise;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/**
 * Chooses the parts of an image on which a statistic is measured, where measuring all of it would
 * only cost time.
 */
public final class Sampling {

  /**
   * The number of independent values from which a variance is estimated. So many give it a standard
   * error of 1.6%.
   */
  static final int VALUES = 8192;

  /** The most slices of a stack that {@link #slices} returns. */
  private static final int SLICES = 4;

  /**
   * The side, in pixels, of the central square of a plane on which statistics of its fine detail
   * are measured.
   */
  public static final int SIDE = 256;

  private Sampling() {}

  /**
   * Returns all indices below {@code count} if there are at most {@code most}, and otherwise {@code
   * most} of them, unsorted. They follow the golden ratio, so they are evenly spread and do not
   * line up with an image's rows.
   */
  public static LongStream spread(long count, int most) {
    double golden = (Math.sqrt(5) - 1) / 2;
    return count <= most
        ? LongStream.range(0, count)
        : LongStream.range(0, most).map(i -> (long) (i * golden % 1 * count));
  }

  /** Returns copies of a few evenly spread slices of a stack. */
  public static List<Volume> slices(Volume stack) {
    int count = Math.min(SLICES, stack.length(2));
    return IntStream.range(0, count)
        .mapToObj(k -> stack.crop(Grids.slice(stack, (2 * k + 1) * stack.length(2) / (2 * count))))
        .collect(Collectors.toList());
  }
}
