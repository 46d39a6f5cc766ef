package org.mhdm.internal.solve.step;

import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Noise;

/** The variance of a camera's noise as a function of the light, in working units. Immutable. */
public final class Variance {

  private final float dark;
  private final float slope;

  /** The light above which the variance rises from its value in the dark. */
  private final float knee;

  private final float fixedPattern;

  public Variance(CameraNoise camera, Scaling units) {
    Noise noise = camera.coarse();
    dark = (float) (noise.variance(noise.darkLevel()) / units.unit() / units.unit());
    slope = (float) (noise.slope() / units.unit());
    // A background below the level of zero variance means that this frame has another camera offset
    // than the frames on which the noise was measured, so the light is counted from that level.
    knee =
        (float)
            ((noise.darkLevel() - Math.max(units.zero(), noise.zeroVarianceLevel()))
                / units.unit());
    fixedPattern = (float) camera.correlation().fixedPattern();
  }

  /** Returns the noise's standard deviation where there is no light. */
  public double darkNoise() {
    return Math.sqrt(dark);
  }

  /**
   * Returns the variance in the dark, its slope, the light at which it rises, and the fixed
   * pattern.
   */
  float[] parameters() {
    return new float[] {dark, slope, knee, fixedPattern};
  }

  /** Writes 1 over the noise's standard deviation for each level of light. */
  public void inverseDeviations(float[] levels, float[] inverseDeviations) {
    float base = dark;
    float half = slope / 2;
    float from = knee;

    for (int i = 0; i < levels.length; i++) {
      float light = levels[i] - from;
      inverseDeviations[i] = 1 / (float) Math.sqrt(base + half * (light + Math.abs(light)));
    }
  }

  /**
   * Replaces each camera pixel's sum of residuals through the slices by its most likely
   * fixed-pattern error. Both are in standard deviations of the noise.
   *
   * @param counts the number of slices in each sum
   */
  public void toPattern(float[] sums, float[] counts) {
    float ratio = fixedPattern;
    for (int i = 0; i < sums.length; i++) {
      sums[i] *= ratio / (1 + ratio * counts[i]);
    }
  }
}
