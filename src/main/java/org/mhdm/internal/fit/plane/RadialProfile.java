package org.mhdm.internal.fit.plane;

import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * An image's power spectrum and the model fitted to it, averaged over all directions, for a plot.
 * Each array has one value for each ring of frequency. Powers are per Fourier coefficient, in the
 * image's units squared.
 */
public final class RadialProfile {

  private final double[] frequency;
  private final double[] measured;
  private final double[] model;
  private final double[] noise;

  RadialProfile(SpectrumBins bins, SpectrumModel.Point fit) {
    frequency = bins.radius.clone();
    measured = bins.ringLogPower.clone();
    model = bins.ringMeans(bins.each(i -> Math.log(fit.power(i))));
    noise = bins.ringMeans(fit.noisePower);
    for (int ring = 0; ring < frequency.length; ring++) {
      measured[ring] = bins.unit * Math.exp(measured[ring]);
      model[ring] = bins.unit * Math.exp(model[ring]);
      noise[ring] *= bins.unit;
    }
  }

  /** Returns the frequency of each ring in cycles per pixel, in rising order. */
  public double[] frequency() {
    return frequency.clone();
  }

  /** Returns the image's measured power, as the geometric mean over each ring. */
  public double[] measured() {
    return measured.clone();
  }

  /**
   * Returns the fitted power of the blurred specimen plus the noise, as the geometric mean over
   * each ring.
   */
  public double[] model() {
    return model.clone();
  }

  /** Returns the fitted power of the noise alone, as the arithmetic mean over each ring. */
  public double[] noise() {
    return noise.clone();
  }
}
