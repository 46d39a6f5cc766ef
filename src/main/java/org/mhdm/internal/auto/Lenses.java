package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.auto.Hypothesis.Origin;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.stack.LensFit;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.OpticsUsed.Source;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.solve.CrossValidation.Trust;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/** Makes hypotheses of a channel's lenses, and questions what was stated of them. */
final class Lenses {
  /** Stated optics are questioned where a blind fit differs from them by this factor. */
  static final double DISAGREEMENT = 2;

  /** A plane shows only the phase that coma gives the OTF. */
  private static final List<Parameter> IN_PLANE = Arrays.asList(Parameter.COMA_X, Parameter.COMA_Y);

  private static final List<Parameter> IN_STACK =
      Arrays.asList(
          Parameter.COMA_X,
          Parameter.COMA_Y,
          Parameter.SPHERICAL,
          Parameter.ASTIGMATISM,
          Parameter.OBLIQUE_ASTIGMATISM);

  final Microscope microscope;
  private final Channel channel;
  private final Family family;
  private final int[] size;
  private final Task task;

  /** For samples of this size. */
  Lenses(Channel channel, int[] size, Task task) {
    this.channel = channel;
    this.size = size.clone();
    this.task = task;
    microscope = new Microscope(channel.info(), channel.index(), channel.settings());
    family = channel.settings().get(Option.FAMILY);
  }

  /** The kind of microscope that the user or the file names. */
  Modality kind() {
    return family == Family.AUTO
        ? microscope.modality
        : family == Family.CONFOCAL ? Modality.CONFOCAL : Modality.WIDEFIELD;
  }

  /** That of a fitted blur. */
  Origin origin() {
    return family == Family.AUTO ? Origin.ALL_FITTED : Origin.WIDTH_FITTED;
  }

  /** What the user could give to settle the blur, as the object of "give". */
  String wanted() {
    List<String> missing = channel.info().missingOptics(channel.index());
    return missing.isEmpty()
        ? "the PSF"
        : "the PSF, or else " + String.join(" and ", missing).replaceAll(" and (?=.* and )", ", ");
  }

  /** With NaN for what is not determined, and widefield where no kind is named. */
  Lens stated() {
    return microscope.lens(kind() == Modality.UNKNOWN ? Modality.WIDEFIELD : kind());
  }

  Hypothesis asStated() {
    Lens lens = size.length > 2 ? stated() : inFocus(stated());
    Hypothesis own =
        of(
            new Hypothesis(LensPsf.forImage(lens, size, task)),
            lens,
            BlurFit.WIDTH_ERROR,
            Source.ASSUMED);
    // A stack's slices hold light from other depths, which no PSF in the plane explains.
    return size.length < 3 && channel.info().slices() > 1 ? own.trusted(Trust.UNCERTAIN) : own;
  }

  /** The lens of the stated kind that is as wide as a plane's fitted blur. */
  Hypothesis inPlane(BlurFit fit) {
    // A lens's PSF is drawn with the pixel's own width, whose variance is 1 / 12.
    double pixel = Math.pow(Filters.GAUSSIAN_FWHM, 2) / 12;
    double width = Math.sqrt(Math.max(pixel, Math.pow(fit.blur(1, 0).fwhm(0), 2) - pixel));
    Lens unit = inFocus(stated().with(Parameter.CUTOFF, 1 / (2 * width)));
    int side = 2 * (int) (4 * width) + 1;
    double drawn = PsfPixels.fwhm(LensPsf.of(unit, new int[] {side, side}, task), 0);
    Lens lens =
        unit.with(Parameter.CUTOFF, unit.cutoff() * Math.sqrt(drawn * drawn - pixel) / width);
    return of(
        Hypothesis.fitted(fit, LensPsf.forImage(lens, size, task), origin(), false),
        lens,
        0,
        Source.ASSUMED);
  }

  /**
   * @param origin what it is, unless the optics are stated
   */
  Hypothesis fitted(LensFit fit, Origin origin) {
    Lens lens = fit.lens();
    Hypothesis own =
        of(
            new Hypothesis(LensPsf.forImage(lens, size, task)),
            lens,
            Math.max(BlurFit.WIDTH_ERROR, fit.error()),
            Source.FITTED);
    return stated().cutoff() * stated().tanHalfAngle() > 0
        ? own
        : own.from(origin).trusted(Trust.UNCERTAIN);
  }

  /**
   * Where a fit that is told nothing plainly disagrees with what was stated of this lens. A stack
   * that is thinner than any PSF is not enough to tell.
   */
  List<Remark> questions(StackFit stack, Lens used) {
    List<Remark> questions = new ArrayList<>();
    if (size[2] < LensPsf.LEAST_DEPTH
        || (kind() == Modality.UNKNOWN && Double.isNaN(stated().tanHalfAngle()))) {
      return questions;
    }
    Microscope unstated = microscope.unstated();
    LensFit cone = stack.of(unstated, Modality.WIDEFIELD);
    LensFit section =
        stack.of(
            unstated, used.modality() == Modality.WIDEFIELD ? Modality.CONFOCAL : used.modality());
    LensFit same = used.modality() == Modality.WIDEFIELD ? cone : section;
    double ratio =
        same == cone
            ? used.tanHalfAngle() / cone.lens().tanHalfAngle()
            : section.lens().depthOfField() / used.depthOfField();
    if (same.misfit() > Math.min(cone.misfit(), section.misfit()) + StackFit.DECISIVE) {
      questions.add(
          Remark.harm(
              "The stack's blur looks "
                  + (same == cone ? "confocal" : "widefield")
                  + ", against the stated modality. The stated one was used.",
              "Check the modality, or leave it out."));
    } else if (Math.max(ratio, 1 / ratio) > DISAGREEMENT) {
      questions.add(question(ratio, "z"));
    }
    return questions;
  }

  static Remark question(double ratio, String axes) {
    return Remark.harm(
        String.format(
            Locale.ROOT,
            "The blur that the image shows is %.1f times as wide along %s as the stated optics predict. The stated optics were used.",
            ratio,
            axes),
        "Check the aperture, the wavelength, the voxel size and the focus.");
  }

  /** A plane hardly shows spherical aberration, so it is given the usual one. */
  private static Lens inFocus(Lens lens) {
    return lens.with(Parameter.TAN_HALF_ANGLE, 1)
        .with(Parameter.SPHERICAL, LensFit.USUAL_SPHERICAL);
  }

  private Hypothesis of(Hypothesis blur, Lens lens, double error, Source unnamed) {
    Source source =
        kind() != lens.modality()
            ? unnamed
            : family == Family.AUTO ? microscope.source(Option.MODALITY) : Source.OPTION;
    boolean volume = size.length > 2;
    return blur.ofLens(
        lens,
        volume ? IN_STACK : IN_PLANE,
        error,
        refined -> microscope.describe(refined, source, volume));
  }
}
