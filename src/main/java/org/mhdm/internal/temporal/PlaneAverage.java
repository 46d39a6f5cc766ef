package org.mhdm.internal.temporal;

import java.util.Arrays;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The weighted mean of one plane and its neighbours in time. The plane has the weight 1. Each
 * {@link Neighbour} is weighted by its {@link Agreement} with the plane. At the end the plane is
 * compared with the mean, which shows fainter changes than one neighbour does, and keeps its own
 * values where it differs.
 */
final class PlaneAverage {
  /** The floats for each pixel that are held at once, with a neighbour and the cells. */
  static final int FLOATS = 16;

  /**
   * The tests of the mean, for changes from the size of a spot to that of a cell. A higher
   * tolerance averages more noise, and flattens more of a faint transient.
   */
  private static final Agreement[] WITH_MEAN = {
    new Agreement(2, 2, 2), new Agreement(4, 1.6, 2), new Agreement(8, 1.2, 2)
  };

  private final Volume own;
  private final FrameNoise noise;
  private final Task task;

  /** The sum of the neighbours' weights. */
  private final float[] total;

  /** The weighted sum of the neighbours' differences from the plane. */
  private final float[] change;

  /** The variance that the neighbours' noise gives that sum, over that of the plane's noise. */
  private final float[] spread;

  /** The sum of the weights of those neighbours that were moved. */
  private final float[] moved;

  /**
   * The motion in one frame, as the last neighbour before the plane and the last after it show it.
   */
  private final Motion[] speeds;

  /** The plane is overwritten. It is in the image's units, with NaN where nothing was measured. */
  PlaneAverage(Volume own, FrameNoise noise, Task task) {
    this.own = own;
    this.noise = noise;
    this.task = task;
    noise.units().toWorking(own, task);
    int count = own.values().length;
    total = new float[count];
    change = new float[count];
    spread = new float[count];
    moved = new float[count];
    speeds = new Motion[] {new Motion(own, task), new Motion(own, task)};
  }

  /**
   * Adds a neighbour, which is given as the plane was, and is overwritten. Those on one side must
   * come in the order of their distance.
   *
   * @param later by how many frames it follows the plane; negative for an earlier one
   */
  void add(int later, Volume plane) {
    int side = later < 0 ? 0 : 1;
    noise.units().toWorking(plane, task);
    Neighbour neighbour = new Neighbour(own, plane, speeds[side].times(later), noise, task);
    speeds[side] = neighbour.motion.times(1.0 / later);
    boolean[] shifted = neighbour.motion.shifted();
    task.forBlocks(total.length, (from, to) -> accumulate(neighbour, shifted, from, to));
  }

  /**
   * Replaces the plane by the mean, in the image's units. NaN stays NaN.
   *
   * @return each pixel's noise variance, as a share of a single frame's
   */
  Volume finish() {
    float[] values = own.values();
    Volume differences = new Volume(own.shape());
    float[] variances = new float[values.length];
    float[] counted = new float[values.length];
    float[] weights = new float[values.length];
    float[] shares = new float[values.length];
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float all = 1 + total[i];
            differences.values()[i] = change[i] / all;
            float variance = noise.changing * noise.variance(values[i] + change[i] / all);
            variances[i] = variance * (total[i] * total[i] + spread[i]) / (all * all);
            counted[i] = total[i] > 0 ? 1 : 0;
          }
        });
    Arrays.fill(weights, 1);
    for (Agreement test : WITH_MEAN) {
      test.multiply(weights, differences, variances, counted, task);
    }
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float each = weights[i] / (1 + total[i]);
            float kept = 1 - each * total[i];
            values[i] += each * change[i];
            float share = kept * kept + each * each * spread[i];
            // The motion follows the plane's own noise a little. At the size of a PSF, that was
            // measured to double the error's variance where all neighbours were moved.
            shares[i] = 1 - noise.changing * (1 - share) * (1 - each * moved[i] * share);
          }
        });
    noise.units().toImage(own, task);
    return new Volume(shares, own.shape());
  }

  /** Adds a range of a neighbour. One that is noisier than the plane counts less. */
  private void accumulate(Neighbour neighbour, boolean[] shifted, int from, int to) {
    for (int i = from; i < to; i++) {
      if (neighbour.weights[i] > 0) {
        float ratio = neighbour.ratios[i];
        float weight = ratio > 1 ? neighbour.weights[i] / ratio : neighbour.weights[i];
        total[i] += weight;
        moved[i] += shifted[i] ? weight : 0;
        change[i] += weight * neighbour.differences.values()[i];
        spread[i] += weight * weight * ratio;
      }
    }
  }
}
