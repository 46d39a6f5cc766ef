package org.mhdm.internal.image;

import java.util.Optional;
import net.imglib2.Interval;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;

/** A hyperstack that is read piece by piece, from one thread at a time. */
public interface PixelSource extends AutoCloseable {
  ImageInfo info();

  /**
   * A fresh copy of a region's true values, shaped as by {@link
   * Volume#Volume(net.imglib2.Dimensions)}.
   */
  Volume read(int channel, int frame, Interval interval);

  /** A channel's part of a frame, which is read as far as it is used. */
  default RandomAccessibleInterval<FloatType> lazy(int channel, int frame, Interval bounds) {
    return new LazyVolume(bounds, part -> read(channel, frame, part));
  }

  /** Returns a sentence on the pixels of a channel that its file lacks, if there are any. */
  default Optional<String> gaps(int channel) {
    return Optional.empty();
  }

  /** Copies every channel and frame to a sink of the same sizes. */
  default void copyTo(PixelSink sink) {
    ImageInfo info = info();
    for (int frame = 0; frame < info.frames(); frame++) {
      for (int c = 0; c < info.channels(); c++) {
        sink.write(c, frame, info.interval(), read(c, frame, info.interval()));
      }
    }
  }

  /** Returns a view that threads may share. Closing it does nothing. */
  default PixelSource locked() {
    PixelSource own = this;
    return new PixelSource() {
      @Override
      public ImageInfo info() {
        return own.info();
      }

      @Override
      public synchronized Volume read(int channel, int frame, Interval interval) {
        return own.read(channel, frame, interval);
      }
    };
  }

  @Override
  default void close() {}
}
