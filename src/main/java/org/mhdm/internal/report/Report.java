package org.mhdm.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.device.DeviceUse;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.method.ChannelChoice;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** What was asked of a finished run, and what it found. */
public final class Report {
  private static final List<Option<?>> AUTO_ONLY =
      Arrays.asList(
          Option.STRENGTH,
          Option.FAMILY,
          Option.DARK_SPECIMEN,
          Option.CORRECTIONS,
          Option.UNCERTAINTY,
          Option.TEMPORAL,
          Option.DEVICE);
  private static final List<Option<?>> PAPER_ONLY =
      Arrays.asList(
          Option.LAMBDA, Option.MU, Option.R, Option.S, Option.TAU, Option.INTENSITY_SCALE);

  /** More channels and no other axis are a stack that was saved without its axes. */
  private static final int MOST_CHANNELS = 4;

  private static final int MOST_NAMED_CHANNELS = 7;

  private final String name;
  private final ImageInfo image;
  private final Settings settings;
  private final List<Findings> channels;

  private Observations observations = Observations.NONE;

  /** Null until the run has finished. */
  private IntFunction<Restorer> restorers;

  /** That of the release which made the result. */
  private String version = Version.NUMBER;

  private String device = DeviceUse.PROCESSOR;

  /** Why the processor did work that was meant for a device, or null. */
  private String deviceFailure;

  /** What the result's file format has no place for, or null. */
  private String formatNote;

  /** The report on the named image. */
  public Report(String name, ImageInfo image, Settings settings, List<Findings> channels) {
    this.name = name;
    this.image = image;
    this.settings = settings;
    this.channels = Collections.unmodifiableList(new ArrayList<>(channels));
  }

  /** Returns the report of a finished run, which can be pictured. */
  public Report with(Observations seen, IntFunction<Restorer> byChannel) {
    Report copy = copy();
    copy.observations = seen;
    copy.restorers = byChannel;
    return copy;
  }

  /** Returns the report of a result that some release has saved. */
  Report ofVersion(String number) {
    Report copy = copy();
    copy.version = number;
    return copy;
  }

  String version() {
    return version;
  }

  Observations observations() {
    return observations;
  }

  Restorer restorer(int channel) {
    return restorers.apply(channel);
  }

  /** Returns the report of a run that has made this use of a device. */
  public Report with(DeviceUse use) {
    Report copy = copy();
    copy.device = use.name();
    copy.deviceFailure = use.failure();
    return copy;
  }

  /** Returns the report with a note on what the result's file format has no place for. */
  public Report withFormatNote(String note) {
    Report copy = copy();
    copy.formatNote = note;
    return copy;
  }

  /** Returns the name of the device that restored the image, or "cpu". */
  public String device() {
    return device;
  }

  public static boolean hasEffect(Option<?> option, Method method) {
    return !(method == Method.AUTO ? PAPER_ONLY : AUTO_ONLY).contains(option);
  }

  /** Returns a sentence on how many steps a channel took, and why they ended. */
  public String ending(int channel) {
    Findings found = channels.get(channel);
    boolean moved =
        found.stop() == Stop.HELD_OUT
            && !(settings.get(Option.STRENGTH) == 1 && settings.isDefault(Option.NOISE));
    if (found.stop() == Stop.NOTHING_TO_RESTORE) {
      return "No step was taken.";
    }
    return "Stopped after "
        + (found.scales() == 1
            ? "1 step (n = 0)"
            : found.scales() + " steps (n = 0 to " + found.stopStep() + ")")
        + (moved
            ? ", where the strength or the stated noise moved the stop that was measured."
            : " because " + found.stop().reason() + ".");
  }

  /** Whether a channel was restored in three dimensions. */
  public boolean isVolume(int channel) {
    return image.slices() > 1
        && !settings.get(Option.SLICE_BY_SLICE)
        && !channels.get(channel).planes();
  }

  public String name() {
    return name;
  }

  public ImageInfo image() {
    return image;
  }

  public Settings settings() {
    return settings;
  }

  public List<Findings> channels() {
    return channels;
  }

  /** The unit of the PSF's widths. */
  public String unit() {
    return image.unit().isEmpty() ? "pixel" : image.unit();
  }

  /** A pixel's length along an axis, in {@link #unit}. */
  public double spacing(int axis) {
    return image.unit().isEmpty() ? 1 : image.spacing(axis);
  }

  /** A channel's FWHM along each axis, in {@link #unit}; empty where the method measures none. */
  public double[] fwhm(int channel) {
    return calibrated(channels.get(channel).fwhm());
  }

  /** One standard error of each width, in {@link #unit}; empty where there is none. */
  public double[] fwhmUncertainty(int channel) {
    return calibrated(channels.get(channel).fwhmUncertainty());
  }

  /** The warnings of all channels and of the run, the worst first, each with its remedy. */
  public List<String> warnings() {
    return Remark.warnings(remarks());
  }

  /** What was done as a matter of routine, in all channels. */
  public List<String> notes() {
    return Remark.notes(remarks());
  }

  /** The verdict of the channels that were to be restored where they agree, and else to check. */
  public Verdict verdict() {
    Set<Verdict> verdicts =
        IntStream.range(0, channels.size())
            .filter(new ChannelChoice(settings, channels.size())::has)
            .mapToObj(c -> channels.get(c).verdict())
            .collect(Collectors.toSet());
    return verdicts.size() == 1 ? verdicts.iterator().next() : Verdict.CHECK;
  }

  private List<Remark> remarks() {
    List<Remark> remarks = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      for (Remark remark : channels.get(c).remarks()) {
        remarks.add(remark.after(prefix(c)));
      }
    }
    for (Option<?> option : Option.all()) {
      if (!settings.isDefault(option) && !hasEffect(option, settings.get(Option.METHOD))) {
        remarks.add(
            Remark.doubt(
                "Option "
                    + option
                    + " has no effect with method "
                    + settings.text(Option.METHOD)
                    + ".",
                "Leave it out, or change option method."));
      }
    }
    remarks.addAll(doubtsOfTheFile());
    if (deviceFailure != null) {
      remarks.add(Remark.note(deviceFailure));
    } else if (!device.equals(DeviceUse.PROCESSOR)) {
      remarks.add(Remark.note("The image was restored on the device " + device + "."));
    }
    if (!settings.isDefault(Option.OUTPUT_SCALE)) {
      remarks.add(
          Remark.note(
              "The restored values were multiplied by "
                  + settings.text(Option.OUTPUT_SCALE)
                  + "."));
    }
    if (Double.isNaN(Acquisition.step(image.acquisition().frameTimes(image)))) {
      remarks.add(
          Remark.note(
              "The frames are unevenly spaced in time, so the result has no frame interval. Its record lists their times."));
    }
    if (formatNote != null) {
      remarks.add(Remark.note(formatNote));
    }
    return remarks;
  }

  private List<Remark> doubtsOfTheFile() {
    List<Remark> doubts = new ArrayList<>();
    boolean volume = image.slices() > 1 && !settings.get(Option.SLICE_BY_SLICE);
    if (volume && image.axesGuessed() && (image.unit().isEmpty() || !image.hasZStep())) {
      doubts.add(
          Remark.doubt(
              "The unlabelled pages were taken for a z-stack.",
              "For a time-lapse, set option pages to frames."));
    }
    // A given PSF has its own, graver warning.
    if (volume
        && !image.unit().isEmpty()
        && !image.hasZStep()
        && settings.isDefault(Option.PSF)
        && !settings.get(Option.PSF_OPTICS)) {
      doubts.add(
          Remark.doubt(
              "The image gives no z step, so lengths along z are stated as if it were 1 "
                  + image.unit()
                  + ".",
              "Give option z_step."));
    }
    Set<String> missing = new LinkedHashSet<>();
    for (int c = 0;
        c < image.channels() && image.opticsLost() && settings.isDefault(Option.PSF);
        c++) {
      missing.addAll(image.missingOptics(c));
    }
    if (!missing.isEmpty()) {
      doubts.add(
          Remark.note(
              "The image has lost what its file said of "
                  + String.join(", ", missing)
                  + ". Split Channels and Duplicate drop that, so keep the original open, or give them."));
    }
    boolean dyes = !image.luts().isEmpty() || !image.labels().isEmpty();
    if (image.slices() * image.frames() == 1
        && image.channels() > (dyes ? MOST_NAMED_CHANNELS : MOST_CHANNELS)) {
      doubts.add(
          Remark.doubt(
              "The file calls its "
                  + image.channels()
                  + " pages channels, so each was restored alone.",
              "If they are a z-stack or a time-lapse, set option pages to slices or frames."));
    }
    return doubts;
  }

  /** A line for each channel and one for its lens, then one for each warning and each note. */
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    ChannelChoice choice = new ChannelChoice(settings, channels.size());
    for (int c = 0; c < channels.size(); c++) {
      if (!choice.has(c)) {
        continue;
      }
      Findings found = channels.get(c);
      lines.add(
          prefix(c)
              + "Verdict: "
              + found.verdict()
              + ". "
              + blur(c)
              + "Noise "
              + Rounding.text(found.noise())
              + ". "
              + ending(c));
      String optics = OpticsLine.of(found.optics());
      if (!optics.isEmpty()) {
        lines.add(prefix(c) + optics);
      }
    }
    warnings().forEach(warning -> lines.add("Warning: " + warning));
    notes().forEach(note -> lines.add("Note: " + note));
    return lines;
  }

  /** The text of {@code run.json}. */
  public String json() {
    return RunFile.write(this);
  }

  /** The restored image's Info: the input's own, then {@link #json}. */
  public String info() {
    return image.notes().isEmpty() ? json() : image.notes() + "\n" + json();
  }

  /** The text of {@code residual.csv}. */
  public String residualTable() {
    StringBuilder table = new StringBuilder("channel,step,residual,noise,stop,held_out_error\n");
    for (int c = 0; c < channels.size(); c++) {
      Findings found = channels.get(c);
      double[] residuals = found.residuals();
      double[] errors = found.heldOutErrors();
      for (int step = 0; step < residuals.length; step++) {
        table.append(c + 1).append(',').append(step).append(',').append(residuals[step]);
        table.append(',').append(found.noise()).append(step == found.stopStep() ? ",1," : ",0,");
        table.append(step < errors.length ? String.valueOf(errors[step]) : "").append('\n');
      }
    }
    return table.toString();
  }

  /** Returns sentences on the kind and the width of a channel's PSF. */
  String blur(int channel) {
    double[] widths = fwhm(channel);
    double[] errors = fwhmUncertainty(channel);
    List<String> parts = new ArrayList<>();
    for (int axis = 0; axis < widths.length; axis++) {
      parts.add(
          "xyz".charAt(axis)
              + " "
              + Rounding.text(widths[axis])
              + (axis < errors.length ? " +/- " + Rounding.text(errors[axis]) : ""));
    }
    String family = channels.get(channel).family();
    return (family.isEmpty() ? "" : "Blur: " + family + ". ")
        + (parts.isEmpty() ? "" : "FWHM (" + unit() + "): " + String.join(", ", parts) + ". ");
  }

  private String prefix(int channel) {
    return channels.size() == 1 ? "" : "Channel " + (channel + 1) + ": ";
  }

  private double[] calibrated(double[] pixels) {
    for (int axis = 0; axis < pixels.length; axis++) {
      pixels[axis] *= spacing(axis);
    }
    return pixels;
  }

  private Report copy() {
    Report copy = new Report(name, image, settings, channels);
    copy.observations = observations;
    copy.restorers = restorers;
    copy.version = version;
    copy.device = device;
    copy.deviceFailure = deviceFailure;
    copy.formatNote = formatNote;
    return copy;
  }
}
