package org.mhdm.internal.blur;

import org.mhdm.model.Family;
import org.mhdm.model.MhdmException;

/** Blurs from theory. Widths are standard deviations in pixels. */
public final class Blurs {
  /** The rim of a defocus disc is softened by this part of its radius, as diffraction does. */
  private static final double RIM = 0.1;

  private Blurs() {}

  public static Blur none() {
    return new NoBlur();
  }

  /** A Gaussian in the plane: in a stack it leaves the slices apart. */
  public static Blur gaussian(double widthX, double widthY) {
    return bell(widthX, widthY, 0);
  }

  public static Blur gaussian(double widthX, double widthY, double widthZ) {
    return bell(widthX, widthY, positive(widthZ, "axial width"));
  }

  /** An objective in focus, whose cutoff frequency is 2 NA pixel / wavelength. */
  public static Blur diffraction(double cutoff) {
    Profile profile = new Profile.Airy(positive(cutoff, "cutoff frequency"), 0);
    return new RadialBlur(Family.DIFFRACTION, profile, Stretch.ROUND);
  }

  /** Two Gaussians, of which the halo holds a share of the light between 0 and 1. */
  public static Blur halo(double coreWidth, double haloWidth, double haloShare) {
    if (!(haloShare >= 0 && haloShare <= 1)) {
      throw new MhdmException("The halo's share must be from 0 to 1, not " + haloShare);
    }
    Profile profile =
        new Profile.Halo(
            positive(coreWidth, "core width"), positive(haloWidth, "halo width"), haloShare);
    return new RadialBlur(Family.HALO, profile, Stretch.ROUND);
  }

  /** A disc of this radius, with a slightly soft rim. */
  public static Blur defocus(double radius) {
    Profile profile = new Profile.Disc(positive(radius, "radius"), RIM, 0);
    return new RadialBlur(Family.DEFOCUS, profile, Stretch.ROUND);
  }

  private static Blur bell(double widthX, double widthY, double widthZ) {
    Stretch widths = Stretch.along(positive(widthX, "width"), positive(widthY, "width"), widthZ);
    return new RadialBlur(Family.GAUSSIAN, new Profile.Bell(1, 2), widths);
  }

  private static double positive(double value, String name) {
    if (!(value > 0 && Double.isFinite(value))) {
      throw new MhdmException("The blur's " + name + " must be above 0, not " + value);
    }
    return value;
  }
}
