package org.mhdm.internal.solve.step;

import org.mhdm.internal.image.Volume;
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

  /** The variance of a typical voxel, as a share of that which the numbers above give. */
  private final double typical;

  /** That share in each voxel of the block; null where it is 1. */
  private final Volume shares;

  public Variance(CameraNoise camera, Scaling units) {
    shares = camera.shares();
    typical = shares == null ? 1 : camera.share();
    Noise noise = (shares == null ? camera : camera.ofSingleFrame()).coarse();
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

  private Variance(Variance other, Volume shares) {
    this.shares = shares;
    dark = other.dark;
    slope = other.slope;
    knee = other.knee;
    fixedPattern = other.fixedPattern;
    typical = other.typical;
  }

  /**
   * Returns the variance for the block and its surroundings in bins of side x side voxels. The
   * surroundings are taken to be a single frame.
   *
   * @param corner where the block begins among the bins, in voxels
   */
  public Variance inBins(Volume bins, int side, int[] corner) {
    if (shares == null) {
      return this;
    }
    Volume means = new Volume(bins.shape());
    int[] counts = new int[means.values().length];
    for (int z = 0, i = 0; z < shares.length(2); z++) {
      for (int y = 0; y < shares.length(1); y++) {
        int row = ((z + corner[2]) * bins.length(1) + (y + corner[1]) / side) * bins.length(0);
        for (int x = 0; x < shares.length(0); x++, i++) {
          means.values()[row + (x + corner[0]) / side] += shares.values()[i];
          counts[row + (x + corner[0]) / side]++;
        }
      }
    }
    for (int i = 0; i < counts.length; i++) {
      means.values()[i] = counts[i] > 0 ? means.values()[i] / counts[i] : 1;
    }
    return new Variance(this, means);
  }

  /** Returns the noise's standard deviation in a typical voxel without light. */
  public double darkNoise() {
    return Math.sqrt(typical * dark);
  }

  /** Returns the factor on each voxel's variance, or null where there is none. */
  float[] shares() {
    return shares == null ? null : shares.values();
  }

  /**
   * Returns the variance in the dark, its slope, the light at which it rises, and the fixed
   * pattern.
   */
  float[] parameters() {
    return new float[] {dark, slope, knee, fixedPattern};
  }

  /**
   * Writes 1 over the noise's standard deviation for each level of light.
   *
   * @param first the index in the block of the first level's voxel
   */
  public void inverseDeviations(float[] levels, int first, float[] inverseDeviations) {
    float base = dark;
    float half = slope / 2;
    float from = knee;

    for (int i = 0; i < levels.length; i++) {
      float light = levels[i] - from;
      inverseDeviations[i] = 1 / (float) Math.sqrt(base + half * (light + Math.abs(light)));
    }
    for (int i = 0; shares != null && i < levels.length; i++) {
      inverseDeviations[i] /= (float) Math.sqrt(shares.values()[first + i]);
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
