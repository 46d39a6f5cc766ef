package org.mhdm.internal.auto.psf;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/**
 * How much blur the image's sharpest structure allows. As a PSF is given more blur, the error on
 * held-out pixels stays level, and then rises, since only a negative specimen could fit them. The
 * rise begins at the true PSF or, where the specimen is soft, somewhat beyond it.
 */
final class BlurLimit {
  /** The spacing of the log widths that are tried. A finer one needs more runs. */
  private static final double WIDTH_STEP = 0.2;

  /** The most steps by which a width is raised. */
  private static final int MOST_WIDER = 2;

  /** The most steps by which a width is lowered. */
  private static final int MOST_NARROWER = 4;

  /** The rise of the log error in one step at which a PSF begins to be too wide. */
  private static final double WIDTH_ONSET = 0.04;

  /** The mean distance of that onset above the true log width, which is the specimen's softness. */
  private static final double SOFTNESS = 0.17;

  /** The standard deviation of that distance between specimens. */
  private static final double SOFTNESS_DEVIATION = 0.3;

  /** The rise of the log error in one step at which a PSF is certainly too wide. */
  private static final double TOO_WIDE = 0.4;

  /**
   * The share of the image's variance that is added to the errors for that rise. In a very bright
   * image a few steps leave so much unexplained even with the true PSF.
   */
  private static final double UNEXPLAINED_SHARE = 0.001;

  /** The spacing of the squared spherical aberrations that are tried, in square waves. */
  private static final double SPHERICAL_STEP = 0.0033;

  /** The most steps of it, which reach 0.115 waves. */
  private static final int MOST_SPHERICAL = 4;

  /** The share by which the error has risen where an aberration begins to be too large. */
  private static final double SPHERICAL_ONSET = 0.02;

  /** The share at which the steepness of that rise is read. */
  private static final double SPHERICAL_RISE = 0.15;

  /** The mean distance of the onset above the true aberration, in steps. */
  private static final double SPHERICAL_MARGIN = 0.3;

  /** The aberration that is taken where the image shows nothing of it, in steps: 0.05 waves. */
  private static final double USUAL_SPHERICAL = 0.75;

  /**
   * The further rise that is allowed under correlated noise, which a narrow PSF predicts better.
   */
  private static final double CORRELATED_ALLOWANCE = 0.15;

  private final IntToDoubleFunction errorAtStep;
  private final double allowance;
  private final double unexplained;
  private final Map<Integer, Double> errors = new HashMap<>();

  /**
   * Takes the held-out error as a function of the steps of blur that are added, and the image's
   * variance.
   */
  BlurLimit(IntToDoubleFunction errorAtStep, boolean whiteNoise, double variance) {
    unexplained = UNEXPLAINED_SHARE * variance;
    this.errorAtStep = errorAtStep;
    allowance = whiteNoise ? 0 : CORRELATED_ALLOWANCE;
  }

  /** Returns the limit of a PSF's width, given a function that draws it with a factor on that. */
  static BlurLimit ofWidth(SampleRegion region, DoubleFunction<Volume> psfs) {
    return new BlurLimit(
        step -> region.finePrediction(psfs.apply(Math.exp(step * WIDTH_STEP))).error(),
        region.hasWhiteNoise(),
        Grids.variance(region.pixels));
  }

  /**
   * Returns the size of a plane's spherical aberration, in waves. In focus it shows only as a skirt
   * around the PSF's core, which a power spectrum cannot tell from the specimen.
   *
   * @param psfs draws the PSF with a spherical aberration
   */
  static double sphericalAberration(SampleRegion region, DoubleFunction<Volume> psfs) {
    BlurLimit limit =
        new BlurLimit(
            step -> region.finePrediction(psfs.apply(Math.sqrt(step * SPHERICAL_STEP))).error(),
            region.hasWhiteNoise(),
            Grids.variance(region.pixels));
    return limit.sphericalAberration(region.emptiness());
  }

  /**
   * Returns the spherical aberration, where the steps are those of its square. Light that fills the
   * field leaves room for a greater skirt than the true one. So the limit raises the usual
   * aberration only in proportion to the {@link SampleRegion#emptiness}.
   */
  double sphericalAberration(double emptiness) {
    double onset = stepsToRise(SPHERICAL_ONSET, MOST_SPHERICAL);
    double spread = stepsToRise(SPHERICAL_RISE, MOST_SPHERICAL + 1) - onset;
    double share = onset < MOST_SPHERICAL ? 1 / (1 + spread * spread) : 0;
    if (onset > USUAL_SPHERICAL) {
      share *= emptiness;
    }
    double steps =
        Math.min(onset - SPHERICAL_MARGIN, USUAL_SPHERICAL + share * (onset - USUAL_SPHERICAL));
    return Math.sqrt(Math.max(0, steps) * SPHERICAL_STEP);
  }

  /** Returns whether any width that is tried begins to be too wide, so that the image checks it. */
  boolean isReached() {
    return logWidthOfSlope(WIDTH_ONSET, 0, -1, MOST_WIDER) < WIDTH_STEP * (MOST_WIDER - 0.5);
  }

  /**
   * Returns the log of the factor on an estimated PSF's width that weighs the estimate against the
   * limit.
   *
   * @param error the standard error of the estimate's width, as a share of it
   */
  double logWidth(double error) {
    double share = error * error / (error * error + SOFTNESS_DEVIATION * SOFTNESS_DEVIATION);
    double wanted = share * (logWidthOfSlope(WIDTH_ONSET, 0, -1, MOST_WIDER) - SOFTNESS);
    return Math.min(
        wanted,
        logWidthOfSlope(TOO_WIDE, unexplained, -MOST_NARROWER, wanted > 0 ? MOST_WIDER : 1));
  }

  /**
   * Returns the log width near the estimate's at which the log error rises by this much in one
   * step. Each slope counts for the middle of its step, and its root is interpolated between those.
   *
   * @param floor that is added to each error
   * @param least the lowest step that is tried
   * @param most the highest
   */
  private double logWidthOfSlope(double slope, double floor, int least, int most) {
    IntToDoubleFunction root = step -> rootOfSlope(step, floor);
    double wanted = Math.sqrt(slope + allowance);
    int step = 0;
    while (step > least + 1 && root.applyAsDouble(step) > wanted) {
      step--;
    }
    while (step < most
        && root.applyAsDouble(step) <= wanted
        && root.applyAsDouble(step + 1) <= wanted) {
      step++;
    }
    double beyond =
        step < most && root.applyAsDouble(step) <= wanted
            ? (wanted - root.applyAsDouble(step))
                / (root.applyAsDouble(step + 1) - root.applyAsDouble(step))
            : 0;
    return WIDTH_STEP * (step - 0.5 + beyond);
  }

  /** Returns the root of the rise of the log error from the step before this one; 0 if it falls. */
  private double rootOfSlope(int step, double floor) {
    return Math.sqrt(Math.max(0, Math.log((errorAt(step) + floor) / (errorAt(step - 1) + floor))));
  }

  /**
   * Returns the fractional step at which the error first exceeds the least one so far by a share,
   * or the last step if it never does. Between two steps the rise is taken to be quadratic.
   */
  private double stepsToRise(double share, int last) {
    double wanted = Math.sqrt(share + allowance);
    double least = errorAt(0);
    double before = 0;
    for (int step = 1; step <= last; step++) {
      least = Math.min(least, errorAt(step));
      double rise = Math.sqrt(errorAt(step) / least - 1);
      if (rise > wanted) {
        return step - (rise - wanted) / (rise - before);
      }
      before = rise;
    }
    return last;
  }

  private double errorAt(int step) {
    return errors.computeIfAbsent(step, errorAtStep::applyAsDouble);
  }
}
