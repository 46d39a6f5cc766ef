package org.mhdm.internal.image;

import java.util.Locale;

/** Units of length as ImageJ and OME spell them. */
public final class Lengths {
  public static final String MICRON = "\u00b5m";

  private Lengths() {}

  /** The unit's length in micrometres; NaN where it is unknown. */
  public static double microns(String unit) {
    switch (unit.toLowerCase(Locale.ROOT)) {
      case "pm":
        return 1e-6;
      case "\u00e5":
        return 1e-4;
      case "nm":
        return 1e-3;
      case MICRON:
      case "\u03bcm":
      case "um":
      case "micron":
      case "microns":
        return 1;
      case "mm":
        return 1e3;
      case "cm":
        return 1e4;
      case "in":
      case "inch":
        return 25400;
      case "m":
        return 1e6;
      default:
        return Double.NaN;
    }
  }
}
