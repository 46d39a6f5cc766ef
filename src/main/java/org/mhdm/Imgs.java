package org.mhdm;

import java.util.Arrays;
import java.util.function.BiFunction;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.array.FloatArray;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.integer.ByteType;
import net.imglib2.type.numeric.integer.ShortType;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.integer.UnsignedShortType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.model.MhdmException;

/** Copies ImgLib2 images, with the axes x, y, z, channel and time, to and from the pipeline's. */
final class Imgs {
  private static final int MOST_AXES = 5;

  private Imgs() {}

  static ImageInfo info(RandomAccessibleInterval<? extends RealType<?>> image) {
    if (image.numDimensions() < 2 || image.numDimensions() > MOST_AXES) {
      throw new MhdmException(
          "The image has "
              + image.numDimensions()
              + " axes, but needs 2 to 5: x, y, z, channel, time.");
    }
    int[] size = {1, 1, 1, 1, 1};
    for (int axis = 0; axis < image.numDimensions(); axis++) {
      if (image.dimension(axis) < 1 || image.dimension(axis) > Integer.MAX_VALUE - 8) {
        throw new MhdmException("An axis must have between 1 and 2^31 pixels.");
      }
      size[axis] = (int) image.dimension(axis);
    }
    return new ImageInfo(size[0], size[1], size[2], size[3], size[4])
        .withType(type(Views.flatIterable(image).firstElement()))
        .withAxesGuessed(image.numDimensions() == 3);
  }

  static MemoryImage copy(RandomAccessibleInterval<? extends RealType<?>> image, ImageInfo info) {
    if ((double) info.width() * info.height() * info.slices() > Integer.MAX_VALUE - 8) {
      throw new MhdmException(
          "A plane or volume in memory must have between 1 and 2^31 pixels. Give a target for a larger one.");
    }
    MemoryImage copy = new MemoryImage(info);
    Cursor<? extends RealType<?>> cursor = Views.flatIterable(image).cursor();
    Object storage =
        image instanceof ArrayImg && cursor.copy().next().getClass() == FloatType.class
            ? ((ArrayImg<?, ?>) image).update(null)
            : null;
    for (int i = 0; i < info.channels() * info.frames(); i++) {
      float[] values = copy.volume(i % info.channels(), i / info.channels()).values();
      if (storage instanceof FloatArray) {
        System.arraycopy(
            ((FloatArray) storage).getCurrentStorageArray(),
            i * values.length,
            values,
            0,
            values.length);
      } else {
        for (int at = 0; at < values.length; at++) {
          values[at] = cursor.next().getRealFloat();
        }
      }
    }
    return copy;
  }

  /** An image of at least so many axes, from the volume of each channel and frame. */
  static Img<FloatType> img(
      ImageInfo info, int leastAxes, BiFunction<Integer, Integer, Volume> volumes) {
    long[] size = {info.width(), info.height(), info.slices(), info.channels(), info.frames()};
    int axes = MOST_AXES;
    while (axes > leastAxes && size[axes - 1] == 1) {
      axes--;
    }
    size = Arrays.copyOf(size, axes);
    if (info.channels() * info.frames() == 1) {
      return ArrayImgs.floats(volumes.apply(0, 0).values(), size);
    }
    Img<FloatType> img = PlanarImgs.floats(size);
    Cursor<FloatType> cursor = img.cursor();
    for (int i = 0; i < info.channels() * info.frames(); i++) {
      for (float value : volumes.apply(i % info.channels(), i / info.channels()).values()) {
        cursor.next().set(value);
      }
    }
    return img;
  }

  private static PixelType type(RealType<?> pixel) {
    if (pixel instanceof UnsignedByteType) {
      return PixelType.UINT8;
    }
    if (pixel instanceof UnsignedShortType) {
      return PixelType.UINT16;
    }
    if (pixel instanceof ByteType) {
      return PixelType.INT8;
    }
    return pixel instanceof ShortType ? PixelType.INT16 : PixelType.FLOAT;
  }
}
