package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.file.Path;
import org.mhdm.internal.image.PixelSource;

/** Opens image files. */
public final class ImageFiles {
  private ImageFiles() {}

  /** Every failure is an MhdmException that names the file and the cause. */
  public static PixelSource open(Path path) {
    try {
      TiffFile file = new TiffFile(path);
      try {
        return new TiffSource(file);
      } catch (IOException e) {
        file.close();
        throw e;
      }
    } catch (IOException e) {
      throw Failures.reading(path, e);
    }
  }
}
