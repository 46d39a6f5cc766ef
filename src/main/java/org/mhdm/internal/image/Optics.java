package org.mhdm.internal.image;

import java.io.Serializable;
import java.util.Arrays;
import org.mhdm.model.Modality;

/** What is known of the microscope. A number that is unknown is NaN. Immutable. */
public final class Optics implements Cloneable, Serializable {
  public static final Optics UNKNOWN = new Optics(Modality.UNKNOWN, Double.NaN, Double.NaN);
  private static final long serialVersionUID = 1L;

  private final Modality modality;
  private final double aperture;
  private final double index;
  private double[] wavelengths;
  private double[] lasers = {};
  private boolean superResolved;
  private boolean modalityInferred;

  /** The emission wavelengths are in nanometres: none, one for all channels, or one for each. */
  public Optics(Modality modality, double aperture, double index, double... wavelengths) {
    this.modality = modality;
    this.aperture = aperture;
    this.index = index;
    this.wavelengths = wavelengths.clone();
  }

  /** These, with the others' word where they say nothing, for so many channels. */
  public Optics or(Optics others, int channels) {
    double[] emissions = new double[channels];
    double[] excitations = new double[channels];
    Arrays.setAll(emissions, c -> or(wavelength(c), others.wavelength(c)));
    Arrays.setAll(excitations, c -> or(laser(c), others.laser(c)));
    Optics naming = modality == Modality.UNKNOWN ? others : this;
    return new Optics(naming.modality, or(aperture, others.aperture), or(index, others.index))
        .withChannels(emissions, excitations)
        .withModalityInferred(naming.modalityInferred)
        .withSuperResolution(superResolved || others.superResolved);
  }

  private static double or(double value, double otherwise) {
    return Double.isNaN(value) ? otherwise : value;
  }

  public Modality modality() {
    return modality;
  }

  /** Whether the file names no kind of microscope, and only has a pinhole to speak for this one. */
  public boolean isModalityInferred() {
    return modalityInferred;
  }

  /** Whether the image is sharper than its lens, as by STED, Airyscan or SIM. */
  public boolean isSuperResolved() {
    return superResolved;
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
    return ofChannel(wavelengths, channel);
  }

  /** A channel's excitation wavelength in nanometres. */
  public double laser(int channel) {
    return ofChannel(lasers, channel);
  }

  /**
   * Sets the emission and the excitation wavelengths, each listed as the constructor takes them.
   */
  public Optics withChannels(double[] emissions, double[] excitations) {
    Optics copy = copy();
    copy.wavelengths = emissions.clone();
    copy.lasers = excitations.clone();
    return copy;
  }

  /** Keeps the wavelengths of these channels, in this order. A negative one has none. */
  public Optics ofChannels(int[] channels) {
    return withChannels(
        Arrays.stream(channels).mapToDouble(c -> c < 0 ? Double.NaN : wavelength(c)).toArray(),
        Arrays.stream(channels).mapToDouble(c -> c < 0 ? Double.NaN : laser(c)).toArray());
  }

  public Optics withSuperResolution(boolean sharper) {
    Optics copy = copy();
    copy.superResolved = sharper;
    return copy;
  }

  public Optics withModalityInferred(boolean inferred) {
    Optics copy = copy();
    copy.modalityInferred = inferred;
    return copy;
  }

  private static double ofChannel(double[] values, int channel) {
    int at = values.length == 1 ? 0 : channel;
    return at < values.length ? values[at] : Double.NaN;
  }

  private Optics copy() {
    try {
      return (Optics) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
