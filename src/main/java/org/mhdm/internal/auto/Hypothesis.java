package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.plane.RadialProfile;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.solve.CrossValidation.Trust;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Aberrations;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;
import org.mhdm.model.Option;

/** One PSF that a channel may have, with all that the fit has to say of it. Immutable. */
final class Hypothesis implements Cloneable {
  /** How much of a PSF rests on the image alone. */
  enum Origin {
    /** It was given, or follows from stated optics. */
    STATED,
    /** The user named its family, or the fit rules out every other kind of microscope. */
    WIDTH_FITTED,
    ALL_FITTED
  }

  /** K_0. */
  Volume psf;

  /** The spectrum's fit that it came from, or null. */
  BlurFit fit;

  Origin origin = Origin.STATED;

  /** How many times removing it may raise the peak before it counts as the specimen's shape. */
  double mostGain = Double.POSITIVE_INFINITY;

  Trust trust = Trust.KNOWN;
  List<Remark> remarks = Collections.emptyList();
  List<String> corrections = Collections.emptyList();

  /** The lens whose pupil is refined, or null; what may change in it; and how it is reported. */
  Lens lens;

  private List<Parameter> free;
  private Function<Lens, OpticsUsed> optics;

  /** The standard error of a lens's widths, as a share of them. */
  private double error;

  /** A PSF that the user gave. */
  Hypothesis(Volume psf) {
    this.psf = psf;
  }

  /** The blur of a spectrum's fit, in these pixels. */
  static Hypothesis fitted(BlurFit fit, Volume psf, Origin origin, boolean inStack) {
    Hypothesis own = new Hypothesis(psf);
    own.fit = fit;
    own.origin = origin;
    own.error = BlurFit.WIDTH_ERROR;
    // A stack's slices hold light from other depths, which no PSF in the plane explains.
    own.trust = inStack || fit.chose(Family.DEFOCUS) ? Trust.UNCERTAIN : Trust.FITTED;
    own.remarks = fit.remarks();
    return own;
  }

  /** The same PSF as that of a lens, whose widths have this relative error. */
  Hypothesis ofLens(
      Lens own, List<Parameter> refined, double widthError, Function<Lens, OpticsUsed> report) {
    Hypothesis copy = copy();
    copy.lens = own;
    copy.free = refined;
    copy.error = widthError;
    copy.optics = report;
    return copy;
  }

  boolean isBlind() {
    return origin != Origin.STATED;
  }

  Hypothesis from(Origin so) {
    Hypothesis copy = copy();
    copy.origin = so;
    return copy;
  }

  Hypothesis trusted(Trust so) {
    Hypothesis copy = copy();
    copy.trust = so;
    return copy;
  }

  /** The same, as the result of a change to what was given. */
  Hypothesis corrected(String note, String clause) {
    Hypothesis copy = copy();
    copy.remarks = Collections.singletonList(Remark.note(note));
    copy.corrections = Collections.singletonList(clause);
    return copy;
  }

  /** The same, but beginning from a refined lens and its PSF. */
  Hypothesis restarted(Lens refined, Volume own) {
    Hypothesis copy = copy();
    copy.lens = refined;
    copy.psf = own;
    return copy;
  }

  Hypothesis withMostGain(double gain) {
    Hypothesis copy = copy();
    copy.mostGain = gain;
    return copy;
  }

  /** Null where the PSF is to stay as it is. */
  RefinedPsf pupil(Task task) {
    return lens == null ? null : new RefinedPsf(lens, psf, free, task);
  }

  /**
   * Adds the blur, the spectrum and the remarks.
   *
   * @param last the last step's PSF
   * @param refined its lens; null where it is the first one
   */
  Findings describe(Findings found, Volume last, Lens refined, ChannelStatistics statistics) {
    double power = Math.pow(statistics.units().unit(), 2);
    RadialProfile profile = BlurFit.profile(statistics.spectrum(), last);
    double[] fwhm =
        IntStream.range(0, last.axes())
            .mapToDouble(
                axis -> fit == null || axis == 2 ? PsfPixels.fwhm(last, axis) : fit.fwhm(axis))
            .toArray();
    double[] errors =
        IntStream.range(0, fit == null && lens == null ? 0 : fwhm.length)
            .mapToDouble(
                axis -> fit == null || axis == 2 ? error * fwhm[axis] : fit.fwhmError(axis))
            .toArray();
    OpticsUsed used =
        lens == null ? new OpticsUsed() : optics.apply(refined == null ? lens : refined);
    return found
        .withBlur(
            fit != null
                ? fit.blur(1, 0).family()
                : lens == null ? "given" : Option.MODALITY.format(lens.modality()),
            fwhm,
            errors)
        .withOptics(used)
        .with(Aberrations.remarks(used::aberration))
        .withSpectrum(
            profile.frequency(),
            times(profile.seen(), power),
            times(profile.model(), power),
            times(profile.noise(), power))
        .with(remarks)
        .with(statistics.remarks())
        .withCorrections(statistics.corrections())
        .withCorrections(corrections);
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }

  private Hypothesis copy() {
    try {
      return (Hypothesis) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
