package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.NoiseCorrelation;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.StopSearch;
import org.mhdm.internal.solve.Trace;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.DetailMeasurement;
import org.mhdm.internal.verdict.Diagnostics;
import org.mhdm.internal.verdict.Diagnostics.Fact;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Residuals;
import org.mhdm.internal.verdict.ResultStatistics;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * The sample region restored with one candidate PSF up to the measured stop, and the diagnostics of
 * that result. The options that move the stop are not applied here, so that the choice of the PSF
 * does not depend on them.
 */
final class Solution {
  /** The ratio of the held-out error to the noise from which the PSF is compared with no blur. */
  private static final double SUSPECT_ERROR = 1.37;

  final Candidate candidate;
  final StopSearch search;
  final Diagnostics diagnostics;

  /**
   * Solves.
   *
   * @param narrowed whether the candidate is a narrower copy of one that did not explain the image
   */
  Solution(
      SampleRegion region,
      Candidates candidates,
      Candidate candidate,
      boolean narrowed,
      Task task) {
    this.candidate = candidate;
    Blur blur = new Blur(candidate.psf());
    Background background = region.background(blur);
    double shrink = new Schedule(region.channel.settings()).shrink();
    search =
        new StopSearch(
            blur,
            candidate.lens() == null ? null : candidate.lens().refinement(candidate.psf(), task),
            region.statistics.camera(),
            region.pixels,
            new Scaling(background.level(), background.photonValue()),
            region.isOpen(),
            candidate.otfError(
                Grids.sparseness(region.pixels, background.level()),
                region.channel.info().slices() > 1),
            shrink,
            task);
    Trace trace = search.trace(search.lambdas(), task);
    List<Remark> remarks = new ArrayList<>(candidate.remarks());
    remarks.addAll(region.statistics.remarks());
    remarks.addAll(candidates.remarks());
    double[] fwhm = {candidate.fwhm(candidate.psf(), 0), candidate.fwhm(candidate.psf(), 1)};
    diagnostics =
        new Diagnostics(
            facts(region, narrowed),
            residuals(region, trace, task),
            ResultStatistics.of(region.pixels, trace.image, background.level(), region.noise),
            DetailMeasurement.of(Sampling.slices(trace.image), fwhm, task),
            remarks,
            candidates.missingOptics());
  }

  /** Returns the candidate's lens as the steps have refined it; null where it has no lens. */
  Lens refinedLens() {
    return search.lens(Integer.MAX_VALUE);
  }

  /** Returns the held-out error of the steps that end at this lambda, in the image's units. */
  double heldOutErrorAt(double lambda, Task task) {
    double[] errors = search.trace(search.lambdas().endingAt(lambda), task).heldOutErrors;
    return errors[errors.length - 1];
  }

  /** Returns whether the peak rose so much that the PSF is taken for the objects' own shape. */
  boolean isTooPeaked() {
    return diagnostics.result.peakGain > candidate.mostPeakGain();
  }

  private Residuals residuals(SampleRegion region, Trace trace, Task task) {
    double heldOut = trace.heldOutErrors[trace.heldOutErrors.length - 1];
    return new Residuals(
        region.noise,
        trace.residuals[trace.residuals.length - 1],
        heldOut,
        trace.significance,
        heldOut < SUSPECT_ERROR * region.noise
            ? 1
            : search.leastError() / region.errorWithoutBlur(search, task),
        Math.sqrt(Grids.variance(region.pixels)),
        region.statistics.units().unit());
  }

  private Set<Fact> facts(SampleRegion region, boolean narrowed) {
    Settings settings = region.channel.settings();
    BlurFit fit = candidate.spectrumFit();
    Map<Fact, Boolean> facts = new EnumMap<>(Fact.class);
    facts.put(Fact.STACK, region.pixels.isStack());
    facts.put(Fact.HAZY, search.blur().isHazy());
    facts.put(Fact.FITTED, candidate.isFitted());
    facts.put(Fact.KIND_GUESSED, candidate.isKindGuessed());
    facts.put(Fact.FIT_WARNED, !Remark.warnings(candidate.remarks()).isEmpty());
    facts.put(Fact.NO_EVIDENT_BLUR, fit != null && !fit.isEvident());
    facts.put(Fact.WAVE, fit != null && fit.isWave());
    facts.put(Fact.NARROWED, narrowed);
    NoiseCorrelation correlation = region.statistics.camera().correlation();
    facts.put(Fact.CORRELATED, correlation.isStrong() || (fit != null && fit.hasCorrelatedNoise()));
    facts.put(Fact.SMOOTHED, correlation.isSmoothed());
    facts.put(
        Fact.STOP_GIVEN, !(settings.isDefault(Option.NOISE) && settings.isDefault(Option.STEPS)));
    facts.values().removeIf(holds -> !holds);
    return facts.keySet();
  }
}
