package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.io.tiff.DirectoryWriter;
import org.mhdm.internal.io.tiff.Tag;

/**
 * Where everything goes in a written TIFF. The pages lie end to end in ImageJ's order, so a pixel's
 * place is known before anything is written. The file is big-endian, since ImageJ garbles Info
 * beyond Latin-1 in the other order.
 */
abstract class TiffLayout {
  final ImageInfo info;
  final int samples;
  final int pages;
  final long pageBytes;

  /** With 3 samples, the three channels of a pixel lie side by side. */
  TiffLayout(ImageInfo info, int samples) {
    this.info = info;
    this.samples = samples;
    pages = info.planes() / samples;
    pageBytes = (long) info.width() * info.height() * samples * sampleBytes();
  }

  abstract long pixelsStart();

  /** Writes the directories, and last the header, which makes the file a TIFF. */
  abstract void finish(FileChannel file, String notes) throws IOException;

  /** ImageJ has no signed 8-bit type, so that is stored as signed 16-bit. */
  final int sampleBytes() {
    return info.type() == PixelType.FLOAT ? 4 : info.type() == PixelType.UINT8 ? 1 : 2;
  }

  final boolean isRgb() {
    return samples == 3;
  }

  /** Where a pixel starts. */
  final long position(int plane, int x, int y) {
    long pixel = (long) y * info.width() + x;
    return pixelsStart() + plane / samples * pageBytes + pixel * samples * sampleBytes();
  }

  final long pixelsEnd() {
    return pixelsStart() + pageBytes * pages;
  }

  /** The directory of the page that starts here, in strips of so many rows. */
  final DirectoryWriter page(long start, int rows, boolean big) {
    int[] bits = new int[samples];
    Arrays.fill(bits, 8 * sampleBytes());
    long strip = pageBytes / info.height() * rows;
    long[] offsets = new long[(info.height() + rows - 1) / rows];
    Arrays.setAll(offsets, i -> start + i * strip);
    DirectoryWriter page =
        new DirectoryWriter(big)
            .longs(Tag.WIDTH, info.width())
            .longs(Tag.HEIGHT, info.height())
            .shorts(Tag.BITS, bits)
            .shorts(Tag.COMPRESSION, 1)
            .shorts(Tag.PHOTOMETRIC, isRgb() ? 2 : 1)
            .offsets(Tag.STRIP_OFFSETS, offsets)
            .shorts(Tag.SAMPLES, samples)
            .longs(Tag.ROWS_PER_STRIP, rows)
            .offsets(
                Tag.STRIP_BYTES,
                Arrays.stream(offsets)
                    .map(at -> Math.min(strip, start + pageBytes - at))
                    .toArray());
    if (info.type().min() < 0) {
      page.shorts(Tag.SAMPLE_FORMAT, info.type() == PixelType.FLOAT ? 3 : 2);
    }
    return page;
  }
}
