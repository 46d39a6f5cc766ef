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
  /** The share of cells that must be equally dark to count as background. */
  private static final double DARKER = 0.25;

  /** The room that is added where things are as often darker than the field as brighter. */
  private static final double ROOM_FOR_SHADOWS = 4;

  /** The share of the room that is given under haze, where the solver finds the rest. */
  private static final double UNDER_HAZE = 0.5;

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
    error = Math.sqrt(noise.variance(levels.quantile(Levels.EXTREME)) / Levels.CELL);
    double darker = levels.quantile(DARKER);
    double dark = Math.min(withoutNoise(DARKER), withoutNoise(Levels.EXTREME));
    double spread = Math.max(0, darker - dark);
    double shadows = spread / (levels.quantile(1 - Levels.EXTREME) - darker + Double.MIN_NORMAL);
    // It lies as far below the darkest cells as those lie below the darker ones. Less blacks out
    // dim structure, and more lets bright spots ring.
    double room =
        spread * ((hazy ? UNDER_HAZE : 1) + ROOM_FOR_SHADOWS * Math.min(1, Math.pow(shadows, 6)));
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
