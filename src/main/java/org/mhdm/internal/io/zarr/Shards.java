package org.mhdm.internal.io.zarr;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.TiffFile;

/** Files that each hold a block of chunks, with an index of their places and lengths. */
final class Shards {
  private static final int ENTRY_BYTES = 16;

  /** The chunks of a shard along each axis. */
  private final int[] chunks;

  /** The axes in the order of the index, the slowest first. */
  private final int[] axes;

  private final int indexBytes;
  private final boolean indexFirst;
  private final boolean checked;
  private final ByteOrder order;

  /** The shard that was last looked into, and its index. */
  private int[] held;

  private ByteBuffer index;

  Shards(int[] shard, int[] chunk, int[] axes, Json about) throws IOException {
    this.axes = axes;
    chunks = new int[shard.length];
    double count = 1;
    for (int axis = 0; axis < shard.length; axis++) {
      if (shard[axis] % chunk[axis] != 0) {
        throw new IOException("its shards are not made of whole chunks");
      }
      chunks[axis] = shard[axis] / chunk[axis];
      count *= chunks[axis];
    }
    List<Json> steps = about.get("index_codecs").list();
    String names =
        steps.stream()
            .map(step -> step.get("name").text(step.text()))
            .collect(Collectors.joining(" "));
    if (!names.matches("bytes( crc32c)?")) {
      throw new IOException(
          "its shards' index is packed by \"" + names + "\", which is not supported");
    }
    checked = steps.size() > 1;
    order = Codecs.isBigEndian(steps.get(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    indexBytes =
        ENTRY_BYTES * Numbers.size(count, "chunks in a shard") + (checked ? Integer.BYTES : 0);
    indexFirst = about.get("index_location").text().equals("start");
  }

  /** The place in the grid of shards of the one that holds a chunk. */
  int[] holding(int[] place) {
    return IntStream.range(0, place.length).map(axis -> place[axis] / chunks[axis]).toArray();
  }

  /** Gives the place of each chunk that was written in the shard at this place among the shards. */
  void forEachWritten(FileChannel shard, int[] at, Consumer<int[]> each) throws IOException {
    for (int entry = 0; entry < indexBytes / ENTRY_BYTES; entry++) {
      int[] place = new int[chunks.length];
      for (int axis = 0, rest = entry; axis < chunks.length; rest /= chunks[axis++]) {
        place[axis] =
            (int) Math.min(Integer.MAX_VALUE, (long) at[axis] * chunks[axis] + rest % chunks[axis]);
      }
      if (find(shard, place) != null) {
        each.accept(place);
      }
    }
  }

  /** Where a chunk starts in its shard, and its length; null where it was not written. */
  long[] find(FileChannel shard, int[] place) throws IOException {
    if (!Arrays.equals(held, holding(place))) {
      if (shard.size() < indexBytes) {
        throw new EOFException();
      }
      ByteBuffer bytes = ByteBuffer.allocate(indexBytes);
      TiffFile.fill(shard, indexFirst ? 0 : shard.size() - indexBytes, bytes);
      index =
          ByteBuffer.wrap(checked ? Codecs.withoutChecksum(bytes.array()) : bytes.array())
              .order(order);
      held = holding(place);
    }
    int entry = 0;
    for (int axis : axes) {
      entry = entry * chunks[axis] + place[axis] % chunks[axis];
    }
    long start = index.getLong(ENTRY_BYTES * entry);
    long length = index.getLong(ENTRY_BYTES * entry + Long.BYTES);
    if (start == -1 && length == -1) {
      return null;
    } else if (start < 0 || length < 0 || length > shard.size() - start) {
      throw new EOFException();
    }
    return new long[] {start, length};
  }
}
