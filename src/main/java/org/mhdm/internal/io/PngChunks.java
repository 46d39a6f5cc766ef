package org.mhdm.internal.io;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.mhdm.internal.io.disk.Failures;

/** Checks of a PNG that the JDK's decoder leaves out. */
final class PngChunks {
  private static final int PALETTE = 0x504c5445; // "PLTE"
  private static final int PIXELS = 0x49444154; // "IDAT"
  private static final int ANIMATION = 0x6163544c; // "acTL"
  private static final int END = 0x49454e44; // "IEND"

  private PngChunks() {}

  /** Refuses a cut, damaged or animated file, and returns its number of palette entries. */
  static int checkedPaletteSize(Path path) throws IOException {
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    int paletteSize = 0;
    try (DataInputStream in =
        new DataInputStream(
            new CheckedInputStream(
                new BufferedInputStream(Files.newInputStream(path)), checksum))) {
      in.readLong(); // the signature
      for (int type = 0; type != END; ) {
        long length = Integer.toUnsignedLong(in.readInt());
        checksum.reset();
        type = in.readInt();
        for (long left = length; left > 0; left -= buffer.length) {
          in.readFully(buffer, 0, (int) Math.min(left, buffer.length));
        }
        if ((int) checksum.getValue() != in.readInt() && (type == PIXELS || type == PALETTE)) {
          throw new IOException("the file is damaged: its pixels fail their checksum");
        } else if (type == ANIMATION) {
          throw Failures.needsFiji("it is an animated PNG");
        }
        paletteSize = type == PALETTE ? (int) (length / 3) : paletteSize;
      }
    }
    return paletteSize;
  }
}
