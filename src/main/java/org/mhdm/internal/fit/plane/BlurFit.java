package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.spectrum.GradientMoments;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.Psf;
import org.mhdm.internal.optics.Psfs;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;

/**
 * The blur and the noise of a 2D image, or of a stack's slices, as estimated from the power
 * spectrum. Several families of blur are fitted, and averaged by their posterior probabilities.
 * Powers are per coefficient of an orthonormal transform, so the power of white noise equals its
 * variance. Immutable.
 */
public final class BlurFit {

  /**
   * The relative standard error that a fitted width has however well the model fits. A spectrum
   * cannot show how much of the image's smoothness is the specimen's own.
   */
  private static final double WIDTH_ERROR = 0.1;

  /**
   * The number of standard errors by which the blur used for restoring is weaker than the best
   * estimate. Too narrow a PSF costs a little sharpness, and too wide a one causes ringing at
   * edges.
   */
  static final double CAUTION = 0.5;

  /** The fewest rings of frequency that a spectrum must have to show the shape of a blur. */
  private static final int FEWEST_RINGS = 6;

  /** The probability of any blur below which the image is taken to have none, and a width of 0. */
  private static final double LEAST_BLUR_PROBABILITY = 0.05;

  /** The probability of any blur that {@link #isEvident} requires. */
  private static final double EVIDENT_PROBABILITY = 0.8;

  /** The probability of the diffraction family above which {@link #isDiffraction} holds. */
  private static final double DIFFRACTION_PROBABILITY = 0.8;

  /**
   * The FWHM in pixels that is fitted to an image without blur, owing to the size of its pixels and
   * the smoothness of its specimen.
   */
  private static final double SHARP_FWHM = 1.5;

  /**
   * A blur is evident only if it lowers contrast more than a Gaussian does whose FWHM is this
   * multiple of {@link #SHARP_FWHM}. More overlooks slight blurs; less finds blur in sharp images.
   */
  private static final double EVIDENT_MARGIN = 1.2;

  /**
   * The frequency, in cycles per pixel, at which a blur's OTF is read to decide if it is evident.
   */
  private static final double CONTRAST_FREQUENCY = 0.25;

  /**
   * The largest share of a narrow Gaussian's fitted width that is attributed to the specimen, and
   * left out of the blur used for restoring. Fibres and solid objects have soft outlines of their
   * own, which the fit takes for blur.
   */
  private static final double SPECIMEN_SHARE = 0.2;

  /** The FWHM in pixels from which on none of a Gaussian's width is attributed to the specimen. */
  private static final double CORRECTED_FWHM = 4.5;

  /**
   * The distance in pixels below {@link #CORRECTED_FWHM} over which the share attributed to the
   * specimen rises linearly from 0 to {@link #SPECIMEN_SHARE}.
   */
  private static final double CORRECTION_RAMP = 1.5;

  /**
   * The log-log slope of the specimen's spectrum at which a narrow Gaussian's width is not
   * corrected. A steeper spectrum indicates fibres or solid objects, and a flatter one points.
   */
  private static final double NEUTRAL_SLOPE = 1;

  /** The excess over {@link #NEUTRAL_SLOPE} at which a narrow Gaussian is narrowed in full. */
  private static final double SLOPE_RAMP = 0.5;

  /**
   * The most by which a narrow Gaussian is widened, as a multiple of {@link #SPECIMEN_SHARE}. It
   * applies to a specimen of points, whose blur is fitted somewhat too narrow.
   */
  private static final double MOST_WIDENING = 0.5;

  /**
   * The share of the fitted width that is used to restore a grating, that is, a pattern of regular
   * lines. The fit overestimates the blur of such a specimen.
   */
  private static final double GRATING_WIDTH_SHARE = 0.65;

  /**
   * The {@link GradientMoments#squareness} above which the specimen counts as a grating.
   * Photographs of buildings reach 0.72, and those of brick walls begin at 0.84.
   */
  private static final double GRATING_SQUARENESS = 0.78;

  /**
   * The FWHM in pixels that sets the scale of the gradients for {@link #GRATING_SQUARENESS}. It is
   * fixed because that test comes before the blur is fitted.
   */
  private static final double SQUARENESS_FWHM = 4;

  /**
   * The user is warned of correlated noise where the fitted noise's power at the highest frequency
   * is below this share of its power at low frequencies.
   */
  private static final double CORRELATED_NOISE_SHARE = 0.25;

  /**
   * The difference in log evidence between defocus and round objects below which the user is told
   * that the image could show either.
   */
  private static final double AMBIGUOUS_LEAD = 4;

  private final Posterior posterior;
  private final List<Volume> samples;

  /** The family that the user named, or {@link Family#AUTO}. */
  private final Family wanted;

  /** Whether the spectrum has a strong peak, or nearly all edges are parallel or perpendicular. */
  private final boolean grating;

  /** Whether {@link #asSpecimenShape} replaced the defocus that the spectrum favoured. */
  private final boolean defocusReplaced;

  private final double[] fwhm = new double[2];
  private final double[] fwhmErrors = new double[2];
  private final SpecimenTexture texture;
  private final boolean evident;

  private BlurFit(
      Posterior posterior,
      List<Volume> samples,
      Family wanted,
      boolean grating,
      boolean defocusReplaced) {
    this.posterior = posterior;
    this.samples = samples;
    this.wanted = wanted;
    this.grating = grating;
    this.defocusReplaced = defocusReplaced;
    if (posterior.blurProbability < LEAST_BLUR_PROBABILITY) {
      texture = SpecimenTexture.EDGES;
      evident = false;
      return;
    }
    IdentityHashMap<FamilyFit, Psf> psfs = new IdentityHashMap<>();
    Function<FamilyFit, Psf> blur =
        fit -> psfs.computeIfAbsent(fit, key -> fit.best.family.blur(fit.best.blur, 1, 0));
    Arrays.setAll(fwhm, axis -> posterior.mean(fit -> blur.apply(fit).fwhm(axis)));
    // The error combines each family's own error with the differences between the families.
    Arrays.setAll(
        fwhmErrors,
        axis ->
            Math.sqrt(
                posterior.mean(
                    fit -> {
                      double width = blur.apply(fit).fwhm(axis);
                      double relative = posterior.dispersion * fit.logWidthVariance(axis);
                      return Math.pow(width - fwhm[axis], 2)
                          + width * width * (relative + WIDTH_ERROR * WIDTH_ERROR);
                    })));
    texture =
        SpecimenTexture.of(samples, posterior.withoutBlur.model.bins, Math.min(fwhm[0], fwhm[1]));
    double contrast = posterior.mean(fit -> leastContrast(blur.apply(fit)));
    double deviation = EVIDENT_MARGIN * SHARP_FWHM / Filters.GAUSSIAN_FWHM;
    evident =
        posterior.blurProbability >= EVIDENT_PROBABILITY
            && (wanted != Family.AUTO
                || contrast < Psfs.gaussian(deviation, deviation).otf(CONTRAST_FREQUENCY, 0, 0));
  }

  /** Returns a blur's OTF at {@link #CONTRAST_FREQUENCY} along x or y, whichever is lower. */
  private static double leastContrast(Psf blur) {
    return Math.min(blur.otf(CONTRAST_FREQUENCY, 0, 0), blur.otf(0, CONTRAST_FREQUENCY, 0));
  }

  /**
   * Returns whether a blur can be fitted to a spectrum. It cannot if the image is too small, is
   * constant, or varies along only one axis.
   */
  public static boolean canFit(SpectrumBins bins) {
    return bins.radius.length >= FEWEST_RINGS && bins.unit > 0 && Double.isFinite(bins.unit);
  }

  /**
   * Fits the blur and the noise of an image.
   *
   * @param bins the spectrum of the samples, for which {@link #canFit} must hold
   * @param samples parts of the image, whose gradients show what kind of specimen it is
   * @param wanted the family to fit, or {@link Family#AUTO} to try all
   */
  public static BlurFit of(SpectrumBins bins, List<Volume> samples, Family wanted, Task task) {
    List<InitialGuess> guesses = InitialGuess.of(bins);
    boolean grating =
        bins.hasPeak()
            || new GradientMoments(samples, SQUARENESS_FWHM).squareness() > GRATING_SQUARENESS;
    List<BlurFamily> families = Families.candidates(wanted, bins.signed, grating);
    FamilyFit[] fits = new FamilyFit[guesses.get(0).signalLimit > 0 ? families.size() : 0];
    task.forEach(fits.length, (worker, i) -> fits[i] = FamilyFit.of(guesses, families.get(i)));
    FamilyFit withoutBlur = FamilyFit.of(guesses, new FixedFamily(bins.each(i -> 1)));
    return new BlurFit(
        new Posterior(withoutBlur, Arrays.stream(fits)), samples, wanted, grating, false);
  }

  /**
   * Fits only the specimen and the noise to a spectrum, under a known PSF, and returns the measured
   * and the fitted power for a plot.
   */
  public static RadialProfile profile(SpectrumBins bins, Volume psf) {
    return new RadialProfile(
        bins, FamilyFit.of(InitialGuess.of(bins), FixedFamily.of(psf, bins)).best);
  }

  /** Returns whether the user named no family and the given one fits best. */
  public boolean chose(Family family) {
    return wanted == Family.AUTO && posterior.leader().best.family.family == family;
  }

  /**
   * Returns whether a blur is evident and is very probably that of a lens in focus. It is false for
   * a specimen that {@link #isPeriodic}.
   */
  public boolean isDiffraction() {
    return evident
        && !isPeriodic()
        && posterior.mean(fit -> fit.best.family.family == Family.DIFFRACTION ? 1 : 0)
            > DIFFRACTION_PROBABILITY;
  }

  /**
   * Returns whether the fit chose a defocus or a halo. The shapes of the specimen's own objects can
   * give the same spectrum as those blurs; {@link #asSpecimenShape} gives that other explanation.
   */
  public boolean mayBeSpecimenShape() {
    return chose(Family.DEFOCUS) || chose(Family.HALO);
  }

  /**
   * Returns the fit that attributes the chosen defocus or halo to the specimen. A defocus is
   * replaced by round objects of the same radius under a halo. Otherwise the halo family is left
   * out.
   */
  public BlurFit asSpecimenShape() {
    boolean disc = chose(Family.DEFOCUS);
    List<InitialGuess> guesses = InitialGuess.of(posterior.withoutBlur.model.bins);
    Stream<FamilyFit> others =
        posterior.candidates.stream()
            .filter(fit -> disc || fit.best.family.family != Family.HALO)
            .map(
                fit ->
                    disc && fit.best.family.family == Family.DEFOCUS
                        ? FamilyFit.of(guesses, Families.objectsInPlaceOf(fit))
                        : fit);
    return new BlurFit(
        new Posterior(posterior.withoutBlur, others), samples, wanted, grating, disc);
  }

  /**
   * Returns the PSF to restore with. It is somewhat narrower than the best estimate, and more so
   * where that estimate is uncertain. It is a single point if no blur was found or {@link #isWave}.
   *
   * @param share a further factor on the PSF's widths; 1 for the usual PSF
   * @param depth the FWHM along z, in slices, that goes with the lateral {@link #fwhm}, and is
   *     narrowed with it; 0 for a PSF that does not blur along z
   */
  public Psf blur(double share, double depth) {
    if (fwhm[0] == 0 || texture == SpecimenTexture.WAVE) {
      return Psfs.none();
    }
    double scale = share * posterior.blurProbability * (grating ? GRATING_WIDTH_SHARE : 1);
    if (chose(Family.GAUSSIAN) && !grating && depth == 0) {
      scale *= 1 - specimenShare();
    }
    return posterior.blend(scale, depth / Math.sqrt(fwhm[0] * fwhm[1]));
  }

  /**
   * Returns the share of a Gaussian's fitted width that is attributed to the specimen. It is 0 for
   * a wide blur, and negative for a specimen of points.
   */
  private double specimenShare() {
    double width = Math.max(fwhm[0], fwhm[1]);
    double narrow =
        Math.max(0, Math.min(1, CORRECTED_FWHM / CORRECTION_RAMP - width / CORRECTION_RAMP));
    double slope = posterior.leader().specimenSlope(width);
    double extended = Math.max(-MOST_WIDENING, Math.min(1, (slope - NEUTRAL_SLOPE) / SLOPE_RAMP));
    return SPECIMEN_SHARE * narrow * extended;
  }

  /**
   * Returns whether the image is very probably blurred and, unless the user named a family, by more
   * than a sharp image appears to be.
   */
  public boolean isEvident() {
    return evident;
  }

  /**
   * Returns whether the specimen is a grating, a lattice or a wave. The fit assumes a smooth
   * spectrum, so it is unreliable for these.
   */
  public boolean isPeriodic() {
    return grating || isWave();
  }

  /**
   * Returns whether the specimen is a pattern of one wavelength without edges. A blur only lowers
   * the contrast of such a pattern, so it cannot be measured.
   */
  public boolean isWave() {
    return texture == SpecimenTexture.WAVE;
  }

  /**
   * Returns the best estimate of the blur's full width at half maximum, in pixels, along x (axis 0)
   * or y (axis 1). It is 0 if no blur was found.
   */
  public double fwhm(int axis) {
    return fwhm[axis];
  }

  /** Returns the standard error of {@link #fwhm} as a share of it; 0 if no blur was found. */
  public double relativeError() {
    return fwhm[0] == 0 ? 0 : (fwhmErrors[0] + fwhmErrors[1]) / (fwhm[0] + fwhm[1]);
  }

  /** Returns the standard error of {@link #fwhm}, in pixels. */
  public double fwhmError(int axis) {
    return fwhmErrors[axis];
  }

  /**
   * Returns the fitted power of the noise at low frequencies, in the samples' units squared. For
   * noise that is independent between pixels, that is its variance.
   */
  public double noisePower() {
    return posterior.withoutBlur.model.bins.unit
        * Math.exp(posterior.leader().best.parameters[posterior.withoutBlur.model.noiseAt]);
  }

  /** Returns whether the noise is so correlated that the fit may have taken some of it for blur. */
  public boolean hasCorrelatedNoise() {
    SpectrumBins bins = posterior.withoutBlur.model.bins;
    return evident
        && bins.noiseShape[bins.size - 1] < 1
        && bins.unit * posterior.leader().best.noisePower[bins.size - 1]
            < CORRELATED_NOISE_SHARE * noisePower();
  }

  /** Returns the notes and warnings that tell the user how far the fit can be trusted. */
  public List<Remark> remarks() {
    if (!evident) {
      return Collections.singletonList(
          Remark.note(
              "No blur is evident: the image is sharp at its pixel size, or too noisy or compressed to tell. It was denoised, and sharpened very little."));
    } else if (isWave()) {
      return Collections.singletonList(
          Remark.doubt(
              "The specimen is a periodic pattern without edges, whose blur cannot be told from the pattern itself. It was only denoised, and the width is an upper bound.",
              "Give the PSF to restore it."));
    }
    List<Remark> remarks = new ArrayList<>();
    if (texture == SpecimenTexture.RANDOM && !grating) {
      remarks.add(
          Remark.harm(
              "The specimen is a random texture with no edges or spots, so its own softness cannot be told from blur. All of it was taken for blur, and the result may be over-sharpened.",
              "Check that the width is plausible, or give the PSF."));
    }
    if (grating) {
      remarks.add(
          Remark.note(
              "The specimen is very regular, so it was restored with a narrower blur than it shows."));
    }
    if (defocusReplaced || posterior.leadOverLookalike() < AMBIGUOUS_LEAD) {
      remarks.add(
          Remark.note(
              "Round objects and a defocus disc look alike here. Choose the defocus family if the image is out of focus, and the Gaussian or halo family if it is not."));
    }
    return Collections.unmodifiableList(remarks);
  }
}
