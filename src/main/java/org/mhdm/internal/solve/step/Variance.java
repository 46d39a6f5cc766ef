package org.mhdm.internal.solve.step;

import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Noise;

/** A camera's noise in working units. Immutable. */
public final class Variance {

  private final float dark;
  private final float slope;

  /** The level from which the variance rises. */
  private final float knee;

  private final float fixedPattern;

  public Variance(CameraNoise camera, Scaling units) {
    Noise noise = camera.coarse();
    dark = (float) (noise.variance(noise.darkLevel()) / units.unit() / units.unit());
    slope = (float) (noise.slope() / units.unit());
    // A background below any that the noise allows means that this frame has another offset.
    knee = (float) ((noise.darkLevel() - Math.max(units.zero(), noise.origin())) / units.unit());
    fixedPattern = (float) camera.correlation().fixedPattern();
  }

  /** The standard deviation in the dark. */
  public double darkNoise() {
    return Math.sqrt(dark);
  }

  /** Writes the inverse deviation at each level. */
  public void precisions(float[] levels, float[] precisions) {
    float base = dark;
    float half = slope / 2;
    float from = knee;

    for (int i = 0; i < levels.length; i++) {
      float light = levels[i] - from;
      precisions[i] = 1 / (float) Math.sqrt(base + half * (light + Math.abs(light)));
    }
  }

  /**
   * Turns each camera pixel's sum of residuals, over so many slices, into the likeliest fixed
   * pattern. Both are in deviations of the noise.
   */
  public void toPattern(float[] sums, float[] counts) {
    float ratio = fixedPattern;
    for (int i = 0; i < sums.length; i++) {
      sums[i] *= ratio / (1 + ratio * counts[i]);
    }
  }
}
