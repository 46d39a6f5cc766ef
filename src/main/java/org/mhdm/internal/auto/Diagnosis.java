package org.mhdm.internal.auto;

import java.util.EnumMap;
import java.util.Map;
import org.mhdm.internal.auto.psf.PsfEstimate;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.measure.noise.NoiseCorrelation;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.StopSearch;
import org.mhdm.internal.solve.Trace;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Detail;
import org.mhdm.internal.verdict.DetailMeasurement;
import org.mhdm.internal.verdict.Diagnostics;
import org.mhdm.internal.verdict.Diagnostics.Fact;
import org.mhdm.internal.verdict.Residuals;
import org.mhdm.internal.verdict.ResultStatistics;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Collects the {@link Diagnostics} of a restored sample region. */
final class Diagnosis {
  /** The ratio of the held-out error to the noise from which the PSF is compared with no blur. */
  private static final double SUSPECT_ERROR = 1.37;

  private Diagnosis() {}

  /** Returns the diagnostics of a region on which a PSF was estimated and its stop was found. */
  static Diagnostics of(SampleRegion region, PsfEstimate estimate, StopSearch search, Task task) {
    Trace trace = search.trace(search.lambdas(), task);
    BlurFit fit = estimate.spectrumFit();
    Map<Fact, Boolean> facts = facts(region, search.blur());
    facts.put(Fact.FITTED, estimate.isFitted());
    facts.put(Fact.KIND_GUESSED, estimate.isKindGuessed());
    facts.put(Fact.FIT_WARNED, estimate.hasFitWarning());
    facts.put(Fact.NO_EVIDENT_BLUR, fit != null && !fit.isEvident());
    facts.put(Fact.WAVE, fit != null && fit.isWave());
    facts.put(Fact.NARROWED, estimate.isNarrowed());
    facts.merge(Fact.CORRELATED, fit != null && fit.hasCorrelatedNoise(), Boolean::logicalOr);
    double againstNoBlur =
        last(trace.heldOutErrors) < SUSPECT_ERROR * region.noise
            ? 1
            : search.leastError() / region.errorWithoutBlur(search, task);
    double[] fwhm = {estimate.fwhm(estimate.psf(), 0), estimate.fwhm(estimate.psf(), 1)};
    return diagnostics(
        region,
        search.blur(),
        trace,
        facts,
        againstNoBlur,
        DetailMeasurement.of(Sampling.slices(trace.image), fwhm, task));
  }

  /** Returns the diagnostics of a region that took steps which were chosen on other images. */
  static Diagnostics ofGivenSteps(SampleRegion region, Blur blur, Trace trace) {
    return diagnostics(region, blur, trace, facts(region, blur), 1, null);
  }

  private static Diagnostics diagnostics(
      SampleRegion region,
      Blur blur,
      Trace trace,
      Map<Fact, Boolean> facts,
      double againstNoBlur,
      Detail detail) {
    facts.values().removeIf(holds -> !holds);
    return new Diagnostics(
        facts.keySet(),
        new Residuals(
            region.noise,
            last(trace.residuals),
            last(trace.heldOutErrors),
            trace.significance,
            againstNoBlur,
            Math.sqrt(Grids.variance(region.pixels)),
            region.statistics.units().unit()),
        ResultStatistics.of(region.pixels, trace.image, region.units(blur).zero(), region.noise),
        detail,
        region.statistics.remarks(),
        region.missingOptics());
  }

  /** Returns the facts that do not depend on how the PSF was found. */
  private static Map<Fact, Boolean> facts(SampleRegion region, Blur blur) {
    Settings settings = region.channel.settings();
    NoiseCorrelation correlation = region.statistics.camera().correlation();
    Map<Fact, Boolean> facts = new EnumMap<>(Fact.class);
    facts.put(Fact.STACK, region.pixels.isStack());
    facts.put(Fact.HAZY, blur.isHazy());
    facts.put(Fact.CORRELATED, correlation.isStrong());
    facts.put(Fact.SMOOTHED, correlation.isSmoothed());
    facts.put(
        Fact.STOP_GIVEN, !(settings.isDefault(Option.NOISE) && settings.isDefault(Option.STEPS)));
    return facts;
  }

  private static double last(double[] values) {
    return values[values.length - 1];
  }
}
