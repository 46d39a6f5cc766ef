package org.mhdm.internal.io.tiff;

import java.io.IOException;
import org.mhdm.internal.io.disk.Failures;

/**
 * Where one TIFF page's pixels lie. Strips and tiles are both chunks here: a grid of rectangles,
 * repeated for each sample where the page is planar.
 */
public final class Page {
  /** Bounds the buffer that a header can ask for. */
  private static final int MAX_ROW_BYTES = 32 << 20;

  private static final int MAX_SAMPLES = 4096;

  public final Directory fields;

  /** The page's place in its file's chain. */
  public final int number;

  public final int width;
  public final int height;
  public final int samples;
  final SampleFormat format;
  final Compression compression;
  final int chunkWidth;
  final int chunkHeight;

  /** The samples of a pixel that lie side by side: all, or 1 where the page is planar. */
  final int interleaved;

  final int rowBytes;

  private final boolean tiled;
  private final boolean reversedBits;
  private final long[] offsets;
  private final long[] lengths;

  /** Refuses a page whose pixels the file cannot hold. */
  public Page(Directory fields, int number) throws IOException {
    this.fields = fields;
    this.number = number;
    width = Numbers.size((double) fields.number(Tag.WIDTH, 0), "columns");
    height = Numbers.size((double) fields.number(Tag.HEIGHT, 0), "rows");
    samples = Numbers.size((double) fields.number(Tag.SAMPLES, 1), MAX_SAMPLES, "samples a pixel");
    format = new SampleFormat(fields);
    compression = Compression.of(fields);
    reversedBits = fields.number(Tag.FILL_ORDER, 1) == 2;
    tiled = fields.has(Tag.TILE_WIDTH);
    long rows = fields.number(tiled ? Tag.TILE_HEIGHT : Tag.ROWS_PER_STRIP, height);
    chunkWidth = Numbers.size((double) fields.number(Tag.TILE_WIDTH, width), "columns in a tile");
    chunkHeight = rows < 1 || rows > height ? height : (int) rows;
    interleaved = fields.number(Tag.PLANAR, 1) == 2 ? 1 : samples;
    double rowBits = (double) chunkWidth * interleaved * format.bits();
    rowBytes = Numbers.size(Math.ceil(rowBits / 8), MAX_ROW_BYTES, "bytes in a row");
    offsets = fields.numbers(fields.has(Tag.TILE_OFFSETS) ? Tag.TILE_OFFSETS : Tag.STRIP_OFFSETS);
    lengths = fields.numbers(fields.has(Tag.TILE_BYTES) ? Tag.TILE_BYTES : Tag.STRIP_BYTES);
    requirePixels();
  }

  /** The page that would follow this one so many times over, were pages stored end to end. */
  private Page(Page first, int later) {
    fields = first.fields;
    number = first.number;
    width = first.width;
    height = first.height;
    samples = first.samples;
    format = first.format;
    compression = first.compression;
    chunkWidth = first.chunkWidth;
    chunkHeight = first.chunkHeight;
    interleaved = first.interleaved;
    rowBytes = first.rowBytes;
    tiled = first.tiled;
    reversedBits = first.reversedBits;
    lengths = first.lengths;
    offsets = first.offsets.clone();
    for (int chunk = 0; chunk < offsets.length; chunk++) {
      offsets[chunk] += later * bytes();
    }
  }

  /**
   * Whether the file was plainly written with no plane after this one's pixels. A page that is
   * saved out of a stack often keeps the stack's description.
   */
  boolean standsAlone() {
    long end = offsets[0] + bytes();
    return compression != Compression.NONE
        || tiled
        || fields.file().length() == end
        || (fields.position() >= end && fields.position() < end + bytes());
  }

  /** This page and those that follow it end to end, with no directories of their own. */
  public PageStack.Pages repeated(int count) throws IOException {
    if (standsAlone()) {
      throw Failures.incomplete(1, count);
    }
    fields.file().require(offsets[0], Math.multiplyExact(bytes(), (long) count));
    return index -> new Page(this, index);
  }

  /** Whether each stored byte has its lowest bit first. */
  boolean hasReversedBits() {
    return reversedBits;
  }

  public boolean sameShape(Page other) {
    return width == other.width
        && height == other.height
        && samples == other.samples
        && format.sameAs(other.format);
  }

  /** The page's size once decoded. */
  long bytes() {
    return (long) rowBytes * across() * height * (samples / interleaved);
  }

  /** The chunk that holds a sample of a pixel. */
  int chunk(int sample, int x, int y) {
    return (sample / interleaved * down() + y / chunkHeight) * across() + x / chunkWidth;
  }

  /** A chunk's rows that lie inside the page. */
  int rows(int chunk) {
    return Math.min(chunkHeight, height - chunk / across() % down() * chunkHeight);
  }

  long offset(int chunk) {
    return offsets[chunk];
  }

  /** A chunk's size in the file. Writers often get it wrong where it is not needed. */
  long length(int chunk) {
    return compression == Compression.NONE ? (long) rows(chunk) * rowBytes : lengths[chunk];
  }

  private int across() {
    return (width + chunkWidth - 1) / chunkWidth;
  }

  private int down() {
    return (height + chunkHeight - 1) / chunkHeight;
  }

  private void requirePixels() throws IOException {
    TiffFile file = fields.file();
    double claimed = (double) width * height * samples * format.bits() / 8;
    if (claimed > (double) file.length() * compression.bestRatio()) {
      throw Numbers.tooLarge(width, height);
    }
    long chunks = (long) across() * down() * (samples / interleaved);
    if (offsets.length < chunks || (compression != Compression.NONE && lengths.length < chunks)) {
      throw new IOException("the file is damaged: it lists too few strips or tiles for its size");
    }
    for (int chunk = 0; chunk < chunks; chunk++) {
      if (offsets[chunk] == 0 || length(chunk) == 0) {
        throw new IOException("it is incomplete: some of its pixels were never written");
      }
      file.require(offsets[chunk], length(chunk));
    }
  }
}
