package org.mhdm;

import java.util.Random;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;

/** Time-lapses of Gaussian spots, under a camera with an offset of 100 and one count a photon. */
public final class Films {
  public static final int FRAMES = 11;
  public static final int MIDDLE = FRAMES / 2;
  public static final float OFFSET = 100;

  /** The standard deviation of a spot, in pixels. */
  public static final double SPOT = 1.5;

  /** The photons that a pixel expects in a frame. */
  public interface Light {
    double at(int x, int y, int frame);
  }

  private Films() {}

  /**
   * Returns spots of up to so many photons on a tenth of that, which drift along x by so many
   * pixels a frame.
   */
  public static Light spots(int width, int height, double photons, double speed) {
    Volume[] frames = new Volume[FRAMES];
    for (int frame = 0; frame < FRAMES; frame++) {
      frames[frame] = Grids.rescale(new Volume(width, height), 0, photons / 10);
      Random random = new Random(1);
      for (int spot = 0; spot < width * height / 150; spot++) {
        double x = width * random.nextDouble() + speed * (frame - MIDDLE);
        add(
            frames[frame],
            x,
            height * random.nextDouble(),
            photons * (0.3 + 0.7 * random.nextDouble()));
      }
    }
    return (x, y, frame) -> frames[frame].values()[y * width + x];
  }

  /** Returns the height of a spot whose peak is 1, so far from its centre. */
  public static double spot(double x, double y) {
    return Math.exp(-(x * x + y * y) / (2 * SPOT * SPOT));
  }

  /** Records the light, with photon noise and a read noise of 1. All slices see the same. */
  public static MemoryImage record(Light light, long seed, int width, int height, int slices) {
    MemoryImage film = new MemoryImage(new ImageInfo(width, height, slices, 1, FRAMES));
    Random random = new Random(seed);
    for (int frame = 0; frame < FRAMES; frame++) {
      float[] values = film.volume(0, frame).values();
      for (int i = 0; i < values.length; i++) {
        double mean = light.at(i % width, i / width % height, frame);
        values[i] = (float) (OFFSET + mean + Math.sqrt(1 + mean) * random.nextGaussian());
      }
    }
    return film;
  }

  private static void add(Volume plane, double x, double y, double peak) {
    for (int row = Math.max(0, (int) y - 7); row < Math.min(plane.length(1), y + 8); row++) {
      for (int column = Math.max(0, (int) x - 7);
          column < Math.min(plane.length(0), x + 8);
          column++) {
        plane.values()[row * plane.length(0) + column] +=
            (float) (peak * spot(column - x, row - y));
      }
    }
  }
}
