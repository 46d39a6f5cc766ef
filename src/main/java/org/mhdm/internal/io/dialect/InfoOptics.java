package org.mhdm.internal.io.dialect;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.model.Modality;

/**
 * The optics in the {@code key = value} lines that Bio-Formats puts in an image's Info. The keys
 * are each vendor's own, so a fact is taken only where all the lines that bear on it agree.
 */
public final class InfoOptics {
  private static final Pattern APERTURE =
      key("lens ?na|d?objective ?na|navalue|numerical ?aperture");
  private static final Pattern INDEX = key("refracti(ve|on) ?index");
  private static final Pattern IMMERSION = key("immersion");
  private static final Pattern WAVELENGTH = key("em(ission)? ?wavelen(gth)?");
  private static final Pattern MODE = key("acquisition ?mode|modality");
  private static final Pattern CHANNELS = key("sizec");

  /** Zeiss also lists the whole turret and what was planned. What was used is under Information. */
  private static final Pattern UNUSED =
      Pattern.compile(
          "(hardwaresetting|experiment|displaysetting)\\||mounting|embedding|condenser");

  /** DeltaVision's "W1" in the key of each plane, or else a key's last number. */
  private static final Pattern CHANNEL = Pattern.compile("\\bw(\\d{1,4})\\b|(\\d{1,4})\\D*$");

  /** What Bio-Formats writes in a slice's label, which follows the slice into any other image. */
  private static final Pattern LABEL = Pattern.compile("\\bc:(\\d{1,4})/(\\d{1,4})");

  private static final int LONGEST_LINE = 400;

  private final Map<String, String> lines = new LinkedHashMap<>();

  private InfoOptics(String notes) {
    for (String line : notes.toLowerCase(Locale.ROOT).split("\\R", -1)) {
      int equals = line.indexOf('=');
      if (equals > 0
          && line.length() < LONGEST_LINE
          && !UNUSED.matcher(line.substring(0, equals)).find()) {
        lines.put(line.substring(0, equals).trim(), line.substring(equals + 1).trim());
      }
    }
  }

  /** The image, with what its Info adds to its optics. */
  public static ImageInfo addTo(ImageInfo image) {
    InfoOptics info = new InfoOptics(image.notes());
    double index = agreed(info.numbers(INDEX), 1, 2);
    double medium = agreed(info.values(IMMERSION).stream().mapToDouble(OmeMetadata::index), 1, 2);
    double[] listed = info.wavelengths();
    double acquired = agreed(info.numbers(CHANNELS), 1, Double.MAX_VALUE);
    Optics optics =
        new Optics(
            modality(info.values(MODE)),
            agreed(info.numbers(APERTURE), 0.01, 1.8),
            Double.isNaN(index) ? medium : index,
            Double.isNaN(acquired) || acquired == listed.length
                ? ofChannels(listed, image)
                : new double[0]);
    return image.withOptics(image.optics().or(optics, image.channels()));
  }

  /**
   * Of the wavelengths of the channels as they were acquired, those of the image's present ones.
   */
  static double[] ofChannels(double[] acquired, ImageInfo image) {
    double[] present = new double[image.channels()];
    for (int c = 0; c < present.length; c++) {
      Matcher label = LABEL.matcher(image.labels().isEmpty() ? "" : image.labels().get(c));
      boolean labelled = label.find();
      int was = labelled ? Integer.parseInt(label.group(1)) - 1 : c;
      int of = labelled ? Integer.parseInt(label.group(2)) : present.length;
      present[c] = of == acquired.length && was >= 0 && was < of ? acquired[was] : Double.NaN;
    }
    return present;
  }

  private double[] wavelengths() {
    Map<Integer, List<Double>> channels = new TreeMap<>();
    lines.forEach(
        (key, value) -> {
          if (WAVELENGTH.matcher(key).find()) {
            Matcher number = CHANNEL.matcher(key);
            int channel =
                number.find()
                    ? Integer.parseInt(number.group(number.group(1) != null ? 1 : 2))
                    : -1;
            channels.computeIfAbsent(channel, c -> new ArrayList<>()).add(number(value));
          }
        });
    return channels.values().stream()
        .mapToDouble(all -> agreed(all.stream().mapToDouble(Double::doubleValue), 200, 2000))
        .toArray();
  }

  private static Pattern key(String names) {
    return Pattern.compile("(^|[|:/ ])(" + names + ")( ?#\\d+)?$");
  }

  private List<String> values(Pattern key) {
    return lines.keySet().stream()
        .filter(name -> key.matcher(name).find())
        .map(lines::get)
        .collect(Collectors.toList());
  }

  private DoubleStream numbers(Pattern key) {
    return values(key).stream().mapToDouble(InfoOptics::number);
  }

  private static double number(String value) {
    return Numbers.parse(value.replaceFirst(" ?nm$", ""), Double.NaN);
  }

  private static double agreed(DoubleStream numbers, double min, double max) {
    double[] all = numbers.distinct().toArray();
    return all.length == 1 && all[0] >= min && all[0] <= max ? all[0] : Double.NaN;
  }

  private static Modality modality(List<String> modes) {
    if (!modes.isEmpty() && modes.stream().allMatch(mode -> mode.contains("confocal"))) {
      return Modality.CONFOCAL;
    }
    boolean widefield =
        !modes.isEmpty()
            && modes.stream().allMatch(mode -> mode.matches("wide ?field( fluorescence)?"));
    return widefield ? Modality.WIDEFIELD : Modality.UNKNOWN;
  }
}
