package org.mhdm.internal.auto.psf;

import java.util.Collections;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.stack.LensFit;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.TimeLapse;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.solve.Prediction;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Judge;
import org.mhdm.model.Corrections;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/** Finds a channel's PSF, from what was stated and from its samples. */
public final class PsfSearch {
  private static final String DECONVOLVED = "The file says that the image was deconvolved before";

  private static final String AS_VOLUME = "With option modality they are restored as a volume.";

  /** The fewest slices that show an unknown microscope's blur along z. */
  private static final int FEWEST_SLICES = 6;

  /**
   * The cutoff frequency, in cycles a pixel, above which a lens without out-of-focus light is so
   * undersampled that its stack is restored only if the slices themselves show a blur.
   */
  private static final double UNDERSAMPLED_CUTOFF = 1 / 2.25;

  /** A given PSF is also tried reversed along z if that changes it by this share of its norm. */
  private static final double ASYMMETRY = 0.1;

  /** The share of the held-out error's mean square with which the reversed PSF wins. */
  private static final double REVERSED_SHARE = 0.98;

  private final SampleRegion region;
  private final Channel channel;
  private final Family family;
  private final boolean named;
  private final Objective objective;
  private final PlanePsf planes;
  private final Task task;

  /** Takes the region of a channel that is not constant, and what is known of its objective. */
  public PsfSearch(SampleRegion region, Objective objective, Task task) {
    this.region = region;
    this.objective = objective;
    this.task = task;
    channel = region.channel;
    family = channel.settings().get(Option.FAMILY);
    named = region.microscope.kind != Modality.UNKNOWN;
    planes = new PlanePsf(region, objective, task);
  }

  /** Returns what the channel shows of its lens, or null where its PSF is not a stack's lens. */
  public StackEvidence evidence() {
    if (!region.pixels.isStack()
        || channel.kernel() != null
        || !allowsLens()
        || refusal() != null) {
      return null;
    }
    StackEvidence evidence = new StackEvidence(region, task);
    return evidence.fits.canFit() && (named || !evidence.fits.hasUnrelatedSlices())
        ? evidence
        : null;
  }

  /**
   * Returns the width that a plane's channel shows, or null where it has none to share. That takes
   * its wavelength, since channels of unknown wavelengths may differ by more than a fit errs.
   */
  public PlaneWidth planeWidth() {
    return channel.info().slices() == 1
            && channel.kernel() == null
            && region.microscope.wavelength > 0
            && Double.isNaN(region.microscope.lens().cutoff())
            && refusal() == null
        ? planes.evidence()
        : null;
  }

  /** Returns what the image shows of its blur, for comparing it with others. */
  public BlurSignature signature() {
    if (!BlurFit.canFit(region.statistics.spectrum())) {
      return BlurSignature.NONE;
    } else if (!region.pixels.isStack()) {
      return planes.signature();
    }
    StackEvidence evidence = new StackEvidence(region, task);
    return evidence.fits.canFit() ? evidence.signature() : BlurSignature.NONE;
  }

  /** Returns the PSF, with the help of the objective if the channel shares that. */
  public SearchOutcome run() {
    StackEvidence member = objective.member(channel.index());
    SearchOutcome refusal = member == null ? refusal() : null;
    SearchOutcome found =
        refusal != null ? refusal : region.pixels.isStack() ? inStack(member) : inPlane();
    return found
        .with(objective.remarksOn(channel.index()))
        .with(
            channel.kernel() == null
                ? region.microscope.impossibilities()
                : Collections.emptyList())
        .warnIf(
            channel.info().deconvolved(),
            DECONVOLVED + ". Restoring it again exaggerates.",
            "Use the raw data.");
  }

  /** Returns why no PSF is looked for in the image as it is, or null. */
  private SearchOutcome refusal() {
    boolean blind = channel.kernel() == null && family == Family.AUTO;
    if (!BlurFit.canFit(region.statistics.spectrum())) {
      return SearchOutcome.unchanged(
          "The image is too small to tell blur from noise", "Use a larger part of it.");
    } else if (channel.info().deconvolved() && blind) {
      return SearchOutcome.unchanged(
          DECONVOLVED,
          "Use the raw data. To restore it again all the same, give option psf or set option family.");
    } else if (!region.pixels.isStack()) {
      return null;
    }
    Volume sample = region.statistics.samples().get(0);
    if (channel.info().optics().modality() == Modality.UNKNOWN
        && TimeLapse.isTimeLapse(sample, task)) {
      return SearchOutcome.planes(
          "The same things stay in focus through all slices, as in a time-lapse (a film) or one repeated plane",
          "For a time-lapse, set option pages to frames. For a z-stack, give option modality.",
          true);
    }
    return blind && !named && sample.length(2) < FEWEST_SLICES
        ? SearchOutcome.planes(
            "The stack has too few slices to show its blur along z", AS_VOLUME, false)
        : null;
  }

  private SearchOutcome inPlane() {
    if (channel.kernel() != null) {
      return SearchOutcome.of(new PsfEstimate(channel.kernel()))
          .warnIf(
              planes.isTooWide(channel.kernel()),
              "The PSF is wider than the blur that the image shows, so the result may ring, or lose detail as noise.",
              "Check option psf and option pixel_size, or leave out the first.");
    } else if (region.microscope.lens().cutoff() > 0 && allowsLens()) {
      return SearchOutcome.of(planes.ofStatedLens());
    }
    return planes.showsNoBlur(family) ? noBlur() : SearchOutcome.of(planes.fitted());
  }

  private SearchOutcome inStack(StackEvidence member) {
    StackEvidence evidence = member != null ? member : new StackEvidence(region, task);
    SearchOutcome found =
        channel.kernel() != null
            ? SearchOutcome.of(givenForStack(channel.kernel()))
            : fittedToStack(evidence, member != null ? objective : Objective.alone(evidence));
    return found.warnIf(
        evidence.transmitted,
        "The stack seems to be in transmitted light, whose contrast through the focus no fluorescence PSF describes.",
        "Restore only fluorescence as a volume, or use option slice_by_slice.");
  }

  private SearchOutcome fittedToStack(StackEvidence evidence, Objective shared) {
    StackFit fits = evidence.fits;
    Microscope microscope = region.microscope;
    if (!fits.canFit()) {
      return allowsLens() && named && microscope.fixes(microscope.kind)
          ? SearchOutcome.of(region.estimateOf(microscope.lens(), 0))
          : SearchOutcome.planes(
              "The stack is too small or too faint to show its blur along z",
              "Give option psf.",
              false);
    } else if (!allowsLens()) {
      return planes.showsNoBlur(family)
          ? noBlur()
          : SearchOutcome.of(planes.withDepth(family, fits.gaussianAxialFwhm()));
    }
    StackPsf stack = new StackPsf(region, evidence, shared);
    if (named) {
      return SearchOutcome.of(stack.ofNamedKind());
    } else if (fits.hasUnrelatedSlices()) {
      return SearchOutcome.planes(
          "The slices are too far apart to share their light", AS_VOLUME, false);
    }
    Modality kind = stack.likeliestKind();
    LensFit best = evidence.fit(kind, shared.immersion(kind));
    if (!best.lens().detectsAnyDepth()
        && best.lens().cutoff() > UNDERSAMPLED_CUTOFF
        && planes.showsNoBlur(Family.GAUSSIAN)) {
      return noBlur();
    }
    double depth = fits.gaussianAxialFwhmIfBetter(best);
    return SearchOutcome.of(
        depth > 0 ? planes.withDepth(Family.GAUSSIAN, depth) : stack.ofLikeliestKind());
  }

  /**
   * Returns the given PSF or its mirror image along z, since a bead may be scanned either way. One
   * that aligns the channel is never mirrored, since the image cannot confirm its shift.
   */
  private PsfEstimate givenForStack(Volume psf) {
    Volume reversed = Grids.reversedAlongZ(psf);
    Volume difference = reversed.copy();
    difference.add(-1, psf);
    if (channel.settings().get(Option.CORRECTIONS) != Corrections.AUTO
        || channel.settings().get(Option.ALIGN_CHANNELS)
        || Grids.variance(difference) <= ASYMMETRY * ASYMMETRY * Grids.variance(psf)) {
      return new PsfEstimate(psf);
    }
    Prediction given = region.prediction(psf);
    // No PSF predicts held-out pixels better than their noise allows, unless neighbours share it.
    boolean unbeatable =
        region.hasWhiteNoise() && REVERSED_SHARE * given.error() < region.noise * region.noise;
    return !unbeatable && region.prediction(reversed).over(given) < REVERSED_SHARE
        ? new PsfEstimate(reversed)
            .corrected(
                "The PSF fits the image better upside down, so it was reversed along z.",
                "the PSF was reversed along z")
        : new PsfEstimate(psf);
  }

  private SearchOutcome noBlur() {
    return SearchOutcome.unchanged(
        "The image shows no blur that could be measured",
        Judge.adviceToGiveBlur(region.missingOptics()));
  }

  /** Returns whether the family of blur that the user chose can be drawn as a lens's PSF. */
  private boolean allowsLens() {
    return family != Family.GAUSSIAN
        && family != Family.HALO
        && (family != Family.DEFOCUS || region.pixels.isStack());
  }
}
