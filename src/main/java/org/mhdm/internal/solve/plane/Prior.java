package org.mhdm.internal.solve.plane;

import java.io.Serializable;

/**
 * What the specimen is expected to look like: the weight that each frequency's roughness carries
 * against the data, and how that weight is released at edges and spots.
 *
 * <p>Roughness is L, the transfer function of the negative Laplacian. Everything is scaled to the
 * {@link Crossover}, where the blurred specimen sinks into the noise.
 */
public final class Prior implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The weight on slopes in flat regions. More gives cleaner backgrounds, and then terraces. */
  private static final double SLOPE_STIFFNESS = 10;

  /** The weight on curvature in flat regions. More keeps ramps smooth, and converges slower. */
  private static final double BEND_STIFFNESS = 3;

  /** The share of the mean squared slope at which half its weight is released. */
  private static final double SLOPE_RELEASE = 0.12;

  /** The share of the mean squared curvature at which half its weight is released. */
  private static final double BEND_RELEASE = 0.1;

  /** The weight that holds the result above the floor. More is firmer, and converges slower. */
  private static final double FLOOR_STIFFNESS = 16;

  /**
   * A cap on that weight for noisy images: near 1 it would outweigh the data at every frequency.
   */
  private static final double MOST_FLOOR_STIFFNESS = 0.2;

  /**
   * How much more the local noise counts in a release than detail: less lets it grow into specks.
   */
  private static final double NOISE_EMPHASIS = 3;

  /**
   * The share of the weight in the first, linear estimate: too sharp is sooner mended than too
   * soft.
   */
  private static final double START = 0.6;

  /** Finishing rounds cost two transforms each. More gain little, and flatten faint texture. */
  private static final int ROUNDS = 4;

  /** Between bright spots the floor holds nearly everywhere, and must be firmer to stop rings. */
  private static final double SPARSE_STIFFNESS = 100;

  private static final int SPARSE_ROUNDS = 32;

  /** The weight at which half a balancing step is taken. */
  private static final double NOISY = 0.06;

  /** Under a weight of this order, a faint thing regains its height only in so many rounds more. */
  private static final double FAINT = 0.15;

  private static final int FAINT_ROUNDS = 12;

  private final Crossover crossover;
  private final double weight;
  private final double sparsity;
  private final double faintness;
  private final float darkNoise;
  private final float noiseSlope;

  /**
   * @param weight the weight at the crossover; the greatest gain is about 1 / (2 sqrt(weight))
   * @param darkNoise the noise variance at the background, over the mean noise variance
   * @param noiseSlope what a unit of brightness adds to that ratio
   * @param sparsity from 0 to 1: how far the specimen is bright spots on a dark field
   * @param regular whether it is a pattern, in whose steep slopes further rounds would free the
   *     noise
   */
  public Prior(
      Crossover crossover,
      double weight,
      double darkNoise,
      double noiseSlope,
      double sparsity,
      boolean regular) {
    faintness = regular ? 0 : weight / (weight + FAINT);
    this.sparsity = sparsity;
    this.crossover = crossover;
    this.weight = weight;
    this.darkNoise = (float) darkNoise;
    this.noiseSlope = (float) noiseSlope;
  }

  Crossover crossover() {
    return crossover;
  }

  /**
   * The share of a balancing step that is taken. Under a great weight it would undo the denoising.
   */
  double stride() {
    return Math.max(sparsity, 1 / (1 + Math.pow(weight / NOISY, 2)));
  }

  int rounds() {
    return ROUNDS + (int) (sparsity * (SPARSE_ROUNDS - ROUNDS) + FAINT_ROUNDS * faintness);
  }

  float floorStiffness() {
    return (float)
        Math.min(
            (FLOOR_STIFFNESS + sparsity * (SPARSE_STIFFNESS - FLOOR_STIFFNESS)) * weight,
            MOST_FLOOR_STIFFNESS);
  }

  /** The weight of the linear estimate that the finishing step starts from. */
  FrequencyWeight start() {
    return crossover.weight(START * weight);
  }

  /** The greatest weight that the finishing step applies anywhere. */
  FrequencyWeight stiffest() {
    return new FrequencyWeight(floorStiffness(), slopeStiffness(), bendStiffness(), 0);
  }

  /**
   * Turns a row's sums of squared differences and its curvatures into {@link Sweep}'s k and m. The
   * weights that remain are those of a Cauchy distribution, whose heavy tails allow edges.
   *
   * @param noise scratch
   */
  void release(float[] estimate, float[] noise, float[] slope, float[] bend) {
    float dark = darkNoise;
    float rise = noiseSlope / 2;
    for (int i = 0; i < noise.length; i++) {
      // The root tempers the estimate's peaks, which are far higher than the light that was
      // counted.
      noise[i] = (float) Math.sqrt(dark + rise * (estimate[i] + Math.abs(estimate[i])));
    }
    float halfSlope = (float) (slopeStiffness() / 2);
    float slopeRelease = (float) (2 * SLOPE_RELEASE * crossover.energy(1));
    float slopeNoise = (float) (2 * SLOPE_RELEASE * NOISE_EMPHASIS * crossover.noiseEnergy(1));
    for (int i = 0; i < noise.length; i++) {
      slope[i] = halfSlope * slope[i] / (slope[i] + slopeRelease + slopeNoise * noise[i]);
    }
    float fullBend = (float) bendStiffness();
    float bendRelease = (float) (BEND_RELEASE * crossover.energy(2));
    float bendNoise = (float) (BEND_RELEASE * NOISE_EMPHASIS * crossover.noiseEnergy(2));
    for (int i = 0; i < noise.length; i++) {
      float square = bend[i] * bend[i];
      bend[i] = fullBend * bend[i] * (square / (square + bendRelease + bendNoise * noise[i]));
    }
  }

  private double slopeStiffness() {
    return SLOPE_STIFFNESS * weight / crossover.roughness();
  }

  private double bendStiffness() {
    return BEND_STIFFNESS * weight / (crossover.roughness() * crossover.roughness());
  }
}
