package org.mhdm.internal.io.ome;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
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
      key("lens ?na|d?objective ?na|navalue|num(erical)? ?aperture");
  private static final Pattern INDEX = key("refracti(ve|on) ?index|refr?inxlensmedium");
  private static final Pattern IMMERSION = key("immersion");
  private static final Pattern WAVELENGTH = key("em(ission)? ?wavelen(gth)?");
  private static final Pattern MODE = key("acquisition ?mode|modality");

  /** The kind of microscope in Huygens' ICS, as one word for each channel. */
  private static final Pattern SENSOR = Pattern.compile("^sensor type$");

  private static final Pattern PHOTONS = key("exphotoncnt");

  /** Zeiss names an Airyscan only as a channel's detector. */
  private static final Pattern DETECTOR = key("detector\\|name|detector ?name");

  private static final Pattern NIKON_MODE = key("modality");

  /** Whether a Yokogawa unit's disk is in the light path. */
  private static final Pattern DISK = key("observation ?mode");

  /** Of LSM and of LIF, which name no mode. */
  private static final Pattern PINHOLE =
      key("pinhole diameter|dblpinhole|atlconfocalsettingdefinition( ?#\\d+)?\\|pinhole");

  private static final Pattern OBJECTIVE = key("recording objective|objective ?name");
  private static final Pattern NAMED_APERTURE = Pattern.compile("\\dx */ *(\\d[.,]\\d+)");

  /**
   * DeltaVision's title, and ZEN's. Bio-Formats leaves out ZEN's list of steps, but keeps the PSF
   * that a deconvolution records.
   */
  private static final Pattern DECONVOLVED =
      Pattern.compile("= *DECON[23]D:|DeconvolutionApplication|Information\\|Processing\\|PSF\\|");

  private static final Pattern CHANNELS = key("sizec");

  /** Zeiss also lists the whole turret and what was planned. What was used is under Information. */
  private static final Pattern UNUSED =
      Pattern.compile(
          "(hardwaresetting|experiment|displaysetting)\\|(?!scannersettingrecord)|mounting|embedding|condenser");

  /** DeltaVision's "W1" in the key of each plane, or else a key's last number. */
  private static final Pattern CHANNEL = Pattern.compile("\\bw(\\d{1,4})\\b|(\\d{1,4})\\D*$");

  /** What Bio-Formats writes in a slice's label, which follows the slice into any other image. */
  private static final Pattern LABEL = Pattern.compile("\\bc:(\\d{1,4})/(\\d{1,4})");

  private static final int LONGEST_LINE = 400;
  private static final double LEAST_APERTURE = 0.01;
  private static final double MOST_APERTURE = 1.8;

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
    List<String> objectives = info.values(OBJECTIVE);
    List<String> media = info.values(IMMERSION).isEmpty() ? objectives : info.values(IMMERSION);
    double medium = agreed(media.stream().mapToDouble(OpticsWords::index), 1, 2);
    double aperture =
        agreed(
            info.values(APERTURE).isEmpty()
                ? objectives.stream().mapToDouble(InfoOptics::namedAperture)
                : info.numbers(APERTURE),
            LEAST_APERTURE,
            MOST_APERTURE);
    double[] listed = info.wavelengths();
    double acquired = agreed(info.numbers(CHANNELS), 1, Double.MAX_VALUE);
    Optics optics =
        new Optics(
                info.modality(),
                aperture,
                Double.isNaN(index) ? medium : index,
                Double.isNaN(acquired) || acquired == listed.length
                    ? ofChannels(listed, image)
                    : new double[0])
            .withModalityInferred(info.values(MODE).isEmpty())
            .withSuperResolution(
                Stream.of(MODE, SENSOR, DETECTOR)
                    .flatMap(key -> info.values(key).stream())
                    .anyMatch(OpticsWords::isSuperResolution));
    return image
        .withOptics(
            info.corrections().or(image.optics(), image.channels()).or(optics, image.channels()))
        .withDeconvolved(image.deconvolved() || DECONVOLVED.matcher(image.notes()).find());
  }

  /**
   * What Bio-Formats' OME-XML gets wrong. It calls a spinning disk widefield or confocal, and may
   * name a light sheet's illuminating objective, which has the lower aperture. It passes on the
   * pinhole that Huygens writes for every kind of microscope, and not the kind.
   */
  private Optics corrections() {
    Modality kind = modality();
    return new Optics(
        kind == Modality.SPINNING_DISK || kind == Modality.LIGHT_SHEET ? kind : sensor(),
        kind == Modality.LIGHT_SHEET
            ? numbers(APERTURE).filter(na -> na <= MOST_APERTURE).max().orElse(Double.NaN)
            : Double.NaN,
        Double.NaN);
  }

  /** Returns the kind of microscope that all channels of a Huygens file have, or else unknown. */
  private Modality sensor() {
    Set<Modality> named = words(SENSOR).map(OpticsWords::modality).collect(Collectors.toSet());
    Modality kind = named.size() == 1 ? named.iterator().next() : Modality.UNKNOWN;
    return kind != Modality.UNKNOWN
            && agreed(words(PHOTONS).mapToDouble(InfoOptics::number), 2, 2) > 0
        ? Modality.TWO_PHOTON
        : kind;
  }

  private Stream<String> words(Pattern key) {
    return values(key).stream().flatMap(value -> Arrays.stream(value.split("\\s+", -1)));
  }

  /**
   * * Of the wavelengths of the channels as they were acquired, those of the image's present ones.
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

  private static double namedAperture(String objective) {
    Matcher named = NAMED_APERTURE.matcher(objective);
    return named.find() ? number(named.group(1)) : Double.NaN;
  }

  /** Nikon calls a channel of transmitted light widefield, whatever the others are. */
  private Modality modality() {
    if (values(DISK).contains("confocal")) {
      return Modality.SPINNING_DISK;
    }
    Set<Modality> named =
        values(MODE).stream().map(OpticsWords::modality).collect(Collectors.toSet());
    if (named.size() > 1 && !values(NIKON_MODE).isEmpty() && !named.contains(Modality.UNKNOWN)) {
      named.remove(Modality.WIDEFIELD);
    }
    if (named.isEmpty() && numbers(PINHOLE).anyMatch(diameter -> diameter > 0)) {
      return Modality.CONFOCAL;
    }
    return named.size() == 1 ? named.iterator().next() : Modality.UNKNOWN;
  }
}
