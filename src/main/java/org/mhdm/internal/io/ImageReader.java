package org.mhdm.internal.io;

import java.io.Serializable;
import java.nio.file.Path;
import org.mhdm.internal.image.PixelSource;

/** Opens image files. Every failure is an MhdmException that names the file and the cause. */
public interface ImageReader extends Serializable {
  /** The formats that the project reads itself. */
  ImageReader OWN = new ImageFiles();

  /** The number of images (series or positions) in the file. */
  int count(Path file);

  /** The series counts from 1. With 0 the file must hold only one. */
  PixelSource read(Path file, int series);
}
