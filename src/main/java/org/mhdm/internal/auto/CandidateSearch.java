package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.stack.LensFit;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.TimeLapse;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Corrections;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/** Lists the PSFs that a channel may have, from what was stated and from fits to its samples. */
final class CandidateSearch {
  private static final String DECONVOLVED = "The file says that the image was deconvolved before";

  private static final String AS_VOLUME = "With option modality they are restored as a volume.";

  /** The fewest slices that show an unknown microscope's blur along z. */
  private static final int FEWEST_SLICES = 6;

  /**
   * The cutoff frequency, in cycles a pixel, above which a lens without out-of-focus light is so
   * undersampled that its stack is restored only if the slices themselves show a blur.
   */
  private static final double UNDERSAMPLED_CUTOFF = 1 / 2.25;

  /** The lead in log likelihood over the next kind of microscope that rules all others out. */
  private static final double DECISIVE_LEAD = 100;

  /**
   * The greatest share of the likeliest kind's held-out error with which the next kind wins. A PSF
   * with less out-of-focus light always predicts somewhat better, even where it is wrong.
   */
  private static final double RIVAL_KIND_SHARE = 0.85;

  /** The deficit in log likelihood that lowers a rival kind's winning share by a factor of e. */
  private static final double RIVAL_DEFICIT_SCALE = 100;

  /** A given PSF is also tried reversed along z if that changes it by this share of its norm. */
  private static final double ASYMMETRY = 0.1;

  /** The share of the held-out error with which the reversed PSF wins. */
  private static final double REVERSED_SHARE = 0.99;

  private final Channel channel;
  private final ChannelStatistics statistics;
  private final Family family;
  private final LensCandidates lenses;
  private final SpectrumCandidates spectra;
  private final Task task;

  private CandidateSearch(Channel channel, ChannelStatistics statistics, Task task) {
    this.channel = channel;
    this.statistics = statistics;
    this.task = task;
    family = channel.settings().get(Option.FAMILY);
    lenses = new LensCandidates(channel, sample().shape(), task);
    spectra = new SpectrumCandidates(channel, statistics, lenses, task);
  }

  static Candidates run(Channel channel, ChannelStatistics statistics, Task task) {
    if (statistics.isConstant()) {
      return Candidates.none(
          "The image is constant", "Check that this is the channel that was meant.");
    }
    CandidateSearch search = new CandidateSearch(channel, statistics, task);
    return search
        .find()
        .withMissingOptics(search.lenses.missingOptics())
        .warnIf(
            channel.info().deconvolved(),
            DECONVOLVED + ". Restoring it again exaggerates.",
            "Use the raw data.");
  }

  private Candidates find() {
    if (!BlurFit.canFit(statistics.spectrum())) {
      return Candidates.none(
          "The image is too small to tell blur from noise", "Use a larger part of it.");
    } else if (channel.info().deconvolved() && channel.kernel() == null && family == Family.AUTO) {
      return Candidates.none(
          DECONVOLVED,
          "Use the raw data. To restore it again all the same, give the PSF or name the family of the blur.");
    } else if (!sample().isStack()) {
      return inPlane();
    } else if (channel.info().optics().modality() == Modality.UNKNOWN
        && TimeLapse.isTimeLapse(sample(), task)) {
      return Candidates.planes(
          "The same things stay in focus through all slices, as in a time-lapse (a film) or one repeated plane",
          "For a time-lapse, set option pages to frames. For a z-stack, give option modality.",
          true);
    }
    StackFit stack = new StackFit(statistics, lenses.microscope.aspect, task);
    return inStack(stack)
        .warnIf(
            statistics.defects().isTransmitted(stack.reversesContrast()),
            "The stack seems to be in transmitted light, whose contrast through the focus no fluorescence PSF describes.",
            "Restore only fluorescence as a volume, or use option slice_by_slice.");
  }

  private Candidates inPlane() {
    if (channel.kernel() != null) {
      return Candidates.only(() -> new Candidate(channel.kernel()))
          .warnIf(
              spectra.isTooWide(channel.kernel()),
              "The PSF is wider than the blur that the image shows, so the result may ring, or lose detail as noise.",
              "Check the PSF and the pixel size, or leave the PSF out.");
    } else if (lenses.stated().cutoff() > 0 && allowsLens()) {
      Candidate stated = lenses.asStated();
      return Candidates.only(() -> stated).with(spectra.doubtsOnOptics(stated.psf()));
    }
    return spectra.forPlane();
  }

  private Candidates inStack(StackFit stack) {
    boolean named = lenses.kind() != Modality.UNKNOWN;
    if (channel.kernel() != null) {
      return givenForStack(channel.kernel());
    } else if (family == Family.AUTO && !named && sample().length(2) < FEWEST_SLICES) {
      return Candidates.planes(
          "The stack has too few slices to show its blur along z", AS_VOLUME, false);
    } else if (!stack.canFit()) {
      return allowsLens() && named && lenses.isFullyStated()
          ? Candidates.only(lenses::asStated)
          : Candidates.planes(
              "The stack is too small or too faint to show its blur along z",
              "Give the PSF.",
              false);
    } else if (!allowsLens()) {
      return spectra.showsNoBlur(family)
          ? spectra.noBlur()
          : Candidates.only(() -> spectra.forStack(family, stack.gaussianAxialFwhm()));
    } else if (named) {
      LensFit fit = stack.of(lenses.microscope, lenses.kind());
      return Candidates.only(() -> lenses.fitted(fit, family == Family.AUTO))
          .with(lenses.doubtsOnOptics(stack, fit.lens()));
    }
    return ofUnknownKind(stack);
  }

  /** Lists a lens of each kind of microscope, after a Gaussian where that fits the stack better. */
  private Candidates ofUnknownKind(StackFit stack) {
    if (stack.hasUnrelatedSlices()) {
      return Candidates.planes(
          "The slices are too far apart to share their light", AS_VOLUME, false);
    }
    List<LensFit> fits = stack.ranked(lenses.microscope);
    Lens best = fits.get(0).lens();
    if (!best.detectsAnyDepth()
        && best.cutoff() > UNDERSAMPLED_CUTOFF
        && spectra.showsNoBlur(Family.GAUSSIAN)) {
      return spectra.noBlur();
    }
    List<Supplier<Candidate>> ordered = new ArrayList<>();
    double depth = stack.gaussianAxialFwhmIfBetter(fits.get(0));
    if (depth > 0) {
      ordered.add(() -> spectra.forStack(Family.GAUSSIAN, depth));
    }
    double lead = StackFit.cost(fits.get(1)) - StackFit.cost(fits.get(0));
    for (LensFit fit : fits) {
      boolean certain = fit.equals(fits.get(0)) && best.detectsAnyDepth() && lead > DECISIVE_LEAD;
      ordered.add(() -> lenses.fitted(fit, !certain));
    }
    Candidates candidates = Candidates.of(ordered).with(lenses.doubtsOnOptics(stack, best));
    return Double.isNaN(depth) && best.detectsAnyDepth()
        ? candidates.withRival(Math.min(RIVAL_KIND_SHARE, Math.exp(-lead / RIVAL_DEFICIT_SCALE)))
        : candidates;
  }

  /** Lists the given PSF, and its mirror image along z, since a bead may be scanned either way. */
  private Candidates givenForStack(Volume psf) {
    Volume reversed = Grids.reversedAlongZ(psf);
    Volume difference = reversed.copy();
    difference.add(-1, psf);
    if (channel.settings().get(Option.CORRECTIONS) != Corrections.AUTO
        || Grids.variance(difference) <= ASYMMETRY * ASYMMETRY * Grids.variance(psf)) {
      return Candidates.only(() -> new Candidate(psf));
    }
    Candidate mirrored =
        new Candidate(reversed)
            .corrected(
                "The PSF fits the image better upside down, so it was reversed along z.",
                "the PSF was reversed along z");
    return Candidates.of(Arrays.asList(() -> new Candidate(psf), () -> mirrored))
        .withRival(REVERSED_SHARE);
  }

  /** Returns whether the family of blur that the user chose can be drawn as a lens's PSF. */
  private boolean allowsLens() {
    return family != Family.GAUSSIAN
        && family != Family.HALO
        && (family != Family.DEFOCUS || sample().isStack());
  }

  private Volume sample() {
    return statistics.samples().get(0);
  }
}
