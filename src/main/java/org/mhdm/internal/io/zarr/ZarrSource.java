package org.mhdm.internal.io.zarr;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.disk.RawSamples;

/** The pixels of an OME-Zarr image, read chunk by chunk. */
final class ZarrSource implements PixelSource {
  private final Path path;
  private final ImageInfo info;
  private final ZarrArray array;
  private final int[] axes;
  private final ChunkCache cache;
  private final Multiscale image;

  /** Null until it is needed. */
  private WrittenChunks written;

  /** The path is the one to name in a failure. */
  ZarrSource(Path path, Multiscale image, ImageInfo info) {
    this.path = path;
    this.info = info;
    this.image = image;
    array = image.array;
    axes = image.axes;
    cache = new ChunkCache(array);
  }

  @Override
  public ImageInfo info() {
    return info;
  }

  @Override
  public Volume read(int channel, int frame, Interval interval) {
    Volume volume = new Volume(interval);
    try {
      long[] first = new long[3];
      Arrays.setAll(first, axis -> interval.min(axis) - interval.min(axis) % info.chunk(axis));
      Interval aligned = new FinalInterval(first, Intervals.maxAsLongArray(interval));
      for (Interval chunk : Grids.cells(aligned, info.chunk(0), info.chunk(1), info.chunk(2))) {
        Interval part = Intervals.intersect(chunk, interval);
        int[] min = Intervals.minAsIntArray(part);
        copy(
            new int[] {min[0], min[1], min[2], channel, frame},
            Grids.relative(part, interval),
            volume);
      }
    } catch (IOException e) {
      throw Failures.reading(path, e);
    }
    return volume;
  }

  @Override
  public Optional<String> gaps(int channel) {
    try {
      written = written == null ? new WrittenChunks(image) : written;
      return written.gaps(channel, info.frames());
    } catch (IOException e) {
      throw Failures.reading(path, e);
    }
  }

  @Override
  public void close() {
    try {
      cache.close();
    } catch (IOException e) {
      throw Failures.reading(path, e);
    }
  }

  /** Fills a part of the volume from the one chunk that holds it, beginning at this corner. */
  private void copy(int[] corner, Interval part, Volume volume) throws IOException {
    int[] place = new int[array.shape.length];
    int[] strides = new int[corner.length];
    int first = 0;
    int span = 1;
    for (int i = 0; i < corner.length; i++) {
      if (axes[i] >= 0) {
        place[axes[i]] = corner[i] / array.chunk[axes[i]];
        strides[i] = array.codecs.strides[axes[i]];
        first += corner[i] % array.chunk[axes[i]] * strides[i];
        span += i < Multiscale.CHANNEL ? ((int) part.dimension(i) - 1) * strides[i] : 0;
      }
    }
    RawSamples samples = array.codecs.samples;
    byte[] bytes = cache.read(place, first * samples.bytes(), (first + span) * samples.bytes());
    for (int z = 0; z < part.dimension(2); z++) {
      for (int y = 0; y < part.dimension(1); y++) {
        int to =
            (((int) part.min(2) + z) * volume.length(1) + (int) part.min(1) + y) * volume.length(0)
                + (int) part.min(0);
        if (bytes == null) {
          Arrays.fill(volume.values(), to, to + (int) part.dimension(0), array.fill);
        } else {
          samples.decode(
              bytes,
              z * strides[2] + y * strides[1],
              strides[0],
              volume.values(),
              to,
              (int) part.dimension(0));
        }
      }
    }
  }
}
