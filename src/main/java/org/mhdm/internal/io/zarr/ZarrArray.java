package org.mhdm.internal.io.zarr;

import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.disk.RawSamples;
import org.mhdm.internal.io.tiff.TiffFile;

/** An array of Zarr's version 2 or 3: its grid of chunks, and the file or shard that holds each. */
final class ZarrArray {
  private static final int MOST_AXES = 16;

  /** An array of up to so many bytes may be all missing chunks but one. */
  private static final double SMALL = 256e6;

  /** Beyond that, no honest array is smaller than its pixels by more than this factor. */
  private static final double BEST_RATIO = 32768;

  final int[] shape;

  /** The part that is unpacked at once. */
  final int[] chunk;

  final Codecs codecs;

  /** The value of a chunk that was not written. */
  final float fill;

  private final Path folder;
  private final String prefix;
  private final String separator;

  /** The name of a chunk or shard within the folder. */
  private final Pattern key;

  /** Null where each chunk is a file. */
  private final Shards shards;

  ZarrArray(Path folder) throws IOException {
    this.folder = folder;
    Json third = Json.read(folder.resolve("zarr.json"));
    Json about = third.exists() ? third : Json.read(folder.resolve(".zarray"));
    shape = about.get("shape").sizes("pixels along an axis");
    if (shape.length < 2 || shape.length > MOST_AXES) {
      throw new IOException(
          "it is incomplete: its level "
              + folder.getFileName()
              + " is missing, or no array of pixels");
    }
    if (third.exists()) {
      Json keys = about.get("chunk_key_encoding");
      boolean old = keys.get("name").text(keys.text()).equals("v2");
      separator = keys.get("configuration").get("separator").text(old ? "." : "/");
      prefix = old ? "" : "c" + separator;
      if (!about.get("storage_transformers").list().isEmpty()) {
        throw new IOException("its chunks are stored in a way that is not supported");
      }
      int[] outer = sizes(about.get("chunk_grid").get("configuration").get("chunk_shape"));
      List<Json> steps = about.get("codecs").list();
      int last = steps.size() - 1;
      boolean sharded =
          last >= 0
              && steps.get(last).get("name").text().equals("sharding_indexed")
              && steps.subList(0, last).stream().allMatch(Codecs::isTranspose);
      chunk = outer.clone();
      if (sharded) {
        // After a transpose, a shard's chunks and its index have the axes in their new order.
        Json inner = steps.remove(last).get("configuration");
        int[] order = Codecs.order(steps, shape.length);
        int[] transposed = sizes(inner.get("chunk_shape"));
        IntStream.range(0, order.length).forEach(axis -> chunk[order[axis]] = transposed[axis]);
        shards = new Shards(outer, chunk, order, inner);
        steps.addAll(inner.get("codecs").list());
      } else {
        shards = null;
      }
      codecs = Codecs.ofVersion3(about.get("data_type").text(), steps, chunk);
    } else {
      // Early writers made folders of chunks without saying so.
      separator =
          about.get("dimension_separator").text(Files.isDirectory(folder.resolve("0")) ? "/" : ".");
      prefix = "";
      chunk = about.get("chunks").exists() ? sizes(about.get("chunks")) : shape;
      shards = null;
      codecs = Codecs.ofVersion2(about, chunk);
    }
    if (!separator.matches("[./]")) {
      throw new IOException(
          "its chunks' names have the separator \"" + separator + "\", which Zarr has not");
    }
    key =
        Pattern.compile(
            Pattern.quote(prefix)
                + "\\d{1,9}(["
                + separator
                + "]\\d{1,9}){"
                + (shape.length - 1)
                + "}");
    fill = fill(about.get("fill_value"));
    requirePixels();
  }

  /** The samples of the chunk at this place in the grid; null where it was not written. */
  byte[] unpack(int[] place) throws IOException {
    Path file = file(place);
    if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      return null;
    }
    try (FileChannel channel = FileChannel.open(file)) {
      long[] range = shards == null ? new long[] {0, channel.size()} : shards.find(channel, place);
      if (range == null) {
        return null;
      }
      ByteBuffer packed = ByteBuffer.allocate(codecs.requirePacked(range[1]));
      TiffFile.fill(channel, range[0], packed);
      return codecs.unpack(packed.array());
    } catch (IOException | RuntimeException e) {
      throw unreadable(file, e);
    }
  }

  /** Returns whether the chunk at the far end of every axis was written. */
  boolean hasLastChunk() throws IOException {
    int[] last =
        IntStream.range(0, shape.length).map(axis -> (shape[axis] - 1) / chunk[axis]).toArray();
    if (!Files.exists(file(last))) {
      return false;
    }
    try (FileChannel channel = FileChannel.open(file(last))) {
      return shards == null || shards.find(channel, last) != null;
    } catch (IOException e) {
      throw unreadable(file(last), e);
    }
  }

  /** Gives the place in the grid of each chunk within the array that was written. */
  void forEachWritten(Consumer<int[]> each) throws IOException {
    Consumer<int[]> inside =
        place -> {
          if (IntStream.range(0, shape.length)
              .allMatch(axis -> (long) place[axis] * chunk[axis] < shape[axis])) {
            each.accept(place);
          }
        };
    try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : (Iterable<Path>) files::iterator) {
        int[] place = place(file);
        if (place != null && shards == null) {
          inside.accept(place);
        } else if (place != null) {
          try (FileChannel channel = FileChannel.open(file)) {
            shards.forEachWritten(channel, place, inside);
          } catch (IOException e) {
            throw unreadable(file, e);
          }
        }
      }
    }
  }

  private Path file(int[] place) {
    return folder.resolve(
        Arrays.stream(shards == null ? place : shards.holding(place))
            .mapToObj(String::valueOf)
            .collect(Collectors.joining(separator, prefix, "")));
  }

  /** Returns the place in its grid of the chunk or shard with this name, or null if it is none. */
  private int[] place(Path file) {
    String name = folder.relativize(file).toString().replace(File.separatorChar, '/');
    return key.matcher(name).matches()
        ? Arrays.stream(name.substring(prefix.length()).split("[./]", -1))
            .mapToInt(Integer::parseInt)
            .toArray()
        : null;
  }

  private IOException unreadable(Path file, Exception cause) {
    return new IOException(
        "its chunk "
            + folder.getParent().relativize(file)
            + " cannot be read: "
            + Failures.reason(cause));
  }

  private int[] sizes(Json list) throws IOException {
    int[] sizes = list.sizes("pixels in a chunk");
    if (sizes.length != shape.length) {
      throw new IOException("its chunks have other axes than its array");
    }
    return sizes;
  }

  private float fill(Json value) {
    String text = value.text("0");
    if (text.matches("0x\\p{XDigit}{1,16}")) {
      long bits = Long.parseUnsignedLong(text.substring(2), 16);
      return codecs.samples.bytes() == 8
          ? (float) Double.longBitsToDouble(bits)
          : codecs.samples.bytes() == 4
              ? Float.intBitsToFloat((int) bits)
              : RawSamples.half((short) bits);
    }
    return text.matches("NaN|-?Infinity")
        ? Float.parseFloat(text)
        : (float) value.number(text.equals("true") ? 1 : 0);
  }

  /**
   * Refuses an array that is far larger than its chunks, or whose chunks all have other names. It
   * looks at only as many files as that takes.
   */
  private void requirePixels() throws IOException {
    double claimed =
        Arrays.stream(shape).asDoubleStream().reduce(codecs.samples.bytes(), (a, b) -> a * b);
    double stored = 0;
    boolean misnamed = false;
    try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      for (Path file : (Iterable<Path>) files::iterator) {
        stored += place(file) != null ? Math.max(1, file.toFile().length()) : 0;
        if (stored > 0 && claimed <= Math.max(SMALL, BEST_RATIO * stored)) {
          return;
        }
        misnamed |= Files.isRegularFile(file) && file.getFileName().toString().matches("[c\\d.]+");
      }
    }
    if (stored == 0 && !misnamed && claimed <= SMALL) {
      return; // Writers leave out a chunk that holds only the fill value.
    }
    throw new IOException(
        stored == 0
            ? "it is incomplete: none of its chunks is there"
            : "it is incomplete or damaged: its chunks are far too few for the "
                + Arrays.toString(shape)
                + " pixels that its header claims");
  }
}
