package org.mhdm.internal.verdict;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.verdict.Diagnostics.Fact;

/**
 * Decides whether a result is used, and with which warnings. Every method is a pure function of the
 * {@link Diagnostics}.
 */
public final class Judge {
  /** The ratio of the residual to the noise that true PSFs do not exceed. */
  private static final double EXCESS_RESIDUAL = 1.37;

  /** The unexplained share of the variance from which such a residual gets a warning. */
  private static final double EXCESS_SHARE = 0.007;

  /** The ratio of the residual to the noise that gets a warning however small its share. */
  private static final double LARGE_RESIDUAL = 3;

  /** The ratio of the residual to the noise from which a plane's PSF is wrong. */
  private static final double WRONG_RESIDUAL_IN_PLANE = 1.9;

  /** The unexplained share of the variance that a plane's wrong PSF must also leave. */
  private static final double WRONG_SHARE_IN_PLANE = 0.0035;

  /** The ratio of the residual to the noise from which a stack's PSF can be wrong. */
  private static final double WRONG_RESIDUAL_IN_STACK = 3;

  /** The {@link Residuals#againstNoBlur} that refutes a PSF whose kind was guessed. */
  private static final double REFUTES_GUESS = 1.37;

  /** The {@link Residuals#againstNoBlur} that refutes any other PSF. */
  private static final double REFUTES_ANY = 1.9;

  /**
   * The unexplained share of the variance that refuting a hazy PSF also takes, since even measured
   * ones predict worse than no blur. Those left up to 0.05 in real stacks.
   */
  private static final double REFUTING_SHARE_UNDER_HAZE = 0.15;

  /** The {@link Residuals#againstNoBlur} from which a fitted PSF's excess residual matters. */
  private static final double DOUBTS_FIT = 1.37;

  /** The {@link Residuals#significance} that an image of pure noise hardly ever reaches. */
  private static final double LEAST_SIGNIFICANCE = 4;

  /** The ratio of the held-out error to the noise from which denoising has harmed a wave. */
  private static final double HARMED_WAVE = 1.37;

  /** The ratio of the held-out error to the noise up to which that error is only noise. */
  private static final double ONLY_NOISE = 1.15;

  private Judge() {}

  public static Judgement judge(Diagnostics diagnostics) {
    boolean checked = !diagnostics.has(Fact.STOP_GIVEN);
    Remark refusal = checked ? reasonToLeaveUnchanged(diagnostics) : null;
    if (refusal != null) {
      return new Judgement(Collections.singletonList(refusal), false);
    }
    List<Remark> remarks = new ArrayList<>(diagnostics.remarks);
    boolean narrowed = diagnostics.has(Fact.NARROWED);
    boolean wrong = checked && (narrowed || missesData(diagnostics));
    if (wrong) {
      remarks.add(
          Remark.harm(
              "The PSF does not fit the data: the residual is far above the noise. It was used more gently, but fine texture and intensities may be exaggerated.",
              "Check the PSF or the optics, or lower option strength."));
    } else if (checked && leavesStructure(diagnostics)) {
      remarks.add(
          Remark.harm(
              String.format(
                  Locale.ROOT,
                  "The residual is %.1f times the noise, so it holds structure that the PSF does not explain. Likely causes are a PSF that is wrong or varies, %sand data that were filtered or deconvolved before.",
                  diagnostics.residuals.residual / diagnostics.residuals.noise,
                  diagnostics.has(Fact.STACK) ? "a stage or specimen that moved, " : ""),
              "Compare fine detail with the input, and use raw data."));
    }
    if (diagnostics.has(Fact.SMOOTHED)) {
      remarks.add(
          Remark.harm(
              "The image has no noise of its own in each pixel, so it seems to have been deconvolved or smoothed before. Restoring it again exaggerates.",
              "Use the raw data."));
    } else if (diagnostics.has(Fact.CORRELATED)) {
      remarks.add(
          Remark.doubt(
              "The noise is not independent from pixel to pixel, as after resizing, smoothing or JPEG compression. Some of it may have been sharpened into a fine pattern.",
              "Use the raw image if you have it, or lower option strength."));
    }
    remarks.addAll(doubtsOnFit(diagnostics));
    return new Judgement(remarks, wrong && !narrowed);
  }

  /** Returns the warning that a fitted PSF may be the specimen's own softness, or none. */
  public static List<Remark> doubtsOnFit(Diagnostics diagnostics) {
    // The haze in a stack is evidence of its blur, whatever the specimen.
    return diagnostics.has(Fact.FITTED)
            && !(diagnostics.has(Fact.STACK) && diagnostics.has(Fact.HAZY))
            && !diagnostics.has(Fact.FIT_WARNED)
        ? Evidence.remarks(diagnostics)
        : Collections.emptyList();
  }

  /** Returns whether the residual is too large for the PSF to be right. */
  public static boolean missesData(Diagnostics diagnostics) {
    Residuals errors = diagnostics.residuals;
    return diagnostics.has(Fact.STACK)
        ? errors.residual > Math.max(WRONG_RESIDUAL_IN_STACK * errors.noise, errors.imageDeviation)
        : errors.residual > WRONG_RESIDUAL_IN_PLANE * errors.noise
            && errors.unexplainedShare() > WRONG_SHARE_IN_PLANE;
  }

  /** Returns whether the PSF predicts held-out pixels about as well as their noise allows. */
  public static boolean leavesOnlyNoise(Diagnostics diagnostics) {
    return diagnostics.residuals.heldOutError < ONLY_NOISE * diagnostics.residuals.noise;
  }

  /** Returns whether no blur at all predicts held-out pixels far better than the PSF does. */
  public static boolean isRefuted(Diagnostics diagnostics) {
    Residuals errors = diagnostics.residuals;
    if (diagnostics.has(Fact.KIND_GUESSED)) {
      return errors.againstNoBlur > REFUTES_GUESS;
    }
    return errors.againstNoBlur > REFUTES_ANY
        && (!diagnostics.has(Fact.HAZY) || errors.unexplainedShare() > REFUTING_SHARE_UNDER_HAZE);
  }

  /** Returns the remedy for an image that was left unchanged since no blur was found in it. */
  public static String adviceToGiveBlur(String missingOptics) {
    return "If it is blurred, set option family, or give " + missingOptics + ".";
  }

  /** Returns why the result is not to be used, or null. */
  private static Remark reasonToLeaveUnchanged(Diagnostics diagnostics) {
    boolean plane = !diagnostics.has(Fact.STACK);
    if (diagnostics.has(Fact.NO_EVIDENT_BLUR)
        && !(diagnostics.residuals.significance > LEAST_SIGNIFICANCE)) {
      return Remark.unchanged(
          "The image shows nothing above its noise",
          "Check that this is the channel that was meant.");
    } else if (plane
        && diagnostics.has(Fact.WAVE)
        && diagnostics.residuals.heldOutError > HARMED_WAVE * diagnostics.residuals.noise) {
      return Remark.unchanged(
          "No blur that was tried explains this periodic specimen", "Give option psf.");
    } else if (diagnostics.has(Fact.NARROWED) && !missesData(diagnostics)) {
      return Remark.unchanged(
          "The likeliest blur is far too wide to explain the image, as with a specimen that is smooth by nature",
          adviceToGiveBlur(diagnostics.missingOptics));
    } else if (isRefuted(diagnostics)) {
      return Remark.unchanged(
          "With no blur at all, held-out pixels of the image are predicted far better than with this PSF",
          diagnostics.has(Fact.FITTED)
              ? adviceToGiveBlur(diagnostics.missingOptics)
              : "Check the PSF or the optics, and the voxel size.");
    }
    return null;
  }

  /** Returns whether the residual holds more than noise, and enough of the image to matter. */
  private static boolean leavesStructure(Diagnostics diagnostics) {
    Residuals errors = diagnostics.residuals;
    return errors.residual > LARGE_RESIDUAL * errors.noise
        || (errors.residual > EXCESS_RESIDUAL * errors.noise
            && (errors.unexplainedShare() > EXCESS_SHARE
                || (diagnostics.has(Fact.FITTED) && errors.againstNoBlur > DOUBTS_FIT)));
  }
}
