package org.mhdm.internal.image;

/** A hyperstack that is read piece by piece, from one thread at a time. */
public interface PixelSource extends AutoCloseable {
  ImageInfo info();

  /** A fresh copy of a region's true values, shaped as by {@link Box#newVolume}. */
  Volume read(int channel, int frame, Box box);

  @Override
  default void close() {}
}
