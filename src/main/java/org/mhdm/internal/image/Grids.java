package org.mhdm.internal.image;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.RandomAccessible;
import net.imglib2.img.cell.CellGrid;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.Views;

/** Small operations on planes and volumes. A kernel's centre is at index size / 2. */
public final class Grids {
  /** A value at whole offsets from a kernel's centre. */
  public interface Shape {
    double at(int x, int y, int z);
  }

  private Grids() {}

  /** The shape on a grid of this size, scaled to unit sum. */
  public static Volume kernel(int[] size, Shape shape) {
    Volume kernel = new Volume(size);
    int i = 0;
    for (int z = 0; z < kernel.length(2); z++) {
      for (int y = 0; y < kernel.length(1); y++) {
        for (int x = 0; x < kernel.length(0); x++) {
          kernel.values()[i++] =
              (float)
                  shape.at(
                      x - kernel.length(0) / 2, y - kernel.length(1) / 2, z - kernel.length(2) / 2);
        }
      }
    }
    return normalise(kernel);
  }

  public static DoubleStream stream(Volume volume) {
    float[] values = volume.values();
    return IntStream.range(0, values.length).mapToDouble(i -> values[i]);
  }

  /**
   * Returns the finite values of about so many evenly spaced voxels, or of all, in rising order.
   */
  public static DoubleStream sortedSubset(Volume volume, int count) {
    float[] values = volume.values();
    int stride = values.length / count | 1;
    return IntStream.range(0, values.length / stride)
        .mapToDouble(i -> values[i * stride])
        .filter(Double::isFinite)
        .sorted();
  }

  /** A flat index's coordinate along an axis. */
  public static int position(Volume volume, int index, int axis) {
    return index / stride(volume, axis) % volume.length(axis);
  }

  /** How far apart neighbours along an axis lie in the array. */
  public static int stride(Volume volume, int axis) {
    return axis == 0 ? 1 : volume.length(axis - 1) * stride(volume, axis - 1);
  }

  /** The pixels that touch one, at a corner too, along the first so many axes. */
  public static int[] neighbours(Volume volume, int index, int axes) {
    return IntStream.range(0, axes == 2 ? 9 : 27)
        .map(
            code -> {
              int[] moves = {code % 3 - 1, code / 3 % 3 - 1, axes == 2 ? 0 : code / 9 - 1};
              int next = 0;
              for (int axis = 2; axis >= 0; axis--) {
                int at = position(volume, index, axis) + moves[axis];
                if (at < 0 || at >= volume.length(axis)) {
                  return index;
                }
                next = next * volume.length(axis) + at;
              }
              return next;
            })
        .filter(next -> next != index)
        .toArray();
  }

  /** The interval of a size that begins at a corner. Both have three elements. */
  public static Interval interval(int[] min, int[] size) {
    return Intervals.createMinSize(min[0], min[1], min[2], size[0], size[1], size[2]);
  }

  /** One slice of an interval, counted from its first. */
  public static Interval slice(Interval interval, int z) {
    return slices(interval, interval.min(2) + z, 1);
  }

  /** An interval's part of the plane, in so many slices from one on. */
  public static Interval slices(Interval interval, long first, long depth) {
    return Intervals.createMinSize(
        interval.min(0),
        interval.min(1),
        first,
        interval.dimension(0),
        interval.dimension(1),
        depth);
  }

  /** An interval cut into cells of these sides from its corner on, with x running fastest. */
  public static List<Interval> cells(Interval interval, int... sides) {
    CellGrid grid = new CellGrid(Intervals.dimensionsAsLongArray(interval), sides);
    List<Interval> cells = new ArrayList<>();
    long[] min = new long[3];
    int[] size = new int[3];
    for (long i = 0; i < Intervals.numElements(grid.getGridDimensions()); i++) {
      grid.getCellDimensions(i, min, size);
      Arrays.setAll(min, axis -> min[axis] + interval.min(axis));
      cells.add(Intervals.createMinSize(min[0], min[1], min[2], size[0], size[1], size[2]));
    }
    return cells;
  }

  /** An interval's middle, of at most this size. */
  public static Interval middle(Interval interval, long... most) {
    long[] size = new long[3];
    long[] min = new long[3];
    Arrays.setAll(size, axis -> Math.min(most[axis], interval.dimension(axis)));
    Arrays.setAll(min, axis -> interval.min(axis) + (interval.dimension(axis) - size[axis]) / 2);
    return FinalInterval.createMinSize(min, size);
  }

  /** An interval, seen from the corner of another. */
  public static Interval relative(Interval inner, Interval outer) {
    return Intervals.translateInverse(inner, Intervals.minAsLongArray(outer));
  }

  /** A copy, rolled so that the first pixel is the centre. */
  public static Volume unwrap(Volume volume) {
    int[] corner = {-volume.length(0) / 2, -volume.length(1) / 2, -volume.length(2) / 2};
    return part(Views.extendPeriodic(volume), corner, volume.shape());
  }

  /** A copy, mirrored in the slice at index size / 2. */
  public static Volume reversedAlongZ(Volume volume) {
    Volume reversed = new Volume(volume.shape());
    int last = volume.length(2) / 2 * 2;
    for (int z = 1 - volume.length(2) % 2; z < volume.length(2); z++) {
      reversed.paste(slice(volume, last - z), volume.crop(slice(volume, z)));
    }
    return reversed;
  }

  /** Of the values that are finite; 0 if there are none. */
  public static double mean(Volume volume) {
    return meanPower(volume.values(), 0, false);
  }

  /** The same. */
  public static double variance(Volume volume) {
    return meanPower(volume.values(), mean(volume), true);
  }

  private static double meanPower(float[] values, double origin, boolean squared) {
    double sum = 0;
    int count = 0;
    for (float value : values) {
      if (Float.isFinite(value)) {
        sum += (value - origin) * (squared ? value - origin : 1);
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  /**
   * Returns how much of an image's light lies in a few spots: its standard deviation over its mean.
   * That is near 0 for an even field, 1 where even objects cover half of it, and 3 for a tenth.
   *
   * @param background the pixel value where there is no light
   */
  public static double sparseness(Volume image, double background) {
    double light = mean(image) - background;
    return light > 0 ? Math.sqrt(variance(image)) / light : Double.POSITIVE_INFINITY;
  }

  public static double sum(Volume volume) {
    return sum(volume.values(), 0, volume.values().length);
  }

  /** Of a range. */
  public static double sum(float[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += values[i];
    }
    return sum;
  }

  /** Scales to unit sum, in place. */
  public static Volume normalise(Volume kernel) {
    return rescale(kernel, 1 / sum(kernel), 0);
  }

  /** Replaces each value v by gain v + offset. */
  public static Volume rescale(Volume volume, double gain, double offset) {
    float[] values = volume.values();
    float times = (float) gain;
    float plus = (float) offset;
    for (int i = 0; i < values.length; i++) {
      values[i] = times * values[i] + plus;
    }
    return volume;
  }

  /** The index of the largest value. */
  public static int brightest(Volume volume) {
    float[] values = volume.values();
    int best = 0;
    float most = Float.NEGATIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      if (values[i] > most) {
        most = values[i];
        best = i;
      }
    }
    return best;
  }

  /** A copy, cropped or padded with zeros about its centre. */
  public static Volume resize(Volume volume, int... size) {
    return window(volume, corner(volume, size), size);
  }

  /** Where a smaller kernel lies in a larger one with the same centre. */
  public static Interval centred(Volume smaller, Volume larger) {
    return interval(corner(larger, smaller.shape()), Intervals.dimensionsAsIntArray(smaller));
  }

  /** A copy of the region that starts at a corner, with zeros where it leaves the volume. */
  public static Volume window(Volume volume, int[] corner, int[] size) {
    Interval wanted = interval(corner, new int[] {size[0], size[1], size.length > 2 ? size[2] : 1});
    Interval shared = Intervals.intersect(volume, wanted);
    if (Intervals.equals(shared, wanted)) {
      return new Volume(volume.crop(wanted).values(), size);
    }
    Volume copy = new Volume(size);
    if (!Intervals.isEmpty(shared)) {
      copy.paste(relative(shared, wanted), volume.crop(shared));
    }
    return copy;
  }

  /** A larger copy with the same centre, filled by mirroring at the borders. */
  public static Volume mirror(Volume volume, int... size) {
    return part(Views.extendMirrorDouble(volume), corner(volume, size), size);
  }

  private static int[] corner(Volume volume, int[] size) {
    int[] corner = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      corner[axis] = volume.length(axis) / 2 - (axis < size.length ? size[axis] / 2 : 0);
    }
    return corner;
  }

  private static Volume part(RandomAccessible<FloatType> extended, int[] corner, int[] shape) {
    int[] size = {shape[0], shape[1], shape.length > 2 ? shape[2] : 1};
    return new Volume(Volume.copyOf(extended, interval(corner, size)).values(), shape);
  }
}
