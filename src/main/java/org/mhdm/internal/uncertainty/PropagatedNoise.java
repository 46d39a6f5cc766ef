package org.mhdm.internal.uncertainty;

import java.util.Arrays;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.NoiseDraw;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.task.Task;

/**
 * Estimates the noise in a restored block by restoring it again with more noise added. Immutable.
 *
 * <pre>
 * d = (U(f + e n) - U(f)) / e          one draw of the noise in the result U
 * v = w * localMean(mean(d^2) / w)     w = L^2 / (L + the background's noise)
 * variance = L^2 (1 - exp(-v / L^2))   L = the result's light above the background
 * </pre>
 *
 * A result's variance grows with its light about as w does. Dividing by w before the local mean
 * therefore keeps a bright spot's variance out of its dark surroundings. The last line matters for
 * faint specks, which grow exponentially with the noise under them, so that their slope d
 * overstates their spread. It is exact for light with a log-normal distribution.
 */
public final class PropagatedNoise {
  /**
   * The restorations of each block with added noise. Twice as many lower the map's error by a
   * tenth.
   */
  public static final int DRAWS = 3;

  /** The floats a voxel beside a restoration's own: the data, the result and the sum of d^2. */
  public static final int FLOATS_PER_VOXEL = 3;

  /**
   * e, the added noise over the measured noise. More would show the spread of a noisier image, and
   * less only the result's slope at the very noise that was recorded.
   */
  private static final double ADDED_NOISE = 0.3;

  /** The seed of the first draw. Seed 0 is left to the stopping rule. */
  private static final int FIRST_SEED = 1;

  /**
   * The standard deviation of the local mean's window, in FWHMs of the PSF. A wider one is steadier
   * in even regions, but understates the peaks of small spots.
   */
  private static final double WINDOW = 0.45;

  /** The most smoothing passes along an axis, which bounds the time under a very wide PSF. */
  private static final int MOST_PASSES = 128;

  /**
   * What is added to the light L, in deviations of the background's noise, so that it is never 0.
   * More spreads the variance of spots over the empty field.
   */
  private static final double LEAST_LIGHT = 0.02;

  /**
   * The least uncertainty, in deviations of the background's noise. Where the result has sunk to
   * the background a little more noise does not move it, but another exposure would by this much.
   */
  private static final double LEAST_DEVIATION = 0.02;

  /** Restores the block as before, from data to which noise is added. */
  public interface Rerun {
    /**
     * Returns a fresh result.
     *
     * @param factor on the draw's standard deviation
     */
    Volume with(NoiseDraw draw, double factor, Task task);
  }

  private final CameraNoise camera;
  private final double background;
  private final double sign;
  private final int[] passes = new int[3];

  /**
   * @param background the level of no light, in the data that the solver is given
   * @param sign 1, or -1 where the solver is given the negative of a dark specimen's image
   */
  public PropagatedNoise(CameraNoise camera, Volume psf, double background, double sign) {
    this.camera = camera;
    this.background = background;
    this.sign = sign;
    // Each pass adds a variance of half a voxel squared.
    Arrays.setAll(
        passes,
        axis ->
            (int)
                Math.min(
                    MOST_PASSES, Math.ceil(2 * Math.pow(WINDOW * PsfPixels.fwhm(psf, axis), 2))));
  }

  /**
   * Returns the standard deviation of each voxel of a result.
   *
   * @param restored with NaN in the voxels that were not restored, which are NaN in the map too
   */
  public Volume deviations(Volume restored, Rerun rerun, Task task) {
    Volume map = meanSquares(restored, rerun, task);
    double darkNoise = Math.sqrt(camera.coarse().variance(background));
    float[] result = restored.values();
    float[] values = map.values();
    Volume counted = new Volume(restored.shape());
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            boolean known = !Float.isNaN(result[i]);
            counted.values()[i] = known ? 1 : 0;
            values[i] =
                known ? (float) (values[i] / weight(light(result[i], darkNoise), darkNoise)) : 0;
          }
        });
    Filters.smooth(map, passes, task);
    Filters.smooth(counted, passes, task);
    double least = Math.pow(LEAST_DEVIATION * darkNoise, 2);
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            double light = light(result[i], darkNoise);
            double bySlope = weight(light, darkNoise) * values[i] / counted.values()[i];
            double variance = -light * light * Math.expm1(-bySlope / (light * light));
            values[i] = (float) Math.sqrt(Math.max(variance, least));
          }
        });
    return map;
  }

  /** Returns the mean of d^2 over the draws. */
  private Volume meanSquares(Volume restored, Rerun rerun, Task task) {
    Volume mean = new Volume(restored.shape());
    for (int draw = 0; draw < DRAWS; draw++) {
      Task part = task.part(draw / (double) DRAWS, (draw + 1.0) / DRAWS);
      part.report(0, "Measuring the uncertainty");
      float[] other =
          rerun.with(new NoiseDraw(camera, FIRST_SEED + draw), ADDED_NOISE, part).values();
      task.forBlocks(
          other.length,
          (from, to) -> {
            for (int i = from; i < to; i++) {
              double d = (other[i] - restored.values()[i]) / ADDED_NOISE;
              mean.values()[i] += (float) (d * d / DRAWS);
            }
          });
    }
    return mean;
  }

  /** Returns L at a voxel of the result; NaN for NaN. */
  private double light(float result, double darkNoise) {
    return Math.max(0, sign * result - background) + LEAST_LIGHT * darkNoise;
  }

  /** Returns w. */
  private static double weight(double light, double darkNoise) {
    return light * light / (light + darkNoise);
  }
}
