package org.mhdm.internal.text;

import java.util.Locale;

/** Units of time as ImageJ, OME and OME-Zarr spell them. */
public final class Times {
  private Times() {}

  /** The unit's length in seconds; NaN where it is unknown. */
  public static double seconds(String unit) {
    switch (unit.trim().toLowerCase(Locale.ROOT).replaceFirst("sec(ond)?s?$", "s")) {
      case "ns":
      case "nanos":
        return 1e-9;
      case "\u00b5s":
      case "\u03bcs":
      case "us":
      case "micros":
        return 1e-6;
      case "ms":
      case "millis":
        return 1e-3;
      case "s":
        return 1;
      case "min":
      case "minute":
      case "minutes":
        return 60;
      case "h":
      case "hr":
      case "hour":
      case "hours":
        return 3600;
      case "d":
      case "day":
      case "days":
        return 86400;
      default:
        return Double.NaN;
    }
  }
}
