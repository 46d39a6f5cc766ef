package org.mhdm.bench;

import java.nio.file.Path;
import java.util.Random;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.util.Intervals;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.TiffWriter;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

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

  /**
   * Up to 64 slices of spots through a 1.4 NA lens, repeated every 256 pixels under fresh noise.
   */
  static Path widefield(Path folder, long seed, int side, int slices) {
    Volume psf =
        LensPsf.forImage(
            Lens.of(1.4, 1.515, 0.52, 0.1, 0.1, 0.25), new int[] {1, 1, 32}, Task.silent());
    Volume spots = new Volume(256, 256, 64);
    Random random = new Random(seed);
    for (int n = 0; n < 3000; n++) {
      spots.values()[spots.values().length / 4 + random.nextInt(spots.values().length / 2)] =
          3e5f * random.nextFloat();
    }
    float[] light =
        Degrade.blur(
                Filters.smooth(spots, 3, 2, Task.silent()), psf, Boundary.PERIODIC, Task.silent())
            .values();
    Path path = folder.resolve("widefield-" + side + "x" + slices + "-" + seed + ".tif");
    ImageInfo info = new ImageInfo(side, side, slices, 1, 1).withCalibration(0.1, 0.1, 0.25, "um");
    try (TiffWriter writer = TiffWriter.create(path, info.withType(PixelType.UINT16))) {
      Volume slice = new Volume(side, side);
      for (int z = 0; z < info.slices(); z++) {
        int depth = z + (64 - slices) / 2;
        for (int i = 0; i < side * side; i++) {
          double mean =
              20 + Math.max(0, light[(depth * 256 + i / side % 256) * 256 + i % side % 256]);
          slice.values()[i] = Math.round(100 + mean + Math.sqrt(mean) * random.nextGaussian());
        }
        writer.write(0, 0, Intervals.createMinSize(0, 0, z, side, side, 1), slice);
      }
    }
    return path;
  }

  /** Saves a 16-bit TIFF of square frames, each with other spots. */
  static Path timeLapse(Path folder, int side, int frames) {
    ImageInfo info = new ImageInfo(side, side, 1, 1, frames);
    Path path = folder.resolve("frames-" + frames + ".tif");
    try (TiffWriter writer = TiffWriter.create(path, info.withType(PixelType.UINT16))) {
      for (int frame = 0; frame < frames; frame++) {
        writer.write(0, frame, info.interval(), Scenes.spots(frame, side, side));
      }
    }
    return path;
  }

  /** Saves a 16-bit TIFF in the folder. */
  static Path file(Path folder, int... size) {
    Volume pixels = volume(size);
    ImageInfo info = new ImageInfo(size[0], size[1], pixels.length(2), 1, 1);
    Path path = folder.resolve(size[0] + "x" + size[1] + "x" + pixels.length(2) + ".tif");
    try (TiffWriter writer = TiffWriter.create(path, info.withType(PixelType.UINT16))) {
      writer.write(0, 0, info.interval(), pixels);
    }
    return path;
  }
}
