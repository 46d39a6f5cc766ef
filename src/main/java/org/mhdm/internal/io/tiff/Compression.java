package org.mhdm.internal.io.tiff;

import java.io.IOException;
import org.mhdm.internal.io.disk.Failures;

/** How a TIFF page's pixels are packed. */
enum Compression {
  NONE(1),
  PACK_BITS(64),
  DEFLATE(1032),
  LZW(4096),
  ZSTANDARD(32768),
  /** JPEG, fax coding and YCbCr, which TwelveMonkeys decodes. */
  PICTORIAL(4096);

  private final int bestRatio;

  Compression(int bestRatio) {
    this.bestRatio = bestRatio;
  }

  /** No honest file is smaller than its pixels by more than this factor. */
  int bestRatio() {
    return bestRatio;
  }

  static Compression of(Directory page) throws IOException {
    Compression compression = forCode((int) page.number(Tag.COMPRESSION, 1));
    return page.number(Tag.PHOTOMETRIC, 1) == Colours.YCBCR ? PICTORIAL : compression;
  }

  private static Compression forCode(int code) throws IOException {
    switch (code) {
      case 1:
        return NONE;
      case 2:
      case 3:
      case 4:
      case 6:
      case 7:
        return PICTORIAL;
      case 5:
        return LZW;
      case 8:
      case 32946:
        return DEFLATE;
      case 32773:
        return PACK_BITS;
      case 33003:
      case 33004:
      case 33005:
      case 34712:
        throw Failures.needsFiji("it is compressed as JPEG 2000");
      case 34926:
      case 50000:
        return ZSTANDARD;
      default:
        throw Failures.needsFiji("it is compressed by TIFF scheme " + code);
    }
  }
}
