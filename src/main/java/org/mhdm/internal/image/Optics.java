package org.mhdm.internal.image;

import java.io.Serializable;
import org.mhdm.model.Modality;

/** What is known of the microscope. A number that is unknown is NaN. */
public final class Optics implements Serializable {
  public static final Optics UNKNOWN = new Optics(Modality.UNKNOWN, Double.NaN, Double.NaN);
  private static final long serialVersionUID = 1L;

  private final Modality modality;
  private final double aperture;
  private final double index;
  private final double[] wavelengths;

  /** The emission wavelengths are in nanometres: none, one for all channels, or one for each. */
  public Optics(Modality modality, double aperture, double index, double... wavelengths) {
    this.modality = modality;
    this.aperture = aperture;
    this.index = index;
    this.wavelengths = wavelengths.clone();
  }

  public Modality modality() {
    return modality;
  }

  /** The objective's numerical aperture. */
  public double aperture() {
    return aperture;
  }

  /** The immersion medium's refractive index. */
  public double index() {
    return index;
  }

  /** A channel's emission wavelength in nanometres. */
  public double wavelength(int channel) {
    int at = wavelengths.length == 1 ? 0 : channel;
    return at < wavelengths.length ? wavelengths[at] : Double.NaN;
  }
}
