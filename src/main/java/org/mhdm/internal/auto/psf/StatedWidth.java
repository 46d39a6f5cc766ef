package org.mhdm.internal.auto.psf;

import org.mhdm.internal.fit.stack.LensEstimate;

/** Weighs the width that an image shows against the one that its stated optics predict. */
final class StatedWidth {
  /** The standard errors by which the image must be wider than theory before that is believed. */
  private static final double SIGNIFICANT = 2;

  /** The most by which a stated lens is widened. More is likelier a soft specimen or a mistake. */
  private static final double MOST_FACTOR = 1.5;

  private StatedWidth() {}

  /**
   * Returns the factor on the predicted width. A lens whose wavelength is known is never sharper
   * than theory, and is widened only beyond the image's error: at first a little, and then by
   * nearly all that is shown.
   *
   * @param shown the log of the image's width over the predicted one
   * @param shownError the standard error of that
   * @param statedError the standard error of the predicted log width; 0 if the wavelength is known
   */
  static double factor(double shown, double shownError, double statedError) {
    double chance = SIGNIFICANT * shownError;
    double beyondChance = shown > chance ? shown - chance * chance / shown : 0;
    return Math.min(
        MOST_FACTOR,
        Math.exp(
            statedError > 0
                ? shown * LensEstimate.share(shown, statedError, shownError)
                : beyondChance));
  }
}
