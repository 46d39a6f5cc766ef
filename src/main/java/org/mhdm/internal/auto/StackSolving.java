package org.mhdm.internal.auto;

import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.measure.Noise;
import org.mhdm.internal.measure.Survey;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.solve.plane.Crossover;
import org.mhdm.internal.solve.plane.Scales;
import org.mhdm.internal.solve.stack.SplitPsf;
import org.mhdm.internal.solve.stack.StackSolver;
import org.mhdm.internal.solve.stack.Steps;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Sets up the solver of a z-stack for a hypothesis, and tries it on a probe. */
final class StackSolving {
  /** The voxels that are restored to learn the brightness and the residuals: more is slower. */
  private static final int PROBE = 1 << 19;

  /**
   * A spectrum with this many times the noise of the finest detail has been smoothed or enlarged.
   */
  private static final double COLOURED = 3;

  /** Up to this residual over the noise, no other blur is tried. */
  private static final double SETTLED = 1.15;

  /** A residual means a wrong PSF above this many times the noise, and above the deviation. */
  private static final double MISFIT = 3;

  private StackSolving() {}

  /** A strength of 2 restores as if the noise were half as strong. */
  static double weight(double strength) {
    return Math.pow(strength, -2);
  }

  static Solution solve(Hypothesis blur, Settings settings, Survey survey, Task task) {
    task.report(0, "Choosing the steps");
    SplitPsf split = new SplitPsf(blur.psf);
    Noise noise = noise(blur.fit, settings, survey);
    Exposure exposure = Exposure.of(survey.measured(task), noise, split.isHazy(), task);
    Schedule schedule = new Schedule(settings);
    Steps own =
        new Steps(
            split.isHazy(),
            schedule.shrink(),
            weight(blur.strength * settings.get(Option.STRENGTH)));
    int count = 0;
    Stop stop = null;
    while (stop == null) {
      count++;
      stop = schedule.stop(count, count == own.count() ? Stop.LEAST_RISK : null);
    }
    Volume probe = survey.brightestPart(PROBE, task);
    double deviation =
        settings.isDefault(Option.NOISE)
            ? Math.sqrt(noise.meanVariance(probe))
            : settings.get(Option.NOISE);
    boolean open = settings.get(Option.BOUNDARY) != Boundary.PERIODIC;
    StackSolver solver =
        StackSolver.of(split, exposure, own.take(count, schedule.shrink()), open, probe, task);
    Findings findings =
        blur.describe(new Findings(solver.residuals(), deviation, stop), survey)
            .withEstimate("background", survey.defects().inImage(exposure.floor()))
            .withEstimate("background_noise", Math.sqrt(noise.variance(exposure.floor())))
            .withEstimate("noise_variance_per_unit", noise.slope())
            .with(schedule.remarks(stop));
    Crossover crossover =
        new Crossover(
            survey.samples().get(0).size(),
            blur.fit.blur(),
            blur.fit::specimenPower,
            blur.fit::noisePower,
            PlaneSolving.LEAST_BLIND_WEIGHT);
    // A stack has few steps, and K_n is to all but reach the PSF in them: it takes two at a time.
    Scales scales =
        new Scales(crossover, Math.pow(schedule.shrink(), 2), blur.blind, (own.count() - 1) / 2);
    Solution solution =
        new Solution(
            blur,
            findings,
            probe,
            solver.takeProbe(),
            found -> new StackRestorer(found, survey.defects(), solver, scales, blur.psf));
    return stop == Stop.LEAST_RISK
        ? solution.within(SETTLED * deviation, Math.max(MISFIT * deviation, survey.units().unit()))
        : solution;
  }

  /**
   * That of the finest detail, scaled to the user's, or to the spectrum's where it is not white.
   */
  private static Noise noise(BlurFit spectrum, Settings settings, Survey survey) {
    Noise finest = survey.noise();
    double variance = finest.variance(survey.units().zero());
    Double given = settings.get(Option.NOISE);
    double fitted = spectrum.noisePower() * Math.pow(survey.units().unit(), 2);
    double wanted =
        given != null ? given * given : fitted > COLOURED * variance ? fitted : variance;
    return variance > 0 ? finest.times(wanted / variance) : Noise.even(wanted);
  }
}
