package org.mhdm.internal.auto.psf;

import org.mhdm.internal.fit.stack.LensEstimate;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/** Estimates the PSF of a stack as that of a lens. */
final class StackPsf {
  /** The least standard error that is reported for a fitted lens's widths, as a share of them. */
  private static final double LEAST_REPORTED_ERROR = 0.05;

  private final SampleRegion region;
  private final StackEvidence evidence;
  private final Objective objective;

  /** The odds of haze once they have been weighed; null where the kind is named. */
  private Haze haze;

  /** Takes a channel's evidence, and an objective that the channel shares. */
  StackPsf(SampleRegion region, StackEvidence evidence, Objective objective) {
    this.region = region;
    this.evidence = evidence;
    this.objective = objective;
  }

  /**
   * Returns the PSF of the named kind of microscope. Some programs write a pinhole for every kind,
   * so haze beyond doubt overrules a kind that rests on that alone.
   */
  PsfEstimate ofNamedKind() {
    Modality kind =
        region.microscope.isKindInferred() && objective.hazeByCovariances().certainty() >= 1
            ? Modality.WIDEFIELD
            : region.microscope.kind;
    return estimate(kind, region.channel.settings().get(Option.FAMILY) == Family.AUTO);
  }

  /** Returns the likeliest kind of microscope, where none is named. */
  Modality likeliestKind() {
    Modality sectioning = objective.likeliestWithoutHaze();
    if (haze == null) {
      haze = objective.decidedHaze() != null ? objective.decidedHaze() : weighHaze(sectioning);
    }
    return haze.isLikely() ? Modality.WIDEFIELD : sectioning;
  }

  /**
   * Returns the PSF of the {@link #likeliestKind}, with a warning where its haze is an open
   * question.
   */
  PsfEstimate ofLikeliestKind() {
    Modality kind = likeliestKind();
    PsfEstimate estimate = estimate(kind, !haze.isLikely());
    return haze.isOpen() ? estimate.with(OpticsDoubts.openHaze(haze.isLikely())) : estimate;
  }

  private Haze weighHaze(Modality sectioning) {
    Haze first = objective.hazeByCovariances();
    // Evening out a flickering lamp smooths the stack along z, which imitates haze.
    first = region.statistics.defects().flickers() ? first.unsettled() : first;
    if (first.isSettled()) {
      return first;
    }
    double excess = heldOutError(Modality.WIDEFIELD) - heldOutError(sectioning);
    return first.withPixels(
        excess,
        Grids.variance(region.pixels),
        region.noise * region.noise,
        region.pixels.length(2));
  }

  private double heldOutError(Modality kind) {
    return region.prediction(region.draw(objective.estimate(evidence, kind).lens)).error();
  }

  private PsfEstimate estimate(Modality kind, boolean kindGuessed) {
    LensEstimate shown = objective.estimate(evidence, kind);
    Lens lens = objective.hasAberrations() ? shown.lens : withMismatch(shown.lens);
    // Under haze the result depends on the cone, and hardly on the width of the PSF's core.
    if (shown.widthError > 0 && kind != Modality.WIDEFIELD) {
      Lens centre = lens;
      BlurLimit limit = BlurLimit.ofWidth(region, factor -> region.draw(centre.widened(factor)));
      lens = lens.widened(Math.exp(limit.logWidth(shown.widthError)));
    }
    Microscope microscope = region.microscope.immersions().get(objective.immersion(kind));
    boolean stated = microscope.fixes(kind);
    EstimatedLens own =
        new EstimatedLens(
                lens,
                microscope,
                stated
                    ? SampleRegion.STATED_ERROR
                    : Math.max(LEAST_REPORTED_ERROR, shown.widthError))
            .sharedBy(objective.size(), haze)
            .refinedBy(stated ? (before, after) -> after : evidence::keepingWidths);
    PsfEstimate estimate =
        new PsfEstimate(region.draw(lens))
            .withLens(
                objective.hasAberrations() || microscope.medium > 0
                    ? own.withAberrationsExpected()
                    : own)
            .withWidthError(shown.widthError)
            .with(OpticsDoubts.inStack(evidence, lens));
    return stated ? estimate : estimate.fitted(kindGuessed && !evidence.hasPoints());
  }

  /**
   * Adds the spherical aberration that a stated medium causes. Its sign depends on the direction in
   * which the stack was taken, so held-out pixels choose it.
   */
  private Lens withMismatch(Lens lens) {
    double waves = region.microscope.mismatch(lens);
    if (!(waves > 0)) {
      return lens;
    }
    Lens one = lens.with(Parameter.SPHERICAL, waves);
    Lens other = lens.with(Parameter.SPHERICAL, -waves);
    return region.prediction(region.draw(one)).over(region.prediction(region.draw(other))) < 1
        ? one
        : other;
  }
}
