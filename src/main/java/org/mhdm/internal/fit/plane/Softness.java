package org.mhdm.internal.fit.plane;

import org.mhdm.internal.measure.spectrum.SlopeMoments;
import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * Whether a specimen may be soft by nature. Only edges and spots show what a blur did: a sharp wave
 * and blurred stripes are the same image, and so are a cloud and blurred grain.
 */
final class Softness {
  /** Of a specimen whose blur is not in question. */
  static final Softness NONE = new Softness(0, false);

  /** The slopes' ratios at which a specimen is wholly a wave, and no longer one. */
  private static final double WAVE = 1.84;

  private static final double NO_WAVE = 1.92;

  /** The ratios at which the slopes are wholly like those of noise, and no longer. */
  private static final double RANDOM = 2.1;

  private static final double NOT_RANDOM = 2.2;

  /**
   * The falls at which a texture wholly has one wavelength, and no longer. Packed cells reach -1.7.
   */
  private static final double BANDED = -2.6;

  private static final double NOT_BANDED = -1.8;

  /** A specimen with more of a fall has large structure, and only its noise made it look random. */
  private static final double FLAT = 2.3;

  /** Slopes with less than this many times the noise's power have missed a sparse specimen. */
  private static final double ABOVE_NOISE = 2;

  /** From 0 for an ordinary specimen to 1 for a pattern of one wavelength without edges. */
  final double wave;

  /** Whether it is a random texture, which may be soft or blurred with nothing to say which. */
  final boolean cloudy;

  private Softness(double wave, boolean cloudy) {
    this.wave = wave;
    this.cloudy = cloudy;
  }

  /** Judged at the scale of a blur this wide. */
  static Softness of(SlopeMoments slopes, SpectrumBins cells, double fwhm) {
    double ratio = slopes.ratio(fwhm);
    // The fall in log power from the coarsest detail to that which the blur begins to weaken.
    double fall = level(cells, 0, 0.12 / fwhm) - level(cells, 0.16 / fwhm, 0.32 / fwhm);
    boolean seen = slopes.power(fwhm) > ABOVE_NOISE * cells.unit * cells.floor;
    double random = seen ? ramp(ratio, NOT_RANDOM, RANDOM) : 0;
    double banded = Double.isNaN(fall) ? 0 : random * ramp(fall, NOT_BANDED, BANDED);
    return new Softness(
        Math.max(ramp(ratio, NO_WAVE, WAVE), banded), random > 0.5 && !(fall > FLAT));
  }

  /** The mean log power between two lateral frequencies, or NaN where the image has none. */
  private static double level(SpectrumBins cells, double from, double to) {
    double sum = 0;
    double count = 0;
    for (int i = 0; i < cells.size; i++) {
      int ring = cells.ring[i];
      if (cells.radius[ring] > from && cells.radius[ring] < to) {
        sum += cells.count[i] * cells.ringLogPower[ring];
        count += cells.count[i];
      }
    }
    return sum / count;
  }

  private static double ramp(double value, double none, double whole) {
    return Math.max(0, Math.min(1, (value - none) / (whole - none)));
  }
}
