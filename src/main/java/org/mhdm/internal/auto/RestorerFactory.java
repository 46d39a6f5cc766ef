package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.Collections;
import org.mhdm.internal.auto.psf.EstimatedLens;
import org.mhdm.internal.auto.psf.PsfEstimate;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.plane.RadialProfile;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.Lambdas;
import org.mhdm.internal.solve.Solver;
import org.mhdm.internal.solve.StopSearch;
import org.mhdm.internal.solve.Trace;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.temporal.FrameAverage;
import org.mhdm.internal.verdict.Aberrations;
import org.mhdm.internal.verdict.Judge;
import org.mhdm.internal.verdict.Judgement;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * Turns a judged solution into the channel's restorer. It applies the options that move the stop,
 * and collects the findings that are reported.
 */
final class RestorerFactory {
  /** The factor on the strength for a PSF that does not fit the data. */
  private static final double GENTLE_STRENGTH = 0.5;

  private RestorerFactory() {}

  /** The average is null unless frames are averaged. */
  static Restorer create(
      SampleRegion region,
      FrameAverage average,
      Solution solution,
      Judgement judgement,
      Task task) {
    Settings settings = region.channel.settings();
    StopSearch search = solution.search;
    Blur blur = search.blur();
    Schedule schedule = new Schedule(settings);
    // A stated noise is that of a single frame.
    double noise =
        settings.isDefault(Option.NOISE)
            ? region.noise
            : settings.get(Option.NOISE) / Math.sqrt(region.effectiveFrames());
    double strength =
        (judgement.isGentle() ? GENTLE_STRENGTH : 1)
            * settings.get(Option.STRENGTH)
            * region.noise
            / noise;
    Lambdas measured =
        search.lambdas().endingAt(search.lambdas().last() * Lambdas.factorFor(strength));
    Stop byRule = search.isAtLimit() ? Stop.GAIN_LIMIT : Stop.HELD_OUT;
    int count = Math.min(measured.count(), schedule.mostSteps());
    count = settings.isDefault(Option.STEPS) ? count : schedule.mostSteps();
    Stop stop = schedule.stop(count, count == measured.count() ? byRule : null);
    // A fixed number of steps begins at the same lambda in every image.
    Lambdas from = stop == Stop.FIXED_STEPS ? Lambdas.all(schedule.shrink(), blur) : measured;
    Lambdas lambdas = stop == byRule ? measured : from.take(count);
    Trace trace = search.trace(lambdas, task);

    ChannelStatistics statistics = region.statistics;
    CameraNoise camera = statistics.camera();
    Scaling units = region.units(blur);
    boolean open = region.isImageOpen();
    double share = open ? blur.recordedShare(region.channel.info().interval()) : 1;
    Solver solver = new Solver(search.blur(), camera, units.unit(), share, lambdas, open);
    Noise model = camera.ofPixel().times(Math.pow(noise / region.noise, 2));
    Volume psf = solver.psf(count - 1);
    Findings findings =
        withPsf(new Findings(trace.residuals, noise, stop), solution, psf, count - 1)
            .withEstimate("background_noise", Math.sqrt(model.variance(units.zero())))
            .withEstimate("noise_variance_per_unit", model.slope())
            .withEstimate("noise_correlation", camera.correlation().betweenNeighbours())
            .withEstimate("fixed_pattern_share", camera.correlation().fixedPatternShare())
            .withEstimate("recorded_share", share)
            .withEstimate("last_weight", lambdas.last())
            .with(solution.estimate.remarks())
            .with(schedule.remarks(stop))
            .withCorrections(solution.estimate.corrections())
            .withCorrections(
                judgement.isGentle()
                    ? Collections.singletonList(
                        "the strength was halved, since the PSF did not fit the data")
                    : Collections.emptyList());
    return new AutoRestorer(
        ofImage(findings, region, average, trace, solver).with(judgement.remarks()),
        statistics.defects(),
        average,
        new SharedFit(solver, findings.with(Judge.doubtsOnFit(solution.diagnostics))));
  }

  /** Adds to the findings on a PSF and its steps what one image's region shows under them. */
  static Findings ofImage(
      Findings shared, SampleRegion region, FrameAverage average, Trace trace, Solver solver) {
    ChannelStatistics statistics = region.statistics;
    double noise =
        region.channel.settings().isDefault(Option.NOISE) ? region.noise : shared.noise();
    Findings own =
        shared
            .withErrors(trace.residuals, trace.heldOutErrors, noise)
            .withEstimate(
                "background", statistics.defects().toImageValue(region.units(solver.blur()).zero()))
            .withCloseup(
                trace
                    .closeup
                    .timesLight(solver.share(), region.units(solver.blur()).zero())
                    .rescale(statistics.defects().toImageValue(1), 0))
            .withCorrections(statistics.corrections());
    if (average != null) {
      own = average.addTo(own, region.effectiveFrames());
    }
    return BlurFit.canFit(statistics.spectrum())
        ? withSpectrum(own, statistics, solver.psf(shared.stopStep()))
        : own;
  }

  /** Adds the family, the widths and the optics of a step's PSF. */
  private static Findings withPsf(Findings findings, Solution solution, Volume psf, int step) {
    PsfEstimate estimate = solution.estimate;
    Lens refined = solution.search.lens(step);
    BlurFit fit = estimate.spectrumFit();
    EstimatedLens lens = estimate.lens();
    double[] fwhm = new double[psf.axes()];
    Arrays.setAll(fwhm, axis -> estimate.fwhm(psf, axis));
    if (fit == null && lens == null) {
      return findings.withBlur("given", fwhm, new double[0]);
    }
    double share = lens == null ? fit.relativeError() : lens.reportedError();
    double[] errors = new double[fwhm.length];
    Arrays.setAll(
        errors,
        axis ->
            fit == null || axis == 2
                ? share * fwhm[axis]
                : estimate.widthFactor() * fit.fwhmError(axis));
    OpticsUsed optics = lens == null ? new OpticsUsed() : lens.describe(refined, psf.isStack());
    String family =
        fit != null ? fit.blur(1, 0).family() : Option.MODALITY.format(refined.modality());
    Findings found = findings.withBlur(family, fwhm, errors).withOptics(optics);
    return lens == null
        ? found
        : found
            .withEstimate("objective_channels", lens.channels())
            .with(
                Aberrations.remarks(
                    optics::aberration, solution.search.aberrationError(step), true));
  }

  /** Adds the image's power spectrum, with the specimen and the noise that fit it under the PSF. */
  private static Findings withSpectrum(
      Findings findings, ChannelStatistics statistics, Volume psf) {
    double power = Math.pow(statistics.units().unit(), 2);
    RadialProfile profile = BlurFit.profile(statistics.spectrum(), psf);
    return findings.withSpectrum(
        profile.frequency(),
        times(profile.measured(), power),
        times(profile.model(), power),
        times(profile.noise(), power));
  }

  private static double[] times(double[] values, double factor) {
    return Arrays.stream(values).map(value -> value * factor).toArray();
  }
}
