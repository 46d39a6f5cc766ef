package org.mhdm.internal.io.tiff;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.BitSet;
import org.mhdm.internal.io.disk.Failures;

/**
 * One large compressed page, decoded into a temporary file as its chunks are needed. Without it,
 * each region would decode its strips again from their start.
 */
final class Spool implements Closeable {
  private final Path path = Files.createTempFile("mhdm-", ".page");
  private final FileChannel file =
      FileChannel.open(
          path,
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
  private final BitSet decoded = new BitSet();
  private Page held;

  Spool() throws IOException {}

  FileChannel channel() {
    return file;
  }

  /** Where the chunk's first row lies in the temporary file. */
  @SuppressWarnings("ReferenceEquality") // a page that is parsed anew may as well be decoded anew
  long offset(Page page, int chunk) throws IOException {
    if (page != held) {
      held = page;
      decoded.clear();
    }
    long start = (long) chunk * page.chunkHeight * page.rowBytes;
    if (!decoded.get(chunk)) {
      try (ChunkDecoder rows = new ChunkDecoder(page, chunk)) {
        for (long row = 0; row < page.rows(chunk); row++) {
          store(start + row * page.rowBytes, rows.nextRow());
        }
      }
      decoded.set(chunk);
    }
    return start;
  }

  private void store(long position, byte[] row) {
    try {
      TiffFile.drain(file, position, ByteBuffer.wrap(row));
    } catch (IOException e) {
      throw Failures.writing(path, e);
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
