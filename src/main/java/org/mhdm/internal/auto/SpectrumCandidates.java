package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Judge;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;
import org.mhdm.model.Option;

/**
 * Makes candidates from fits to the power spectrum of planes or slices, and compares a given PSF
 * with such a fit.
 */
final class SpectrumCandidates {
  /** The noise's share of the variance from which an image without evident blur is denoised. */
  private static final double WORTH_DENOISING = 0.05;

  /** The noise's share of the variance up to which an image without evident blur is sharp. */
  private static final double SHOWS_SHARPNESS = 0.05;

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

  /** The share of its width with which a blur that does not explain the image is tried again. */
  private static final double NARROWED_WIDTH = 0.5;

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

  private final Channel channel;
  private final ChannelStatistics statistics;
  private final LensCandidates lenses;
  private final Family family;
  private final Task task;
  private final Map<Family, BlurFit> fits = new EnumMap<>(Family.class);

  SpectrumCandidates(
      Channel channel, ChannelStatistics statistics, LensCandidates lenses, Task task) {
    this.channel = channel;
    this.statistics = statistics;
    this.lenses = lenses;
    this.task = task;
    family = channel.settings().get(Option.FAMILY);
  }

  /** Lists the PSFs of a plane for which neither a PSF nor the optics are given. */
  Candidates forPlane() {
    if (showsNoBlur(family)) {
      return noBlur();
    }
    BlurFit fit = fit(family);
    List<Supplier<Candidate>> ordered = new ArrayList<>();
    ordered.add(
        () ->
            isLensInFocus(fit) && channel.info().slices() == 1
                ? fitted(lenses.asWideAs(fit.blur(1, 0).fwhm(0)), fit)
                : drawn(fit, 1, 0));
    if (fit.mayBeSpecimenShape()) {
      ordered.add(() -> drawn(fit.asSpecimenShape(), 1, 0));
    }
    return Candidates.of(ordered)
        .withNarrower(failed -> drawn(failed.spectrumFit(), NARROWED_WIDTH, 0));
  }

  /** Returns the slices' blur in this family, with a Gaussian of this FWHM along z, in slices. */
  Candidate forStack(Family wanted, double depth) {
    return drawn(fit(wanted), 1, depth);
  }

  /** Returns whether the image has neither a blur of this family nor enough noise to remove. */
  boolean showsNoBlur(Family wanted) {
    BlurFit fit = fit(wanted);
    return takesEdgesForNoise(fit) || (!fit.isEvident() && noiseShare() < WORTH_DENOISING);
  }

  /** Returns the outcome for an image that {@link #showsNoBlur}. */
  Candidates noBlur() {
    return Candidates.none(
        "The image shows no blur that could be measured",
        Judge.adviceToGiveBlur(lenses.missingOptics()));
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

  /** Returns a warning where a plane contradicts the PSF of the stated optics, or else none. */
  List<Remark> doubtsOnOptics(Volume psf) {
    BlurFit fit = fit(family);
    double ratio = fit.fwhm(0) / PsfPixels.fwhm(psf, 0);
    return isTooWide(psf) || (fit.isEvident() && ratio > LensCandidates.DISAGREEMENT)
        ? Collections.singletonList(LensCandidates.doubtOnWidth(ratio, "x and y"))
        : Collections.emptyList();
  }

  /** Returns whether a plane's blur is to be drawn as that of a lens in its plane of focus. */
  private boolean isLensInFocus(BlurFit fit) {
    return fit.isDiffraction()
        || (lenses.stated().hasLaser()
            && fit.chose(Family.GAUSSIAN)
            && fit.isEvident()
            && !fit.isPeriodic()
            && isRound(fit));
  }

  /**
   * Returns whether the widths along x and y agree, in micrometres. In an xz section they do not.
   */
  private boolean isRound(BlurFit fit) {
    double ratio = fit.fwhm(1) * lenses.microscope.aspect / fit.fwhm(0);
    return Math.max(ratio, 1 / ratio) < MOST_OVALITY;
  }

  /** Returns the fit of a family to the spectrum. Each family is fitted only once. */
  private BlurFit fit(Family wanted) {
    return fits.computeIfAbsent(
        wanted, key -> BlurFit.of(statistics.spectrum(), statistics.faded(), key, task));
  }

  /** Draws a fitted blur as pixels. The share and the depth are those of {@link BlurFit#blur}. */
  private Candidate drawn(BlurFit fit, double share, double depth) {
    Volume psf = PsfPixels.of(fit.blur(share, depth), statistics.samples().get(0).shape(), task);
    Candidate drawn = fitted(new Candidate(psf), fit);
    return fit.chose(Family.DEFOCUS)
        ? drawn.withMostPeakGain(DEFOCUS_PEAK_GAIN).withShapeError(DEFOCUS_OTF_ERROR)
        : drawn;
  }

  private Candidate fitted(Candidate candidate, BlurFit fit) {
    return candidate.from(fit).fitted(family == Family.AUTO, fit.relativeError());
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
}
