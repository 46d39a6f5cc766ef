package org.mhdm;

import net.imglib2.Cursor;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;

/** An ImgLib2 image that is read, or written, piece by piece. It is never held whole. */
final class ImgSource implements PixelSource, PixelSink {
  private final RandomAccessibleInterval<? extends RealType<?>> image;
  private final ImageInfo info;

  /** The info has the image's pixels, but may call its third axis time. */
  ImgSource(RandomAccessibleInterval<? extends RealType<?>> image, ImageInfo info) {
    this.image = image;
    this.info = info;
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public Volume read(int channel, int frame, Box box) {
    Volume volume = box.newVolume();
    Cursor<? extends RealType<?>> cursor = cursor(channel, frame, box);
    for (int i = 0; i < volume.values().length; i++) {
      volume.values()[i] = cursor.next().getRealFloat();
    }
    return volume;
  }

  /** A whole-number type takes the nearest value that it has. */
  @Override
  public void write(int channel, int frame, Box box, Volume pixels) {
    Cursor<? extends RealType<?>> cursor = cursor(channel, frame, box);
    for (float value : pixels.values()) {
      RealType<?> pixel = cursor.next();
      pixel.setReal(
          pixel instanceof IntegerType
              ? Math.max(pixel.getMinValue(), Math.min(pixel.getMaxValue(), value))
              : value);
    }
  }

  private Cursor<? extends RealType<?>> cursor(int channel, int frame, Box box) {
    int page = image.numDimensions() == 3 ? frame : 0;
    int[] corner = {box.min(0), box.min(1), box.min(2) + page, channel, frame};
    long[] min = new long[image.numDimensions()];
    long[] max = new long[min.length];
    for (int axis = 0; axis < min.length; axis++) {
      min[axis] = image.min(axis) + corner[axis];
      max[axis] = min[axis] + (axis < 3 ? box.size(axis) - 1 : 0);
    }
    return Views.flatIterable(Views.interval(image, min, max)).cursor();
  }
}
