package org.mhdm.internal.temporal;

import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * A plane of a neighbouring frame, matched to a plane by {@link Motion} and {@link Brightness}, and
 * compared with it.
 */
final class Neighbour {
  /** The test of a neighbour. A higher tolerance averages more noise, and more motion. */
  private static final Agreement AGREEMENT = new Agreement(2, 1.3, 0.7);

  /**
   * The weight with which pixels that disagree still count when the brightness is matched again. It
   * decides only where none agree.
   */
  private static final float LEAST_MATCHING_WEIGHT = 1e-3f;

  /**
   * The standard deviations by which one pixel must differ from the plane's to be a spike, such as
   * a cosmic ray. A spike is so small that an {@link Agreement} would miss it.
   */
  private static final float SPIKE_DEVIATIONS = 5;

  /** The photons that are allowed on top of that, since one is many deviations where few arrive. */
  private static final float SPIKE_PHOTONS = 3;

  /** The neighbour minus the plane. */
  final Volume differences;

  /** The neighbour's noise variance over the plane's. */
  final float[] ratios;

  /** From 0 where the two disagree, or either was not measured, to 1 where they agree. */
  final float[] weights;

  /** From the plane to the neighbour. */
  final Motion motion;

  private final Volume own;
  private final FrameNoise noise;
  private final Task task;

  /** Those of the differences. */
  private final float[] variances;

  /** 1 where both were measured, and else 0. */
  private final float[] counted;

  /**
   * Both planes are in the units of the noise, with NaN where nothing was measured.
   *
   * @param expected the motion, as far as nearer neighbours have shown it
   */
  Neighbour(Volume own, Volume pixels, Motion expected, FrameNoise noise, Task task) {
    this.own = own;
    this.noise = noise;
    this.task = task;
    differences = new Volume(own.shape());
    int count = own.values().length;
    ratios = new float[count];
    weights = new float[count];
    variances = new float[count];
    counted = new float[count];
    compare(expected.aligned(pixels));
    motion = expected.refined(own, differences, noise);
    compare(motion.aligned(pixels));
  }

  /**
   * Matches the brightness and sets all arrays. The match counts pixels by any earlier weights,
   * since a bright spot that is in only one of the two would spoil the gain for all that lies near
   * it.
   */
  private void compare(Volume pixels) {
    task.forBlocks(
        weights.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            counted[i] = Float.isNaN(own.values()[i] + pixels.values()[i]) ? 0 : 1;
            weights[i] = counted[i] * (weights[i] + LEAST_MATCHING_WEIGHT);
          }
        });
    Brightness brightness = new Brightness(own, pixels, weights, counted, noise, task);
    task.forEach(own.length(1), (worker, y) -> subtract(pixels.values(), brightness, y));
    AGREEMENT.multiply(weights, differences, variances, counted, task);
  }

  /** Fills a row of each array, with the weights as they are before the test. */
  private void subtract(float[] pixels, Brightness brightness, int y) {
    float[] gain = new float[own.length(0)];
    float[] offset = new float[gain.length];
    float[] noisier = new float[gain.length];
    brightness.row(y, gain, offset, noisier);
    for (int x = 0, at = y * gain.length; x < gain.length; x++, at++) {
      float here = own.values()[at];
      float difference = gain[x] * pixels[at] + offset[x] - here;
      float variance = noise.variance(here) + gain[x] * gain[x] * noise.variance(pixels[at]);
      differences.values()[at] = difference;
      variances[at] = noise.changing * variance;
      ratios[at] = noisier[x];
      float excess = Math.abs(difference) - SPIKE_PHOTONS * noise.photon;
      boolean spike =
          excess > 0 && excess * excess > SPIKE_DEVIATIONS * SPIKE_DEVIATIONS * (variance + 1);
      weights[at] = spike ? 0 : counted[at];
    }
  }
}
