package org.mhdm.internal.image.imglib;

import java.util.ArrayList;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.IntegerType;
import net.imglib2.type.numeric.RealType;
import net.imglib2.view.Views;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;

/** An ImgLib2 image that is read, or written, piece by piece. It is never held whole. */
public final class ImgSource implements PixelSource, PixelSink {
  private final RandomAccessibleInterval<? extends RealType<?>> image;
  private final ImageInfo info;

  /**
   * @param axes of this image, or of one with the same dimensions
   * @param info with as many planes, which keep their order if it calls their axes otherwise
   */
  public ImgSource(
      RandomAccessibleInterval<? extends RealType<?>> image, ImgAxes axes, ImageInfo info) {
    this.image = axes.ordered(image);
    this.info = info;
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public Volume read(int channel, int frame, Interval interval) {
    return Volume.copyOf(slices(image, channel, frame), interval);
  }

  /** A whole-number type takes the nearest value that it has. */
  @Override
  public void write(int channel, int frame, Interval interval, Volume pixels) {
    pixels.visit(
        slices(image, channel, frame),
        interval,
        (pixel, at) ->
            pixel.setReal(
                pixel instanceof IntegerType
                    ? Math.max(
                        pixel.getMinValue(), Math.min(pixel.getMaxValue(), pixels.values()[at]))
                    : pixels.values()[at]));
  }

  private <T> RandomAccessibleInterval<T> slices(
      RandomAccessibleInterval<T> ordered, int channel, int frame) {
    List<RandomAccessibleInterval<T>> slices = new ArrayList<>();
    for (int z = 0; z < info.slices(); z++) {
      long plane = info.plane(channel, z, frame);
      long stack = plane / ordered.dimension(3);
      RandomAccessibleInterval<T> own = Views.hyperSlice(ordered, 4, stack / ordered.dimension(2));
      own = Views.hyperSlice(own, 3, plane % ordered.dimension(3));
      slices.add(Views.hyperSlice(own, 2, stack % ordered.dimension(2)));
    }
    return Views.stack(slices);
  }
}
