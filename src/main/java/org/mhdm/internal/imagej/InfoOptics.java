package org.mhdm.internal.imagej;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mhdm.internal.image.Optics;
import org.mhdm.model.Modality;

/**
 * Optical hints from the {@code key = value} lines that Bio-Formats puts in an image's Info. The
 * keys are each vendor's own, so a hint is taken only where all the lines that bear on it agree.
 */
final class InfoOptics {
  private static final String NUMBERED = "( ?#\\d+)?";
  private static final Pattern APERTURE = key("lensna|objectivena|numerical ?aperture");
  private static final Pattern INDEX = key("refracti(ve|on) ?index");
  private static final Pattern WAVELENGTH = key("emission ?wavelength");
  private static final Pattern MODE = key("acquisition ?mode|modality");
  private static final Pattern NUMBER = Pattern.compile("(\\d+([.,]\\d+)?)( ?nm)?");

  private InfoOptics() {}

  static Optics read(String notes, int channels) {
    List<String> lines = Arrays.asList(notes.toLowerCase(Locale.ROOT).split("\\R"));
    double[] wavelengths = numbers(lines, WAVELENGTH, 200, 2000);
    return new Optics(
        modality(values(lines, MODE)),
        agreed(numbers(lines, APERTURE, 0.01, 1.8)),
        agreed(numbers(lines, INDEX, 1, 2)),
        // After Split Channels the Info still lists them all, and nothing says which one this is.
        wavelengths.length == channels ? wavelengths : new double[0]);
  }

  private static Pattern key(String names) {
    return Pattern.compile("(" + names + ")" + NUMBERED + " ?= ?(?<value>.*)");
  }

  private static List<String> values(List<String> lines, Pattern key) {
    List<String> values = new ArrayList<>();
    for (String line : lines) {
      Matcher matcher = key.matcher(line);
      if (matcher.find()) {
        values.add(matcher.group("value").trim());
      }
    }
    return values;
  }

  /** Empty if any value is not a number in the range. */
  private static double[] numbers(List<String> lines, Pattern key, double min, double max) {
    double[] numbers =
        values(lines, key).stream()
            .map(NUMBER::matcher)
            .mapToDouble(
                number ->
                    number.matches()
                        ? Double.parseDouble(number.group(1).replace(',', '.'))
                        : Double.NaN)
            .toArray();
    return Arrays.stream(numbers).allMatch(number -> number >= min && number <= max)
        ? numbers
        : new double[0];
  }

  private static double agreed(double[] numbers) {
    return Arrays.stream(numbers).distinct().count() == 1 ? numbers[0] : Double.NaN;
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
