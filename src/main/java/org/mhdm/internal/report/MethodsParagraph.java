package org.mhdm.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** A run in words that can be pasted into a publication. */
public final class MethodsParagraph {
  private MethodsParagraph() {}

  public static String of(Report report) {
    Settings settings = report.settings();
    int[] restored =
        IntStream.range(0, report.channels().size())
            .filter(c -> report.channels().get(c).verdict() != Verdict.UNCHANGED)
            .toArray();
    long volumes = Arrays.stream(restored).filter(report::isVolume).count();
    List<String> sentences = new ArrayList<>();
    sentences.add(
        (restored.length == 0
                ? "The image was examined"
                : volumes == 0
                    ? "The image was deconvolved plane by plane"
                    : volumes == restored.length
                        ? "The z-stack was deconvolved in three dimensions"
                        : "The z-stack was deconvolved")
            + " with "
            + Version.NAME
            + " "
            + report.version()
            + ", which builds on the multiscale hierarchical decomposition method ("
            + Version.CITATION
            + "), using "
            + method(settings)
            + ".");
    sentences.add(restored.length == 0 ? "" : origin(settings, report.channels().size() > 1));
    for (int c = 0; c < report.channels().size(); c++) {
      sentences.add(channel(report, c));
      sentences.add(treatment(report, c, volumes > 0 && volumes < restored.length));
    }
    sentences.removeIf(String::isEmpty);
    return String.join(" ", sentences);
  }

  private static String method(Settings settings) {
    List<String> changes = new ArrayList<>();
    for (Option<?> option : Option.all()) {
      // These are told elsewhere, or leave the pixels as they are.
      if (!settings.isDefault(option)
          && !option
              .key()
              .matches(
                  "method|scales|uncertainty|temporal|threads|format|channels|slice_by_slice|pages|psf|psf_optics|align_channels|phase|dark_specimen")) {
        String label = option.label();
        changes.add(
            Character.toLowerCase(label.charAt(0))
                + label.substring(1)
                + " set to "
                + settings.text(option));
      }
    }
    return (settings.get(Option.METHOD) == Method.AUTO
            ? "its automatic method"
            : settings.get(Option.METHOD) == Method.PAPER
                ? "the method as published"
                : "the single-step variant of that method")
        + (changes.isEmpty() ? " with default settings" : " with " + list(changes));
  }

  private static String origin(Settings settings, boolean channels) {
    String subject = "The point spread function (PSF) was ";
    if (!settings.isDefault(Option.PSF)) {
      return subject + "supplied as an image.";
    } else if (settings.get(Option.PSF_OPTICS)) {
      return subject + "computed from the optics by scalar diffraction theory.";
    } else if (!settings.isDefault(Option.PSF_SIGMA)) {
      return subject + "taken to be Gaussian.";
    }
    return subject
        + "estimated from the data"
        + (channels ? ", separately for each channel." : ".");
  }

  private static String channel(Report report, int channel) {
    Findings found = report.channels().get(channel);
    boolean one = report.channels().size() == 1;
    if (found.verdict() == Verdict.UNCHANGED) {
      return (one ? "The image" : "Channel " + (channel + 1))
          + " could not be improved and was left unchanged.";
    }
    double[] widths = report.fwhm(channel);
    if (widths.length == 0) {
      return "";
    }
    String unit =
        " "
            + (report.unit().equals("pixel")
                ? "pixels"
                : Lengths.microns(report.unit()) == 1 ? Lengths.MICRON : report.unit());
    List<String> facts = OpticsLine.stated(found.optics());
    return (one ? "It" : "For channel " + (channel + 1) + " the PSF")
        + (facts.isEmpty() ? "" : " was modelled with " + list(facts) + ", and")
        + " had a full width at half maximum of "
        + Rounding.text(Math.sqrt(widths[0] * widths[1]))
        + unit
        + (widths.length > 2
            ? " laterally and "
                + Rounding.text(widths[2])
                + (report.image().hasZStep() && !report.image().unit().isEmpty() ? unit : " slices")
                + " axially."
            : ".");
  }

  /**
   * How a channel's steps ended, and what else was done to it.
   *
   * @param mixed whether some channels were restored as volumes and others as planes
   */
  private static String treatment(Report report, int channel, boolean mixed) {
    Findings found = report.channels().get(channel);
    if (found.verdict() == Verdict.UNCHANGED) {
      return "";
    }
    String steps = found.scales() + (found.scales() == 1 ? " step" : " steps");
    return (report.channels().size() == 1 ? "The image" : "Channel " + (channel + 1))
        + " was restored"
        + (!mixed ? "" : report.isVolume(channel) ? " in three dimensions" : " plane by plane")
        + " in "
        + steps
        + (found.stop() == Stop.HELD_OUT
            ? ", with the last regularisation parameter set where the estimated error of the result was least"
            : "")
        + (found.corrections().isEmpty() ? "" : "; " + String.join("; ", found.corrections()))
        + ".";
  }

  private static String list(List<String> items) {
    int last = items.size() - 1;
    return last == 0
        ? items.get(0)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
