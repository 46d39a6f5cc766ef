package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.tiff.TiffFile;

/**
 * Writes a TIFF region by region: an OME-TIFF if its name ends in .ome.tif, and else an ImageJ
 * hyperstack. Values must be whole and in range for an integer type. The file is a TIFF only once
 * its creator has closed it.
 */
public final class TiffWriter implements PixelSink, AutoCloseable {
  /** Values in one call to the system: enough to hide its cost, few enough to stay in cache. */
  private static final int BATCH = 1 << 16;

  /** File locks belong to the whole process, and closing any channel to the file drops them. */
  private static final Object FILE_LOCKS = new Object();

  private final Path path;
  private final ImageInfo info;
  private final TiffLayout layout;
  private final FileChannel file;
  private final boolean creator;
  private ByteBuffer buffer;

  /** Null in a writer that leaves the directories to another. */
  private String notes;

  private TiffWriter(Path path, ImageInfo info, boolean creator) {
    this.path = path;
    this.info = info;
    this.creator = creator;
    layout =
        path.toString().endsWith(ResultFile.OME_TIFF)
            ? new OmeLayout(info)
            : new ImageJLayout(info);
    notes = creator ? info.notes() : null;
    try {
      file = creator ? createFile() : reopenFile();
    } catch (IOException e) {
      throw Failures.writing(path, e);
    }
  }

  /** Starts a file of zeros, in place of any that is there. */
  public static TiffWriter create(Path path, ImageInfo info) {
    return new TiffWriter(path, info, true);
  }

  /**
   * Joins a file that was created with the same info, to write regions of it from any process. The
   * creator must not write meanwhile.
   */
  public static TiffWriter reopen(Path path, ImageInfo info) {
    return new TiffWriter(path, info, false);
  }

  /** Replaces the Info property on closing. Only one open writer of a file may do so. */
  public void setNotes(String notes) {
    this.notes = notes;
  }

  @Override
  public void write(int channel, int frame, Interval interval, Volume pixels) {
    Regions.requireInside(info, channel, frame, interval);
    if (pixels.values().length != Intervals.numElements(interval)) {
      throw new IllegalArgumentException(pixels.values().length + " values for " + interval);
    }
    int rowsInRun = interval.dimension(0) == info.width() ? (int) interval.dimension(1) : 1;
    int run = rowsInRun * (int) interval.dimension(0);
    int from = 0;
    try {
      for (int z = (int) interval.min(2); z < (interval.max(2) + 1); z++) {
        for (int y = (int) interval.min(1);
            y < (interval.max(1) + 1);
            y += rowsInRun, from += run) {
          long position = layout.position(info.plane(channel, z, frame), (int) interval.min(0), y);
          if (layout.isRgb()) {
            writeColour(channel, pixels.values(), from, run, position);
          } else {
            writeRun(pixels.values(), from, run, position);
          }
        }
      }
    } catch (IOException e) {
      throw Failures.writing(path, e);
    }
  }

  @Override
  public void close() {
    synchronized (FILE_LOCKS) {
      try (FileChannel closing = file) {
        if (notes != null && closing.isOpen()) {
          layout.finish(closing, notes);
        } else if (closing.isOpen()) {
          // The process that finishes the file cannot force what another machine has cached.
          closing.force(false);
        }
      } catch (IOException e) {
        throw Failures.writing(path, e);
      }
    }
  }

  private void writeRun(float[] values, int from, int count, long position) throws IOException {
    int size = layout.sampleBytes();
    if (buffer == null) {
      buffer = ByteBuffer.allocate(BATCH * size);
    }
    for (int done = 0; done < count; done += BATCH) {
      int length = Math.min(BATCH, count - done);
      ((Buffer) buffer).clear().limit(length * size);
      if (size == 4) {
        buffer.asFloatBuffer().put(values, from + done, length);
      } else {
        encodeIntegers(values, from + done, length, size, buffer.array());
      }
      TiffFile.drain(file, position + (long) done * size, buffer);
    }
  }

  /** Other writers may be storing the other colours of these pixels, hence the locks. */
  private void writeColour(int colour, float[] values, int from, int count, long position)
      throws IOException {
    for (int done = 0; done < count; done += BATCH) {
      byte[] pixels = new byte[3 * Math.min(BATCH, count - done)];
      long at = position + 3L * done;
      synchronized (FILE_LOCKS) {
        FileLock lock = creator ? null : file.lock(at, pixels.length, false);
        try {
          TiffFile.fill(file, at, ByteBuffer.wrap(pixels));
          for (int i = 0; i < pixels.length / 3; i++) {
            pixels[3 * i + colour] = (byte) (int) values[from + done + i];
          }
          TiffFile.drain(file, at, ByteBuffer.wrap(pixels));
        } finally {
          if (lock != null) {
            lock.release();
          }
        }
      }
    }
  }

  private static void encodeIntegers(float[] values, int from, int count, int size, byte[] bytes) {
    for (int i = 0; i < count; i++) {
      int value = (int) values[from + i];
      bytes[size * i] = (byte) (value >> 8);
      bytes[size * i + size - 1] = (byte) value;
    }
  }

  private FileChannel createFile() throws IOException {
    FileChannel created =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE,
            StandardOpenOption.TRUNCATE_EXISTING,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE);
    try {
      TiffFile.drain(created, layout.pixelsEnd() - 1, ByteBuffer.allocate(1));
      return created;
    } catch (IOException e) {
      created.close();
      throw e;
    }
  }

  private FileChannel reopenFile() throws IOException {
    FileChannel reopened =
        FileChannel.open(path, StandardOpenOption.READ, StandardOpenOption.WRITE);
    if (reopened.size() < layout.pixelsEnd()) {
      reopened.close();
      throw new IOException("it was started for another image");
    }
    return reopened;
  }
}
