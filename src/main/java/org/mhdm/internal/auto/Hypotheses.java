package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mhdm.internal.auto.Hypothesis.Origin;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.stack.LensFit;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.TimeLapse;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Evidence;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Corrections;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/** All that the fit hands on: the blurs to try, or the reason why there are none. */
final class Hypotheses {
  private static final String DECONVOLVED = "The file says that the image was deconvolved before";

  /**
   * The noise's share of the variance from which an image without evident blur is still cleaned.
   */
  private static final double NOISY = 0.05;

  /**
   * A defocus whose removal raises the peak this many times is taken for round objects. Specimens
   * that are out of focus reach about 2.5, and cells that are shrunk to points 4 to 25.
   */
  private static final double POINTS = 3;

  /**
   * A PSF is tried upside down too where the two differ by this share of its norm, and must lower
   * the held-out error by its square.
   */
  private static final double LOPSIDED = 0.1;

  /** The likeliest first. Most are never asked for. */
  final List<Supplier<Hypothesis>> blurs = new ArrayList<>();

  /** How many of the first are so near each other that held-out pixels must choose. */
  int rivals = 1;

  /** The share of the held-out error that a later one of those must leave to win. */
  double lead;

  /** What is used in place of one that does not explain the image; null for the same, gently. */
  UnaryOperator<Hypothesis> milder;

  /** What holds whichever is chosen. */
  final List<Remark> remarks = new ArrayList<>();

  /** Why there is nothing to restore, or null. */
  Remark unchanged;

  /** Why a stack's slices are to be restored as planes, or null. */
  Remark planes;

  /** Whether those are the frames of a time-lapse. */
  boolean timeLapse;

  private final Channel channel;
  private final ChannelStatistics statistics;
  private final Lenses lenses;
  private final Family family;
  private final Task task;
  private final Map<Family, BlurFit> lateral = new EnumMap<>(Family.class);

  Hypotheses(Channel channel, ChannelStatistics statistics, Task task) {
    this.channel = channel;
    this.statistics = statistics;
    this.task = task;
    lenses = statistics.isConstant() ? null : new Lenses(channel, size(), task);
    family = channel.settings().get(Option.FAMILY);
    if (statistics.isConstant()) {
      unchanged =
          Remark.unchanged(
              "The image is constant", "Check that this is the channel that was meant.");
    } else if (!BlurFit.canFit(statistics.spectrum())) {
      unchanged =
          Remark.unchanged(
              "The image is too small to tell blur from noise", "Use a larger part of it.");
    } else if (channel.info().deconvolved() && channel.kernel() == null && family == Family.AUTO) {
      unchanged =
          Remark.unchanged(
              DECONVOLVED,
              "Use the raw data. To restore it again all the same, give the PSF or name the family of the blur.");
    } else if (size().length > 2
        && channel.info().optics().modality() == Modality.UNKNOWN
        && TimeLapse.isShownBy(statistics.samples().get(0), task)) {
      timeLapse = true;
      planes =
          asPlanes(
              "The same things stay in focus through all slices, as in a time-lapse (a film) or one repeated plane",
              "For a time-lapse, set option pages to frames. For a z-stack, give option modality.");
    } else if (size().length > 2) {
      inStack(new StackFit(statistics, lenses.microscope.aspect, task));
    } else {
      inPlane(lateral(family));
    }
    if (channel.info().deconvolved()) {
      remarks.add(
          Remark.harm(DECONVOLVED + ". Restoring it again exaggerates.", "Use the raw data."));
    }
  }

  /** What the user could give to settle the blur. */
  String wanted() {
    return lenses.wanted();
  }

  String giveTheBlur() {
    return "If it is blurred, name the family of the blur, or give " + wanted() + ".";
  }

  private void inPlane(BlurFit fit) {
    if (channel.kernel() != null) {
      blurs.add(() -> new Hypothesis(channel.kernel()));
      if (isTooWide(channel.kernel(), fit)) {
        remarks.add(
            Remark.harm(
                "The PSF is wider than the blur that the image shows, so the result may ring, or lose detail as noise.",
                "Check the PSF and the pixel size, or leave the PSF out."));
      }
    } else if (lenses.stated().cutoff() > 0 && isOptical()) {
      Hypothesis lens = lenses.asStated();
      blurs.add(() -> lens);
      double ratio = fit.fwhm(0) / PsfPixels.fwhm(lens.psf, 0);
      if (isTooWide(lens.psf, fit) || (fit.isEvident() && ratio > Lenses.DISAGREEMENT)) {
        remarks.add(Lenses.question(ratio, "x and y"));
      }
    } else if (!isSharp(fit)) {
      boolean lens =
          fit.isDiffraction()
              || (lenses.stated().hasLaser()
                  && fit.chose(Family.GAUSSIAN)
                  && fit.isEvident()
                  && !fit.isRegular()
                  && isRound(fit));
      blurs.add(
          () -> lens && channel.info().slices() == 1 ? lenses.inPlane(fit) : drawn(fit, 1, 0));
      if (fit.hasLookalike()) {
        blurs.add(() -> drawn(fit.lookalike(), 1, 0));
      }
      milder = failed -> drawn(failed.fit, Solution.GENTLE, 0);
    }
  }

  private void inStack(StackFit stack) {
    if (statistics.defects().isTransmitted(stack.reversesContrast())) {
      remarks.add(
          Remark.harm(
              "The stack seems to be in transmitted light, whose contrast through the focus no fluorescence PSF describes.",
              "Restore only fluorescence as a volume, or use option slice_by_slice."));
    }
    Lens stated = lenses.stated();
    boolean named = lenses.kind() != Modality.UNKNOWN;
    if (channel.kernel() != null) {
      given(channel.kernel());
    } else if (family == Family.AUTO && !named && size()[2] < Sampling.FEWEST_SLICES) {
      planes = asPlanes("The stack has too few slices to show its blur along z");
    } else if (isOptical() && stack.isPossible()) {
      if (named) {
        LensFit fit = stack.of(lenses.microscope, lenses.kind());
        blurs.add(() -> lenses.fitted(fit, lenses.origin()));
        remarks.addAll(lenses.questions(stack, fit.lens()));
      } else {
        ofAnyKind(stack, stack.ranked(lenses.microscope));
      }
    } else if (isOptical() && named && stated.cutoff() * stated.tanHalfAngle() > 0) {
      blurs.add(lenses::asStated);
    } else if (stack.isPossible()) {
      BlurFit fit = lateral(family);
      if (!isSharp(fit)) {
        blurs.add(() -> drawn(fit, 1, stack.gaussianDepth()));
      }
    } else {
      planes =
          asPlanes("The stack is too small or too faint to show its blur along z", "Give the PSF.");
    }
  }

  private void ofAnyKind(StackFit stack, List<LensFit> fits) {
    Lens best = fits.get(0).lens();
    if (stack.hasUnrelatedSlices()) {
      planes = asPlanes("The slices are too far apart to share their light");
      return;
    } else if (!best.hasHaze()
        && best.cutoff() > 1 / Evidence.SAMPLED
        && isSharp(lateral(Family.GAUSSIAN))) {
      return;
    }
    double depth = stack.gaussianDepthIfBetter(fits.get(0));
    if (depth > 0) {
      blurs.add(() -> drawn(lateral(Family.GAUSSIAN), 1, depth));
    }
    double behind = StackFit.cost(fits.get(1)) - StackFit.cost(fits.get(0));
    for (LensFit fit : fits) {
      boolean alone = fit.equals(fits.get(0)) && best.hasHaze() && behind > StackFit.DECISIVE;
      blurs.add(() -> lenses.fitted(fit, alone ? Origin.WIDTH_FITTED : lenses.origin()));
    }
    if (Double.isNaN(depth) && best.hasHaze()) {
      rivals = 2;
      lead = Math.min(PsfSelection.BETTER, Math.exp(-behind / StackFit.DECISIVE));
    }
    remarks.addAll(lenses.questions(stack, best));
  }

  private void given(Volume psf) {
    blurs.add(() -> new Hypothesis(psf));
    Volume reversed = Grids.reversedAlongZ(psf);
    Volume difference = reversed.copy();
    difference.add(-1, psf);
    if (channel.settings().get(Option.CORRECTIONS) == Corrections.AUTO
        && Grids.variance(difference) > LOPSIDED * LOPSIDED * Grids.variance(psf)) {
      rivals = 2;
      lead = 1 - LOPSIDED * LOPSIDED;
      blurs.add(
          () ->
              new Hypothesis(reversed)
                  .corrected(
                      "The PSF fits the image better upside down, so it was reversed along z.",
                      "the PSF was reversed along z"));
    }
  }

  /** A blind fit takes the specimen's softness for blur too, so a true PSF is hardly wider. */
  private static boolean isTooWide(Volume psf, BlurFit blind) {
    double shown =
        Math.sqrt((blind.fwhm(0) + blind.fwhmError(0)) * (blind.fwhm(1) + blind.fwhmError(1)));
    return (blind.isEvident() || blind.noisePower() < NOISY)
        && Math.sqrt(PsfPixels.fwhm(psf, 0) * PsfPixels.fwhm(psf, 1))
            > (1 + 2 * BlurFit.WIDTH_ERROR) * Math.max(Evidence.SAMPLED, shown);
  }

  /** A lens's blur in its plane of focus is, and that in a section along z is not. */
  private boolean isRound(BlurFit fit) {
    double ratio = fit.fwhm(1) * lenses.microscope.aspect / fit.fwhm(0);
    return Math.max(ratio, 1 / ratio) < (1 + 2 * BlurFit.WIDTH_ERROR);
  }

  /** Whether the family allows a lens. */
  private boolean isOptical() {
    return family != Family.GAUSSIAN
        && family != Family.HALO
        && (family != Family.DEFOCUS || size().length > 2);
  }

  /** The blur within the planes or slices. */
  private BlurFit lateral(Family wanted) {
    return lateral.computeIfAbsent(
        wanted, key -> BlurFit.of(statistics.spectrum(), statistics.faded(), key, task));
  }

  /** With its widths as {@link BlurFit#blur} takes them. */
  private Hypothesis drawn(BlurFit fit, double share, double depth) {
    Volume psf = PsfPixels.of(fit.blur(share, depth), size(), task);
    Hypothesis drawn = Hypothesis.fitted(fit, psf, lenses.origin(), channel.info().slices() > 1);
    return fit.chose(Family.DEFOCUS) ? drawn.withMostGain(POINTS) : drawn;
  }

  /** Notes the reason where it is. */
  private boolean isSharp(BlurFit fit) {
    if (takesEdgesForNoise(fit) || (!fit.isEvident() && measuredNoise() < NOISY)) {
      unchanged = Remark.unchanged("The image shows no blur that could be measured", giveTheBlur());
    }
    return unchanged != null;
  }

  /**
   * Whether flat parts of the image have far less noise than a fit found. A spectrum cannot tell
   * pixel-sharp edges from noise, and taking them for it would smooth them away.
   */
  private boolean takesEdgesForNoise(BlurFit fit) {

    return fit.noisePower() > Solution.FAR_ABOVE_NOISE * measuredNoise()
        && (fit.fwhm(0) < 2 * Evidence.SHARP_WIDTH || fit.isRegular());
  }

  /** The noise's power in coarse structure, as a share of the image's variance. */
  private double measuredNoise() {
    return statistics.camera().coarse().variance(statistics.units().zero())
        / Math.pow(statistics.units().unit(), 2);
  }

  private int[] size() {
    return statistics.samples().get(0).shape();
  }

  private static Remark asPlanes(String reason) {
    return asPlanes(reason, "With option modality they are restored as a volume.");
  }

  private static Remark asPlanes(String reason, String remedy) {
    return Remark.doubt(reason + ", so each was restored as a plane.", remedy);
  }
}
