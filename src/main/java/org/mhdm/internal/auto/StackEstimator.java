package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.mhdm.internal.blur.BlurFit;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fit.stack.Microscope;
import org.mhdm.internal.fit.stack.StackFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.measure.Film;
import org.mhdm.internal.measure.Noise;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.psf.Grids;
import org.mhdm.internal.solve.SplitPsf;
import org.mhdm.internal.solve.StackSolver;
import org.mhdm.internal.solve.Steps;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Evidence;
import org.mhdm.internal.verdict.Remark;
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

  /**
   * From this residual over the noise a blur without skirts is tried, and kept if it leaves this
   * share.
   */
  private static final double SUSPECT = 1.15;

  private static final double BETTER = 0.9;

  private final Channel channel;
  private final Settings settings;
  private final Survey survey;
  private final Task task;
  private final int[] size;
  private BlurFit spindle;

  /** Whether the widths follow from optics that were stated. */
  private boolean stated;

  StackEstimator(Channel channel, Survey survey, Task task) {
    this.channel = channel;
    this.survey = survey;
    this.task = task;
    settings = channel.settings();
    size = survey.samples().get(0).size();
  }

  Restorer restorer(List<Volume> originals) {
    if (settings.isDefault(Option.MODALITY) && Film.isShownBy(survey.samples().get(0), task)) {
      return asPlanes(
          originals,
          "The same things stay in focus through all slices, as in a film or one repeated plane",
          "For a film, set option pages to frames. For a z-stack, give option modality.");
    }
    if (channel.kernel() != null) {
      KernelBlur blur = new KernelBlur(channel.kernel());
      BlurFit given = BlurFit.given(survey.spectrum(), blur);
      return solved(blur.kernel(), given, found -> Design.withBlur(found, given, 3));
    }
    Microscope microscope = new Microscope(channel.info(), channel.index(), settings);
    StackFit fit =
        new StackFit(
            survey.windows(),
            microscope,
            settings.get(Option.FAMILY),
            this::spindle,
            survey.defects().flickers(),
            task);
    if (fit.whyPlanes() != null) {
      return asPlanes(
          originals, fit.whyPlanes(), "With option modality they are restored as a volume.");
    }
    stated = fit.isStated();
    Volume psf = fit.psf(size[2]);
    if (psf == null) {
      return AutoEstimator.isSharp(spindle(), survey)
          ? AutoEstimator.sharp(survey)
          : solved(
              Psfs.of(spindle().blur(), size, task),
              spindle(),
              found -> Design.withBlur(found, spindle(), 3).with(fit.remarks()));
    }
    Restorer restorer = fitted(psf, fit, fit.optics());
    Volume bell = fit.withoutSkirts();
    if (bell == null || fit.optics().facts().isEmpty() || misfit(restorer) < SUSPECT) {
      return restorer;
    }
    // Skirts that the blur does not have take away more light than there is.
    Restorer milder = fitted(bell, fit, new OpticsUsed());
    return misfit(milder) < BETTER * misfit(restorer) ? milder : restorer;
  }

  private Restorer fitted(Volume psf, StackFit fit, OpticsUsed optics) {
    KernelBlur blur = new KernelBlur(psf);
    double[] fwhm = {blur.fwhm(0), blur.fwhm(1), blur.fwhm(2)};
    double error = fit.isStated() ? STATED_ERROR : FITTED_ERROR;
    double[] errors = Arrays.stream(fwhm).map(width -> error * width).toArray();
    return solved(
        blur.kernel(),
        spindle != null ? spindle : BlurFit.given(survey.spectrum(), blur),
        found -> found.withBlur(fit.family(), fwhm, errors).withOptics(optics).with(fit.remarks()));
  }

  /** The last residual over the noise; 0 where the user has set what it depends on. */
  private double misfit(Restorer restorer) {
    Findings found = restorer.findings();
    return found.stop() == Stop.LEAST_RISK
        ? found.residuals()[found.scales() - 1] / found.noise()
        : 0;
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

  private Restorer asPlanes(List<Volume> originals, String reason, String remedy) {
    List<Volume> planes = new ArrayList<>();
    for (Volume sample : originals) {
      for (int z = 0; z < size[2]; z++) {
        planes.add(sample.crop(SliceBySlice.slice(sample, z)));
      }
    }
    Volume kernel = channel.kernel();
    if (kernel != null) {
      int focus = Grids.brightest(kernel) / (kernel.size(0) * kernel.size(1));
      kernel = Grids.normalise(kernel.crop(SliceBySlice.slice(kernel, focus)));
    }
    Channel flat = new Channel(settings, channel.info(), channel.index(), kernel);
    Restorer restorer = new AutoEstimator().fit(flat, planes, task);
    return new SliceBySlice(
        restorer,
        restorer
            .findings()
            .with(Remark.doubt(reason + ", so each was restored as a plane.", remedy)));
  }

  /**
   * @param spectrum the noise and the specimen under this blur
   * @param described adds what is known of the blur
   */
  private Restorer solved(Volume psf, BlurFit spectrum, UnaryOperator<Findings> described) {
    double strength = settings.get(Option.STRENGTH);
    Restorer restorer = solved(psf, spectrum, described, strength);
    boolean misses =
        misfit(restorer)
            > Math.max(MISFIT, NEGLIGIBLE * survey.units().unit() / restorer.findings().noise());
    return misses
        ? solved(
            psf,
            spectrum,
            found -> described.apply(found).with(AutoEstimator.MISFIT_WARNING),
            AutoEstimator.GENTLE * strength)
        : restorer;
  }

  private Restorer solved(
      Volume psf, BlurFit spectrum, UnaryOperator<Findings> described, double strength) {
    task.report(0.5, "Choosing the steps");
    SplitPsf split = new SplitPsf(psf);
    Noise noise = noise(spectrum);
    Exposure exposure = Exposure.of(survey.measured(task), noise, split.isHazy(), task);
    Schedule schedule = new Schedule(settings);
    // A strength of 2 restores as if the noise were half as strong.
    Steps own = new Steps(split.isHazy(), schedule.shrink(), Math.pow(strength, -2));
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
        StackSolver.of(
            split, exposure, own.take(count, schedule.shrink()), open, probe, task.part(0.5, 1));
    double[] residuals = solver.residuals();
    Findings found =
        Design.withSpectrum(new Findings(residuals, deviation, stop), spectrum, survey)
            .withEstimate("background", survey.defects().inImage(exposure.floor()))
            .withEstimate("background_noise", Math.sqrt(noise.variance(exposure.floor())))
            .withEstimate("noise_variance_per_unit", noise.slope());
    boolean blind = channel.kernel() == null;
    found = described.apply(found);
    found = found.with(survey.remarks()).with(schedule.remarks(stop));
    if (channel.kernel() == null && !stated && survey.spectrum().isSquare()) {
      found =
          found.with(
              Remark.harm(
                  "The specimen is made of straight walls or lines, whose slant through the slices can pass for blur. The result may be over-sharpened.",
                  "Give the optics or the PSF."));
    }
    if (channel.kernel() == null && !stated && !split.isHazy()) {
      found =
          found.with(
              new Evidence(probe, solver.takeProbe(), deviation, found.fwhm(), task)
                  .remarks(spectrum.isEvident()));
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
        survey.defects(),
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
