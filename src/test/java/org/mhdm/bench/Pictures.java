package org.mhdm.bench;

import java.nio.file.Path;
import java.util.Random;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.TiffWriter;
import org.mhdm.internal.study.SampleImage;
import org.mhdm.internal.task.Task;

/** Inputs of any size: a sample image, mirrored to fill it, with a little fresh noise. */
final class Pictures {
  private static final double NOISE = 2;

  private Pictures() {}

  static Volume volume(int... size) {
    SampleImage kind = size.length == 2 ? SampleImage.FILAMENTS : SampleImage.CELL_STACK;
    Volume sample = kind.make(Task.silent()).observed().volume(0, 0);
    Volume volume = new Volume(size);
    Random random = new Random(1);
    int i = 0;
    for (int z = 0; z < volume.size(2); z++) {
      for (int y = 0; y < volume.size(1); y++) {
        int row = mirror(z, sample.size(2)) * sample.size(1) + mirror(y, sample.size(1));
        for (int x = 0; x < volume.size(0); x++) {
          float value = sample.values()[row * sample.size(0) + mirror(x, sample.size(0))];
          volume.values()[i++] = Math.max(0, Math.round(value + NOISE * random.nextGaussian()));
        }
      }
    }
    return volume;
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

  private static int mirror(int index, int length) {
    int folded = index % (2 * length);
    return Math.min(folded, 2 * length - 1 - folded);
  }
}
