package org.mhdm.internal.image;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import net.imglib2.AbstractInterval;
import net.imglib2.Dimensions;
import net.imglib2.Interval;
import net.imglib2.RandomAccess;
import net.imglib2.RandomAccessible;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import net.imglib2.view.IntervalView;

/**
 * One channel's pixels in memory: an ImgLib2 image of three dimensions, over an array that inner
 * loops use directly. In it x runs fastest, then y, then z. Only the code that made a volume writes
 * to it.
 */
@SuppressWarnings("serial") // it is written as a Stored, since its superclass is not serialisable
public final class Volume extends AbstractInterval
    implements RandomAccessibleInterval<FloatType>, Serializable {
  private final int[] shape;
  private final float[] values;

  /** Zeros. */
  public Volume(int... shape) {
    this(new float[count(shape)], shape);
  }

  /** Zeros of an interval's size: a plane where it is one slice deep. */
  public Volume(Dimensions size) {
    this(Arrays.copyOf(Intervals.dimensionsAsIntArray(size), size.dimension(2) == 1 ? 2 : 3));
  }

  /** Wraps the array without copying it. */
  public Volume(float[] values, int... shape) {
    super(IntStream.range(0, 3).mapToLong(axis -> axis < shape.length ? shape[axis] : 1).toArray());
    if (values.length != count(shape)) {
      throw new IllegalArgumentException(values.length + " values for " + Arrays.toString(shape));
    }
    this.shape = shape.clone();
    this.values = values;
  }

  /**
   * A copy of a part of any image of three dimensions. Volumes and lazy volumes are copied a row at
   * a time, which ImgLib2 cannot do in the version that Fiji 2.9 has.
   */
  public static Volume copyOf(RandomAccessible<? extends RealType<?>> image, Interval part) {
    if (image instanceof IntervalView) {
      return copyOf(((IntervalView<? extends RealType<?>>) image).getSource(), part);
    } else if (image instanceof LazyVolume) {
      return ((LazyVolume) image).load(part);
    } else if (image instanceof Volume) {
      return ((Volume) image).crop(part);
    }
    Volume copy = new Volume(part);
    copy.visit(image, part, (pixel, at) -> copy.values[at] = pixel.getRealFloat());
    return copy;
  }

  @Override
  public RandomAccess<FloatType> randomAccess() {
    // ArrayImg is not extended, since its constructor differs between versions 5 and 6.
    Img<FloatType> img = ArrayImgs.floats(values, Intervals.dimensionsAsLongArray(this));
    return img.randomAccess();
  }

  @Override
  public RandomAccess<FloatType> randomAccess(Interval interval) {
    return randomAccess();
  }

  @Override
  public FloatType getType() {
    return new FloatType();
  }

  @Override
  public long size() {
    return values.length;
  }

  /** The number of elements in an array of this shape. */
  public static int count(int... shape) {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  /** The lengths of a plane's two axes, or of a stack's three. */
  public int[] shape() {
    return shape.clone();
  }

  /** The dimension along an axis, which an array keeps within an int. */
  public int length(int axis) {
    return axis < shape.length ? shape[axis] : 1;
  }

  /** 2 for a plane, and 3 for a stack, even of one slice. */
  public int axes() {
    return shape.length;
  }

  /** Returns whether there is more than one slice. */
  public boolean isStack() {
    return length(2) > 1;
  }

  /** The array itself. */
  public float[] values() {
    return values;
  }

  public Volume copy() {
    return new Volume(values.clone(), shape);
  }

  /** Adds a multiple of a volume of the same size. */
  public void add(double weight, Volume other) {
    Filters.addMultiple(other.values, (float) weight, values);
  }

  /** A copy of a part. */
  public Volume crop(Interval part) {
    Volume copy = new Volume(part);
    forRows(
        part, (own, other) -> System.arraycopy(values, own, copy.values, other, copy.length(0)));
    return copy;
  }

  /** Overwrites a part with pixels of its size. */
  public void paste(Interval part, Volume pixels) {
    int width = (int) part.dimension(0);
    forRows(part, (own, other) -> System.arraycopy(pixels.values, other, values, own, width));
  }

  /** Gives each pixel in an image's part of this volume's size, with its index in this volume. */
  public void visit(
      RandomAccessible<? extends RealType<?>> image,
      Interval part,
      ObjIntConsumer<RealType<?>> each) {
    RandomAccess<? extends RealType<?>> access = image.randomAccess(part);
    for (int row = 0, at = 0; at < values.length; row++) {
      access.setPosition(
          new long[] {part.min(0), part.min(1) + row % length(1), part.min(2) + row / length(1)});
      each.accept(access.get(), at++);
      for (int x = 1; x < length(0); x++) {
        access.fwd(0);
        each.accept(access.get(), at++);
      }
    }
  }

  private void forRows(Interval part, Rows rows) {
    int other = 0;
    for (long z = part.min(2); z <= part.max(2); z++) {
      for (long y = part.min(1); y <= part.max(1); y++, other += (int) part.dimension(0)) {
        rows.copy((int) ((z * length(1) + y) * length(0) + part.min(0)), other);
      }
    }
  }

  private interface Rows {
    /** Is given where a row begins in this volume, and in one of the part's size. */
    void copy(int own, int other);
  }

  private Object writeReplace() {
    return new Stored(this);
  }

  private static final class Stored implements Serializable {
    private static final long serialVersionUID = 1L;
    private final int[] shape;
    private final float[] values;

    Stored(Volume volume) {
      shape = volume.shape;
      values = volume.values;
    }

    private Object readResolve() {
      return new Volume(values, shape);
    }
  }
}
