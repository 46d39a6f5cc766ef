package org.mhdm.internal.measure;

import java.util.Collections;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.apache.commons.math3.special.Erf;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.task.Task;

/**
 * The background of one plane or volume: the value of a pixel without light from the specimen,
 * which is the camera's offset plus any even glow. Where much of the field is equally dark, it is
 * that level. Otherwise blur has spread light into even the darkest parts, so the background is put
 * below them.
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

  /** The standard error of a dark cell's mean. */
  private final double cellError;

  private final double level;

  /**
   * Measures the background.
   *
   * @param whole the plane or volume, with NaN where nothing was measured
   * @param hazy whether the PSF spreads haze, which is light from planes that are out of focus
   */
  public Background(
      RandomAccessibleInterval<FloatType> whole, Noise noise, boolean hazy, Task task) {
    this.noise = noise;
    levels = new Levels(Collections.singletonList(whole), task);
    if (levels.isEmpty()) {
      cellError = 0;
      level = 0;
      return;
    }
    cellError = Math.sqrt(noise.variance(levels.quantile(DARKEST)) / Levels.CELL_VOXELS);
    double darker = levels.quantile(DARKER);
    double dark = Math.min(unbiasedQuantile(DARKER), unbiasedQuantile(DARKEST));
    double spread = Math.max(0, darker - dark);
    double shadows = spread / (levels.quantile(BRIGHTEST) - darker + Double.MIN_NORMAL);
    double margin =
        spread
            * ((hazy ? MARGIN_UNDER_HAZE : MARGIN)
                + MARGIN_FOR_SHADOWS * Math.min(1, Math.pow(shadows, SHADOW_EXPONENT)));
    // The camera's offset is not below the noise's origin, nor below 0 unless some cell is.
    double lowest =
        Math.max(noise.zeroVarianceLevel(), levels.quantile(0) >= 0 ? 0 : Double.NEGATIVE_INFINITY);
    level = Math.min(dark, Math.max(dark - margin, lowest));
  }

  /** Returns the background, or 0 if no pixel was measured. */
  public double level() {
    return level;
  }

  /**
   * Returns the noise's variance over the light above the background. For pure photon noise that is
   * the value of one photon. It is a harmonic mean over the cells, weighted by their squared light,
   * so it describes the specimen's brighter parts however much empty field surrounds them.
   */
  public double photonValue() {
    double squares = 0;
    double photons = 0;
    for (float mean : levels.sorted()) {
      double light = Math.max(0, mean - level) + cellError;
      squares += light * light;
      photons += light * light * light / noise.variance(mean);
    }
    return squares / photons;
  }

  /**
   * Returns a quantile of the cells' means, corrected for how far noise alone would move that
   * quantile in an even field.
   */
  private double unbiasedQuantile(double share) {
    return levels.quantile(share) - Math.sqrt(2) * Erf.erfInv(2 * share - 1) * cellError;
  }
}
