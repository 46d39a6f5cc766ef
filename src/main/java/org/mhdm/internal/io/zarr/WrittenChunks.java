package org.mhdm.internal.io.zarr;

import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Counts the chunks of an OME-Zarr image that were written, in each channel and frame. */
final class WrittenChunks {
  private final Multiscale image;

  /** By the places of the channel and of the frame in the grid of chunks. */
  private final Map<List<Integer>, Long> counts = new HashMap<>();

  /** Looks at each file of the array. */
  WrittenChunks(Multiscale image) throws IOException {
    this.image = image;
    image.array.forEachWritten(
        place ->
            counts.merge(
                Arrays.asList(along(place, Multiscale.CHANNEL), along(place, Multiscale.TIME)),
                1L,
                Long::sum));
  }

  /**
   * Returns the frames before those at the end that were never written. Where there are such, the
   * last written one is left out too if it has fewer chunks than the one before it.
   */
  static int wholeFrames(Multiscale image) throws IOException {
    int planned = image.size(Multiscale.TIME);
    if (planned == 1 || image.array.hasLastChunk()) {
      return planned;
    }
    TreeMap<Integer, Long> byTime = new TreeMap<>();
    new WrittenChunks(image)
        .counts.forEach((key, count) -> byTime.merge(key.get(1), count, Long::sum));
    long length = image.chunk(Multiscale.TIME);
    if (byTime.isEmpty() || (byTime.lastKey() + 1) * length >= planned) {
      return planned;
    }
    int last = byTime.lastKey();
    return (int)
        ((byTime.get(last) < byTime.getOrDefault(last - 1, 0L) ? last : last + 1) * length);
  }

  /** Returns a sentence on the chunks that a channel lacks in its first frames, if it lacks any. */
  Optional<String> gaps(int channel, int frames) {
    int times = chunks(Multiscale.TIME, frames);
    long all = times;
    for (int axis = 0; axis < 3; axis++) {
      all *= chunks(axis, image.size(axis));
    }
    long written =
        IntStream.range(0, times)
            .mapToLong(
                time ->
                    counts.getOrDefault(
                        Arrays.asList(channel / image.chunk(Multiscale.CHANNEL), time), 0L))
            .sum();
    return written >= all
        ? Optional.empty()
        : Optional.of(
            "The file lacks "
                + (all - written)
                + " of the channel's "
                + all
                + " chunks, which were read as "
                + image.array.fill
                + ".");
  }

  private int chunks(int place, int length) {
    return (length - 1) / image.chunk(place) + 1;
  }

  private int along(int[] chunk, int place) {
    return image.axes[place] < 0 ? 0 : chunk[image.axes[place]];
  }
}
