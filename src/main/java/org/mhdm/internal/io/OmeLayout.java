package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.ome.OmeDescription;
import org.mhdm.internal.io.tiff.DirectoryWriter;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;

/** An OME-TIFF. The directories follow the pages, and it is a BigTIFF where they end past 2 GB. */
final class OmeLayout extends TiffLayout {
  /** Room for the header of either kind. */
  private static final int HEADER_BYTES = 16;

  private static final int STRIP_BYTES = 1 << 20;

  OmeLayout(ImageInfo info) {
    super(info, 1);
  }

  @Override
  long pixelsStart() {
    return HEADER_BYTES;
  }

  /** Some readers take a TIFF's offsets for signed. */
  @Override
  void finish(FileChannel file, String notes) throws IOException {
    String xml = OmeDescription.write(info.withNotes(notes));
    int rows =
        (int) Math.max(1, Math.min(info.height(), STRIP_BYTES / (pageBytes / info.height())));
    long first = pixelsEnd() + pixelsEnd() % 2;
    boolean big =
        first
                + xml.getBytes(StandardCharsets.UTF_8).length
                + (long) pages * page(0, rows, true).size()
            > Integer.MAX_VALUE;
    file.truncate(pixelsEnd());
    long at = first;
    for (int page = 0; page < pages; page++) {
      DirectoryWriter directory = page(pixelsStart() + page * pageBytes, rows, big);
      if (page == 0) {
        directory.text(Tag.DESCRIPTION, xml);
      }
      long next = at + directory.size();
      TiffFile.drain(file, at, directory.encode(at, page + 1 < pages ? next : 0));
      at = next;
    }
    ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES).put((byte) 'M').put((byte) 'M');
    if (big) {
      header.putShort((short) 43).putShort((short) 8).putShort((short) 0).putLong(first);
    } else {
      header.putShort((short) 42).putInt((int) first);
    }
    TiffFile.drain(file, 0, ByteBuffer.wrap(header.array()));
  }
}
