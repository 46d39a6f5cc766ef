package org.mhdm.internal.verdict;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.verdict.Diagnostics.Fact;

/**
 * Decides whether a blind result supports the blur that was removed. Only edges and spots show a
 * blur: a specimen that is soft by nature gives the same image as a sharper one that was blurred.
 * The limits were chosen on the cases of {@code mhdm validate} with seeds 1 to 8.
 */
final class Evidence {

  /** The FWHM in pixels below which a blur is always doubted, since it is undersampled. */
  private static final double UNDERSAMPLED_WIDTH = 2.25;

  /** The FWHM in pixels below which a plane's blur is doubted unless it shows lines or points. */
  private static final double NARROW_IN_PLANE = 2.7;

  /** The same FWHM for a stack. */
  private static final double NARROW_IN_STACK = 3.8;

  /** The change, in noise variances, from which a wrong blur undoes what denoising gained. */
  private static final double HARMFUL_CHANGE = 3.6;

  /** The same change for a specimen without edges or spots, where denoising gains less. */
  private static final double HARMFUL_CHANGE_IN_CLOUD = 1.8;

  /** The slope of the detail's power (see {@link Detail#fineSlope}) that thin lines reach. */
  private static final double SLOPE_OF_LINES = 0.5;

  /** The slope that points reach. */
  private static final double SLOPE_OF_POINTS = 1;

  /** The slope below which a specimen has little detail at that scale. */
  private static final double SLOPE_OF_SOFT = -0.5;

  /** The {@link Detail#elongation} below which objects are round. */
  private static final double ELONGATION_OF_BLOBS = 0.47;

  /** The elongation below which soft detail is a random texture, and not edges. */
  private static final double ELONGATION_OF_CLOUDS = 0.64;

  private Evidence() {}

  /** Returns one warning on a result with a fitted PSF, or none. */
  static List<Remark> remarks(Diagnostics diagnostics) {
    if (diagnostics.has(Fact.NO_EVIDENT_BLUR) && !diagnostics.has(Fact.STACK)) {
      // The empty field between lone objects shows what the noise is.
      return diagnostics.result.isSparse()
          ? Collections.emptyList()
          : Collections.singletonList(
              Remark.doubt(
                  String.format(
                      Locale.ROOT,
                      "No blur is evident, so the image was denoised with a PSF that is a guess, %.1f pixels wide. Grain as fine as the pixels may have been taken for noise.",
                      diagnostics.detail.blurWidth),
                  "Compare it with the input. To sharpen it, give "
                      + diagnostics.missingOptics
                      + "."));
    }
    String cause = causeForDoubt(diagnostics);
    return cause == null
        ? Collections.emptyList()
        : Collections.singletonList(
            Remark.harm(
                cause + " The result may be over-sharpened.",
                "Check that the width is plausible, or give " + diagnostics.missingOptics + "."));
  }

  /** Returns why the removed blur may be the specimen's own softness, or null. */
  private static String causeForDoubt(Diagnostics diagnostics) {
    Detail detail = diagnostics.detail;
    double change = diagnostics.result.change;
    double narrow = diagnostics.has(Fact.STACK) ? NARROW_IN_STACK : NARROW_IN_PLANE;
    if (detail.blurWidth < UNDERSAMPLED_WIDTH
        || (change > HARMFUL_CHANGE
            && detail.blurWidth < narrow
            && detail.coarseSlope < SLOPE_OF_LINES)) {
      return String.format(
          Locale.ROOT,
          "The blur is %.1f pixels wide, and much of it may be the specimen's own softness.",
          detail.blurWidth);
    } else if (change > HARMFUL_CHANGE_IN_CLOUD
        && detail.fineSlope < SLOPE_OF_SOFT
        && detail.elongation < ELONGATION_OF_CLOUDS) {
      return "The specimen shows few edges or spots, so its own softness cannot be told from blur.";
    } else if (change > HARMFUL_CHANGE
        && Math.max(detail.fineSlope, detail.coarseSlope) < SLOPE_OF_SOFT) {
      return "Only the outlines of solid objects show the blur, and a rounded object's outline is soft by nature.";
    } else if (change > HARMFUL_CHANGE
        && diagnostics.result.isSparse()
        && detail.elongation < ELONGATION_OF_BLOBS
        && detail.coarseSlope < SLOPE_OF_POINTS) {
      return "The specimen is lone round objects that are larger than points, so their own softness cannot be told from blur.";
    }
    return null;
  }
}
