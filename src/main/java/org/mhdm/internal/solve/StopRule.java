package org.mhdm.internal.solve;

import org.mhdm.internal.image.Grids;

/**
 * Decides how much of a step's scale is added to the image. Immutable, and a pure function of the
 * step's measured errors.
 *
 * <p>Let u be the scale, v the error in it, and d the error in the image so far. Suppose that the
 * image still lacks c times the signal u - v. Then its error is least after adding the share
 *
 * <pre>
 *   t = (c (|u|^2 - |v|^2) - v.d) / |u|^2
 * </pre>
 *
 * of u. Whole steps are taken while t is at least 1, and the first smaller t ends the steps. The
 * error v is the noise that a {@link PerturbedRun} measures, and what a wrong PSF adds.
 */
final class StopRule {
  /**
   * The multiple of a step's signal that the image is taken to lack at least. More restores finer
   * detail, with more noise.
   */
  private static final double LEAST_LACK = 1.3;

  /**
   * The share of the data's standard deviation that the image is taken to lack as well. Real
   * specimens have detail at every scale, so a small step does not mean that little is left. An
   * empty field lacks nothing, so the share is divided by a {@link Grids#sparseness} above 1.
   */
  private static final double LACKING_CONTRAST = 0.1;

  /** The most that the image is taken to lack, as a multiple of a step's signal. */
  private static final double MOST_LACK = 3;

  /**
   * The greatest ratio of the held-out error to the noise's variance that counts as noise that the
   * measurement missed. What lies beyond it is an error of the model, which both runs share.
   */
  private static final double MOST_NOISE = 2;

  /** The least share of the noise's variance that a step leaves in the residual under a blur. */
  private static final double LEAST_RESIDUAL = 0.5;

  /**
   * The greatest error of the model that a step's change must exceed, as a share of the data's
   * standard deviation. A larger misfit lies in coarse structure, which later steps leave alone.
   */
  private static final double MOST_MODEL_ERROR = 0.0035;

  /**
   * The power to which the last step's share is raised. The image's error is flat around its least,
   * so a somewhat smaller share costs about 0.01 dB, and leaves visibly less grain.
   */
  private static final double SHORTENING = 1.5;

  /**
   * The share of a step's signal that held-out pixels must confirm. It is below 1, since they
   * sample a few bright spots only roughly.
   */
  private static final double LEAST_CONFIRMED = 0.85;

  /**
   * The {@link Grids#sparseness} from which a result is one of lone points. Those are sharpened by
   * gathering their light, which depends less and less on the OTF's exact values.
   */
  private static final double POINTS = 7;

  private final double noise;
  private final boolean white;
  private final double lacking;
  private final double otfError;
  private final double mostModelError;
  private final double stride;

  /**
   * All arguments are in working units.
   *
   * @param noise the mean variance of a pixel's noise
   * @param white whether the noise of neighbouring pixels is uncorrelated
   * @param variance the variance of the data
   * @param otfError the root mean square error of the PSF's Fourier transform
   * @param aliasing as {@link Blur#aliasing}; an undersampled PSF models the data less exactly
   * @param stride as {@link Lambdas#stride}
   */
  StopRule(
      double noise,
      boolean white,
      double variance,
      double otfError,
      double aliasing,
      double stride) {
    this.noise = noise;
    this.white = white;
    lacking = LACKING_CONTRAST * Math.sqrt(variance);
    this.otfError = otfError;
    this.stride = stride;
    mostModelError = Math.pow(MOST_MODEL_ERROR * (1 + aliasing), 2) * variance;
  }

  /**
   * Returns the share of a step's scale that is added, from 0 to 1.
   *
   * @param before the errors of the step before it
   */
  double share(ScaleNoise step, StepErrors before, StepErrors after) {
    double wanted = Math.max(leastErrorShare(step, before, after), explainedShare(before, after));
    double modelError = Math.min(mostModelError, before.heldOut - MOST_NOISE * noise);
    // A step that changes the model by less than its error may only be fitting that error.
    double allowed =
        modelError > 0
            ? after.heldOutChange / (stride * stride * modelError)
            : confirmedShare(step, before, after);
    double share = Math.min(wanted, allowed);
    return share > 0 ? Math.pow(Math.min(1, share), SHORTENING) : 0;
  }

  /** Returns the t of the class comment. */
  private double leastErrorShare(ScaleNoise step, StepErrors before, StepErrors after) {
    double missed = missedNoise(before, after);
    double error = otfError * Math.pow(Math.min(1, POINTS / step.sparseness), 2);
    // Where the OTF is H, its error e changes the scale by the share e / H. The step's change to
    // the model over its change to the image is H squared.
    double byPsf = Math.pow(error * step.scale, 2) / after.heldOutChange;
    double signal = step.scale - missed * step.noise - byPsf;
    double lack =
        signal > 0
            ? Math.max(expectedLack(signal, step.sparseness), shownLack(step, before, after))
            : 1;
    return (lack * signal - missed * step.overlap) / step.scale;
  }

  /**
   * Returns the factor by which the held-out error shows the noise's variance to exceed the
   * measured one. The residual bounds it, since under a narrow PSF a held-out pixel also has detail
   * that its neighbours cannot predict.
   */
  private double missedNoise(StepErrors before, StepErrors after) {
    double shown =
        Math.min(Math.min(before.heldOut, after.heldOut), after.residual / LEAST_RESIDUAL);
    return Math.max(1, Math.min(MOST_NOISE, shown / noise));
  }

  /**
   * Returns the c that held-out pixels show. It is large where the steps converge slowly. They show
   * none under correlated noise, since they confirm the noise too.
   */
  private double shownLack(ScaleNoise step, StepErrors before, StepErrors after) {
    return white ? Math.min(forStride(MOST_LACK), confirmedShare(step, before, after)) : 1;
  }

  /** Returns the c that is expected of a step whose signal has this mean square. */
  private double expectedLack(double signal, double sparseness) {
    double usual =
        Math.min(
            MOST_LACK, LEAST_LACK + lacking / Math.max(1, sparseness) * stride / Math.sqrt(signal));
    return forStride(usual);
  }

  /** Converts the c of a step of the usual shrink factor, which adds 1 / c of what is lacking. */
  private double forStride(double usual) {
    return 1 / (1 - Math.pow(1 - 1 / usual, stride));
  }

  /**
   * Returns by how many times the noise's variance the step lowers the held-out error. A step that
   * explains so much of the data holds light that the result must not lack, whatever the PSF.
   */
  private double explainedShare(StepErrors before, StepErrors after) {
    return (before.heldOut - after.heldOut) / (stride * noise);
  }

  /**
   * Returns the share of the step that held-out pixels confirm, over the share that is not noise.
   * It is above 1 where they call for more of the step, and below 1 where it holds an error that
   * both runs have, such as ringing in a solid object.
   */
  private static double confirmedShare(ScaleNoise step, StepErrors before, StepErrors after) {
    double confirmed =
        (before.heldOut - after.heldOut + after.heldOutChange) / (2 * after.heldOutChange);
    return step.noise < step.scale
        ? confirmed / (LEAST_CONFIRMED * (1 - step.noise / step.scale))
        : 1;
  }
}
