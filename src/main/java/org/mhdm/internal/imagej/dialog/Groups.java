package org.mhdm.internal.imagej.dialog;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.report.Report;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The options under Advanced, by heading. Each is shown only for a method that uses it. */
public final class Groups {
  /** Those that every dialog has on its first panel. */
  public static final List<Option<?>> MICROSCOPE =
      Arrays.asList(
          Option.MODALITY,
          Option.NA,
          Option.IMMERSION,
          Option.WAVELENGTH,
          Option.PIXEL_SIZE,
          Option.Z_STEP);

  private Groups() {}

  /** A field for each option but these and the {@link #MICROSCOPE}'s. */
  public static List<Field> fields(List<Option<?>> elsewhere) {
    Map<String, List<Option<?>>> groups = new LinkedHashMap<>();
    groups.put(
        "Restoring",
        Arrays.asList(
            Option.METHOD,
            Option.FAMILY,
            Option.NOISE,
            Option.DARK_SPECIMEN,
            Option.CORRECTIONS,
            Option.BOUNDARY,
            Option.PAGES,
            Option.PIXEL_HEIGHT,
            Option.SLICE_BY_SLICE,
            Option.TEMPORAL));

    groups.put(
        "Laser, pinhole and medium",
        Arrays.asList(Option.EXCITATION, Option.PINHOLE, Option.MEDIUM));
    groups.put(
        "A PSF that is known",
        Arrays.asList(
            Option.PSF, Option.ALIGN_CHANNELS, Option.PSF_SIGMA, Option.PSF_OPTICS, Option.PHASE));
    groups.put(
        "The paper's parameters",
        Arrays.asList(
            Option.LAMBDA, Option.MU, Option.R, Option.S, Option.TAU, Option.INTENSITY_SCALE));
    groups.put("Steps", Arrays.asList(Option.SHRINK, Option.STEPS, Option.MAX_STEPS));
    groups.put(
        "Output",
        Arrays.asList(Option.SCALES, Option.UNCERTAINTY, Option.OUTPUT_TYPE, Option.OUTPUT_SCALE));
    groups.put("Speed", Arrays.asList(Option.THREADS, Option.DEVICE));
    List<Field> fields = new ArrayList<>();
    groups.forEach(
        (heading, options) ->
            options.stream()
                .filter(option -> !elsewhere.contains(option))
                .forEach(option -> fields.add(field(option).under(heading))));
    return fields;
  }

  public static Field field(Option<?> option) {
    Field field = Field.of(option);
    if (option.equals(Option.METHOD)) {
      // It is always recorded, so that a line says it.
      return field.startingAt(Settings.DEFAULTS.text(option));
    }
    return field.onlyIf(
        texts -> {
          Method method = Option.METHOD.parse(texts.get(Option.METHOD.key()));
          return option.equals(Option.PHASE)
              ? method != Method.AUTO
              : Report.hasEffect(option, method);
        });
  }
}
