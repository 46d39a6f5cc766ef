package org.mhdm.internal.auto.psf;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.point.LonePoints;
import org.mhdm.internal.fit.stack.LensEstimate;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Family;
import org.mhdm.model.Option;

/**
 * Estimates a PSF from the power spectrum of planes or slices, and compares a given or stated PSF
 * with that spectrum.
 */
final class PlanePsf {
  /** The noise's share of the variance from which an image without evident blur is denoised. */
  private static final double WORTH_DENOISING = 0.05;

  /** The noise's share of the variance up to which an image without evident blur is sharp. */
  private static final double SHOWS_SHARPNESS = 0.05;

  /** The noise's share of the variance from which a lens's cutoff counts as wholly hidden. */
  private static final double HIDES_CUTOFF = 0.05;

  /**
   * A defocus whose removal raises the peak this many times is taken for round objects. Specimens
   * that are out of focus reach about 2.5, and cells that are shrunk to points 4 to 25.
   */
  private static final double DEFOCUS_PEAK_GAIN = 3;

  /**
   * The error of a fitted defocus's OTF. It exceeds the OTF's side lobes, whose places and signs a
   * real lens shares only roughly with a disc.
   */
  private static final double DEFOCUS_OTF_ERROR = 0.2;

  /** The factor by which a given PSF may be wider than the fitted blur without a warning. */
  private static final double TOO_WIDE = 1.2;

  /** The FWHM in pixels that a given PSF is compared with where the fitted blur is narrower. */
  private static final double NARROWEST_MEASURABLE = 2.25;

  /** The ratio of its widths along x and y up to which a blur can be that of a lens in focus. */
  private static final double MOST_OVALITY = 1.2;

  /**
   * The ratio of the fit's noise variance to that in flat parts of the image from which the fit has
   * taken sharp edges for noise.
   */
  private static final double NOISE_DISAGREEMENT = 3;

  /** The FWHM in pixels below which a fitted blur leaves edges sharp enough to pass for noise. */
  private static final double SHARP_EDGE_WIDTH = 3;

  /** The spherical aberration, in waves, at which a plane's lens is given the fitted width. */
  private static final double USUAL_SPHERICAL = 0.05;

  /**
   * The share of its fitted width that a blur keeps where the image cannot check it, as in a
   * grating or in mere noise. Too wide a PSF does more harm than too narrow a one.
   */
  private static final double UNMEASURED_WIDTH = 0.95;

  /** The factor on a width's error where the image has nothing sharp enough to check the width. */
  private static final double UNCHECKED_ERROR = 1.2;

  /**
   * The share of the fitted width below which the {@link BlurLimit} rules that width out. Blurred
   * planes allow over 0.9 of it, and specimens that are smooth by nature up to 0.81.
   */
  private static final double NARROWED_WIDTH = 0.85;

  /** The radius, in FWHMs, to which a lens's PSF is drawn to measure its width. */
  private static final double MEASURING_RADIUS = 4;

  private final SampleRegion region;
  private final ChannelStatistics statistics;
  private final Microscope microscope;
  private final Family family;
  private final Objective objective;
  private final Task task;
  private final Map<Family, BlurFit> fits = new EnumMap<>(Family.class);

  PlanePsf(SampleRegion region, Objective objective, Task task) {
    this.region = region;
    this.objective = objective;
    this.task = task;
    statistics = region.statistics;
    microscope = region.microscope;
    family = region.channel.settings().get(Option.FAMILY);
  }

  /** Returns the PSF of a plane for which neither a PSF nor the optics are given. */
  PsfEstimate fitted() {
    BlurFit fit = fit(family);
    PsfEstimate estimate = fitted(fit);
    return fit.mayBeSpecimenShape()
        ? estimate.orSpecimenShape(() -> fitted(fit.asSpecimenShape()))
        : estimate;
  }

  /** Returns the slices' blur in this family, with a Gaussian of this FWHM along z, in slices. */
  PsfEstimate withDepth(Family wanted, double depth) {
    return measured(fit(wanted), depth);
  }

  /** Returns the PSF of the stated optics, with what the plane shows of their aberration. */
  PsfEstimate ofStatedLens() {
    Lens theory = inFocus(microscope.lens());
    Volume psf = region.draw(theory);
    BlurFit fit = fit(family);
    double ratio = fit.fwhm(0) / PsfPixels.fwhm(psf, 0);
    if (isTooWide(psf) || (fit.isEvident() && ratio > OpticsDoubts.DISAGREEMENT)) {
      return region
          .estimateOf(theory, 0)
          .with(Collections.singletonList(OpticsDoubts.onWidth(ratio, "x and y")));
    }
    double error = microscope.cutoffError(theory.modality());
    Lens lens = theory;
    if (fit.isEvident()) {
      double shown = Math.log(fit.blur(1, 0).fwhm(0) / PsfPixels.fwhm(psf, 0));
      lens = theory.widened(StatedWidth.factor(shown, fit.relativeError(), error));
    }
    return region.estimateOf(withSkirt(lens), error).with(OpticsDoubts.widened(microscope, lens));
  }

  /** Returns the width that the plane shows by itself, or null unless it is a lens's in focus. */
  PlaneWidth evidence() {
    BlurFit fit = fit(family);
    return fit.isEvident()
            && !fit.isPeriodic()
            && isRound(fit)
            && (fit.chose(Family.GAUSSIAN) || fit.chose(Family.DIFFRACTION))
        ? withPoints(fit, drawn(fit, 1, 0))
        : null;
  }

  /** Returns what the plane shows of its blur, whatever is stated. */
  BlurSignature signature() {
    BlurFit fit = fit(Family.GAUSSIAN);
    double width = Math.sqrt(fit.fwhm(0) * fit.fwhm(1));
    return width > 0 ? new BlurSignature(width, width, fit.relativeError(), 0) : BlurSignature.NONE;
  }

  private PsfEstimate fitted(BlurFit fit) {
    if (!isLensInFocus(fit) || region.channel.info().slices() > 1) {
      return measured(fit, 0);
    }
    double fwhm = fit.blur(1, 0).fwhm(0);
    Width width = width(fit, own -> region.draw(asWideAs(own * fwhm)));
    double factor =
        width.factor * Math.pow(UNMEASURED_WIDTH, fit.isDiffraction() ? uncheckedCutoff() : 0);
    return region
        .estimateOf(withSkirt(asWideAs(factor * fwhm)), width.error)
        .from(fit, factor, width.narrowed)
        .fitted(family == Family.AUTO);
  }

  /**
   * Returns how far a fitted cutoff is unchecked, from 0 to 1. Noise hides it in the spectrum,
   * where a narrower Gaussian then looks the same, and only an empty field bounds a PSF's width
   * closely.
   */
  private double uncheckedCutoff() {
    return Math.min(1, noiseShare() / HIDES_CUTOFF) * (1 - region.emptiness());
  }

  /** Returns the fitted blur at its measured width. The depth is that of {@link BlurFit#blur}. */
  private PsfEstimate measured(BlurFit fit, double depth) {
    Width width = width(fit, own -> drawn(fit, own, depth));
    PsfEstimate estimate =
        new PsfEstimate(drawn(fit, width.factor, depth))
            .from(fit, width.factor, width.narrowed)
            .withWidthError(width.error)
            .fitted(family == Family.AUTO);
    return fit.chose(Family.DEFOCUS)
        ? estimate.withMostPeakGain(DEFOCUS_PEAK_GAIN).withShapeError(DEFOCUS_OTF_ERROR)
        : estimate;
  }

  /**
   * Weighs a fit's width against lone points, other channels and the {@link BlurLimit}.
   *
   * @param psfs draws the PSF with a factor on its width
   */
  private Width width(BlurFit fit, DoubleFunction<Volume> psfs) {
    if (!fit.isEvident() || fit.isPeriodic()) {
      return new Width(UNMEASURED_WIDTH, fit.relativeError(), false);
    }
    PlaneWidth shown = objective.width(withPoints(fit, psfs.apply(1)));
    double start = shown.fwhm / fit.blur(1, 0).fwhm(0);
    BlurLimit limit = BlurLimit.ofWidth(region, factor -> psfs.apply(start * factor));
    double allowed = Math.exp(limit.logWidth(shown.error));
    return new Width(
        start * allowed,
        fit.relativeError() * (limit.isReached() ? 1 : UNCHECKED_ERROR),
        allowed < NARROWED_WIDTH);
  }

  /** Weighs the width of a fit's PSF against lone points. */
  private PlaneWidth withPoints(BlurFit fit, Volume psf) {
    LonePoints points = region.pixels.isStack() ? null : region.points(fit.fwhm(0));
    double ratio = points == null ? Double.NaN : points.widthOver(psf);
    double share =
        ratio > 0 ? LensEstimate.share(Math.log(ratio), fit.relativeError(), points.error()) : 0;
    return new PlaneWidth(
        region.channel.index(),
        microscope.wavelength,
        fit.blur(1, 0).fwhm(0) * Math.pow(ratio, share),
        fit.relativeError() * Math.sqrt(1 - share));
  }

  /** Returns a plane's lens with the spherical aberration that the sharpest structure allows. */
  private Lens withSkirt(Lens lens) {
    return lens.with(
        Parameter.SPHERICAL,
        BlurLimit.sphericalAberration(
            region, waves -> region.draw(lens.with(Parameter.SPHERICAL, waves))));
  }

  /** Returns a plane's lens of the stated kind whose PSF has this FWHM, in pixels. */
  private Lens asWideAs(double fwhm) {
    // A lens's PSF is averaged over each pixel, which adds a variance of 1 / 12.
    double pixel = Math.pow(Filters.GAUSSIAN_FWHM, 2) / 12;
    double width = Math.sqrt(Math.max(pixel, Math.pow(fwhm, 2) - pixel));
    Lens trial = inFocus(microscope.lens().with(Parameter.CUTOFF, 1 / (2 * width)));
    int side = 2 * (int) (MEASURING_RADIUS * width) + 1;
    double drawn = PsfPixels.fwhm(LensPsf.of(trial, new int[] {side, side}, task), 0);
    return trial.with(Parameter.CUTOFF, trial.cutoff() * Math.sqrt(drawn * drawn - pixel) / width);
  }

  /** Fills in the parameters that a plane's width does not determine. */
  private static Lens inFocus(Lens lens) {
    return lens.with(Parameter.TAN_HALF_ANGLE, 1).with(Parameter.SPHERICAL, USUAL_SPHERICAL);
  }

  /** Returns whether the image has neither a blur of this family nor enough noise to remove. */
  boolean showsNoBlur(Family wanted) {
    BlurFit fit = fit(wanted);
    return takesEdgesForNoise(fit) || (!fit.isEvident() && noiseShare() < WORTH_DENOISING);
  }

  /**
   * Returns whether a plane's PSF is clearly wider than the blur that the plane shows. The fit
   * counts the specimen's own softness as blur too, so the true PSF is hardly ever wider than it.
   */
  boolean isTooWide(Volume psf) {
    BlurFit fit = fit(family);
    double shown = Math.sqrt((fit.fwhm(0) + fit.fwhmError(0)) * (fit.fwhm(1) + fit.fwhmError(1)));
    return (fit.isEvident() || fit.noisePower() < SHOWS_SHARPNESS)
        && Math.sqrt(PsfPixels.fwhm(psf, 0) * PsfPixels.fwhm(psf, 1))
            > TOO_WIDE * Math.max(NARROWEST_MEASURABLE, shown);
  }

  /** Returns whether a plane's blur is to be drawn as that of a lens in its plane of focus. */
  private boolean isLensInFocus(BlurFit fit) {
    return fit.isDiffraction()
        || (microscope.lens().hasLaser()
            && fit.chose(Family.GAUSSIAN)
            && fit.isEvident()
            && !fit.isPeriodic()
            && isRound(fit));
  }

  /**
   * Returns whether the widths along x and y agree, in micrometres. In an xz section they do not.
   */
  private boolean isRound(BlurFit fit) {
    double ratio = fit.fwhm(1) * microscope.aspect / fit.fwhm(0);
    return Math.max(ratio, 1 / ratio) < MOST_OVALITY;
  }

  /** Returns the fit of a family to the spectrum. Each family is fitted only once. */
  private BlurFit fit(Family wanted) {
    return fits.computeIfAbsent(
        wanted, key -> BlurFit.of(statistics.spectrum(), statistics.faded(), key, task));
  }

  /** Draws a fitted blur as pixels. The share and the depth are those of {@link BlurFit#blur}. */
  private Volume drawn(BlurFit fit, double share, double depth) {
    return PsfPixels.of(fit.blur(share, depth), region.sampleSize(), task);
  }

  /**
   * Returns whether flat parts of the image have far less noise than a fit found. A spectrum cannot
   * tell edges that are sharp to the pixel from noise, and denoising would smooth them away.
   */
  private boolean takesEdgesForNoise(BlurFit fit) {
    return fit.noisePower() > NOISE_DISAGREEMENT * noiseShare()
        && (fit.fwhm(0) < SHARP_EDGE_WIDTH || fit.isPeriodic());
  }

  /** Returns the measured noise's power at low frequencies, as a share of the image's variance. */
  private double noiseShare() {
    return statistics.camera().coarse().variance(statistics.units().zero())
        / Math.pow(statistics.units().unit(), 2);
  }

  /** A factor on a fit's width, and the standard error of the result as a share of it. */
  private static final class Width {
    final double factor;
    final double error;

    /** Whether the limit ruled out the width that the other evidence gave. */
    final boolean narrowed;

    Width(double factor, double error, boolean narrowed) {
      this.narrowed = narrowed;
      this.factor = factor;
      this.error = error;
    }
  }
}
