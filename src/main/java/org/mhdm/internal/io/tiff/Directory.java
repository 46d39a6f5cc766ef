package org.mhdm.internal.io.tiff;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;

/** The fields of one TIFF page. A value is fetched only when it is asked for. */
public final class Directory {
  private static final int MAX_FIELDS = 4096;

  /** Bounds what a header can make the reader allocate; OME-XML is the longest honest value. */
  private static final int MAX_VALUE_BYTES = 128 << 20;

  /** The bytes of one value, by the field's type. */
  private static final int[] TYPE_SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private final TiffFile file;
  private final long start;
  private final int fieldSize;
  private final int count;
  private final ByteBuffer fields;

  public Directory(TiffFile file, long position) throws IOException {
    this.file = file;
    boolean big = file.offsetSize() == 8;
    ByteBuffer head = file.read(position, big ? 8 : 2);
    long claimed = big ? head.getLong(0) : head.getChar(0);
    if (claimed < 1 || claimed > MAX_FIELDS) {
      throw new IOException("the file is damaged: a page claims " + claimed + " fields");
    }
    count = (int) claimed;
    fieldSize = 4 + 2 * file.offsetSize();
    start = position + head.capacity();
    fields = file.read(start, count * fieldSize + file.offsetSize());
  }

  TiffFile file() {
    return file;
  }

  /** The place of the first field. */
  long position() {
    return start;
  }

  /** The place of the next directory, or 0. */
  public long next() {
    return file.offsetAt(fields, count * fieldSize);
  }

  public boolean has(int tag) {
    return find(tag) >= 0;
  }

  /** How many values a field has. */
  public long count(int tag) {
    return has(tag) ? file.offsetAt(fields, find(tag) + 4) : 0;
  }

  /** A field's first value. */
  public long number(int tag, long otherwise) throws IOException {
    long[] values = numbers(tag);
    return values.length == 0 ? otherwise : values[0];
  }

  /** A field of whole numbers; empty where it is absent. */
  public long[] numbers(int tag) throws IOException {
    int at = find(tag);
    if (count(tag) == 0) {
      return new long[0];
    }
    Numbers.size((double) count(tag), "values in a field");
    ByteBuffer bytes = bytes(tag);
    int size = typeSize(at);
    long[] values = new long[bytes.capacity() / size];
    for (int i = 0; i < values.length; i++) {
      if (size == 1) {
        values[i] = Byte.toUnsignedInt(bytes.get(i));
      } else if (size == 2) {
        values[i] = bytes.getChar(2 * i);
      } else {
        values[i] = size == 4 ? Integer.toUnsignedLong(bytes.getInt(4 * i)) : bytes.getLong(8 * i);
      }
    }
    return values;
  }

  /** A rational field; NaN where it is absent. */
  public double ratio(int tag) throws IOException {
    ByteBuffer bytes = bytes(tag);
    return bytes.capacity() < 8
        ? Double.NaN
        : (double) Integer.toUnsignedLong(bytes.getInt(0))
            / Integer.toUnsignedLong(bytes.getInt(4));
  }

  /** A field as UTF-8, or else as Latin-1; empty where it is absent. */
  public String text(int tag) throws IOException {
    byte[] bytes = bytes(tag).array();
    int end = 0;
    while (end < bytes.length && bytes[end] != 0) {
      end++;
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, 0, end)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, 0, end, StandardCharsets.ISO_8859_1);
    }
  }

  /** A field's bytes, in the file's order; none where it is absent. */
  public ByteBuffer bytes(int tag) throws IOException {
    int at = find(tag);
    if (at < 0) {
      return ByteBuffer.allocate(0);
    }
    long values = count(tag);
    if (values < 0 || values > MAX_VALUE_BYTES / typeSize(at)) {
      throw new IOException("the file is damaged: a field claims " + values + " values");
    }
    int length = (int) values * typeSize(at);
    int slot = at + 4 + file.offsetSize();
    return file.read(
        length <= file.offsetSize() ? start + slot : file.offsetAt(fields, slot), length);
  }

  /** A field whose count is that of records of this size, whatever its type says. */
  public ByteBuffer records(int tag, int size) throws IOException {
    return count(tag) == 0
        ? ByteBuffer.allocate(0)
        : file.read(
            file.offsetAt(fields, find(tag) + 4 + file.offsetSize()),
            size * Numbers.size((double) count(tag), "values in a field"));
  }

  private int typeSize(int at) throws IOException {
    int type = fields.getChar(at + 2);
    if (type >= TYPE_SIZES.length || TYPE_SIZES[type] == 0) {
      throw new IOException("the file is damaged: a field is of no known type");
    }
    return TYPE_SIZES[type];
  }

  private int find(int tag) {
    for (int at = 0; at < count * fieldSize; at += fieldSize) {
      if (fields.getChar(at) == tag) {
        return at;
      }
    }
    return -1;
  }
}
