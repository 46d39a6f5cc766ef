package org.mhdm.internal.auto.psf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.fit.stack.LensFit;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.verdict.OpenQuestion;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Modality;

/** Words the warnings on optics that the image contradicts or leaves open. */
final class OpticsDoubts {
  /** Stated optics get a warning where the width that the image shows differs by this factor. */
  static final double DISAGREEMENT = 2;

  /** The fewest slices that can contradict the stated optics. */
  private static final int FEWEST_SLICES = 13;

  /**
   * The lead in log likelihood with which another kind of microscope contradicts the stated one.
   */
  private static final double CONTRADICTING_LEAD = 100;

  /** The factor by which a blur is longer along z than theory where a mismatch is suggested. */
  private static final double LONG = 1.6;

  /** The factor on a stated lens's width from which a note says that it was widened. */
  private static final double WIDENED = 1.05;

  private OpticsDoubts() {}

  /** Returns the warning that the stack may or may not be a widefield one. */
  static List<Remark> openHaze(boolean removed) {
    return Collections.singletonList(
        Remark.doubt(
            OpenQuestion.MICROSCOPE
                + (removed
                    ? " It was restored as a widefield one, so its haze was removed."
                    : " It was restored as a confocal one, so any haze was left in."),
            "Which microscope was it? Set option modality."));
  }

  /**
   * Returns the remarks that come from comparing a stack's lens with a fit that ignores the optics.
   */
  static List<Remark> inStack(StackEvidence evidence, Lens used) {
    Microscope microscope = evidence.microscope;
    List<Remark> remarks = new ArrayList<>(widened(microscope, used));
    Modality kind = used.modality();
    if (evidence.channel.info().slices() < FEWEST_SLICES
        || (microscope.kind == Modality.UNKNOWN
            && Double.isNaN(microscope.lens(kind).tanHalfAngle()))) {
      return remarks;
    }
    boolean widefield = kind == Modality.WIDEFIELD;
    LensFit own = evidence.freeFit(kind);
    LensFit other = evidence.freeFit(widefield ? Modality.CONFOCAL : Modality.WIDEFIELD);
    double longer =
        widefield
            ? used.tanHalfAngle() / own.lens().tanHalfAngle()
            : own.lens().depthOfField() / used.depthOfField();
    if (own.misfit() > other.misfit() + CONTRADICTING_LEAD) {
      remarks.add(
          Remark.harm(
              "The stack's blur looks "
                  + (widefield ? "confocal" : "widefield")
                  + ", against the stated modality. The stated one was used.",
              "Check option modality, or leave it out."));
    } else if (Math.max(longer, 1 / longer) > DISAGREEMENT) {
      remarks.add(onWidth(longer, "z"));
    }
    if (longer > LONG && Double.isNaN(microscope.medium)) {
      remarks.add(
          Remark.note(
              "The blur is longer along z than the optics predict. If the specimen lies in another medium than the immersion, set option medium."));
    }
    return remarks;
  }

  /** Returns the note that a lens was restored as wider than its stated optics predict, or none. */
  static List<Remark> widened(Microscope microscope, Lens used) {
    double factor = microscope.lens(used.modality()).cutoff() / used.cutoff();
    return factor > WIDENED && microscope.cutoffError(used.modality()) == 0
        ? Collections.singletonList(
            Remark.note(
                String.format(
                    Locale.ROOT,
                    "The image shows a wider blur than the optics predict, so the PSF is %.2f times as wide as theory.",
                    factor)))
        : Collections.emptyList();
  }

  /** Returns the warning that the image's blur is this many times as wide as the stated one. */
  static Remark onWidth(double ratio, String axes) {
    return Remark.harm(
        String.format(
            Locale.ROOT,
            "The blur that the image shows is %.1f times as wide along %s as the stated optics predict. The stated optics were used.",
            ratio,
            axes),
        "Check the aperture, the wavelength, the voxel size and the focus.");
  }
}
