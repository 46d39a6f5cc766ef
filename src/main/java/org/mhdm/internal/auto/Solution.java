package org.mhdm.internal.auto;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import net.imglib2.Interval;
import org.mhdm.internal.auto.Hypothesis.Origin;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Background;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.CrossValidation;
import org.mhdm.internal.solve.Lambdas;
import org.mhdm.internal.solve.Solver;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * What one hypothesis makes of the sample region, at the stop that was measured there. The options
 * that move the stop are applied only to the restorer, so that the PSF's choice does not depend on
 * them.
 */
final class Solution {

  /**
   * The share of the strength, or of the width, with which a PSF is used that does not explain the
   * image.
   */
  static final double GENTLE = 0.5;

  /**
   * An error of so many times the noise, or of so many times that without blur, is more than true
   * PSFs leave.
   */
  static final double ABOVE_NOISE = 1.37;

  /** An excess over the noise matters from this share of the image's variance. */
  private static final double UNEXPLAINED = 0.007;

  /** A residual of so many times the noise matters in any case. */
  static final double FAR_ABOVE_NOISE = 3;

  /** Measured PSFs left up to 0.05 of the variance of real stacks. */
  private static final double MUCH_UNEXPLAINED = 0.15;

  /** The mean light of a sparse result is below this share of its deviation. */
  private static final double SPARSE = 0.55;

  final Hypothesis hypothesis;

  /**
   * The region and its result, in the image's units; the first has NaN where it was not measured.
   */
  final Volume before;

  final Volume after;

  /** The noise's root mean square there. */
  final double noise;

  final Blur blur;
  final CrossValidation validation;
  private final Task task;
  private double againstNoBlur = Double.NaN;
  private final Interval whole;
  private final ChannelStatistics statistics;
  private final Settings settings;
  private final Background background;
  private final CrossValidation.Trace trace;

  Solution(Hypothesis hypothesis, PsfSelection sample, Task task) {
    this.hypothesis = hypothesis;
    this.task = task;
    statistics = sample.statistics;
    whole = sample.whole;
    settings = sample.settings;
    before = sample.region;
    blur = new Blur(hypothesis.psf);
    background = sample.background(blur.isHazy());
    noise = Math.sqrt(statistics.camera().ofPixel().meanVariance(before));
    double shrink = new Schedule(settings).shrink();
    validation =
        new CrossValidation(
            blur,
            hypothesis.pupil(task),
            statistics.camera(),
            before,
            new Scaling(background.level(), background.photon()),
            isOpen() || sample.cropped,
            hypothesis.trust,
            shrink,
            task);
    trace = validation.trace(Lambdas.endingAt(validation.lambda(), shrink, blur), task);
    after = trace.image();
  }

  /** The factor on the lambdas. A strength of 2 restores as if the noise were half as strong. */
  static double lambda(double strength) {
    return Math.pow(strength, -2);
  }

  /** The root mean square of the region less its result blurred again. */
  double residual() {
    return trace.residuals[trace.residuals.length - 1];
  }

  /** The same on the pixels that were held out. */
  double heldOutError() {
    return trace.heldOutErrors[trace.heldOutErrors.length - 1];
  }

  /** How far the steps moved the lens's wavefront, in waves. */
  double drift() {
    Lens refined = validation.lens(Integer.MAX_VALUE);
    return refined == null ? 0 : refined.distance(hypothesis.lens);
  }

  /** Whether most of the result is empty. */
  boolean isSparse() {
    return Grids.mean(after) - background.level() < SPARSE * Math.sqrt(Grids.variance(after));
  }

  /**
   * Whether the result is only the noise's positive part: it then varies about as much as it lies
   * above the data's mean, and a specimen clearly more.
   */
  boolean isOnlyNoise() {
    return ABOVE_NOISE * (Grids.mean(after) - Grids.mean(before))
        > Math.sqrt(Grids.variance(after));
  }

  /** Whether the residual is too large for the PSF to be right. */
  boolean misses() {
    return before.axes() > 2
        ? residual() > Math.max(FAR_ABOVE_NOISE * noise, statistics.units().unit())
        : residual() > ABOVE_NOISE * ABOVE_NOISE * noise && excess() > UNEXPLAINED / 2;
  }

  /** Whether the residual holds more than noise, and enough of the image to matter. */
  boolean hasStructure() {
    return residual() > FAR_ABOVE_NOISE * noise
        || (residual() > ABOVE_NOISE * noise
            && (excess() > UNEXPLAINED || (hypothesis.isBlind() && againstNoBlur() > ABOVE_NOISE)));
  }

  /** The least held-out error over that with no blur at all; 1 where it is near the noise. */
  private double againstNoBlur() {
    if (Double.isNaN(againstNoBlur)) {
      againstNoBlur =
          heldOutError() < ABOVE_NOISE * noise
              ? 1
              : validation.leastError() / validation.leastErrorUnblurred(task);
    }
    return againstNoBlur;
  }

  /**
   * Whether no blur at all predicts held-out pixels far better. What the user stated, or the fit
   * leaves no doubt of, must fall twice as far behind. Under haze even a measured PSF does, so it
   * must also miss much of the image.
   */
  boolean isRefuted() {
    if (hypothesis.origin == Origin.ALL_FITTED) {
      return againstNoBlur() > ABOVE_NOISE;
    }
    return (!blur.isHazy() || excess() > MUCH_UNEXPLAINED)
        && againstNoBlur() > ABOVE_NOISE * ABOVE_NOISE;
  }

  /** The residual's variance beyond the noise, as a share of the image's. */
  private double excess() {
    return (residual() * residual() - noise * noise) / Grids.variance(before);
  }

  /** Whether no other blur need be tried. */
  boolean isSettled() {
    return !misses() && !isTooPeaked() && !isRefuted();
  }

  boolean isTooPeaked() {
    return Double.isFinite(hypothesis.mostGain) && peak(after) > hypothesis.mostGain * peak(before);
  }

  /** Applies the options, at half their strength if gently. */
  Restorer restorer(List<Remark> remarks, boolean gently, Task task) {
    Schedule schedule = new Schedule(settings);
    CameraNoise camera = statistics.camera();
    double deviation = settings.isDefault(Option.NOISE) ? noise : settings.get(Option.NOISE);
    double strength = (gently ? GENTLE : 1) * settings.get(Option.STRENGTH) * noise / deviation;
    Lambdas own = Lambdas.endingAt(validation.lambda() * lambda(strength), schedule.shrink(), blur);
    Stop byRule = validation.isAtLimit() ? Stop.GAIN_LIMIT : Stop.HELD_OUT;
    int count = 0;
    Stop stop = null;
    while (stop == null) {
      count++;
      stop = schedule.stop(count, count == own.count() ? byRule : null);
    }
    Lambdas lambdas = stop == byRule ? own : own.take(count);
    CrossValidation.Trace taken = validation.trace(lambdas, task);
    double share = isOpen() ? blur.recordedShare(whole) : 1;
    Solver solver =
        new Solver(validation.blur(), camera, background.photon(), share, lambdas, isOpen());
    Noise model = camera.ofPixel().times(Math.pow(deviation / noise, 2));
    Findings findings =
        hypothesis
            .describe(
                new Findings(taken.residuals, deviation, stop),
                solver.psf(count - 1),
                validation.lens(count - 1),
                statistics)
            .withHeldOutErrors(taken.heldOutErrors)
            .withEstimate("background", statistics.defects().inImage(background.level()))
            .withEstimate("background_noise", Math.sqrt(model.variance(background.level())))
            .withEstimate("noise_variance_per_unit", model.slope())
            .withEstimate("noise_correlation", camera.correlation().betweenNeighbours())
            .withEstimate("fixed_pattern_share", camera.correlation().fixedPatternShare())
            .withEstimate("recorded_share", share)
            .withEstimate("last_weight", lambdas.last())
            .with(schedule.remarks(stop))
            .with(remarks)
            .withCorrections(
                gently
                    ? Collections.singletonList(
                        "the strength was halved, since the PSF did not fit the data")
                    : Collections.emptyList());
    return new AutoRestorer(findings, statistics.defects(), solver);
  }

  private boolean isOpen() {
    return settings.get(Option.BOUNDARY) != Boundary.PERIODIC;
  }

  /** How far the most extreme pixel lies from the mean. */
  private static double peak(Volume region) {
    DoubleSummaryStatistics all = Grids.stream(region).filter(Double::isFinite).summaryStatistics();
    return Math.max(all.getMax() - all.getAverage(), all.getAverage() - all.getMin());
  }
}
