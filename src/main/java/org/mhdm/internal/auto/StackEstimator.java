package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.mhdm.internal.blur.BlurFit;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fit.stack.Microscope;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.measure.Noise;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.solve.SplitPsf;
import org.mhdm.internal.solve.StackSolver;
import org.mhdm.internal.solve.Steps;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Family;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Method {@code auto} on a z-stack: finds its PSF, and sets up the solver with it. */
final class StackEstimator {
  /** The voxels that are restored to learn the brightness and the residuals: more is slower. */
  private static final int PROBE = 1 << 19;

  /** The standard error of a lens's widths, as a share of them, if it was fitted and if stated. */
  private static final double FITTED_ERROR = 0.25;

  private static final double STATED_ERROR = 0.1;

  /**
   * A spectrum with this many times the noise of the finest detail has been smoothed or enlarged.
   */
  private static final double COLOURED = 3;

  /**
   * A residual means a wrong PSF above this many times the noise, and this share of the deviation.
   */
  private static final double MISFIT = 3;

  private static final double NEGLIGIBLE = 1;

  private final Channel channel;
  private final Settings settings;
  private final Survey survey;
  private final Task task;
  private final int[] size;
  private BlurFit spindle;

  StackEstimator(Channel channel, Survey survey, Task task) {
    this.channel = channel;
    this.survey = survey;
    this.task = task;
    settings = channel.settings();
    size = survey.samples().get(0).size();
  }

  Restorer restorer(List<Volume> originals) {
    if (channel.kernel() != null) {
      KernelBlur blur = new KernelBlur(channel.kernel());
      return solved(
          blur.kernel(), BlurFit.given(survey.spectrum(), blur), UnaryOperator.identity());
    }
    Microscope microscope = new Microscope(channel.info(), channel.index(), settings);
    StackFit fit =
        new StackFit(
            survey.samples(),
            microscope,
            settings.get(Option.FAMILY),
            this::spindle,
            survey.repairs().flickers(),
            task);
    if (fit.whyPlanes() != null) {
      return asPlanes(originals, fit.whyPlanes());
    }
    Volume psf = fit.psf(size[2]);
    if (psf == null) {
      return AutoEstimator.isSharp(spindle(), survey)
          ? AutoEstimator.sharp(survey)
          : solved(
              Psfs.of(spindle().blur(), size, task),
              spindle(),
              found -> Design.withBlur(found, spindle(), 3).withWarnings(fit.warnings()));
    }
    KernelBlur blur = new KernelBlur(psf);
    double[] fwhm = {blur.fwhm(0), blur.fwhm(1), blur.fwhm(2)};
    double error = fit.isStated() ? STATED_ERROR : FITTED_ERROR;
    return solved(
        blur.kernel(),
        spindle != null ? spindle : BlurFit.given(survey.spectrum(), blur),
        found ->
            found
                .withBlur(
                    fit.family(), fwhm, Arrays.stream(fwhm).map(width -> error * width).toArray())
                .withOptics(fit.optics())
                .withWarnings(fit.warnings()));
  }

  /** The spectrum's own fit of a blur without a cone. */
  private BlurFit spindle() {
    if (spindle == null) {
      Family family = settings.get(Option.FAMILY);
      Family wanted = family == Family.HALO || family == Family.AUTO ? family : Family.CONFOCAL;
      spindle = BlurFit.of(survey.spectrum(), wanted, AutoEstimator.hints(channel), task);
    }
    return spindle;
  }

  private Restorer asPlanes(List<Volume> originals, String reason) {
    List<Volume> planes = new ArrayList<>();
    for (Volume sample : originals) {
      for (int z = 0; z < size[2]; z++) {
        planes.add(sample.crop(SliceBySlice.slice(sample, z)));
      }
    }
    Restorer restorer = new AutoEstimator().fit(channel, planes, task);
    String note =
        reason
            + ", so each was restored as a plane. With option modality they are restored as a volume.";
    return new SliceBySlice(
        restorer, restorer.findings().withWarnings(Collections.singletonList(note)));
  }

  /**
   * @param spectrum the noise and the specimen under this blur
   * @param described adds what is known of a blur that was not given
   */
  private Restorer solved(Volume psf, BlurFit spectrum, UnaryOperator<Findings> described) {
    task.report(0.5, "Choosing the steps");
    SplitPsf split = new SplitPsf(psf);
    Noise noise = noise(spectrum);
    Exposure exposure = Exposure.of(survey.measured(task), noise, split.isHazy(), task);
    Schedule schedule = new Schedule(settings);
    // A strength of 2 restores as if the noise were half as strong.
    Steps own =
        new Steps(split.isHazy(), schedule.shrink(), Math.pow(settings.get(Option.STRENGTH), -2));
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
        new StackSolver(
            split, exposure, own.take(count, schedule.shrink()), open, probe, task.part(0.5, 1));
    double[] residuals = solver.residuals();
    Findings found =
        Design.withSpectrum(new Findings(residuals, deviation, stop), spectrum, survey)
            .withEstimate("background", exposure.floor())
            .withEstimate("background_noise", Math.sqrt(noise.variance(exposure.floor())))
            .withEstimate("noise_variance_per_unit", noise.slope());
    boolean blind = channel.kernel() == null;
    found = blind ? described.apply(found) : Design.withBlur(found, spectrum, 3);
    found = found.withWarnings(survey.warnings()).withWarnings(schedule.warnings(stop));
    if (stop == Stop.LEAST_RISK
        && residuals[count - 1]
            > Math.max(MISFIT * deviation, NEGLIGIBLE * survey.units().unit())) {
      found = found.withWarnings(Collections.singletonList(AutoEstimator.MISFIT_WARNING));
    }
    // A stack has few steps, and K_n is to all but reach the PSF in them: it takes two at a time.
    Crossover crossover =
        new Crossover(
            size,
            spectrum.blur(),
            spectrum::specimenPower,
            spectrum::noisePower,
            Design.LEAST_BLIND_WEIGHT);
    return new StackRestorer(
        found,
        survey.repairs(),
        solver,
        new Scales(crossover, Math.pow(schedule.shrink(), 2), blind, (own.count() - 1) / 2),
        psf);
  }

  /**
   * That of the finest detail, scaled to the user's, or to the spectrum's where it is not white.
   */
  private Noise noise(BlurFit spectrum) {
    Noise finest = survey.noise();
    double variance = finest.variance(survey.units().zero());
    Double given = settings.get(Option.NOISE);
    double fitted = spectrum.noisePower() * Math.pow(survey.units().unit(), 2);
    double wanted =
        given != null ? given * given : fitted > COLOURED * variance ? fitted : variance;
    return variance > 0 ? finest.times(wanted / variance) : Noise.even(wanted);
  }
}
