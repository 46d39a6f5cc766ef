package org.mhdm.internal.io.zarr;

import io.airlift.compress.lz4.Lz4Decompressor;
import io.airlift.compress.zstd.ZstdDecompressor;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.mhdm.internal.io.disk.RawSamples;
import org.mhdm.internal.io.tiff.Numbers;

/** How a chunk's samples are ordered, stored and packed. */
final class Codecs {
  private static final List<String> PACKERS = Arrays.asList("blosc", "zstd", "gzip", "zlib", "lz4");
  private static final String CHECKSUM = "crc32c";

  /** Castagnoli's polynomial, reversed. Java has this checksum only from version 9. */
  private static final int POLYNOMIAL = 0x82f63b78;

  /** The share of the heap that a chunk may take; it is held packed as well. */
  private static final double HEAP_SHARE = 0.3;

  final RawSamples samples;

  /** The samples between neighbours along each axis. */
  final int[] strides;

  /** Of an unpacked chunk. */
  final int bytes;

  /** In the order of packing. */
  private final List<String> steps;

  /** The order lists the axes from the slowest to the fastest. */
  private Codecs(String type, int[] chunk, int[] order, List<String> steps) throws IOException {
    samples = new RawSamples(type);
    this.steps = steps;
    for (String step : steps) {
      if (!PACKERS.contains(step) && !step.equals(CHECKSUM)) {
        throw new IOException("its chunks are packed by \"" + step + "\", which is not supported");
      }
    }
    if (steps.stream().filter(PACKERS::contains).count() > 1) {
      throw new IOException("its chunks are compressed twice, which is not supported");
    }
    double size = Arrays.stream(chunk).asDoubleStream().reduce(samples.bytes(), (a, b) -> a * b);
    bytes = Numbers.size(size, Integer.MAX_VALUE - (1 << 20), "bytes in a chunk");
    if (bytes > HEAP_SHARE * Runtime.getRuntime().maxMemory()) {
      throw new IOException(
          "its chunks of "
              + (bytes >> 20)
              + " MB need about "
              + (long) (bytes / HEAP_SHARE / 1e6)
              + " MB of memory; give Java that, or write smaller chunks");
    }
    strides = new int[chunk.length];
    for (int i = chunk.length - 1, stride = 1; i >= 0; stride *= chunk[order[i--]]) {
      strides[order[i]] = stride;
    }
  }

  static Codecs ofVersion2(Json array, int[] chunk) throws IOException {
    List<String> steps = new ArrayList<>();
    array.get("filters").list().forEach(filter -> steps.add(filter.get("id").text()));
    if (array.get("compressor").exists()) {
      steps.add(array.get("compressor").get("id").text());
    }
    boolean reversed = array.get("order").text().equals("F");
    int[] order =
        IntStream.range(0, chunk.length).map(i -> reversed ? chunk.length - 1 - i : i).toArray();
    return new Codecs(array.get("dtype").text(), chunk, order, steps);
  }

  static Codecs ofVersion3(String type, List<Json> codecs, int[] chunk) throws IOException {
    List<String> steps = new ArrayList<>();
    boolean big = false;
    for (Json codec : codecs) {
      String name = codec.get("name").text(codec.text()).replace("numcodecs.", "");
      if (name.equals("bytes")) {
        big = isBigEndian(codec);
      } else if (!isTranspose(codec)) {
        steps.add(name);
      }
    }
    Matcher named = Pattern.compile("(uint|int|float)(8|16|32|64)").matcher(type);
    return new Codecs(
        named.matches()
            ? (big ? ">" : "<") + type.charAt(0) + Integer.parseInt(named.group(2)) / 8
            : type.replaceFirst("^bool$", "|b1"),
        chunk,
        order(codecs, chunk.length),
        steps);
  }

  static boolean isTranspose(Json codec) {
    return codec.get("name").text().equals("transpose");
  }

  /** Returns an array's axes in the order that the transposes among these codecs leave them in. */
  static int[] order(List<Json> codecs, int count) throws IOException {
    int[] order = IntStream.range(0, count).toArray();
    for (Json codec : codecs) {
      if (isTranspose(codec)) {
        int[] before = order;
        int[] axes =
            codec.get("configuration").get("order").list().stream()
                .mapToInt(axis -> (int) axis.number(-1))
                .toArray();
        if (!Arrays.equals(
            Arrays.stream(axes).sorted().toArray(), IntStream.range(0, count).toArray())) {
          throw new IOException("its chunks are transposed in no valid order");
        }
        order = Arrays.stream(axes).map(axis -> before[axis]).toArray();
      }
    }
    return order;
  }

  static boolean isBigEndian(Json codec) {
    return codec.get("configuration").get("endian").text().equals("big");
  }

  /** The bytes before a checksum of them. */
  static byte[] withoutChecksum(byte[] checked) throws IOException {
    int length = checked.length - Integer.BYTES;
    int sum = -1;
    for (int i = 0; i < length; i++) {
      sum ^= checked[i] & 0xff;
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        sum = (sum >>> 1) ^ (POLYNOMIAL & -(sum & 1));
      }
    }
    if (length < 0 || ~sum != littleEndian(checked).getInt(length)) {
      throw new IOException("its checksum is wrong");
    }
    return Arrays.copyOf(checked, length);
  }

  /** No packer makes a chunk much longer. */
  int requirePacked(long length) throws IOException {
    if (length > Math.min(Integer.MAX_VALUE - 8, bytes + bytes / 8L + 1024)) {
      throw wrongSize();
    }
    return (int) length;
  }

  byte[] unpack(byte[] packed) throws IOException {
    byte[] data = packed;
    for (int i = steps.size() - 1; i >= 0; i--) {
      int sums = Integer.BYTES * Collections.frequency(steps.subList(0, i), CHECKSUM);
      data =
          steps.get(i).equals(CHECKSUM)
              ? withoutChecksum(data)
              : unpack(steps.get(i), data, bytes + sums);
    }
    if (data.length != bytes) {
      throw wrongSize();
    }
    return data;
  }

  private static byte[] unpack(String packer, byte[] packed, int length) throws IOException {
    if (packer.equals("blosc")) {
      return BloscLibrary.unpack(packed, length);
    }
    byte[] data = new byte[length];
    int found;
    if (packer.equals("zstd")) {
      found = new ZstdDecompressor().decompress(packed, 0, packed.length, data, 0, length);
    } else if (packer.equals("lz4")) {
      found =
          new Lz4Decompressor()
              .decompress(packed, Integer.BYTES, packed.length - Integer.BYTES, data, 0, length);
    } else {
      InputStream bytes = new ByteArrayInputStream(packed);
      try (DataInputStream in =
          new DataInputStream(
              packer.equals("gzip")
                  ? new GZIPInputStream(bytes)
                  : new InflaterInputStream(bytes))) {
        in.readFully(data);
        // Reading to the end checks the sum.
        found = in.read() < 0 ? length : -1;
      }
    }
    if (found != length) {
      throw wrongSize();
    }
    return data;
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static IOException wrongSize() {
    return new IOException("it is damaged, and has another size than its array gives");
  }
}
