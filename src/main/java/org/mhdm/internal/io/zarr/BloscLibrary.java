package org.mhdm.internal.io.zarr;

import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.mhdm.internal.library.PrivateJar;

/** The library blosc-java, which has native code. */
final class BloscLibrary {
  private static final int HEADER_BYTES = 16;

  /** Null until it is needed. */
  private static PrivateJar jar;

  private BloscLibrary() {}

  /** The native code trusts the two lengths in the header, so they are checked first. */
  static byte[] unpack(byte[] packed, int length) throws IOException {
    ByteBuffer header = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN);
    if (packed.length < HEADER_BYTES || header.getInt(12) != packed.length) {
      throw new EOFException();
    } else if (header.getInt(4) != length) {
      throw Codecs.wrongSize();
    }
    try {
      return (byte[]) load().invoke(null, (Object) packed);
    } catch (InvocationTargetException e) {
      throw new IOException("it is damaged", e);
    } catch (ReflectiveOperationException | LinkageError e) {
      throw new IOException(
          "Blosc's native code does not run here; it needs Windows or Linux on x86-64, or macOS, and a temporary folder that it can run from",
          e);
    }
  }

  private static synchronized Method load() throws IOException, ReflectiveOperationException {
    jar = jar == null ? new PrivateJar(BloscLibrary.class, "blosc.jar") : jar;
    return jar.load("com.scalableminds.bloscjava.Blosc").getMethod("decompress", byte[].class);
  }
}
