package org.mhdm.internal.auto;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.fit.stack.LensFit;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.OpticsUsed.Source;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/** Makes candidates from stated and fitted lenses, and compares the stated optics with a stack. */
final class LensCandidates {
  /** Stated optics get a warning where the width that the image shows differs by this factor. */
  static final double DISAGREEMENT = 2;

  /** The standard error that is reported for the widths of stated optics, as a share of them. */
  private static final double STATED_ERROR = 0.1;

  /** The least standard error that is reported for the widths of a lens fitted to a stack. */
  private static final double LEAST_FITTED_ERROR = 0.1;

  /** The fewest slices that can contradict the stated optics. */
  private static final int FEWEST_SLICES_TO_DOUBT = 13;

  /**
   * The lead in log likelihood with which another kind of microscope contradicts the stated one.
   */
  private static final double CONTRADICTING_LEAD = 100;

  /** The spherical aberration, in waves, of a plane's lens. A plane is too thin to measure it. */
  private static final double SPHERICAL_IN_PLANE = 0.05;

  /** The radius, in FWHMs, to which a lens's PSF is drawn to measure its width. */
  private static final double MEASURING_RADIUS = 4;

  final Microscope microscope;
  private final Channel channel;
  private final Family family;
  private final int[] size;
  private final Task task;

  /** Takes the size of the samples, which bounds that of the PSFs. */
  LensCandidates(Channel channel, int[] size, Task task) {
    this.channel = channel;
    this.size = size.clone();
    this.task = task;
    microscope = new Microscope(channel.info(), channel.index(), channel.settings());
    family = channel.settings().get(Option.FAMILY);
  }

  /** Returns the kind of microscope that the user or the file names. */
  Modality kind() {
    return family == Family.AUTO
        ? microscope.modality
        : family == Family.CONFOCAL ? Modality.CONFOCAL : Modality.WIDEFIELD;
  }

  /** Returns what the user could give to settle the blur, as the object of the verb "give". */
  String missingOptics() {
    List<String> missing = channel.info().missingOptics(channel.index());
    return missing.isEmpty()
        ? "the PSF"
        : "the PSF, or else " + String.join(" and ", missing).replaceAll(" and (?=.* and )", ", ");
  }

  /** Returns the stated lens, with NaN for what is not stated. An unnamed kind is widefield. */
  Lens stated() {
    return microscope.lens(kind() == Modality.UNKNOWN ? Modality.WIDEFIELD : kind());
  }

  /** Returns whether the stated optics fix both the width and the depth of a stack's PSF. */
  boolean isFullyStated() {
    return stated().cutoff() * stated().tanHalfAngle() > 0;
  }

  /** Returns the PSF of the stated optics. */
  Candidate asStated() {
    return candidate(size.length > 2 ? stated() : inFocus(stated()), STATED_ERROR, Source.ASSUMED);
  }

  /** Returns a plane's lens of the stated kind whose PSF has this FWHM, in pixels. */
  Candidate asWideAs(double fwhm) {
    // A lens's PSF is averaged over each pixel, which adds a variance of 1 / 12.
    double pixel = Math.pow(Filters.GAUSSIAN_FWHM, 2) / 12;
    double width = Math.sqrt(Math.max(pixel, Math.pow(fwhm, 2) - pixel));
    Lens trial = inFocus(stated().with(Parameter.CUTOFF, 1 / (2 * width)));
    int side = 2 * (int) (MEASURING_RADIUS * width) + 1;
    double drawn = PsfPixels.fwhm(LensPsf.of(trial, new int[] {side, side}, task), 0);
    double cutoff = trial.cutoff() * Math.sqrt(drawn * drawn - pixel) / width;
    return candidate(trial.with(Parameter.CUTOFF, cutoff), 0, Source.ASSUMED);
  }

  /**
   * Returns the PSF of a lens that was fitted to a stack, with the stated optics held fixed.
   *
   * @param kindGuessed as {@link Candidate#isKindGuessed} returns it
   */
  Candidate fitted(LensFit fit, boolean kindGuessed) {
    double error = Math.max(LEAST_FITTED_ERROR, fit.error());
    Candidate own = candidate(fit.lens(), error, Source.FITTED);
    return isFullyStated() ? own : own.fitted(kindGuessed, error);
  }

  /**
   * Returns a warning where a fit that ignores the stated optics clearly contradicts the lens that
   * is used, or else none.
   */
  List<Remark> doubtsOnOptics(StackFit stack, Lens used) {
    if (size[2] < FEWEST_SLICES_TO_DOUBT
        || (kind() == Modality.UNKNOWN && Double.isNaN(stated().tanHalfAngle()))) {
      return Collections.emptyList();
    }
    boolean usedWidefield = used.modality() == Modality.WIDEFIELD;
    Microscope unstated = microscope.unstated();
    LensFit widefield = stack.of(unstated, Modality.WIDEFIELD);
    LensFit sectioning = stack.of(unstated, usedWidefield ? Modality.CONFOCAL : used.modality());
    if ((usedWidefield ? widefield : sectioning).misfit()
        > Math.min(widefield.misfit(), sectioning.misfit()) + CONTRADICTING_LEAD) {
      return Collections.singletonList(
          Remark.harm(
              "The stack's blur looks "
                  + (usedWidefield ? "confocal" : "widefield")
                  + ", against the stated modality. The stated one was used.",
              "Check the modality, or leave it out."));
    }
    double ratio =
        usedWidefield
            ? used.tanHalfAngle() / widefield.lens().tanHalfAngle()
            : sectioning.lens().depthOfField() / used.depthOfField();
    return Math.max(ratio, 1 / ratio) > DISAGREEMENT
        ? Collections.singletonList(doubtOnWidth(ratio, "z"))
        : Collections.emptyList();
  }

  /** Returns the warning that the image's blur is this many times as wide as the stated one. */
  static Remark doubtOnWidth(double ratio, String axes) {
    return Remark.harm(
        String.format(
            Locale.ROOT,
            "The blur that the image shows is %.1f times as wide along %s as the stated optics predict. The stated optics were used.",
            ratio,
            axes),
        "Check the aperture, the wavelength, the voxel size and the focus.");
  }

  /** Fills in the parameters that a plane does not determine. */
  private static Lens inFocus(Lens lens) {
    return lens.with(Parameter.TAN_HALF_ANGLE, 1).with(Parameter.SPHERICAL, SPHERICAL_IN_PLANE);
  }

  /**
   * Draws a lens's PSF.
   *
   * @param unnamed the source that is reported for a kind of microscope that nobody named
   */
  private Candidate candidate(Lens lens, double reportedError, Source unnamed) {
    Source source =
        kind() != lens.modality()
            ? unnamed
            : family == Family.AUTO ? microscope.source(Option.MODALITY) : Source.OPTION;
    Volume psf = LensPsf.forImage(lens, size, task);
    return new Candidate(psf)
        .withLens(new CandidateLens(lens, reportedError, microscope, source), psf);
  }
}
