package org.mhdm.internal.blur;

import java.io.Serializable;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.optics.Lens;
import org.mhdm.model.Modality;

/** What the optics and the voxel size say of one channel's blur. What is unknown is NaN. */
public final class Hints implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Modality modality;
  private final double cutoff;
  private final double defocusRate;

  private Hints(Modality modality, double cutoff, double defocusRate) {
    this.modality = modality;
    this.cutoff = positive(cutoff);
    this.defocusRate = positive(defocusRate);
  }

  /** The pixel's width and the step between slices are in micrometres, or NaN. */
  public static Hints of(Optics optics, int channel, double pixel, double step) {
    double wavelength = optics.wavelength(channel) / 1000;
    double aperture = optics.aperture();
    double index = Double.isNaN(optics.index()) ? Lens.usualIndex(aperture) : optics.index();
    double sag = index - Math.sqrt(index * index - aperture * aperture);
    return new Hints(optics.modality(), 2 * aperture * pixel / wavelength, sag * step / wavelength);
  }

  private static double positive(double value) {
    return value > 0 && Double.isFinite(value) ? value : Double.NaN;
  }

  Modality modality() {
    return modality;
  }

  /** The highest lateral frequency that the objective passes: 2 NA pixel / wavelength. */
  double cutoff() {
    return cutoff;
  }

  /** The standard deviation of a confocal blur across the axis, with a pinhole of 1 Airy unit. */
  double confocalWidth() {
    return 0.37 / cutoff;
  }

  /** The same along the axis, in slices. */
  double confocalDepth() {
    return 0.32 / defocusRate;
  }
}
