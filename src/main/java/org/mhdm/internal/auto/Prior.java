package org.mhdm.internal.auto;

import java.io.Serializable;

/**
 * What the specimen is expected to look like: the weight that each frequency's roughness carries
 * against the data, and how that weight is released at edges and spots.
 *
 * <p>Roughness is L, the transfer function of the negative Laplacian. Everything is scaled to the
 * {@link Crossover}, where the blurred specimen sinks into the noise.
 */
final class Prior implements Serializable {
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

  private final Crossover crossover;
  private final double weight;
  private final float darkNoise;
  private final float noiseSlope;

  /**
   * @param weight the weight at the crossover; the greatest gain is about 1 / (2 sqrt(weight))
   * @param darkNoise the noise variance at the background, over the mean noise variance
   * @param noiseSlope what a unit of brightness adds to that ratio
   */
  Prior(Crossover crossover, double weight, double darkNoise, double noiseSlope) {
    this.crossover = crossover;
    this.weight = weight;
    this.darkNoise = (float) darkNoise;
    this.noiseSlope = (float) noiseSlope;
  }

  Crossover crossover() {
    return crossover;
  }

  float floorStiffness() {
    return (float) Math.min(FLOOR_STIFFNESS * weight, MOST_FLOOR_STIFFNESS);
  }

  /** The weight of the linear estimate that the finishing step starts from. */
  Weight start() {
    return crossover.weight(START * weight);
  }

  /** The greatest weight that the finishing step applies anywhere. */
  Weight stiffest() {
    return new Weight(floorStiffness(), slopeStiffness(), bendStiffness(), 0);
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
