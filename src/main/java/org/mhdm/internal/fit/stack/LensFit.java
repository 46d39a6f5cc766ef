package org.mhdm.internal.fit.stack;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.mhdm.internal.optics.DefocusOtf;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Modality;

/**
 * The lens of one kind of microscope, fitted to a z-stack. The covariance between slices gives the
 * PSF's extent along z. The fall of the power with lateral frequency gives the cutoff frequency,
 * and so the PSF's lateral width.
 */
public final class LensFit {

  /**
   * The rounds of {@link CovarianceFit} in each stage. With fewer the aberration is underestimated,
   * and more change little.
   */
  static final int ROUNDS = 10;

  /**
   * The number of stages of the fit. The cutoff is estimated again between each stage and the next.
   */
  static final int STAGES = 3;

  /** The index of the parameter that is the log of a factor on the PSF's extent along z. */
  private static final int DEPTH = 0;

  /** The index of the parameter that is the spherical aberration, in waves. */
  private static final int SPHERICAL = 1;

  /** The index of the parameter that is the weight of each neighbour in {@link #smoothed}. */
  private static final int SMOOTHING = 2;

  /**
   * The index of the parameter that is the log of a factor on the pinhole's diameter or the light
   * sheet's thickness.
   */
  private static final int SECTION = 3;

  /**
   * The depth of field, in slices, that is the start and the prior's centre for every kind of
   * microscope except widefield.
   */
  private static final double USUAL_DEPTH_OF_FIELD = 1.5;

  /**
   * The tangent of the light cone's half-angle, in pixels per slice, that is the start and the
   * prior's centre for a widefield microscope.
   */
  private static final double USUAL_TAN_HALF_ANGLE = 4;

  /**
   * The prior standard deviation of the log of the depth of field or of the half-angle's tangent.
   */
  private static final double DEPTH_DEVIATION = 0.3;

  /** The first and longest step in the log of the depth of field or of the half-angle's tangent. */
  private static final double DEPTH_STEP = 0.25;

  /**
   * The most by which the log of the depth of field or of the half-angle's tangent may differ from
   * its starting value.
   */
  private static final double DEPTH_RANGE = 3;

  /**
   * The spherical aberration, in waves, from which a widefield fit starts. The misfit has a local
   * minimum for each sign, so both signs are tried.
   */
  private static final double FIRST_SPHERICAL = 0.05;

  /**
   * The prior standard deviation of the spherical aberration, in waves. With more, a specimen that
   * is asymmetric along z is mistaken for aberration.
   */
  private static final double SPHERICAL_DEVIATION = 0.015;

  /** The first and longest step in the spherical aberration, in waves. */
  private static final double SPHERICAL_STEP = 0.02;

  /**
   * The share of the fitted spherical aberration that {@link #lens()} keeps. The rest is attributed
   * to the specimen, whose asymmetry along z has the same effect on the covariances.
   */
  private static final double SPHERICAL_SHARE = 0.6;

  /**
   * The start and the prior's mean for the weight of each neighbour in {@link #smoothed}. That
   * smoothing stands for the specimen's own extent along z, so more gives a shorter PSF.
   */
  private static final double USUAL_SMOOTHING = 0.1;

  /**
   * The prior standard deviation of the smoothing's weight, as a share of {@link #USUAL_SMOOTHING}.
   */
  private static final double SMOOTHING_DEVIATION = 0.2;

  /** The first and longest step in the smoothing's weight. */
  private static final double SMOOTHING_STEP = 0.03;

  /**
   * The upper bound of the smoothing's weight. At 0.25 the filter removes the highest frequency
   * along z entirely.
   */
  private static final double MOST_SMOOTHING = 0.25;

  /** The number of times that {@link #smoothed} applies its filter of three taps. */
  private static final int SMOOTHING_PASSES = 2;

  /** The prior standard deviation of the log of the pinhole's diameter or the sheet's thickness. */
  private static final double SECTION_DEVIATION = 0.07;

  /** The first and longest step in the log of the pinhole's diameter or the sheet's thickness. */
  private static final double SECTION_STEP = 0.1;

  /** The lower bound of the log of a light sheet's thickness over the usual one. */
  private static final double LEAST_LOG_SHEET = -0.7;

  /**
   * The upper bound of the log of a light sheet's thickness over the usual one, where the
   * microscope is stated to be a light sheet.
   */
  private static final double MOST_LOG_SHEET = 1;

  /**
   * The starting value of the log of a confocal pinhole's diameter over the usual one. It lies just
   * above the lower bound, which is 0.
   */
  private static final double FIRST_LOG_PINHOLE = 0.01;

  /** The upper bound of the log of a confocal pinhole's diameter over the usual one. */
  private static final double MOST_LOG_PINHOLE = 0.8;

  /** The lower bound of the log of a spinning disk's pinhole over the usual one. */
  private static final double LEAST_LOG_DISK_PINHOLE = -0.4;

  /** The starting value of an unknown cutoff, over the highest frequency that has signal. */
  private static final double FIRST_CUTOFF_FACTOR = 1.4;

  /** The least starting value of an unknown cutoff, in cycles per pixel. */
  private static final double LEAST_FIRST_CUTOFF = 0.2;

  /**
   * The highest frequency at which the OTF is evaluated for the covariances, as a share of the
   * cutoff. Higher rings use the OTF at that frequency, since it is 0 beyond the cutoff, and the
   * cutoff is only an estimate.
   */
  private static final double HIGHEST_CUTOFF_SHARE = 0.9;

  /**
   * The scale of the prior of the log cutoff, around the value that the voxel size implies for
   * visible light.
   */
  private static final double CUTOFF_DEVIATION = 0.17;

  /**
   * The cutoff, in cycles per pixel, that is the prior's centre where the voxel size is unknown.
   * The grid of cutoffs that are tried is always centred on it.
   */
  private static final double USUAL_CUTOFF = 0.35;

  /** The scale of the prior of the log cutoff where the voxel size is unknown. */
  private static final double UNCALIBRATED_DEVIATION = 0.6;

  /**
   * The degrees of freedom of the Student t prior of the log cutoff. With fewer, the data override
   * a wrong voxel size more easily.
   */
  private static final double CUTOFF_DEGREES_OF_FREEDOM = 4;

  /** The spacing of the logs of the cutoffs that are tried. A finer grid takes more time. */
  private static final double CUTOFF_GRID_STEP = 0.085;

  /**
   * The number of cutoffs that are tried on each side of {@link #USUAL_CUTOFF}. They span 0.054 to
   * 2.3 cycles per pixel.
   */
  private static final int CUTOFF_GRID_REACH = 22;

  /**
   * The slices beyond half the stack's depth, on each side of the focus, over which the squared OTF
   * is summed when the cutoff is fitted.
   */
  private static final int EXTRA_SLICES = 2;

  /** The least standard error of a fitted log cutoff. The specimen's softness is never known. */
  private static final double LEAST_WIDTH_ERROR = 0.1;

  /** The standard error of a fitted log depth, as measured on simulated stacks. */
  private static final double DEPTH_ERROR = 0.2;

  private final SliceCovariances data;
  private final Microscope microscope;

  /**
   * The lens as far as it is stated, with NaN for a cutoff or a half-angle that has to be fitted.
   */
  private final Lens stated;

  private final DefocusOtf otf;
  private final Task task;
  private CovarianceFit covariances;
  private double cutoff;

  private double error;

  LensFit(SliceCovariances data, Microscope microscope, Modality modality, Task task) {
    this.data = data;
    this.microscope = microscope;
    this.task = task;
    stated = microscope.lens(modality);
    otf = new DefocusOtf(stated);
    cutoff = Double.isNaN(stated.cutoff()) ? firstCutoff(data) : stated.cutoff();
    // Only a widefield lens is given an aberration here. The other kinds run once, with sign 0.
    int[] signs = modality == Modality.WIDEFIELD ? new int[] {-1, 1} : new int[] {0};
    covariances =
        Collections.min(
            task.map(
                signs.length,
                i -> covariances(signs[i] * FIRST_SPHERICAL).run(ROUNDS, data.rings.size(), task)),
            Comparator.comparingDouble(CovarianceFit::misfit));
    for (int stage = 1; stage < STAGES; stage++) {
      if (Double.isNaN(stated.cutoff())) {
        fitCutoff();
      }
      covariances.run(ROUNDS, data.rings.size(), task);
    }
  }

  /**
   * Returns the fitted lens. Its spherical aberration is reduced, since part of the fitted one may
   * come from the specimen.
   */
  public Lens lens() {
    Lens lens = lens(covariances.values(), cutoff);
    return lens.with(Parameter.SPHERICAL, SPHERICAL_SHARE * lens.get(Parameter.SPHERICAL));
  }

  /** Returns the {@link #lens()} with its errors. */
  public LensEstimate estimate() {
    return new LensEstimate(
        lens(),
        Double.isNaN(stated.cutoff()) ? Math.max(LEAST_WIDTH_ERROR, error) : 0,
        Double.isNaN(stated.tanHalfAngle()) ? DEPTH_ERROR : 0);
  }

  /** Returns the starting value of an unknown cutoff, in cycles a pixel. */
  static double firstCutoff(SliceCovariances data) {
    return Math.max(LEAST_FIRST_CUTOFF, FIRST_CUTOFF_FACTOR * data.highestSignal());
  }

  /**
   * Returns the negative log likelihood of the covariances between slices, up to a constant. Lower
   * is better.
   */
  public double misfit() {
    return covariances.misfit();
  }

  /**
   * Sets up a fit that starts from the given spherical aberration, or that has none if that is 0.
   */
  private CovarianceFit covariances(double spherical) {
    return new CovarianceFit(
        data,
        (p, k, reach) ->
            smoothed(
                otf.of(lens(p, cutoff), Math.min(k, HIGHEST_CUTOFF_SHARE * cutoff), reach),
                p[SMOOTHING]),
        p ->
            (Math.pow(p[DEPTH] / DEPTH_DEVIATION, 2)
                    + Math.pow(p[SPHERICAL] / SPHERICAL_DEVIATION, 2)
                    + Math.pow((p[SMOOTHING] / USUAL_SMOOTHING - 1) / SMOOTHING_DEVIATION, 2)
                    + Math.pow(p[SECTION] / SECTION_DEVIATION, 2))
                / 2,
        Double.isNaN(stated.tanHalfAngle())
            ? new RpropParameter(0, DEPTH_STEP, -DEPTH_RANGE, DEPTH_RANGE)
            : RpropParameter.fixed(0),
        spherical == 0
            ? RpropParameter.fixed(0)
            : new RpropParameter(spherical, SPHERICAL_STEP, -RefinedPsf.MOST, RefinedPsf.MOST),
        new RpropParameter(USUAL_SMOOTHING, SMOOTHING_STEP, 0, MOST_SMOOTHING),
        section());
  }

  /**
   * Returns the parameter for the log of a factor on the light sheet's thickness or the pinhole's
   * diameter. It is fitted only for a light sheet, and for an unstated pinhole of a confocal
   * microscope or a named spinning disk.
   */
  private RpropParameter section() {
    if (stated.modality() == Modality.LIGHT_SHEET) {
      // A thick sheet blurs like a widefield microscope, so it is allowed only for a stated sheet.
      return new RpropParameter(
          0,
          SECTION_STEP,
          LEAST_LOG_SHEET,
          microscope.kind == Modality.LIGHT_SHEET ? MOST_LOG_SHEET : 0);
    }
    double least = stated.modality() == Modality.CONFOCAL ? 0 : LEAST_LOG_DISK_PINHOLE;
    return stated.hasPinhole()
            && Double.isNaN(microscope.pinhole)
            && (stated.modality() == Modality.CONFOCAL || microscope.kind == Modality.SPINNING_DISK)
        ? new RpropParameter(FIRST_LOG_PINHOLE, SECTION_STEP, least, MOST_LOG_PINHOLE)
        : RpropParameter.fixed(0);
  }

  /**
   * Returns the lens that has the given parameters and cutoff. Unless the half-angle is stated, the
   * {@link #DEPTH} parameter sets what the covariances determine best: the half-angle of a
   * widefield lens, and the depth of field of any other.
   */
  private Lens lens(double[] parameters, double trialCutoff) {
    Lens lens =
        stated
            .with(Parameter.CUTOFF, trialCutoff)
            .with(Parameter.SPHERICAL, parameters[SPHERICAL])
            .with(Parameter.SHEET, stated.get(Parameter.SHEET) * Math.exp(parameters[SECTION]))
            .with(Parameter.PINHOLE, stated.get(Parameter.PINHOLE) * Math.exp(parameters[SECTION]));
    if (!Double.isNaN(stated.tanHalfAngle())) {
      return lens;
    } else if (stated.modality() == Modality.WIDEFIELD) {
      return microscope.withTanHalfAngle(lens, USUAL_TAN_HALF_ANGLE * Math.exp(-parameters[DEPTH]));
    }
    return lens.withDepthOfField(USUAL_DEPTH_OF_FIELD * Math.exp(parameters[DEPTH]));
  }

  /**
   * Estimates the cutoff and its error from the fall of the rings' power with frequency. It takes
   * the posterior mean and standard deviation of the log cutoff over a grid.
   */
  private void fitCutoff() {
    List<RingPower> powers = covariances.powers();
    SpecimenSpectrum specimen = new SpecimenSpectrum(powers);
    double[] parameters = covariances.values();
    double usual = microscope.usualCutoff(lens(parameters, cutoff));
    double[] logCutoffs = new double[2 * CUTOFF_GRID_REACH + 1];
    Arrays.setAll(
        logCutoffs, i -> Math.log(USUAL_CUTOFF) + (i - CUTOFF_GRID_REACH) * CUTOFF_GRID_STEP);
    double[] misfits = new double[logCutoffs.length];
    task.forEach(
        logCutoffs.length,
        (worker, i) -> {
          Lens lens = lens(parameters, Math.exp(logCutoffs[i]));
          double[] otfPowers = new double[powers.size()];
          for (int k = 0; k < otfPowers.length; k++) {
            double[] line =
                smoothed(
                    otf.of(lens, powers.get(k).frequency, data.slices / 2 + EXTRA_SLICES),
                    parameters[SMOOTHING]);
            otfPowers[k] = Matrices.dot(line, line);
          }
          double deviations =
              Double.isNaN(usual)
                  ? (logCutoffs[i] - Math.log(USUAL_CUTOFF)) / UNCALIBRATED_DEVIATION
                  : (logCutoffs[i] - Math.log(usual)) / CUTOFF_DEVIATION;
          double penalty =
              (CUTOFF_DEGREES_OF_FREEDOM + 1)
                  / 2
                  * Math.log1p(deviations * deviations / CUTOFF_DEGREES_OF_FREEDOM);
          misfits[i] = specimen.misfit(otfPowers) + penalty;
        });
    double least = Arrays.stream(misfits).min().orElse(0);
    double[] weights = Arrays.stream(misfits).map(misfit -> Math.exp(least - misfit)).toArray();
    double total = Arrays.stream(weights).sum();
    double mean = Matrices.dot(weights, logCutoffs) / total;
    error =
        Math.sqrt(
            Matrices.dot(
                    weights,
                    Arrays.stream(logCutoffs).map(log -> (log - mean) * (log - mean)).toArray())
                / total);
    cutoff = Math.exp(mean);
  }

  /**
   * Smooths an OTF along z in place, and returns it. Each pass applies the filter (share, 1 - 2
   * share, share) to all values except the first and the last.
   */
  private static double[] smoothed(double[] otf, double share) {
    for (int pass = 0; pass < SMOOTHING_PASSES; pass++) {
      double[] before = otf.clone();
      for (int z = 1; z < otf.length - 1; z++) {
        otf[z] += share * (before[z - 1] - 2 * before[z] + before[z + 1]);
      }
    }
    return otf;
  }
}
