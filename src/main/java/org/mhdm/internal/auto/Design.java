package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mhdm.internal.blur.Blur;
import org.mhdm.internal.blur.BlurFit;
import org.mhdm.internal.blur.Blurs;
import org.mhdm.internal.blur.RadialProfile;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Levels;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.psf.Grids;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Evidence;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * Turns a plane's fitted blur into a restorer: the weights, the stop, the floor and the findings.
 */
final class Design {
  /** The least weight for a fitted blur, whose errors a greater gain than 25 turns into rings. */
  static final double LEAST_BLIND_WEIGHT = 4e-4;

  /** The least weight for a PSF that was given: a gain of 30. */
  private static final double LEAST_KNOWN_WEIGHT = 3e-4;

  /** The range of weights that a fixed number of steps can lead to. */
  private static final double LEAST_WEIGHT = 1e-6;

  private static final double MOST_WEIGHT = 1e3;

  /** The least side of the cells in which the floor is set: smaller ones follow the noise. */
  private static final int FLOOR_CELL = 8;

  /** The pixels on which the finishing step's residual is measured: more is slower. */
  private static final int SMALL_PROBE = 1 << 17;

  static final int LARGE_PROBE = 1 << 20;

  /** A residual this many times the noise is measured again, before it is shown or acted on. */
  private static final double SUSPECT = 1.3;

  private final Settings settings;
  private final Survey survey;
  private final BlurFit fit;
  private final Blur blur;
  private final Task task;
  private final int[] size;
  private final boolean blind;
  private final double borneOut;

  /** Of the last probe. */
  private Supplier<Evidence> evidence;

  Design(Settings settings, Survey survey, BlurFit fit, Task task) {
    this.settings = settings;
    this.survey = survey;
    this.fit = fit;
    this.task = task;
    blur = fit.blur();
    borneOut = survey.noiseBorneOut(fit);
    size = survey.samples().get(0).size();
    blind = !(blur instanceof KernelBlur);
  }

  AutoRestorer restorer() {
    return restorer(1);
  }

  /** With this share of the strength that was asked for. */
  AutoRestorer restorer(double share) {
    Schedule schedule = new Schedule(settings);
    Crossover crossover = crossover(share * settings.get(Option.STRENGTH));
    Scales scales = new Scales(crossover, schedule.shrink(), blind);
    Stopping stopping =
        new Stopping(scales, crossover, firstWeights(scales), survey.power(), schedule, task);

    double variance = noise(fit.noisePower());
    double background =
        Levels.of(survey.samples(), cell(), task).floor(Math.sqrt(variance / Volume.count(cell())));
    double darkness = survey.relativeVariance(background);
    double slope = survey.relativeVariance(1) - survey.relativeVariance(0);
    double weight = finishingWeight(scales, stopping);
    Transfer transfer = new Transfer(blur, settings.get(Option.BOUNDARY));
    Volume psf = blind ? Psfs.of(blur, size, task) : ((KernelBlur) blur).kernel();
    double energy = Grids.stream(psf).map(value -> value * value).sum();
    Function<Double, Solver> solvers =
        sparsity ->
            new Solver(
                transfer,
                new Prior(crossover, weight, darkness, slope, sparsity, fit.isRegular()),
                floorCell(),
                darkness * variance,
                slope * variance,
                energy);
    Solver solver = solvers.apply(0.0);
    double residual = finishedResidual(solver, background, Math.sqrt(variance));
    if (solver.sparsity() > 0) {
      solver = solvers.apply(solver.sparsity());
      residual = finishedResidual(solver, background, Math.sqrt(variance));
    }
    double[] residuals = Arrays.copyOf(stopping.residuals(), stopping.steps() + 1);
    residuals[stopping.steps()] = residual;
    double unit = survey.units().unit();
    Units units = new Units(survey.units().zero() + background * unit, unit);
    Findings findings =
        findings(residuals, variance, stopping.stop())
            .withEstimate("background", survey.defects().inImage(units.zero()))
            .withEstimate("background_noise", unit * Math.sqrt(darkness * variance))
            .withEstimate("noise_variance_per_unit", unit * slope * variance)
            .with(schedule.remarks(stopping.stop()));
    if (fit.isUnvouched() && Remark.warnings(fit.remarks()).isEmpty()) {
      findings = findings.with(evidence.get().remarks(fit.isEvident()));
    }
    return new AutoRestorer(findings, survey.defects(), units, scales, solver, psf);
  }

  /** On a small probe, and on a large one where the small one's cut edges may be what it shows. */
  private double finishedResidual(Solver solver, double background, double noise) {
    int large =
        settings.get(Option.BOUNDARY) == Boundary.PERIODIC ? Integer.MAX_VALUE : LARGE_PROBE;
    double residual = residual(solver, background, SMALL_PROBE);
    return residual > SUSPECT * noise && Volume.count(size) > SMALL_PROBE
        ? residual(solver, background, large)
        : residual;
  }

  private double residual(Solver solver, double background, int pixels) {
    Box box = survey.brightestBox(pixels, task);
    Volume probe = survey.samples().get(0).crop(box);
    Volume measured = survey.measuredPart(box);
    new Units(background, 1).toWorking(probe, task);
    new Units(background, 1).toWorking(measured, task);
    double residual = solver.residual(probe, measured, task);
    evidence =
        () ->
            new Evidence(
                measured,
                probe,
                Math.sqrt(noise(fit.noisePower())),
                new double[] {fit.fwhm(0), fit.fwhm(1)},
                task);
    return residual;
  }

  /** A strength of 2 restores as if the noise were half as strong. */
  private Crossover crossover(double strength) {
    double caution = Math.pow(strength, -2);
    return new Crossover(
        size,
        blur,
        fit::specimenPower,
        (fx, fy, fz) -> caution * noise(fit.noisePower(fx, fy, fz)),
        caution * (blind ? LEAST_BLIND_WEIGHT : LEAST_KNOWN_WEIGHT));
  }

  /** The user's noise as a power in working units, or else the fitted one. */
  private double noise(double fitted) {
    Double given = settings.get(Option.NOISE);
    return given == null ? borneOut * fitted : Math.pow(given / survey.units().unit(), 2);
  }

  private float[] firstWeights(Scales scales) {
    Basis basis =
        new Transfer(Blurs.none(), settings.get(Option.BOUNDARY)).basis(survey.samples().get(0));
    float[] weights = new Transfer(blur, basis.boundary()).sample(basis, task);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Math.max(weights[i] * weights[i], Float.MIN_NORMAL);
    }
    scales.toFirstWeights(basis, weights, task);
    return weights;
  }

  /**
   * The weight of the last step. The risk's least is flat and the steps are coarse, so where it is
   * within one step of the fitted weight, that weight stands.
   */
  private double finishingWeight(Scales scales, Stopping stopping) {
    int step = stopping.steps() - 1;
    if (stopping.stop() == Stop.LEAST_RISK || stopping.stop() == Stop.GAIN_LIMIT) {
      step = Math.min(step + 1, scales.fittedStep());
    }
    return Math.max(LEAST_WEIGHT, Math.min(MOST_WEIGHT, scales.weight(step)));
  }

  /** Three sides of about one FWHM, each a power of two up to 16 so that tiles share the grid. */
  private int[] cell() {
    int[] cell = {1, 1, 1};
    for (int axis = 0; axis < size.length; axis++) {
      int wanted = (int) Math.min(Math.sqrt(2) * blur.fwhm(axis), size[axis]);
      cell[axis] = Integer.highestOneBit(Math.max(2, Math.min(16, wanted)));
    }
    return cell;
  }

  private int[] floorCell() {
    int[] cell = cell();
    for (int axis = 0; axis < size.length; axis++) {
      cell[axis] = Math.max(cell[axis], FLOOR_CELL);
    }
    return cell;
  }

  private Findings findings(double[] residuals, double variance, Stop stop) {
    double unit = survey.units().unit();
    Findings found =
        new Findings(times(residuals, unit), unit * Math.sqrt(variance), stop).withFinish();
    return withSpectrum(withBlur(found, fit, size.length), fit, survey).with(survey.remarks());
  }

  /** Adds a fit's blur along so many axes, and its remarks. */
  static Findings withBlur(Findings found, BlurFit fit, int axes) {
    boolean blind = !(fit.blur() instanceof KernelBlur);
    double[] fwhm = new double[axes];
    double[] errors = new double[blind ? axes : 0];
    Arrays.setAll(fwhm, fit::fwhm);
    Arrays.setAll(errors, fit::fwhmError);
    return found.withBlur(fit.blur().family(), fwhm, errors).with(fit.remarks());
  }

  static Findings withSpectrum(Findings found, BlurFit fit, Survey survey) {
    double power = Math.pow(survey.units().unit(), 2);
    RadialProfile profile = fit.profile();
    return found.withSpectrum(
        profile.frequency(),
        times(profile.seen(), power),
        times(profile.model(), power),
        times(profile.noise(), power));
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }
}
