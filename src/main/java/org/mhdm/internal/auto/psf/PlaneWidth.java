package org.mhdm.internal.auto.psf;

import org.mhdm.internal.fit.stack.LensEstimate;

/** The width of the blur that one channel of a plane shows, with its error. Immutable. */
public final class PlaneWidth {
  final int channel;

  /** The FWHM in pixels. */
  final double fwhm;

  /** The standard error of the FWHM, as a share of it. */
  final double error;

  /** The emission's wavelength. */
  private final double wavelength;

  PlaneWidth(int channel, double wavelength, double fwhm, double error) {
    this.channel = channel;
    this.wavelength = wavelength;
    this.fwhm = fwhm;
    this.error = error;
  }

  /** Returns the weighted mean with another channel's width, brought to this one's wavelength. */
  PlaneWidth combinedWith(PlaneWidth other) {
    double wider = Math.log(other.fwhm / other.wavelength * wavelength / fwhm);
    double share =
        LensEstimate.share(wider, error, Math.hypot(other.error, Objective.KNOWN_WAVELENGTH_ERROR));
    return new PlaneWidth(
        channel, wavelength, fwhm * Math.exp(share * wider), error * Math.sqrt(1 - share));
  }
}
