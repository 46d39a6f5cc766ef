package org.mhdm.internal.measure.noise;

import java.util.SplittableRandom;
import net.imglib2.Interval;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * One seeded realisation of a camera's noise, with the measured growth with the light, correlation
 * between neighbours and fixed pattern. A voxel's random number depends only on the seed and on its
 * position, so tiles that overlap get the same noise, on any number of threads. Immutable.
 */
public final class NoiseDraw {
  /**
   * The pixels before a block's first row and column at which the filter that correlates the noise
   * starts, so that the block's noise does not depend on where the block begins.
   */
  private static final int RUN_IN = 24;

  /** The slice number whose random numbers are the fixed pattern. */
  private static final int PATTERN_SLICE = -1;

  private final CameraNoise camera;
  private final long seed;

  /** Draws with different seeds are independent. */
  public NoiseDraw(CameraNoise camera, int seed) {
    this(camera, hash(seed));
  }

  private NoiseDraw(CameraNoise camera, long seed) {
    this.camera = camera;
    this.seed = seed;
  }

  /** Returns the same draw for voxels that were not averaged with other frames. */
  public NoiseDraw ofSingleFrame() {
    return new NoiseDraw(camera.ofSingleFrame(), seed);
  }

  /**
   * Adds a multiple of this noise to a block.
   *
   * @param block in the image's units; NaN stays NaN
   * @param place where the block lies in its plane or volume
   * @param factor on the noise's standard deviation
   */
  public void addTo(Volume block, Interval place, double factor, Task task) {
    int runIn = camera.correlation().isWhite() ? 0 : RUN_IN;
    int width = block.length(0);
    int height = block.length(1);
    float[] values = block.values();
    Volume shares = camera.shares();
    task.forEach(
        block.length(2),
        (worker, z) -> {
          Volume field = new Volume(width + runIn, height + runIn);
          fill(field, place.min(0) - runIn, place.min(1) - runIn, place.min(2) + z);
          camera.correlation().correlate(field);
          for (int y = 0, at = z * width * height; y < height; y++) {
            int from = (y + runIn) * field.length(0) + runIn;
            for (int x = 0; x < width; x++, at++) {
              double own = shares == null ? 1 : shares.values()[at] / camera.share();
              double deviation = Math.sqrt(own * camera.coarse().varianceFromPixel(values[at]));
              values[at] += (float) (factor * deviation * field.values()[from + x]);
            }
          }
        });
  }

  /** Fills a part of a slice with noise of variance 1 that is independent from pixel to pixel. */
  private void fill(Volume field, long left, long top, long z) {
    double share = camera.correlation().fixedPatternShare();
    double fixed = Math.sqrt(share);
    double changing = Math.sqrt(1 - share);
    for (int y = 0, at = 0; y < field.length(1); y++) {
      long row = hash(hash(seed + z) + top + y);
      long patternRow = hash(hash(seed + PATTERN_SLICE) + top + y);
      for (int x = 0; x < field.length(0); x++, at++) {
        field.values()[at] =
            (float) (changing * sign(row + left + x) + fixed * sign(patternRow + left + x));
      }
    }
  }

  /**
   * Returns 1 or -1 with equal chance. Of all distributions with variance 1, this one gives sums of
   * squares that differ least from draw to draw.
   */
  private static int sign(long key) {
    return hash(key) < 0 ? -1 : 1;
  }

  private static long hash(long key) {
    return new SplittableRandom(key).nextLong();
  }
}
