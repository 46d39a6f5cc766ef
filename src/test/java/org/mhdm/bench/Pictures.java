package org.mhdm.bench;

import java.nio.file.Path;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.Scenes;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.TiffWriter;

/** Inputs of any size: blurred spots with photon noise. */
final class Pictures {
  private Pictures() {}

  static Volume volume(int... size) {
    return Scenes.spots(1, size);
  }

  /** A run that leaves its image unchanged is quick and small, and must not be reported. */
  static void requireRestored(int steps) {
    if (steps < 2) {
      throw new IllegalStateException("The benchmark's image was left unchanged.");
    }
  }

  static Img<FloatType> square(int side) {
    return ArrayImgs.floats(volume(side, side).values(), side, side);
  }

  /** Saves a 16-bit TIFF in the folder. */
  static Path file(Path folder, int... size) {
    Volume pixels = volume(size);
    ImageInfo info = new ImageInfo(size[0], size[1], pixels.size(2), 1, 1);
    Path path = folder.resolve(size[0] + "x" + size[1] + "x" + pixels.size(2) + ".tif");
    try (TiffWriter writer = TiffWriter.create(path, info.withType(PixelType.UINT16))) {
      writer.write(0, 0, info.box(), pixels);
    }
    return path;
  }
}
