package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.blur.BlurFit;
import org.mhdm.internal.blur.Blurs;
import org.mhdm.internal.blur.Hints;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Boundary;
import org.mhdm.model.Family;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Method {@code auto}: decides whether a channel can be restored, and with which blur. */
public final class AutoEstimator implements Estimator {
  static final Remark MISFIT_WARNING =
      Remark.harm(
          "Blurred again, the result misses the input by far more than the noise, so the PSF is only approximate. It was used more gently, but fine texture and intensities may be exaggerated.",
          "Check the PSF or the optics, or lower the strength.");

  /** The share of the strength with which a PSF is used that does not explain the image. */
  static final double GENTLE = 0.5;

  private static final String GIVE_THE_BLUR =
      "If it is blurred, give the optics or the PSF, or name the family of the blur.";

  /** The estimate, the data, the gain and the last round, with halos and padding, and the input. */
  private static final double FLOATS_PER_PIXEL = 6.9;

  /** A periodic image cannot be cropped, so the fit may restore it whole beside its own arrays. */
  private static final double FLOATS_HELD_BY_FIT = 4;

  /** A skewed PSF has its own transform, and pads each axis by up to twice its size. */
  private static final double SKEWED_FLOATS_PER_PIXEL = 5.4;

  /**
   * The noise's share of the variance from which an image without evident blur is still cleaned.
   */
  private static final double NOISY = 0.05;

  /**
   * Contrast at a period of ten pixels above which a blur is too slight to risk sharp edges for.
   */
  private static final double SLIGHT = 0.7;

  /** A residual this many times the noise means that part of a pattern would be smoothed away. */
  private static final double PATTERN_MISFIT = 1.35;

  /** A residual this many times the noise means a wrong PSF; less would also catch right ones. */
  private static final double MISFIT = 2;

  /** A residual below this share of the image's deviation passes, however little noise there is. */
  private static final double NEGLIGIBLE = 0.05;

  /** A PSF is doubted from so many times the width that the image shows, or that of a sharp one. */
  private static final double TOO_WIDE = 1.2;

  private static final double SHARP_WIDTH = 2;

  /** The share of its width that a wrong blur is tried with: less is safer, and restores less. */
  private static final double MILDER = 0.55;

  /**
   * A defocus whose removal raises the peak this many times is taken for round objects. Specimens
   * that are out of focus reach about 2.5, and cells that are shrunk to points 4 to 25.
   */
  private static final double POINTS = 3;

  @Override
  public boolean isLocal() {
    return true;
  }

  /** Light reaches a stack's one face from the other, and from beyond it. */
  @Override
  public int[] largestPsf(Settings settings, int[] sample) {
    boolean open = sample.length > 2 && settings.get(Option.BOUNDARY) != Boundary.PERIODIC;
    return Arrays.stream(sample)
        .map(n -> open ? 2 * Math.max(n, LensPsf.LEAST_DEPTH) - 1 : n)
        .toArray();
  }

  @Override
  public double floatsPerPixel(Channel channel) {
    boolean periodic = channel.settings().get(Option.BOUNDARY) == Boundary.PERIODIC;
    return floatsToRestore(channel) + (periodic ? FLOATS_HELD_BY_FIT : 0);
  }

  private static double floatsToRestore(Channel channel) {
    Volume kernel = channel.kernel();
    if (kernel == null || kernel.axes() > 2 || KernelBlur.isEven(kernel)) {
      return FLOATS_PER_PIXEL;
    }
    double padding = 1.1;
    for (int axis = 0; axis < kernel.axes(); axis++) {
      // A tile is at least three kernels long, unless the image is shorter.
      double length = Math.min(channel.info().box().size(axis), 6 * kernel.size(axis));
      padding *= 1 + Math.min(1, 2 * kernel.size(axis) / length);
    }
    return 2 + padding * SKEWED_FLOATS_PER_PIXEL;
  }

  @Override
  public Restorer fit(Channel channel, List<Volume> samples, Task task) {
    int axes = samples.get(0).axes();
    task.report(0, "Measuring the noise");
    Survey survey = new Survey(samples, task);
    if (survey.isConstant()) {
      return unchanged(
          "The image is constant", "Check that this is the channel that was meant.", survey, axes);
    }
    survey.transform(new Transfer(Blurs.none(), channel.settings().get(Option.BOUNDARY)), task);
    if (!BlurFit.canFit(survey.spectrum())) {
      return unchanged(
          "The image is too small to tell blur from noise",
          "Use a larger part of it.",
          survey,
          axes);
    }
    task.report(0.3, "Fitting the blur");
    if (axes > 2) {
      return new StackEstimator(channel, survey, task.part(0.3, 1)).restorer(samples);
    }
    Family family = channel.settings().get(Option.FAMILY);
    BlurFit fit =
        channel.kernel() != null
            ? BlurFit.given(survey.spectrum(), new KernelBlur(channel.kernel()))
            : BlurFit.of(survey.spectrum(), family, hints(channel), task);
    if (fit.chose(Family.DEFOCUS) && shrinksToPoints(fit, channel, survey, task.part(0.5, 0.6))) {
      fit = fit.asRoundObjects();
    }
    return restorer(fit, channel, survey, task.part(0.6, 1));
  }

  private static Restorer restorer(BlurFit fit, Channel channel, Survey survey, Task task) {
    if (channel.kernel() == null && isSharp(fit, survey)) {
      return sharp(survey);
    }
    AutoRestorer restorer = new Design(channel.settings(), survey, fit, task).restorer();
    boolean ownStop =
        channel.settings().isDefault(Option.STEPS) && channel.settings().isDefault(Option.NOISE);
    return ownStop ? checked(restorer, fit, channel, survey, task.part(1, 1)) : restorer;
  }

  /** Blurs the result again, and restores less or warns where that misses the input. */
  private static Restorer checked(
      AutoRestorer restorer, BlurFit fit, Channel channel, Survey survey, Task task) {
    // A gentle strength leaves more behind on purpose.
    double noise =
        restorer.findings().noise() / Math.min(1, channel.settings().get(Option.STRENGTH));
    int axes = survey.samples().get(0).axes();
    // A wave is to be denoised and little else, so more change than its noise is harm.
    if ((channel.kernel() == null
            && fit.isRegular()
            && restorer.residual() > PATTERN_MISFIT * noise)
        || (fit.isWave() && new Trial(restorer, survey, task).changeOverNoise() > PATTERN_MISFIT)) {
      return unchanged(
          "No blur that was tried explains this periodic specimen", "Give the PSF.", survey, axes);
    }
    double allowed = Math.max(MISFIT * noise, NEGLIGIBLE * survey.units().unit());
    if (restorer.residual() <= allowed) {
      return channel.kernel() != null && isTooWide(fit, channel, survey, task)
          ? restorer.with(
              Remark.harm(
                  "The PSF is wider than the blur that the image shows, so the result may ring, or lose detail as noise.",
                  "Check the PSF and the pixel size, or leave the PSF out."))
          : restorer;
    }
    // The body of a solid object passes for a halo.
    if (fit.chose(Family.HALO)) {
      Restorer plain = restorer(fit.without(Family.HALO), channel, survey, task);
      if (plain.findings().residuals()[plain.findings().scales() - 1] <= allowed) {
        return plain;
      }
    }
    if (channel.kernel() != null) {
      return new Design(channel.settings(), survey, fit, task)
          .restorer(GENTLE)
          .with(MISFIT_WARNING);
    }
    AutoRestorer milder =
        new Design(channel.settings(), survey, fit.milder(MILDER), task).restorer();
    return milder.residual() > allowed
        ? milder.with(MISFIT_WARNING)
        : unchanged(
            "The likeliest blur is far too wide to explain the image, as with a specimen that is smooth by nature",
            GIVE_THE_BLUR,
            survey,
            axes);
  }

  /** A blind fit takes the specimen's softness for blur too, so a true PSF is hardly wider. */
  private static boolean isTooWide(BlurFit given, Channel channel, Survey survey, Task task) {
    BlurFit blind = BlurFit.of(survey.spectrum(), Family.AUTO, hints(channel), task);
    double shown =
        Math.sqrt((blind.fwhm(0) + blind.fwhmError(0)) * (blind.fwhm(1) + blind.fwhmError(1)));
    return (blind.isEvident() || blind.noisePower() < NOISY)
        && Math.sqrt(given.fwhm(0) * given.fwhm(1)) > TOO_WIDE * Math.max(SHARP_WIDTH, shown);
  }

  /** Judged at the default strength and stop, so that the PSF does not depend on them. */
  private static boolean shrinksToPoints(BlurFit fit, Channel channel, Survey survey, Task task) {
    Settings plain =
        Settings.DEFAULTS.with(Option.BOUNDARY, channel.settings().get(Option.BOUNDARY));
    return new Trial(new Design(plain, survey, fit, task).restorer(), survey, task).peakGain()
        > POINTS;
  }

  static Restorer sharp(Survey survey) {
    return unchanged(
        "The image shows no blur that could be measured",
        GIVE_THE_BLUR,
        survey,
        survey.samples().get(0).axes());
  }

  static boolean isSharp(BlurFit fit, Survey survey) {
    int axes = survey.samples().get(0).axes();
    boolean slight = fit.blur().transfer(0.1, 0, axes > 2 ? 0.1 : 0) > SLIGHT;
    return ((slight || fit.isRegular()) && survey.noiseBorneOut(fit) < 1)
        || (!fit.isEvident() && fit.noisePower() < NOISY);
  }

  static Hints hints(Channel channel) {
    ImageInfo info = channel.info();
    return Hints.of(info.optics(), channel.index(), info.microns(0), info.microns(2));
  }

  private static Restorer unchanged(String reason, String remedy, Survey survey, int axes) {
    double noise = Math.sqrt(survey.noise().variance(survey.units().zero()));
    Findings findings = new Findings(new double[1], noise, Stop.NOTHING_TO_RESTORE);
    return new Unchanged(findings.with(Remark.unchanged(reason, remedy)), axes);
  }
}
