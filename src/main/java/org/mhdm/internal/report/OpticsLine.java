package org.mhdm.internal.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.text.Rounding;

/** The optics that were used, in a microscopist's units. */
final class OpticsLine {
  private OpticsLine() {}

  /** Empty where there are none. */
  static String of(OpticsUsed optics) {
    List<String> parts = new ArrayList<>();
    bySource(optics)
        .forEach((source, facts) -> parts.add(String.join(", ", facts) + " (" + source + ")"));
    return parts.isEmpty() ? "" : "Optics: " + String.join("; ", parts) + ".";
  }

  /** Returns the facts in words, by where they came from. */
  static Map<String, List<String>> bySource(OpticsUsed optics) {
    Map<String, List<String>> sources = new LinkedHashMap<>();
    for (OpticsUsed.Source source : OpticsUsed.Source.values()) {
      List<String> facts = new ArrayList<>();
      for (OpticsUsed.Fact fact : optics.facts()) {
        if (fact.source == source && isWorthSaying(fact)) {
          facts.add(words(fact));
        }
      }
      if (source == OpticsUsed.Source.FITTED) {
        facts.addAll(aberrations(optics));
      }
      if (!facts.isEmpty()) {
        sources.put(origin(source), facts);
      }
    }
    return sources;
  }

  /** The kind of microscope, and the numbers that the user or the file gave. */
  static List<String> stated(OpticsUsed optics) {
    return optics.facts().stream()
        .filter(
            fact ->
                isWorthSaying(fact)
                    && (fact.source.compareTo(OpticsUsed.Source.FILE) <= 0
                        || fact.name.equals("modality")))
        .map(fact -> fact.name.equals("modality") ? fact.value + " optics" : words(fact))
        .collect(Collectors.toList());
  }

  /** The sizes of coma and of astigmatism, where they round to more than 0. */
  private static List<String> aberrations(OpticsUsed optics) {
    List<String> words = new ArrayList<>();
    for (String kind : new String[] {"coma", "astigmatism"}) {
      if (optics.aberration(kind) >= 0.005) {
        words.add(String.format(Locale.ROOT, "%s %.2f waves", kind, optics.aberration(kind)));
      }
    }
    return words;
  }

  /** Not what follows from stated numbers, nor what only the voxels can express. */
  private static boolean isWorthSaying(OpticsUsed.Fact fact) {
    switch (fact.name) {
      case "cutoff":
      case "slope":
        return false;
      case "resolution":
      case "half_angle":
      case "spherical_aberration":
        return fact.source == OpticsUsed.Source.FITTED;
      default:
        return true;
    }
  }

  private static String words(OpticsUsed.Fact fact) {
    if (!(fact.value instanceof Double)) {
      return fact.value.toString();
    }
    double value = (Double) fact.value;
    switch (fact.name) {
      case "na":
        return "NA " + Rounding.text(value);
      case "immersion":
        return String.format(Locale.ROOT, "immersion index %.3f", value);
      case "medium":
        return String.format(Locale.ROOT, "specimen's index %.3f", value);
      case "wavelength":
        return String.format(Locale.ROOT, "emission %.0f nm", value);
      case "excitation":
        return String.format(Locale.ROOT, "excitation %.0f nm", value);
      case "pinhole":
        return String.format(Locale.ROOT, "pinhole %.1f Airy units", value);
      case "sheet":
        return String.format(Locale.ROOT, "sheet %.1f µm thick", value);
      case "resolution":
        return String.format(Locale.ROOT, "resolution %.2f µm", value);
      case "half_angle":
        return String.format(Locale.ROOT, "half angle %.0f°", value);
      default:
        return String.format(
            Locale.ROOT, "spherical aberration %.2f waves", Math.round(100 * value) / 100.0);
    }
  }

  private static String origin(OpticsUsed.Source source) {
    switch (source) {
      case OPTION:
        return "given";
      case FILE:
        return "from the file";
      default:
        return source.name().toLowerCase(Locale.ROOT);
    }
  }
}
