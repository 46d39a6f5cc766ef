package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.Collections;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.fit.plane.RadialProfile;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.ChannelStatistics;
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
import org.mhdm.internal.verdict.Aberrations;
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

  static Restorer create(SampleRegion region, Solution solution, Judgement judgement, Task task) {
    Settings settings = region.channel.settings();
    StopSearch search = solution.search;
    Blur blur = search.blur();
    Schedule schedule = new Schedule(settings);
    double noise = settings.isDefault(Option.NOISE) ? region.noise : settings.get(Option.NOISE);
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
    Background background = region.background(blur);
    boolean open = region.isImageOpen();
    double share = open ? blur.recordedShare(region.channel.info().interval()) : 1;
    Solver solver =
        new Solver(search.blur(), camera, background.photonValue(), share, lambdas, open);
    Noise model = camera.ofPixel().times(Math.pow(noise / region.noise, 2));
    Volume psf = solver.psf(count - 1);
    Findings findings = new Findings(trace.residuals, noise, stop);
    findings = withPsf(findings, solution.candidate, psf, search.lens(count - 1));
    findings =
        withSpectrum(findings, statistics, psf)
            .withHeldOutErrors(trace.heldOutErrors)
            .withEstimate("background", statistics.defects().toImageValue(background.level()))
            .withEstimate("background_noise", Math.sqrt(model.variance(background.level())))
            .withEstimate("noise_variance_per_unit", model.slope())
            .withEstimate("noise_correlation", camera.correlation().betweenNeighbours())
            .withEstimate("fixed_pattern_share", camera.correlation().fixedPatternShare())
            .withEstimate("recorded_share", share)
            .withEstimate("last_weight", lambdas.last())
            .with(judgement.remarks())
            .with(schedule.remarks(stop))
            .withCorrections(statistics.corrections())
            .withCorrections(solution.candidate.corrections())
            .withCorrections(
                judgement.isGentle()
                    ? Collections.singletonList(
                        "the strength was halved, since the PSF did not fit the data")
                    : Collections.emptyList());
    return new AutoRestorer(findings, statistics.defects(), solver);
  }

  /**
   * Adds the family, the widths and the optics of the last step's PSF.
   *
   * @param refined that step's lens; null where the candidate has none
   */
  private static Findings withPsf(
      Findings findings, Candidate candidate, Volume psf, Lens refined) {
    BlurFit fit = candidate.spectrumFit();
    CandidateLens lens = candidate.lens();
    double[] fwhm = new double[psf.axes()];
    Arrays.setAll(fwhm, axis -> candidate.fwhm(psf, axis));
    if (fit == null && lens == null) {
      return findings.withBlur("given", fwhm, new double[0]);
    }
    double share = lens == null ? fit.relativeError() : lens.reportedError;
    double[] errors = new double[fwhm.length];
    Arrays.setAll(
        errors, axis -> fit == null || axis == 2 ? share * fwhm[axis] : fit.fwhmError(axis));
    OpticsUsed optics =
        lens == null ? new OpticsUsed() : lens.refinedTo(refined).describe(psf.isStack());
    String family =
        fit != null ? fit.blur(1, 0).family() : Option.MODALITY.format(lens.lens.modality());
    return findings
        .withBlur(family, fwhm, errors)
        .withOptics(optics)
        .with(Aberrations.remarks(optics::aberration));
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
