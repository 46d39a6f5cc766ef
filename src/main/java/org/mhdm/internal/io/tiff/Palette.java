package org.mhdm.internal.io.tiff;

import java.io.IOException;
import java.util.Collections;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.io.dialect.ImageJMetadata;

/**
 * A colour table. It is either a display LUT over measured values, or the colours of an indexed
 * picture, whose numbers mean nothing by themselves. Files don't say which, but a LUT is smooth.
 */
public final class Palette {
  /** The most that rounding bends a straight ramp, in levels. */
  private static final int ROUNDING = 2;

  /** The share of entries at which a LUT may bend: ImageJ's Fire and 16 Colors reach an eighth. */
  private static final double MAX_BENDS = 0.25;

  /** A fall to black steeper than this, in levels, is the start of unused entries. */
  private static final int ABRUPT = 16;

  private final byte[] table;
  private final int size;

  /** All the reds, then the greens, then the blues. */
  public Palette(byte[] table) {
    this.table = table;
    size = table.length / 3;
  }

  /** A page's colour map; null where it has none. */
  static Palette of(Directory page) throws IOException {
    long[] map = page.numbers(Tag.COLOUR_MAP);
    long all = 0;
    for (long level : map) {
      all |= level;
    }
    byte[] table = new byte[map.length];
    for (int i = 0; i < table.length; i++) {
      table[i] = (byte) (all < 256 ? map[i] : map[i] >> 8); // some writers store 8-bit levels
    }
    return map.length < 3 ? null : new Palette(table);
  }

  static Palette invertedGrey() {
    byte[] table = new byte[ImageJMetadata.LUT_BYTES];
    for (int i = 0; i < table.length; i++) {
      table[i] = (byte) ~i;
    }
    return new Palette(table);
  }

  public boolean isDisplayLut() {
    int last = size - 1;
    while (last > 0 && step(last) == 0) {
      last--;
    }
    boolean black = level(0, last) + level(1, last) + level(2, last) == 0;
    if (size < 256 || (last > 0 && black && step(last) > ABRUPT)) {
      return false;
    }
    int bends = 0;
    for (int i = 1; i < last; i++) {
      bends += bend(i) > ROUNDING ? 1 : 0;
    }
    return bends <= MAX_BENDS * last;
  }

  /** The image with this as its one channel's display LUT. */
  public ImageInfo asLutOf(ImageInfo info) {
    byte[] lut = new byte[ImageJMetadata.LUT_BYTES];
    for (int i = 0; i < lut.length; i++) {
      lut[i] = (byte) level(i / 256, i % 256 * (size - 1) / 255);
    }
    return info.withLuts(Collections.singletonList(lut));
  }

  /** A plane of indices as the colours that they stand for: 8-bit grey, or RGB. */
  public ImageInfo asColoursOf(ImageInfo plane) {
    boolean grey = true;
    for (int i = 0; i < size; i++) {
      grey &= level(0, i) == level(1, i) && level(0, i) == level(2, i);
    }
    return plane
        .withSizes(plane.width(), plane.height(), 1, grey ? 1 : 3, 1)
        .withType(PixelType.UINT8)
        .withRgb(!grey);
  }

  /** Replaces indices by their red, green or blue. */
  public void lookUp(int colour, float[] values, int from, int count) {
    for (int i = from; i < from + count; i++) {
      values[i] = (float) level(colour, Math.min((int) values[i], size - 1));
    }
  }

  private int level(int colour, int index) {
    return table[colour * size + index] & 0xff;
  }

  private int step(int index) {
    int most = 0;
    for (int c = 0; c < 3; c++) {
      most = Math.max(most, Math.abs(level(c, index) - level(c, index - 1)));
    }
    return most;
  }

  private int bend(int index) {
    int most = 0;
    for (int c = 0; c < 3; c++) {
      int second = level(c, index + 1) - 2 * level(c, index) + level(c, index - 1);
      most = Math.max(most, Math.abs(second));
    }
    return most;
  }
}
