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
import org.mhdm.internal.measure.spectrum.SlopeMoments;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.Psf;
import org.mhdm.internal.optics.Psfs;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Evidence;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;

/**
 * What the power spectrum of planes or slices says of their blur and noise. Powers are per
 * orthonormal coefficient, so that white noise's power is its variance. Immutable.
 */
public final class BlurFit {
  /** The relative error of a width however good the fit: the specimen's own softness is unknown. */
  public static final double WIDTH_ERROR = 0.1;

  /**
   * Too narrow a blur costs a little sharpness and too wide a one rings, so it errs by so many
   * standard errors.
   */
  public static final double CAUTION = 0.5;

  /** Fewer rings of frequency than this cannot show a blur's shape. */
  public static final int FEWEST_RINGS = 5;

  /** The change of a parameter by which a model is differentiated. */
  public static final double DIFFERENCE_STEP = 1e-4;

  /**
   * The share of a narrow Gaussian that is taken to be the softness of fibres and bodies. Points,
   * whose spectrum is flat, are instead fitted somewhat too narrow.
   */
  private static final double OWN_SOFTNESS = 0.2;

  /** A grating's blur is overestimated, so only this share of its width is removed. */
  private static final double IN_GRATING = 0.65;

  /** Photographs of buildings have edges up to 0.72 square, and walls of bricks from 0.84. */
  private static final double SQUARE = 0.78;

  /** From this probability on a blur is evident, or a family stands alone. */
  private static final double SURE = 0.8;

  /** Noise is reported as correlated where its finest power is below this share of its coarsest. */
  private static final double COLOURED = 0.25;

  private final Posterior posterior;
  private final List<Volume> samples;
  private final Family wanted;
  private final boolean grating;

  /** Whether a defocus disc was ruled out by something other than the spectrum. */
  private final boolean overruled;

  private final double[] fwhm = new double[2];
  private final double[] errors = new double[2];
  private final Softness softness;
  private final boolean evident;

  private BlurFit(
      Posterior posterior,
      List<Volume> samples,
      Family wanted,
      boolean grating,
      boolean overruled) {
    this.posterior = posterior;
    this.samples = samples;
    this.wanted = wanted;
    this.grating = grating;
    this.overruled = overruled;
    if (posterior.confidence < WIDTH_ERROR / 2) {
      softness = Softness.EDGES;
      evident = false;
      return;
    }
    IdentityHashMap<FamilyFit, Psf> likeliest = new IdentityHashMap<>();
    Function<FamilyFit, Psf> blur =
        fit -> likeliest.computeIfAbsent(fit, key -> fit.best.family.blur(fit.best.blur, 1, 0));
    Arrays.setAll(fwhm, axis -> posterior.mean(fit -> blur.apply(fit).fwhm(axis)));
    // The error covers each family's own, and their disagreement.
    Arrays.setAll(
        errors,
        axis ->
            Math.sqrt(
                posterior.mean(
                    fit -> {
                      double width = blur.apply(fit).fwhm(axis);
                      double relative = posterior.dispersion * fit.logWidthVariance(axis);
                      return Math.pow(width - fwhm[axis], 2)
                          + width * width * (relative + WIDTH_ERROR * WIDTH_ERROR);
                    })));
    softness = Softness.of(samples, posterior.sharp.model.bins, Math.min(fwhm[0], fwhm[1]));
    double contrast =
        posterior.mean(
            fit -> Math.min(blur.apply(fit).otf(0.25, 0, 0), blur.apply(fit).otf(0, 0.25, 0)));
    double deviation = (1 + 2 * WIDTH_ERROR) * Evidence.SHARP_WIDTH / Filters.GAUSSIAN_FWHM;
    evident =
        posterior.confidence >= SURE
            && (wanted != Family.AUTO
                || contrast < Psfs.gaussian(deviation, deviation).otf(0.25, 0, 0));
  }

  /** False for an image that is too small, or that varies along no more than one axis. */
  public static boolean canFit(SpectrumBins bins) {
    return bins.radius.length > FEWEST_RINGS && bins.unit > 0 && Double.isFinite(bins.unit);
  }

  /** Fits the spectrum of these samples, which must be one that {@link #canFit}. */
  public static BlurFit of(SpectrumBins bins, List<Volume> samples, Family wanted, Task task) {
    List<InitialGuess> guesses = InitialGuess.of(bins);
    boolean grating = bins.hasPeak() || new SlopeMoments(samples, 4).squareness() > SQUARE;
    List<BlurFamily> families = Families.candidates(wanted, bins.signed, grating);
    FamilyFit[] fits = new FamilyFit[guesses.get(0).edge > 0 ? families.size() : 0];
    task.forEach(fits.length, (worker, i) -> fits[i] = FamilyFit.of(guesses, families.get(i)));
    FamilyFit sharp = FamilyFit.of(guesses, new FixedFamily(bins.each(i -> 1)));
    return new BlurFit(new Posterior(sharp, Arrays.stream(fits)), samples, wanted, grating, false);
  }

  /** A spectrum, with the specimen and the noise that fit it best under a PSF. */
  public static RadialProfile profile(SpectrumBins bins, Volume psf) {
    return new RadialProfile(
        bins, FamilyFit.of(InitialGuess.of(bins), FixedFamily.of(psf, bins)).best);
  }

  /** Whether the data, and not the user, chose this family. */
  public boolean chose(Family family) {
    return wanted == Family.AUTO && posterior.leader().best.family.family == family;
  }

  /** Whether the blur is that of a lens in focus, beyond doubt. */
  public boolean isDiffraction() {
    return evident
        && !isRegular()
        && posterior.mean(fit -> fit.best.family.family == Family.DIFFRACTION ? 1 : 0) > SURE;
  }

  /** Whether the data chose a family that the specimen's own shape can pass for. */
  public boolean hasLookalike() {
    return chose(Family.DEFOCUS) || chose(Family.HALO);
  }

  /** This fit, with round objects in place of a disc, or a solid body in place of a halo. */
  public BlurFit lookalike() {
    boolean disc = chose(Family.DEFOCUS);
    List<InitialGuess> guesses = InitialGuess.of(posterior.sharp.model.bins);
    Stream<FamilyFit> others =
        posterior.candidates.stream()
            .filter(fit -> disc || fit.best.family.family != Family.HALO)
            .map(
                fit ->
                    disc && fit.best.family.family == Family.DEFOCUS
                        ? FamilyFit.of(guesses, Families.objectsInPlaceOf(fit))
                        : fit);
    return new BlurFit(new Posterior(posterior.sharp, others), samples, wanted, grating, disc);
  }

  /**
   * The blur to restore with: somewhat milder than the likeliest, more so where that is unsure.
   *
   * @param share of its usual width
   * @param depth the FWHM along z that goes with the likeliest blur, in slices; 0 in a plane
   */
  public Psf blur(double share, double depth) {
    if (fwhm[0] == 0 || softness == Softness.WAVE) {
      return Psfs.none();
    }
    double scale =
        (1 - CAUTION * WIDTH_ERROR) * share * posterior.confidence * (grating ? IN_GRATING : 1);
    if (chose(Family.GAUSSIAN) && !grating && depth == 0) {
      double width = Math.max(fwhm[0], fwhm[1]);
      double narrow = Math.max(0, Math.min(1, 3 - width / Evidence.SHARP_WIDTH));
      double extended =
          Math.max(-0.5, Math.min(1, (posterior.leader().specimenSlope(width) - 1) * 2));
      scale *= 1 - OWN_SOFTNESS * narrow * extended;
    }
    return posterior.blend(scale, depth / Math.sqrt(fwhm[0] * fwhm[1]));
  }

  public boolean isEvident() {
    return evident;
  }

  /** Whether the specimen is a grating, a lattice or a wave, which the model suits poorly. */
  public boolean isRegular() {
    return grating || isWave();
  }

  /** Whether the specimen is a pattern of one wavelength without edges, which hides its blur. */
  public boolean isWave() {
    return softness == Softness.WAVE;
  }

  /** The likeliest blur's full width at half maximum along x or y, in pixels. */
  public double fwhm(int axis) {
    return fwhm[axis];
  }

  /** The standard error of {@link #fwhm}, in pixels. */
  public double fwhmError(int axis) {
    return errors[axis];
  }

  /** The noise's power at low frequencies. */
  public double noisePower() {
    return posterior.sharp.model.bins.unit
        * Math.exp(posterior.leader().best.parameters[posterior.sharp.model.noiseAt]);
  }

  /** Sentences for the user on how far the fit can be trusted. */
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
    if (softness == Softness.CLOUD && !grating) {
      remarks.add(
          Remark.harm(
              "The specimen is a random texture with no edges or spots, so its own softness cannot be told from blur. All of it was taken for blur, and the result may be over-sharpened.",
              "Check that the width is plausible, or give the PSF."));
    }
    SpectrumBins bins = posterior.sharp.model.bins;
    if (bins.colour[bins.size - 1] < 1
        && bins.unit * posterior.leader().best.noisePower[bins.size - 1]
            < COLOURED * noisePower()) {
      remarks.add(
          Remark.doubt(
              "The noise is not independent from pixel to pixel, as after resizing, smoothing or JPEG compression.",
              "Use the raw image if you have it."));
    }
    if (grating) {
      remarks.add(
          Remark.note(
              "The specimen is very regular, so it was restored with a narrower blur than it shows."));
    }
    if (overruled || posterior.leadOverLookalike() < -2 * Families.RARER) {
      remarks.add(
          Remark.note(
              "Round objects and a defocus disc look alike here. Choose the defocus family if the image is out of focus, and the Gaussian or halo family if it is not."));
    }
    return Collections.unmodifiableList(remarks);
  }
}
