package org.mhdm.internal.measure;

import java.util.Collections;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.apache.commons.math3.special.Erf;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.task.Task;

/**
 * The level of no light in one plane or volume: the camera's offset, with any even glow. Where much
 * of the field is equally dark, it is that level. Where it is not, blur has filled the darkest
 * gaps, so it lies below them.
 */
public final class Background {

  /**
   * The quantile of the cells' means that is taken as the darkest level. A smaller one follows the
   * noise, and a larger one misses small dark gaps.
   */
  private static final double DARKEST = 0.001;

  /**
   * The quantile of the cells' means that is compared with {@link #DARKEST}. If the two agree, this
   * share of the field is equally dark, and that level is the background.
   */
  private static final double DARKER = 0.25;

  /** The quantile of the cells' means that is taken as the brightest level. */
  private static final double BRIGHTEST = 0.999;

  /**
   * How far the background is put below the darkest level, in multiples of the spread between the
   * quantiles {@link #DARKEST} and {@link #DARKER}. Less blacks out dim structure, and more lets
   * bright spots ring.
   */
  private static final double MARGIN = 1;

  /**
   * Replaces {@link #MARGIN} under haze, where the solver lowers the background further if the data
   * ask for it.
   */
  private static final double MARGIN_UNDER_HAZE = 0.5;

  /**
   * The most that is added to the margin for objects that are darker than the field, which
   * restoring will deepen. All of it is added where the image reaches as far below the quantile
   * {@link #DARKER} as above it.
   */
  private static final double MARGIN_FOR_SHADOWS = 4;

  /**
   * The share of {@link #MARGIN_FOR_SHADOWS} that is added is the image's range below the quantile
   * {@link #DARKER} over its range above, to this power. A high power leaves almost none to images
   * of bright objects.
   */
  private static final double SHADOW_EXPONENT = 6;

  private final Levels levels;
  private final Noise noise;
  private final double error;
  private final double level;

  /**
   * @param whole with NaN where nothing was measured
   */
  public Background(
      RandomAccessibleInterval<FloatType> whole, Noise noise, boolean hazy, Task task) {
    this.noise = noise;
    levels = new Levels(Collections.singletonList(whole), task);
    if (levels.isEmpty()) {
      error = 0;
      level = 0;
      return;
    }
    error = Math.sqrt(noise.variance(levels.quantile(DARKEST)) / Levels.CELL_VOXELS);
    double darker = levels.quantile(DARKER);
    double dark = Math.min(withoutNoise(DARKER), withoutNoise(DARKEST));
    double spread = Math.max(0, darker - dark);
    double shadows = spread / (levels.quantile(BRIGHTEST) - darker + Double.MIN_NORMAL);
    double room =
        spread
            * ((hazy ? MARGIN_UNDER_HAZE : MARGIN)
                + MARGIN_FOR_SHADOWS * Math.min(1, Math.pow(shadows, SHADOW_EXPONENT)));
    // Neither the noise nor counts that are never negative allow an offset below these.
    double lowest =
        Math.max(noise.origin(), levels.quantile(0) >= 0 ? 0 : Double.NEGATIVE_INFINITY);
    level = Math.min(dark, Math.max(dark - room, lowest));
  }

  public double level() {
    return level;
  }

  /**
   * The light that is as noisy as one photon, in the specimen's brighter parts: there the variance
   * is this times the light. It does not depend on how much empty field surrounds them.
   */
  public double photon() {
    double squares = 0;
    double photons = 0;
    for (float mean : levels.sorted()) {
      double light = Math.max(0, mean - level) + error;
      squares += light * light;
      photons += light * light * light / noise.variance(mean);
    }
    return squares / photons;
  }

  /** A quantile, plus as much as noise alone would put it down in an even field. */
  private double withoutNoise(double share) {
    return levels.quantile(share) - Math.sqrt(2) * Erf.erfInv(2 * share - 1) * error;
  }
}
