package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.io.dialect.ImageJDescription;
import org.mhdm.internal.io.dialect.ImageJMetadata;
import org.mhdm.internal.io.tiff.DirectoryWriter;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;

/**
 * Where everything goes in a written TIFF. The pages lie end to end in ImageJ's order, so a pixel's
 * place is known before anything is written. The directories follow them. In a large file the first
 * directory stands before the pages, within reach of TIFF's 32-bit offsets, and above 4 GB it is
 * the only one, as ImageJ has it.
 *
 * <p>The file is big-endian, since ImageJ garbles Info beyond Latin-1 in the other order.
 */
final class TiffLayout {
  private static final int HEADER_BYTES = 8;
  private static final long LARGE_FILE = 1L << 30;

  /** Kept free in a large file for notes that come later; more only wastes disk. */
  private static final long ROOM_FOR_NOTES = 32 << 20;

  private final ImageInfo info;
  private final boolean rgb;
  private final int samples;
  private final int pages;
  private final long pageBytes;
  private final long pixelBytes;
  private final long pixelsStart;

  TiffLayout(ImageInfo info) {
    this.info = info;
    rgb = info.rgb() && info.type() == PixelType.UINT8;
    samples = rgb ? 3 : 1;
    pages = info.channels() * info.slices() * info.frames() / samples;
    pageBytes = (long) info.width() * info.height() * samples * sampleBytes();
    pixelBytes = pageBytes * pages;
    pixelsStart = HEADER_BYTES + (isLarge() ? firstPage("", 0).size() + ROOM_FOR_NOTES : 0);
  }

  /** ImageJ has no signed 8-bit type, so that is stored as signed 16-bit. */
  int sampleBytes() {
    return info.type() == PixelType.FLOAT ? 4 : info.type() == PixelType.UINT8 ? 1 : 2;
  }

  /** Whether the three channels of a pixel lie side by side. */
  boolean isRgb() {
    return rgb;
  }

  /** Where a pixel starts. */
  long position(int plane, int x, int y) {
    long pixel = (long) y * info.width() + x;
    return pixelsStart + plane / samples * pageBytes + pixel * samples * sampleBytes();
  }

  long pixelsEnd() {
    return pixelsStart + pixelBytes;
  }

  /** Writes the directories, and last the header, which makes the file a TIFF. */
  void finish(FileChannel file, String notes) throws IOException {
    DirectoryWriter first = firstPage(notes, pixelsStart);
    long tail = pixelsEnd() + pixelsEnd() % 2;
    long firstAt = isLarge() ? HEADER_BYTES : tail;
    if (isLarge() && firstAt + first.size() > pixelsStart) {
      throw new IOException("its Info text is too long");
    }
    long at = isLarge() ? tail : tail + first.size();
    int size = page(pixelsStart).size();
    boolean chained = pages > 1 && at + (long) size * pages < DirectoryWriter.MAX_LONG;
    file.truncate(pixelsEnd());
    TiffFile.drain(file, firstAt, first.encode(firstAt, chained ? at : 0));
    for (int page = 1; chained && page < pages; page++, at += size) {
      DirectoryWriter directory = page(pixelsStart + page * pageBytes);
      TiffFile.drain(file, at, directory.encode(at, page + 1 < pages ? at + size : 0));
    }
    byte[] header = {'M', 'M', 0, 42, 0, 0, 0, 0};
    TiffFile.drain(file, 0, ByteBuffer.wrap(header).putInt(4, (int) firstAt));
  }

  private boolean isLarge() {
    return pixelBytes > LARGE_FILE;
  }

  private DirectoryWriter firstPage(String notes, long start) {
    DirectoryWriter page = page(start).text(Tag.DESCRIPTION, ImageJDescription.write(info, rgb));
    List<byte[]> luts = info.channels() > 1 && !rgb ? info.luts() : Collections.emptyList();
    ImageJMetadata.write(page, notes, pageLabels(), luts);
    if (info.channels() == 1 && !info.luts().isEmpty()) {
      addColourMap(page, info.luts().get(0));
    }
    return page;
  }

  /** The page stays grey to other programs, which then see the values and not the colours. */
  private static void addColourMap(DirectoryWriter page, byte[] lut) {
    int[] map = new int[lut.length];
    for (int i = 0; i < map.length; i++) {
      map[i] = Byte.toUnsignedInt(lut[i]) * 257;
    }
    page.shorts(Tag.COLOUR_MAP, map);
  }

  private List<String> pageLabels() {
    List<String> labels = new ArrayList<>();
    for (int plane = 0; plane < info.labels().size(); plane += samples) {
      String label = info.labels().get(plane);
      labels.add(label == null ? "" : label);
    }
    return labels;
  }

  private DirectoryWriter page(long start) {
    int[] bits = new int[samples];
    Arrays.fill(bits, 8 * sampleBytes());
    DirectoryWriter page =
        new DirectoryWriter()
            .longs(Tag.WIDTH, info.width())
            .longs(Tag.HEIGHT, info.height())
            .shorts(Tag.BITS, bits)
            .shorts(Tag.COMPRESSION, 1)
            .shorts(Tag.PHOTOMETRIC, rgb ? 2 : 1)
            .longs(Tag.STRIP_OFFSETS, start)
            .shorts(Tag.SAMPLES, samples)
            .longs(Tag.ROWS_PER_STRIP, info.height())
            .longs(Tag.STRIP_BYTES, pageBytes);
    if (info.type().min() < 0) {
      page.shorts(Tag.SAMPLE_FORMAT, info.type() == PixelType.FLOAT ? 3 : 2);
    }
    if (ImageJDescription.isCalibrated(info)) {
      page.ratio(Tag.X_RESOLUTION, 1 / info.pixelWidth())
          .ratio(Tag.Y_RESOLUTION, 1 / info.pixelHeight())
          .shorts(Tag.RESOLUTION_UNIT, 1);
    }
    return page;
  }
}
