package org.mhdm.internal.fit.plane;

import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.spectrum.GradientMoments;
import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * The kind of structure that a specimen has, which decides whether its blur can be measured. Only
 * edges and spots reveal a blur. A sine wave gives the same image as blurred stripes, and a smooth
 * random texture the same as blurred fine grain.
 */
enum SpecimenTexture {

  /** The specimen has edges or spots, or the image does not show clearly that it lacks them. */
  EDGES,

  /** The specimen is a pattern of one wavelength without edges. */
  WAVE,

  /**
   * The specimen is a random texture without edges or spots. Its smoothness may be its own or come
   * from a blur.
   */
  RANDOM;

  /** The {@link GradientMoments#kurtosis} of Gaussian noise. It is exact, and not tuned. */
  private static final double NOISE_KURTOSIS = 2;

  /**
   * The excess of the gradients' kurtosis over that of noise from which on the specimen has edges
   * or spots. More classes more specimens as random textures.
   */
  private static final double EDGE_EXCESS = 0.13;

  /**
   * The shortfall of the gradients' kurtosis from that of noise beyond which the specimen is a
   * wave. Less classes more specimens as waves, which are only denoised.
   */
  private static final double WAVE_DEFICIT = 0.13;

  /**
   * The largest standard error at which the kurtosis is used. An image with too few gradients for
   * that is assumed to have edges.
   */
  private static final double MOST_KURTOSIS_ERROR = 0.065;

  /**
   * The log of the least ratio of the gradients' power to the noise's. Weaker gradients are mostly
   * noise, so their kurtosis says nothing about the specimen.
   */
  private static final double LOG_ABOVE_NOISE = 0.5;

  /** The longest period, in FWHMs of the blur, of the band that is searched for a spectral peak. */
  private static final double BAND_LONGEST_PERIOD = 6;

  /**
   * The shortest period, in FWHMs of the blur, of the band that is searched for a spectral peak.
   */
  private static final double BAND_SHORTEST_PERIOD = 3;

  /** The period, in FWHMs of the blur, above which structure counts as coarse. */
  private static final double COARSE_PERIOD = 8;

  /**
   * The log power by which the band must exceed the coarse structure for a random texture to count
   * as a wave. Densely packed cells reach 1.7.
   */
  private static final double WAVE_RISE = 2.25;

  /**
   * The log power by which the coarse structure must exceed the band for the specimen to count as
   * having large objects. Then only its noise made the gradients look random.
   */
  private static final double STRUCTURE_FALL = 2.25;

  /**
   * Classifies a specimen by its gradients and its spectrum, at the scale of a blur with the given
   * FWHM in pixels.
   */
  static SpecimenTexture of(List<Volume> samples, SpectrumBins bins, double fwhm) {
    GradientMoments gradients = new GradientMoments(samples, fwhm);
    double excess = gradients.kurtosis() - NOISE_KURTOSIS;
    if (gradients.kurtosisError() > MOST_KURTOSIS_ERROR || !(excess < EDGE_EXCESS)) {
      return EDGES;
    } else if (excess < -WAVE_DEFICIT) {
      return WAVE;
    }
    // The gradients are distributed like noise, so the shape of the spectrum decides.
    double rise =
        bins.level(1 / (BAND_LONGEST_PERIOD * fwhm), 1 / (BAND_SHORTEST_PERIOD * fwhm))
            - bins.level(0, 1 / (COARSE_PERIOD * fwhm));
    boolean aboveNoise =
        Math.log(gradients.power() / (bins.unit * bins.noiseFloor)) > LOG_ABOVE_NOISE;
    return !aboveNoise || rise < -STRUCTURE_FALL ? EDGES : rise > WAVE_RISE ? WAVE : RANDOM;
  }
}
