package org.mhdm.internal.image;

import net.imglib2.Interval;

/** A hyperstack that is written piece by piece, in any order, from one thread at a time. */
public interface PixelSink {
  /** Stores a region. The sink may keep the volume, so the caller must not change it afterwards. */
  void write(int channel, int frame, Interval interval, Volume pixels);

  /** Returns a view that threads may share, since it writes while it holds a lock. */
  default PixelSink lockedBy(Object lock) {
    return (channel, frame, interval, pixels) -> {
      synchronized (lock) {
        write(channel, frame, interval, pixels);
      }
    };
  }
}
