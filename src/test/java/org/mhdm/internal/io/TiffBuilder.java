package org.mhdm.internal.io;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.DeflaterOutputStream;
import org.mhdm.internal.io.tiff.Tag;

/** Makes TIFFs field by field, valid or not, without the code under test. */
public final class TiffBuilder {
  private final ByteOrder order;
  private final boolean big;
  private final List<Map<Integer, Object>> pages = new ArrayList<>();
  private final List<byte[][]> chunks = new ArrayList<>();

  public TiffBuilder() {
    this(ByteOrder.LITTLE_ENDIAN, false);
  }

  TiffBuilder(ByteOrder order, boolean big) {
    this.order = order;
    this.big = big;
  }

  /** Adds a grey page with these strips, or tiles once a tile width is set. */
  TiffBuilder page(int width, int height, int bits, byte[]... data) {
    pages.add(new TreeMap<>());
    chunks.add(data);
    return set(Tag.WIDTH, width).set(Tag.HEIGHT, height).set(Tag.BITS, bits);
  }

  /** Adds 8-bit pages of 2 x 2 pixels, each filled with its value. */
  public TiffBuilder flatPages(int... values) {
    for (int value : values) {
      page(2, 2, 8, bytes(value, value, value, value));
    }
    return this;
  }

  /** Sets a field of the last page. */
  TiffBuilder set(int tag, long... values) {
    pages.get(pages.size() - 1).put(tag, values);
    return this;
  }

  /** Sets a text field of the last page. */
  TiffBuilder text(int tag, String text) {
    pages.get(pages.size() - 1).put(tag, text);
    return this;
  }

  /** The pixels in a unit, as the fraction that a TIFF holds. */
  TiffBuilder resolution(int pixels, int units, int unit) {
    return set(Tag.X_RESOLUTION, pixels, units)
        .set(Tag.Y_RESOLUTION, pixels, units)
        .set(Tag.RESOLUTION_UNIT, unit);
  }

  TiffBuilder description(String text) {
    pages.get(0).put(Tag.DESCRIPTION, text);
    return this;
  }

  public Path write(Path path) throws IOException {
    int size = chunks.stream().flatMap(Arrays::stream).mapToInt(chunk -> chunk.length).sum();
    ByteBuffer file = ByteBuffer.allocate(size + (1 << 16)).order(order);
    file.putShort((short) (order == ByteOrder.BIG_ENDIAN ? 0x4d4d : 0x4949));
    file.putShort((short) (big ? 43 : 42)).putShort((short) 8).putShort((short) 0).putLong(0);
    int link = big ? 8 : 4;
    for (int page = 0; page < pages.size(); page++) {
      link = putPage(file, pages.get(page), chunks.get(page), link);
    }
    return Files.write(path, Arrays.copyOf(file.array(), file.position()));
  }

  static byte[] bytes(int... values) {
    byte[] bytes = new byte[values.length];
    for (int i = 0; i < values.length; i++) {
      bytes[i] = (byte) values[i];
    }
    return bytes;
  }

  static byte[] deflate(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (DeflaterOutputStream out = new DeflaterOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  /** Returns the place of the page's link to the next. */
  private int putPage(ByteBuffer file, Map<Integer, Object> fields, byte[][] data, int link) {
    long[] offsets = new long[data.length];
    long[] lengths = new long[data.length];
    for (int i = 0; i < data.length; i++) {
      offsets[i] = file.position();
      lengths[i] = data[i].length;
      file.put(data[i]);
    }
    boolean tiled = fields.containsKey(Tag.TILE_WIDTH);
    fields.putIfAbsent(tiled ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS, offsets);
    fields.putIfAbsent(tiled ? Tag.TILE_BYTES : Tag.STRIP_BYTES, lengths);
    ByteBuffer table = ByteBuffer.allocate(1024).order(order);
    fields.forEach((tag, value) -> putField(file, table, tag, value));
    System.arraycopy(offset(file.position()), 0, file.array(), link, big ? 8 : 4);
    if (big) {
      file.putLong(fields.size());
    } else {
      file.putShort((short) fields.size());
    }
    int next = file.put(table.array(), 0, table.position()).position();
    file.put(offset(0));
    return next;
  }

  private void putField(ByteBuffer file, ByteBuffer table, int tag, Object value) {
    boolean text = value instanceof String;
    byte[] bytes = text ? (value + "\0").getBytes(StandardCharsets.UTF_8) : encode((long[]) value);
    // MetaMorph counts its settings in pairs too.
    boolean ratio =
        tag == Tag.X_RESOLUTION || tag == Tag.Y_RESOLUTION || tag == Tag.METAMORPH_SETTINGS;
    table.putShort((short) tag).putShort((short) (text ? 2 : ratio ? 5 : 4));
    table.put(offset(text ? bytes.length : bytes.length / (ratio ? 8 : 4)));
    if (bytes.length <= (big ? 8 : 4)) {
      table.put(Arrays.copyOf(bytes, big ? 8 : 4));
    } else {
      table.put(offset(file.position()));
      file.put(bytes);
    }
  }

  private byte[] encode(long[] values) {
    ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(order);
    Arrays.stream(values).forEach(value -> bytes.putInt((int) value));
    return bytes.array();
  }

  private byte[] offset(long value) {
    return big
        ? ByteBuffer.allocate(8).order(order).putLong(value).array()
        : encode(new long[] {value});
  }
}
