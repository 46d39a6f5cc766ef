package org.mhdm.internal.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.optics.known.Bead;
import org.mhdm.internal.optics.known.BeadField;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.text.Table;
import org.mhdm.internal.verdict.Aberrations;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Option;

/**
 * The results of a {@link BeadMeasurement} for each channel, as a table and in words. Immutable.
 */
public final class BeadSummary {
  /** The parts into which the field's width and its height are cut. */
  static final int ZONES = 3;

  /** The fewest beads whose median is stated for a ninth of the field. */
  private static final int FEWEST_IN_ZONE = 2;

  /**
   * The factor on a perfect lens's width from which the PSF is called wide. Good lenses stay below
   * it.
   */
  private static final double WIDE = 1.3;

  /** The factor on a perfect lens's width below which the stated optics must be wrong. */
  private static final double TOO_NARROW = 0.85;

  /**
   * The least width of the PSF, as a share of the beads', at which their size is taken out well.
   */
  private static final double LEAST_OF_PSF = 0.8;

  /** The least width, in voxels, that is measured to a few percent. */
  private static final double LEAST_SAMPLED = 1.5;

  /**
   * The scatter of the beads' shifts, in lateral FWHMs, beyond which one shift does not align them.
   */
  private static final double UNEVEN_SHIFT = 0.15;

  /**
   * The misfit beyond which the fitted lens does not describe the mean bead. Real beads left about
   * 0.1.
   */
  private static final double ROUGH_FIT = 0.2;

  /** The error of a fitted aberration, in waves, from what the lens's model lacks. */
  private static final double ABERRATION_ERROR = 0.005;

  private static final List<String> ABERRATIONS = Arrays.asList("spherical", "coma", "astigmatism");

  private final BeadMeasurement measured;

  public BeadSummary(BeadMeasurement measured) {
    this.measured = measured;
  }

  /** Returns a row for each channel. */
  public Table table() {
    List<String> headings = new ArrayList<>(Arrays.asList("channel", "beads", "used", "unit"));
    for (String column :
        Arrays.asList("fwhm", "fwhm_sd", "psf_fwhm", "theory_fwhm", "shift", "shift_sd")) {
      Stream.of("_x", "_y", "_z").forEach(axis -> headings.add(column + axis));
    }
    headings.add("modality");
    headings.addAll(ABERRATIONS);
    headings.add("unexplained");
    Table table = new Table(headings);
    for (ChannelBeads channel : measured.channels) {
      List<Object> row =
          new ArrayList<>(
              Arrays.asList(
                  table.rows().size() + 1,
                  channel.all.size(),
                  channel.single.size(),
                  measured.unit()));
      lengths(channel).values().forEach(row::addAll);
      row.add(Option.MODALITY.format(channel.kind));
      ABERRATIONS.forEach(
          word -> row.add(channel.fitted == null ? null : channel.aberration(word)));
      row.add(channel.fitted == null ? null : channel.fitted.misfit);
      table.add(row);
    }
    return table;
  }

  /** Returns lines on each channel, then one for each warning and each note. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    for (int c = 0; c < measured.channels.size(); c++) {
      ChannelBeads channel = measured.channels.get(c);
      List<String> own = new ArrayList<>();
      own.add(channel.single.size() + " of " + channel.all.size() + " beads were used.");
      lengths(channel)
          .forEach(
              (name, lengths) ->
                  own.add(
                      lengths.get(0) == null
                          ? ""
                          : name + " (" + measured.unit() + "): " + alongAxes(lengths) + "."));
      own.add(overTheField(channel));
      own.add(aberrations(channel));
      own.removeIf(String::isEmpty);
      String prefix = prefix(c);
      own.forEach(line -> lines.add(prefix + line));
    }
    Remark.warnings(remarks()).forEach(warning -> lines.add("Warning: " + warning));
    Remark.notes(remarks()).forEach(note -> lines.add("Note: " + note));
    return lines;
  }

  /** Returns a channel's lengths along x, y and z by their names, with null for those not known. */
  Map<String, List<Double>> lengths(ChannelBeads channel) {
    Map<String, IntToDoubleFunction> voxels = new LinkedHashMap<>();
    voxels.put("FWHM of the beads", channel::measured);
    voxels.put(
        "Its standard deviation",
        axis ->
            channel.single.size() > 1
                ? ChannelBeads.widths(channel.single, axis).getStandardDeviation()
                : Double.NaN);
    voxels.put(
        "FWHM without the beads' own size",
        axis -> measured.diameter > 0 ? channel.ofPsf(axis) : Double.NaN);
    voxels.put(
        "FWHM of a perfect " + Option.MODALITY.format(channel.kind) + " microscope",
        channel::ofTheory);
    voxels.put(
        "Shift from the first channel",
        axis -> channel.hasShift() ? channel.shift.along(axis) : Double.NaN);
    voxels.put(
        "The shift's standard deviation",
        axis ->
            channel.hasShift() && channel.shift.beads() > 1
                ? channel.shift.scatter(axis)
                : Double.NaN);
    Map<String, List<Double>> lengths = new LinkedHashMap<>();
    voxels.forEach(
        (name, along) ->
            lengths.put(
                name,
                IntStream.range(0, 3)
                    .mapToObj(axis -> measured.length(along.applyAsDouble(axis), axis))
                    .collect(Collectors.toList())));
    return lengths;
  }

  /** Returns the single beads in a ninth of the field, which is counted row by row. */
  List<Bead> zone(ChannelBeads channel, int zone) {
    return channel.single.stream()
        .filter(
            bead ->
                (int) (ZONES * bead.position(0) / measured.image.width())
                        + ZONES * (int) (ZONES * bead.position(1) / measured.image.height())
                    == zone)
        .collect(Collectors.toList());
  }

  /** Returns a sentence on the fitted aberrations, or an empty one. */
  String aberrations(ChannelBeads channel) {
    return channel.fitted == null
        ? ""
        : String.format(
            Locale.ROOT,
            "Aberrations of the mean bead, as a %s PSF (waves, root mean square): spherical %.2f, coma %.2f, astigmatism %.2f.",
            Option.MODALITY.format(channel.kind),
            channel.aberration("spherical"),
            channel.aberration("coma"),
            channel.aberration("astigmatism"));
  }

  List<Remark> remarks() {
    List<Remark> remarks = new ArrayList<>();
    if (!measured.isCalibrated(0)) {
      remarks.add(
          Remark.doubt(
              "The image has no pixel size, so lengths are in pixels and slices.",
              "Give option pixel_size, and for a stack option z_step."));
    }
    for (int c = 0; c < measured.channels.size(); c++) {
      for (Remark remark : remarks(c)) {
        remarks.add(remark.after(prefix(c)));
      }
    }
    return remarks;
  }

  private List<Remark> remarks(int c) {
    ChannelBeads channel = measured.channels.get(c);
    if (channel.single.isEmpty()) {
      return Collections.singletonList(
          Remark.harm(
              "No bead can be used, so its PSF is a single point.",
              "Leave it out of option channels when you restore with this PSF."));
    }
    List<Remark> remarks = ofWidths(channel);
    if (channel.all.size() == BeadField.MOST) {
      remarks.add(Remark.note("Only the " + BeadField.MOST + " brightest beads were looked at."));
    }
    List<String> missing = measured.image.missingOptics(c);
    if (channel.theory == null && !missing.isEmpty()) {
      remarks.add(
          Remark.note(
              "For the widths of a perfect lens, give " + String.join(", ", missing) + "."));
    }
    if (channel.shift != null && !channel.hasShift()) {
      remarks.add(
          Remark.doubt(
              "Its beads are not those of the first channel, so it has no shift.",
              "To align channels, use beads that shine in all of them."));
    } else if (channel.hasShift()
        && Math.hypot(channel.shift.scatter(0), channel.shift.scatter(1))
            > UNEVEN_SHIFT * channel.measured(0)) {
      remarks.add(
          Remark.doubt(
              "Its shift differs over the field, as with another magnification or a turned camera.",
              "Option align_channels removes only the mean shift, so crop beads and specimen to the same part of the field."));
    }
    if (channel.fitted != null && channel.fitted.misfit > ROUGH_FIT) {
      remarks.add(
          Remark.doubt(
              "No lens's PSF fits the mean bead well, so its aberrations are only rough.",
              "Check option modality, and use brighter or more beads."));
    } else if (channel.fitted != null) {
      remarks.addAll(Aberrations.remarks(channel::aberration, ABERRATION_ERROR, false));
    }
    return remarks;
  }

  private List<Remark> ofWidths(ChannelBeads channel) {
    List<Remark> remarks = new ArrayList<>();
    String coarse = axesWhere(axis -> channel.measured(axis) < LEAST_SAMPLED);
    String large =
        axesWhere(axis -> !(channel.ofPsf(axis) >= LEAST_OF_PSF * channel.measured(axis)));
    String narrow = axesWhere(axis -> channel.ofPsf(axis) < TOO_NARROW * channel.ofTheory(axis));
    String wide = axesWhere(axis -> channel.ofPsf(axis) > WIDE * channel.ofTheory(axis));
    if (!coarse.isEmpty()) {
      remarks.add(
          Remark.doubt(
              "The beads span too few voxels along " + coarse + " to be measured well.",
              "Take smaller pixels or z steps."));
    }
    if (!large.isEmpty()) {
      remarks.add(
          Remark.harm(
              "The beads are too large to show the PSF's width along " + large + ".",
              "Check option bead_size, or use smaller beads."));
    }
    if (!narrow.isEmpty()) {
      remarks.add(
          Remark.doubt(
              "The PSF is narrower along " + narrow + " than the stated optics allow.",
              "Check them and the voxel's size."));
    }
    if (!wide.isEmpty()) {
      remarks.add(
          Remark.doubt(
              "The PSF is over " + WIDE + " times as wide along " + wide + " as a perfect lens's.",
              (measured.diameter > 0 ? "Check" : "Give option bead_size, and check")
                  + " the stated optics, the immersion and the correction collar."));
    }
    return remarks;
  }

  /**
   * Returns a sentence on the least and the greatest widths of the field's ninths, or an empty one.
   */
  private String overTheField(ChannelBeads channel) {
    List<List<Bead>> zones =
        IntStream.range(0, ZONES * ZONES)
            .mapToObj(zone -> zone(channel, zone))
            .filter(beads -> beads.size() >= FEWEST_IN_ZONE)
            .collect(Collectors.toList());
    List<String> ranges = new ArrayList<>();
    for (int axis = 0; axis < measured.axes() && zones.size() > 1; axis++) {
      int along = axis;
      double[] widths =
          zones.stream()
              .mapToDouble(
                  beads ->
                      measured.length(ChannelBeads.widths(beads, along).getPercentile(50), along))
              .sorted()
              .toArray();
      ranges.add(
          "xyz".charAt(axis)
              + " "
              + Rounding.text(widths[0])
              + " to "
              + Rounding.text(widths[widths.length - 1]));
    }
    return ranges.isEmpty()
        ? ""
        : "FWHM in the ninths of the field ("
            + measured.unit()
            + "): "
            + String.join(", ", ranges)
            + ".";
  }

  private String axesWhere(IntPredicate holds) {
    return IntStream.range(0, measured.axes())
        .filter(holds)
        .mapToObj(axis -> "xyz".substring(axis, axis + 1))
        .collect(Collectors.joining(", "));
  }

  private static String alongAxes(List<Double> lengths) {
    return IntStream.range(0, 3)
        .filter(axis -> lengths.get(axis) != null)
        .mapToObj(axis -> "xyz".charAt(axis) + " " + Rounding.text(lengths.get(axis)))
        .collect(Collectors.joining(", "));
  }

  private String prefix(int channel) {
    return measured.channels.size() == 1 ? "" : "Channel " + (channel + 1) + ": ";
  }
}
