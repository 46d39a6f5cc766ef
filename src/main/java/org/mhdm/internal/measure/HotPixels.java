package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import org.mhdm.internal.image.Padding;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.task.Task;

/** Finds pixels far brighter or darker than blurred light can be. They never passed the optics. */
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

  private HotPixels(Volume block, Noise noise) {
    this.block = block;
    this.noise = noise;
  }

  static BitSet find(Volume block, Noise noise, Task task) {
    HotPixels search = new HotPixels(block, noise);
    int rows = block.length(1) * block.length(2);
    BitSet hot = new BitSet();
    task.forEach(rows, (worker, row) -> search.search(row, hot));
    return hot;
  }

  private void search(int row, BitSet found) {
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
      float beside = values[x > 0 ? at - 1 : at] + values[x < width - 1 ? at + 1 : at];
      float bend = Math.abs(4 * values[at] - beside - values[at + up] - values[at + down]);
      if (bend > least
          && bend * bend
              > PRETEST_GAIN * PRETEST_GAIN * DEVIATIONS * DEVIATIONS * varianceAt(at, beside)) {
        examine(x, y, start - y * width, found);
      }
    }
  }

  private double varianceAt(int at, float beside) {
    return noise.variance(Math.min(block.values()[at], beside / 2));
  }

  /** The most extreme neighbour is passed over, so that two hot pixels side by side are found. */
  private void examine(int x, int y, int plane, BitSet found) {
    int at = plane + y * block.length(0) + x;
    float value = block.values()[at];
    float[] near = ring(x, y, plane, 1);
    float median = (near[3] + near[4]) / 2;
    boolean bright = value > median;
    float rim = near[bright ? 6 : 1];
    float step = bright ? value - rim : rim - value;
    if (step > noise.significantDifference(rim, 1, DEVIATIONS, PHOTONS)) {
      float[] far = ring(x, y, plane, 2);
      float relief = bright ? rim - Math.min(near[1], far[1]) : Math.max(near[6], far[6]) - rim;
      if (step > ABRUPTNESS * relief) {
        synchronized (found) {
          found.set(at);
        }
      }
    }
  }

  /** Eight pixels at this distance, sorted; at a border, those opposite stand in. */
  private float[] ring(int x, int y, int plane, int distance) {
    float[] ring = new float[8];
    for (int k = 0; k < ring.length; k++) {
      int place = k < 4 ? k : k + 1;
      int column = within(x, (place % 3 - 1) * distance, block.length(0));
      int row = within(y, (place / 3 - 1) * distance, block.length(1));
      ring[k] = block.values()[plane + row * block.length(0) + column];
    }
    Arrays.sort(ring);
    return ring;
  }

  private static int within(int position, int offset, int length) {
    boolean outside = position + offset < 0 || position + offset >= length;
    return Padding.inside(outside ? position - offset : position + offset, length, false);
  }
}
