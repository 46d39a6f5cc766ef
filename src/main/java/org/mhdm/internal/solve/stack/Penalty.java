package org.mhdm.internal.solve.stack;

/**
 * The roughness penalty of one round, and the stiffness of ADMM's splits that suits it. Weights are
 * relative to that of the data at the specimen's brightness.
 *
 * <p>A difference d between neighbours whose mean is m costs d^2 / variance, where the variance
 * that is expected of it is a + b m + c d^2. The second term is Good's roughness, which smooths dim
 * parts more than bright ones, and the third lets go at edges. Curvature has a quadratic weight.
 */
final class Penalty {
  /** The weight on differences. More is smoother, and less lets noise grow into speckle. */
  private static final double SLOPE = 0.28;

  /** What z does not smooth, x and y must: the power of 3 / (2 + axial weight) that they take. */
  private static final double SHIFT = 2.5;

  /** The difference expected in the dark, over the brightness. Less flattens faint structure. */
  private static final double DARK_DIFFERENCE = 0.06;

  /** The variance that light adds, over the brightness. More favours fibres over solid bodies. */
  private static final double SPREAD = 0.25;

  /** The share of a difference's square that is expected of it. More sharpens noise into steps. */
  private static final double EDGE = 0.3;

  /** The weight on curvature. More takes grain out of solid bodies, and widens thin lines. */
  private static final double CURVATURE = 0.2;

  /**
   * The least weight on differences, over the PSF's energy. It bounds the gain however little noise
   * there is, since no real lens is quite its model.
   */
  private static final double LEAST_SLOPE = 0.085;

  /** The weight of a logarithmic barrier at 0, which keeps faint light from being clipped away. */
  private static final double BARRIER = 0.003;

  /** The stiffness of the splits on the data, on the sign and on the differences. */
  private static final double DATA_SPLIT = 0.12;

  private static final double SIGN_SPLIT = 1.3;

  /** Between bright spots the sign holds nearly everywhere, and its split must be stiffer. */
  private static final double SPARSE = 60;

  /** Three times as much makes the rounds swing. */
  private static final double SLOPE_SPLIT = 1;

  /** The curvature's weight and the sign's split follow the noise more slowly, about this level. */
  private static final double USUAL_NOISE = 1e-3;

  final float slope;

  /** The share of each weight that acts along z. */
  final float axial;

  final float darkVariance;
  final float spread;
  final float edge = (float) EDGE;
  final float curvature;
  final float leastSlope;
  final float barrier;
  final float dataSplit = (float) DATA_SPLIT;
  final float signSplit;
  final float slopeSplit;

  /**
   * @param variance of the data at the specimen's brightness
   * @param brightness of the restored specimen's brighter parts
   * @param weight the step's, which is 1 at the last
   */
  Penalty(double variance, double brightness, SplitPsf psf, double weight, double sparsity) {
    double noise = weight * variance / (brightness * brightness);
    slope = (float) (SLOPE * weight * variance * Math.pow(3 / (2 + psf.axial), SHIFT));
    darkVariance = (float) Math.pow(DARK_DIFFERENCE * brightness, 2);
    spread = (float) (SPREAD * brightness);
    curvature = (float) (CURVATURE * noise * Math.pow(noise / USUAL_NOISE, -0.22));
    leastSlope = (float) (LEAST_SLOPE * weight * psf.energy);
    axial = (float) psf.axial;
    signSplit =
        (float)
            (SIGN_SPLIT * noise * Math.pow(noise / USUAL_NOISE, -0.3) * Math.pow(SPARSE, sparsity));
    slopeSplit = (float) (SLOPE_SPLIT * noise);
    barrier = (float) (BARRIER * variance / signSplit);
  }
}
