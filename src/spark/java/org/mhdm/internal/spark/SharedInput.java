package org.mhdm.internal.spark;

import java.io.Serializable;
import net.imglib2.Interval;
import org.mhdm.internal.batch.Job;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;

/**
 * A job's input on one executor, whose file is open while any task uses it. A plan keeps the source
 * of a frame's first tile and reads from it for the later tiles, so all tasks need the same source.
 */
final class SharedInput implements PixelSource, Serializable {
  private static final long serialVersionUID = 1L;

  private final Job job;
  private transient PixelSource file;
  private transient int users;

  SharedInput(Job job) {
    this.job = job;
  }

  /** Returns this source, which the caller must close once. */
  synchronized PixelSource open() {
    if (users == 0) {
      file = job.open();
    }
    users++;
    return this;
  }

  @Override
  public synchronized ImageInfo info() {
    return file.info();
  }

  @Override
  public synchronized Volume read(int channel, int frame, Interval interval) {
    return file.read(channel, frame, interval);
  }

  @Override
  public synchronized void close() {
    users--;
    if (users == 0) {
      file.close();
    }
  }
}
