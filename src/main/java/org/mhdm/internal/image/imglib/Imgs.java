package org.mhdm.internal.image.imglib;

import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.planar.PlanarImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.model.MhdmException;

/** Copies ImgLib2 images, with the axes x, y, z, channel and time, to and from the pipeline's. */
public final class Imgs {
  private static final int MOST_AXES = 5;

  private Imgs() {}

  /** A copy, with the voxel size that the operator gives it. */
  public static MemoryImage copy(
      RandomAccessibleInterval<? extends RealType<?>> image, UnaryOperator<ImageInfo> calibration) {
    ImgAxes axes = new ImgAxes(image);
    ImageInfo info = calibration.apply(axes.info());
    if ((double) info.width() * info.height() * info.slices() > Integer.MAX_VALUE - 8) {
      throw new MhdmException(
          "A plane or volume in memory must have between 1 and 2^31 pixels. Give a target for a larger one.");
    }
    MemoryImage copy = new MemoryImage(info);
    new ImgSource(image, axes, info).copyTo(copy);
    return copy;
  }

  /** An image of at least so many axes, from the volume of each channel and frame. */
  public static Img<FloatType> img(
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
}
