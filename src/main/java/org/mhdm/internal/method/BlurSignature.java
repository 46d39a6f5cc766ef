package org.mhdm.internal.method;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/**
 * What one image shows of its blur, whatever is stated. Comparing two of them tells whether two
 * images can share a PSF. Immutable.
 */
public final class BlurSignature implements Serializable {
  /** The signature of an image that shows nothing of its blur. It contradicts no other. */
  public static final BlurSignature NONE = new BlurSignature(Double.NaN, Double.NaN, Double.NaN, 0);

  private static final long serialVersionUID = 1L;

  /**
   * The least ratio of two widths that is a contradiction. Specimens differ in softness by less.
   */
  private static final double LEAST_RATIO = 1.6;

  /** The standard errors by which a log width must differ as well. */
  private static final double SIGNIFICANT = 2.5;

  private final double hazyWidth;
  private final double clearWidth;
  private final double error;
  private final double haze;

  /**
   * @param hazyWidth the blur's width if the image is a widefield stack, in any unit
   * @param clearWidth its width otherwise
   * @param error the standard error of the widths, as a share of them
   * @param haze the evidence for haze: at least 1 where that is certain, and at most -1 where there
   *     is certainly none
   */
  public BlurSignature(double hazyWidth, double clearWidth, double error, double haze) {
    this.hazyWidth = hazyWidth;
    this.clearWidth = clearWidth;
    this.error = error;
    this.haze = haze;
  }

  /** Returns the median of several. Of two widths in the middle it takes the narrower. */
  public static BlurSignature typicalOf(List<BlurSignature> all) {
    return new BlurSignature(
        median(all, own -> own.hazyWidth),
        median(all, own -> own.clearWidth),
        median(all, own -> own.error),
        median(all, own -> Double.isNaN(own.error) ? Double.NaN : own.haze));
  }

  /** Returns how this image differs from the typical one, as the start of a sentence; or null. */
  public String contradiction(BlurSignature typical) {
    if (Math.min(Math.abs(haze), Math.abs(typical.haze)) >= 1 && haze * typical.haze < 0) {
      return haze > 0
          ? "This stack has the haze of a widefield microscope, and the others do not"
          : "This stack lacks the widefield haze that the others have";
    }
    double ratio =
        typical.haze > 0 ? hazyWidth / typical.hazyWidth : clearWidth / typical.clearWidth;
    if (!(Math.abs(Math.log(ratio)) > Math.max(Math.log(LEAST_RATIO), SIGNIFICANT * error))) {
      return null;
    }
    return String.format(
        Locale.ROOT,
        "This image's blur is %.1f times as wide as that of the others, as when %s",
        ratio,
        ratio > 1
            ? "it is out of focus or from another instrument"
            : "it is from another instrument");
  }

  private static double median(List<BlurSignature> all, ToDoubleFunction<BlurSignature> value) {
    double[] sorted = all.stream().mapToDouble(value).filter(Double::isFinite).sorted().toArray();
    return sorted.length == 0 ? Double.NaN : sorted[(sorted.length - 1) / 2];
  }
}
