package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import org.mhdm.internal.image.Padding;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.task.Task;

/**
 * Finds hot and dead pixels: those that differ from their neighbours more abruptly than blurred
 * light can. They come from the detector, so they must not be deblurred.
 */
final class HotPixels {

  /**
   * The standard deviations of the noise by which a pixel must differ from its neighbours. Every
   * pixel is tested, so fewer would mask photon noise.
   */
  private static final double DEVIATIONS = 5.5;

  /**
   * The photons that are added to the threshold of {@link #DEVIATIONS}. Where few are counted, one
   * or two photons are many standard deviations.
   */
  private static final double PHOTONS = 5.5;

  /**
   * A pixel is examined only if the sum of its differences from its four neighbours is more than
   * this many times the threshold of {@link #DEVIATIONS}. A lone spike gives 4 times its height,
   * and one of two side by side gives 3. Less costs time.
   */
  private static final int PRETEST_GAIN = 3;

  /**
   * A pixel's difference from its neighbours must be this many times the range of the values around
   * it. Less would mask real spots, whose blur makes their surroundings slope.
   */
  private static final float ABRUPTNESS = 2;

  private final Volume block;
  private final Noise noise;

  /** The factor on each voxel's variance, or null. */
  private final Volume shares;

  private HotPixels(Volume block, Noise noise, Volume shares) {
    this.block = block;
    this.shares = shares;
    this.noise = noise;
  }

  /**
   * Returns the indices of a block's hot and dead pixels. Each slice is searched on its own.
   *
   * @param shares of the noise's variance in each voxel of an average of frames; else null
   */
  static BitSet find(Volume block, Noise noise, Volume shares, Task task) {
    HotPixels search = new HotPixels(block, noise, shares);
    int rows = block.length(1) * block.length(2);
    BitSet hot = new BitSet();
    task.forEach(rows, (worker, row) -> search.searchRow(row, hot));
    return hot;
  }

  private void searchRow(int row, BitSet found) {
    float[] values = block.values();
    int width = block.length(0);
    int start = row * width;
    int y = row % block.length(1);
    int up = y > 0 ? -width : 0;
    int down = y < block.length(1) - 1 ? width : 0;
    // A cheap test of the Laplacian rules out nearly all pixels.
    float least =
        (float) (PRETEST_GAIN * DEVIATIONS * Math.sqrt(noise.variance(-Double.MAX_VALUE)));
    for (int x = 0, at = start; x < width; x++, at++) {
      float leftPlusRight = values[x > 0 ? at - 1 : at] + values[x < width - 1 ? at + 1 : at];
      float laplacian =
          Math.abs(4 * values[at] - leftPlusRight - values[at + up] - values[at + down]);
      laplacian /= shares == null ? 1 : (float) Math.sqrt(shares.values()[at]);
      if (laplacian > least
          && laplacian * laplacian
              > PRETEST_GAIN
                  * PRETEST_GAIN
                  * DEVIATIONS
                  * DEVIATIONS
                  * varianceAt(at, leftPlusRight)) {
        examine(x, y, start - y * width, found);
      }
    }
  }

  /**
   * Returns the noise's variance at the pixel's value or at the mean of its left and right
   * neighbours, whichever is lower.
   */
  private double varianceAt(int at, float leftPlusRight) {
    return noise.variance(Math.min(block.values()[at], leftPlusRight / 2));
  }

  /**
   * Marks a pixel if it differs from its second most extreme neighbour by more than the noise and
   * the range around it allow. The most extreme neighbour is skipped so that two hot pixels side by
   * side are found.
   */
  private void examine(int x, int y, int sliceStart, BitSet found) {
    int at = sliceStart + y * block.length(0) + x;
    float value = block.values()[at];
    float[] near = ring(x, y, sliceStart, 1);
    float median = (near[3] + near[4]) / 2;
    boolean bright = value > median;
    float neighbour = near[bright ? 6 : 1];
    float step = bright ? value - neighbour : neighbour - value;
    Noise own = shares == null ? noise : noise.times(shares.values()[at]);
    if (step > own.significantDifference(neighbour, 1, DEVIATIONS, PHOTONS)) {
      float[] far = ring(x, y, sliceStart, 2);
      float range =
          bright ? neighbour - Math.min(near[1], far[1]) : Math.max(near[6], far[6]) - neighbour;
      if (step > ABRUPTNESS * range) {
        synchronized (found) {
          found.set(at);
        }
      }
    }
  }

  /**
   * Returns the sorted values of the eight pixels at this distance along x, y and the diagonals. A
   * pixel beyond a border is replaced by the one on the opposite side of the centre.
   */
  private float[] ring(int x, int y, int sliceStart, int distance) {
    float[] ring = new float[8];
    for (int k = 0; k < ring.length; k++) {
      int place = k < 4 ? k : k + 1;
      int column = reflected(x, (place % 3 - 1) * distance, block.length(0));
      int row = reflected(y, (place / 3 - 1) * distance, block.length(1));
      ring[k] = block.values()[sliceStart + row * block.length(0) + column];
    }
    Arrays.sort(ring);
    return ring;
  }

  private static int reflected(int position, int offset, int length) {
    boolean outside = position + offset < 0 || position + offset >= length;
    return Padding.inside(outside ? position - offset : position + offset, length, false);
  }
}
