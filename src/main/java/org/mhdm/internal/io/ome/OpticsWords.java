package org.mhdm.internal.io.ome;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.mhdm.internal.text.Media;
import org.mhdm.model.Modality;

/** What OME and the vendors call the kinds of microscope and of immersion. */
final class OpticsWords {
  private static final Pattern SUPER_RESOLUTION =
      Pattern.compile("(?i)\\bsted|airy ?scan|structured ?illumination|\\bsim\\b");

  private OpticsWords() {}

  /** Nikon calls every mode widefield, and adds the true one after that. */
  static Modality modality(String words) {
    String letters = words.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "");
    if (letters.contains("spinningdis") || letters.contains("nipkow")) {
      return Modality.SPINNING_DISK;
    } else if (letters.contains("multiphoton") || letters.contains("twophoton")) {
      return Modality.TWO_PHOTON;
    } else if (letters.contains("lightsheet") || letters.equals("spim")) {
      return Modality.LIGHT_SHEET;
    } else if (letters.contains("confocal")) {
      return Modality.CONFOCAL;
    }
    return letters.matches("widefield(fluorescence)?") ? Modality.WIDEFIELD : Modality.UNKNOWN;
  }

  /** Whether a mode makes images that are sharper than their lens. */
  static boolean isSuperResolution(String words) {
    return SUPER_RESOLUTION.matcher(words).find();
  }

  /** The refractive index of a medium that is named, also within an objective's name; or NaN. */
  static double index(String words) {
    for (String word : words.split("[^A-Za-z]+", -1)) {
      Double index = Media.index(word);
      if (index != null) {
        return index;
      }
    }
    return Double.NaN;
  }

  /** OME's acquisition mode; empty for a kind that is not known. */
  static String inOme(Modality kind) {
    return Stream.of(
            "WideField",
            "LaserScanningConfocalMicroscopy",
            "SpinningDiskConfocal",
            "MultiPhotonMicroscopy",
            "SPIM")
        .filter(mode -> modality(mode) == kind)
        .findFirst()
        .orElse("");
  }
}
