package org.mhdm.internal.solve;

import org.mhdm.internal.image.Grids;

/**
 * The size of a step's scale u_n = U_n - U_(n-1), and of the noise v_n that it holds, as means over
 * a sample region in working units. Immutable.
 */
final class ScaleNoise {
  /** The mean of u_n squared. */
  final double scale;

  /** The mean of v_n squared. */
  final double noise;

  /** The mean of v_n times the noise of U_(n-1). It is positive where the two add up. */
  final double overlap;

  /** The {@link Grids#sparseness} of U_n. */
  final double sparseness;

  ScaleNoise(double scale, double noise, double overlap, double sparseness) {
    this.sparseness = sparseness;
    this.scale = scale;
    this.noise = noise;
    this.overlap = overlap;
  }
}
