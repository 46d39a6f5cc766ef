package org.mhdm.internal.fit.plane;

import org.mhdm.internal.measure.spectrum.SpectrumBins;

/**
 * A spectrum and its fitted model by lateral frequency, for a plot. Powers are geometric means over
 * each ring, per coefficient and in the image's units; a stack shows its lowest axial frequencies.
 */
public final class RadialProfile {

  private final double[] frequency;
  private final double[] seen;
  private final double[] model;
  private final double[] noise;

  RadialProfile(SpectrumBins cells, SpectrumModel.Point fit) {
    frequency = cells.radius.clone();
    double[] logModel = new double[cells.size];
    for (int i = 0; i < cells.size; i++) {
      logModel[i] = Math.log(fit.power(i));
    }
    seen = cells.ringLogPower.clone();
    model = cells.ringMeans(logModel);
    noise = cells.ringMeans(fit.noisePower);
    for (int ring = 0; ring < frequency.length; ring++) {
      seen[ring] = cells.unit * Math.exp(seen[ring]);
      model[ring] = cells.unit * Math.exp(model[ring]);
      noise[ring] *= cells.unit;
    }
  }

  /** In cycles per pixel, rising. */
  public double[] frequency() {
    return frequency.clone();
  }

  public double[] seen() {
    return seen.clone();
  }

  /** The blurred specimen plus the noise. */
  public double[] model() {
    return model.clone();
  }

  public double[] noise() {
    return noise.clone();
  }
}
