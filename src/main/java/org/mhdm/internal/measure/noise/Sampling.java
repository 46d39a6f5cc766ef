package org.mhdm.internal.measure.noise;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/** How much of an image a statistic is measured on. More adds time and no precision. */
public final class Sampling {
  /** Independent values, which give a variance to 1.6%. */
  public static final int VALUES = 8192;

  /** Slices of a stack, for what needs whole planes. */
  public static final int SLICES = 4;

  /** The side of the part of a plane that stands for all of it. */
  public static final int SIDE = 256;

  /** Fewer slices do not show how things change along z. */
  public static final int FEWEST_SLICES = 6;

  /** The pixels along x and y of the bins in which coarse structure is followed. */
  public static final int BIN = 4;

  private Sampling() {}

  /** All indices below a count, or so many of them, spread evenly and out of step with any rows. */
  public static LongStream spread(long count, int most) {
    double golden = (Math.sqrt(5) - 1) / 2;
    return count <= most
        ? LongStream.range(0, count)
        : LongStream.range(0, most).map(i -> (long) (i * golden % 1 * count));
  }

  /** Copies of a few slices, evenly spread. */
  public static List<Volume> slices(Volume stack) {
    int count = Math.min(SLICES, stack.length(2));
    return IntStream.range(0, count)
        .mapToObj(k -> stack.crop(Grids.slice(stack, (2 * k + 1) * stack.length(2) / (2 * count))))
        .collect(Collectors.toList());
  }
}
