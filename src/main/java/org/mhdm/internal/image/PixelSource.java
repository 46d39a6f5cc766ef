package org.mhdm.internal.image;

/** A hyperstack that is read piece by piece, from one thread at a time. */
public interface PixelSource extends AutoCloseable {
  ImageInfo info();

  /** A fresh copy of a region's true values, shaped as by {@link Box#newVolume}. */
  Volume read(int channel, int frame, Box box);

  /** Copies every channel and frame to a sink of the same sizes. */
  default void copyTo(PixelSink sink) {
    ImageInfo info = info();
    for (int frame = 0; frame < info.frames(); frame++) {
      for (int c = 0; c < info.channels(); c++) {
        sink.write(c, frame, info.box(), read(c, frame, info.box()));
      }
    }
  }

  @Override
  default void close() {}
}
