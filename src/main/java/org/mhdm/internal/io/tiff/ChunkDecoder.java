package org.mhdm.internal.io.tiff;

import com.twelvemonkeys.io.enc.DecoderStream;
import com.twelvemonkeys.io.enc.PackBitsDecoder;
import io.airlift.compress.MalformedInputException;
import io.airlift.compress.zstd.ZstdInputStream;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.InflaterInputStream;
import java.util.zip.ZipException;
import org.mhdm.internal.io.disk.Failures;

/** Decodes a strip or tile row by row, to the bytes that an uncompressed file would hold. */
final class ChunkDecoder implements Closeable {
  private static final int DIFFERENCES = 2;
  private static final int FLOAT_DIFFERENCES = 3;

  private final Page page;
  private final int predictor;
  private final DataInputStream in;
  private final byte[] row;
  private int rowsLeft;

  ChunkDecoder(Page page, int chunk) throws IOException {
    this.page = page;
    predictor = page.compression == Compression.NONE ? 1 : predictor(page);
    in = new DataInputStream(decompress(page.compression, new StoredBytes(page, chunk)));
    row = new byte[page.rowBytes];
    rowsLeft = page.rows(chunk);
  }

  /** The next row, in an array that the next call overwrites. */
  byte[] nextRow() throws IOException {
    try {
      in.readFully(row);
      if (--rowsLeft == 0 && page.compression == Compression.DEFLATE) {
        in.read(); // reaches the checksum
      }
    } catch (EOFException | ZipException | MalformedInputException e) {
      throw new IOException("the file is damaged: its compressed pixels are not valid");
    }
    if (predictor == DIFFERENCES) {
      accumulate(page.format.bits() / 8);
    } else if (predictor == FLOAT_DIFFERENCES) {
      accumulate(1);
      gatherFloats();
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  private static int predictor(Page page) throws IOException {
    long predictor = page.fields.number(Tag.PREDICTOR, 1);
    if (predictor > FLOAT_DIFFERENCES || (predictor > 1 && page.format.bits() % 8 != 0)) {
      throw Failures.needsFiji("it is compressed with predictor " + predictor);
    }
    return (int) predictor;
  }

  private static InputStream decompress(Compression compression, InputStream stored) {
    if (compression == Compression.LZW) {
      return new LzwStream(stored);
    }
    InputStream buffered = new BufferedInputStream(stored);
    if (compression == Compression.DEFLATE) {
      return new InflaterInputStream(buffered);
    } else if (compression == Compression.ZSTANDARD) {
      return new ZstdInputStream(buffered);
    } else if (compression == Compression.PACK_BITS) {
      return new DecoderStream(buffered, new PackBitsDecoder());
    }
    return buffered;
  }

  /** Adds to each number of {@code size} bytes the same sample's of the pixel before. */
  private void accumulate(int size) {
    ByteBuffer numbers = ByteBuffer.wrap(row).order(page.format.order());
    int pixel = size * page.interleaved;
    for (int at = pixel; at < row.length; at += size) {
      if (size == 1) {
        row[at] += row[at - pixel];
      } else if (size == 2) {
        numbers.putShort(at, (short) (numbers.getShort(at) + numbers.getShort(at - pixel)));
      } else if (size == 4) {
        numbers.putInt(at, numbers.getInt(at) + numbers.getInt(at - pixel));
      } else {
        numbers.putLong(at, numbers.getLong(at) + numbers.getLong(at - pixel));
      }
    }
  }

  /** The row holds all its values' highest bytes, then all their next bytes, and so on. */
  private void gatherFloats() throws IOException {
    byte[] planes = row.clone();
    int size = page.format.bits() / 8;
    int count = row.length / size;
    // Older libtiff writes a big-endian file's ranks in reverse, and no tag says so.
    if (page.format.order() == ByteOrder.BIG_ENDIAN
        && size >= Float.BYTES
        && absurd(0, count) > Math.max(4, count / 4)
        && absurd(size - 1, count) == 0) {
      throw new IOException(
          "its floating-point values were saved with their bytes reversed; export it again, little-endian or without the predictor");
    }
    for (int rank = 0; rank < size; rank++) {
      int place = page.format.order() == ByteOrder.BIG_ENDIAN ? rank : size - 1 - rank;
      for (int i = 0; i < count; i++) {
        row[i * size + place] = planes[rank * count + i];
      }
    }
  }

  /** How many values would be absurdly large or small, were this rank their highest byte. */
  private int absurd(int rank, int count) {
    int absurd = 0;
    for (int i = 0; i < count; i++) {
      int exponent = row[rank * count + i] & 0x7f;
      boolean zero = row[i] == 0 && row[row.length - count + i] == 0;
      // As a float, 0x20 to 0x5f covers 1e-19 to 1e19, and 0x7f holds NaN and infinity.
      absurd += zero || (exponent >= 0x20 && exponent < 0x60) || exponent == 0x7f ? 0 : 1;
    }
    return absurd;
  }

  /** A chunk's bytes in the file, with the highest bit first. */
  private static final class StoredBytes extends InputStream {
    private final TiffFile file;
    private final boolean reversed;
    private final long end;
    private long position;

    StoredBytes(Page page, int chunk) {
      file = page.fields.file();
      reversed = page.hasReversedBits();
      position = page.offset(chunk);
      end = position + page.length(chunk);
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
      if (position == end) {
        return -1;
      }
      int count = (int) Math.min(length, end - position);
      TiffFile.fill(file.channel(), position, ByteBuffer.wrap(bytes, offset, count));
      position += count;
      for (int i = offset; reversed && i < offset + count; i++) {
        bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
      }
      return count;
    }
  }
}
