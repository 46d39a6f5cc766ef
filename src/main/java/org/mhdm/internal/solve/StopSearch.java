package org.mhdm.internal.solve;

import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.NoiseDraw;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.solve.step.Variance;
import org.mhdm.internal.task.Task;

/**
 * Finds the first and the last lambda for a channel, on a sample region. The region is restored
 * with some pixels held out, a {@link PerturbedRun} measures the noise in each step, and the {@link
 * StopRule} ends the steps. A lens's aberrations are refined on the way.
 */
public final class StopSearch {
  /**
   * The fewest steps that must follow step 0 in a plane. With fewer, the first steps have already
   * added noise, and the search begins again at a higher lambda.
   */
  private static final double FEWEST_FURTHER_STEPS = 2.5;

  /** The same number in a stack, where another attempt takes longer and gains less. */
  private static final double FEWEST_FURTHER_STEPS_IN_STACK = 0.5;

  /** The factor by which the first lambda is then raised. A smaller one needs more attempts. */
  private static final double RAISE = 16;

  /** The highest first lambda. A step at a higher one would hardly change the first estimate. */
  private static final double HIGHEST_FIRST = 1024;

  /**
   * The least share of the data's variance that is noise in an image that begins again. In a
   * brighter one the steps end early since it is smooth, and a higher lambda would erase its faint
   * detail.
   */
  private static final double DIM_NOISE_SHARE = 0.005;

  /** The seed of the added noise. */
  private static final int SEED = 0;

  private final Volume data;
  private final Scaling units;
  private final SampleRun run;
  private final Lambdas lambdas;

  /**
   * Searches.
   *
   * @param pupil of the blur's lens; null where the PSF is to stay as it is
   * @param region in the image's units, with NaN where nothing was measured. It is not changed.
   * @param units the background, and the light that counts as one photon
   * @param open whether light crosses the region's faces
   * @param otfError the error of the PSF's Fourier transform, as a share of its value for coarse
   *     structure
   */
  public StopSearch(
      Blur blur,
      RefinedPsf pupil,
      CameraNoise camera,
      Volume region,
      Scaling units,
      boolean open,
      double otfError,
      double shrink,
      Task task) {
    this.units = units;
    data = region.copy();
    units.toWorking(data, task);
    Volume noisier = region.copy();
    new NoiseDraw(camera, SEED).addTo(noisier, noisier, PerturbedRun.SHARE, task);
    units.toWorking(noisier, task);
    Lambdas all = Lambdas.all(shrink, blur);
    double noise = camera.meanVariance(region) / units.unit() / units.unit();
    double variance = Grids.variance(data);
    StopRule rule =
        new StopRule(
            noise,
            camera.correlation().isWhite(),
            variance,
            otfError * blur.contrast(),
            blur.aliasing(),
            all.stride());
    double fewest = data.isStack() ? FEWEST_FURTHER_STEPS_IN_STACK : FEWEST_FURTHER_STEPS;
    SampleRun attempt;
    double end;
    // The number of attempts is not known ahead, so each gets half the remaining progress.
    for (double left = 1; ; left /= 2) {
      Problem problem = new Problem(blur, all, new Variance(camera, units), open);
      attempt = new SampleRun(problem, data, pupil, task.part(1 - left, 1 - left / 2));
      end = end(attempt, new PerturbedRun(problem, noisier, task), rule);
      if (end * all.stride() >= fewest
          || noise < DIM_NOISE_SHARE * variance
          || all.at(0) >= HIGHEST_FIRST) {
        break;
      }
      all = all.raised(RAISE);
    }
    run = attempt;
    run.holdPupil();
    lambdas = all.endingAt(all.at(end));
  }

  /** Returns the steps up to the stop. */
  public Lambdas lambdas() {
    return lambdas;
  }

  /** Returns whether every step was taken, down to the least lambda there is. */
  public boolean isAtLimit() {
    return lambdas.last() <= Lambdas.LEAST;
  }

  /** Returns the blur with the PSF of every step. */
  public Blur blur() {
    return run.blur();
  }

  /** Returns the lens as it was refined for a step; null where there is no lens. */
  public Lens lens(int step) {
    return run.lens(step);
  }

  /** Returns the standard error of the aberrations of a step's {@link #lens}, in waves. */
  public double aberrationError(int step) {
    return run.aberrationError(step);
  }

  /** Returns what these steps make of the region. */
  public Trace trace(Lambdas wanted, Task task) {
    Problem searched = run.problem;
    SampleRun taken =
        wanted.beginsLike(searched.lambdas)
            ? run
            : new SampleRun(
                new Problem(blur(), wanted, searched.variance, searched.open), data, null, task);
    return new Trace(taken, wanted, units, task);
  }

  /** Returns the held-out error where it first stops falling, in the image's units. */
  public double leastError() {
    return leastError(run);
  }

  /** Returns the {@link #leastError()} of a PSF that is a single point. */
  public double leastErrorUnblurred(Task task) {
    Problem searched = run.problem;
    int[] point = data.axes() > 2 ? new int[] {1, 1, 1} : new int[] {1, 1};
    Blur none = new Blur(new Volume(new float[] {1}, point));
    Lambdas all = Lambdas.all(lambdas.shrink(), none);
    return leastError(
        new SampleRun(new Problem(none, all, searched.variance, searched.open), data, null, task));
  }

  private double leastError(SampleRun steps) {
    double least = Double.POSITIVE_INFINITY;
    for (int step = run.problem.lambdas.binned();
        step < steps.problem.lambdas.count() && steps.errors(step).heldOut < least;
        step++) {
      least = steps.errors(step).heldOut;
    }
    return units.unit() * Math.sqrt(least);
  }

  /**
   * Takes both runs through the steps, and returns the fractional number of the step at which they
   * end. The first step at full size is always taken whole.
   */
  private static double end(SampleRun first, PerturbedRun second, StopRule rule) {
    Lambdas all = first.problem.lambdas;
    for (int step = 0; step < all.count(); step++) {
      Volume image = first.image(step);
      ScaleNoise noise = second.step(first.blur(), image);
      double share =
          step > all.binned() ? rule.share(noise, first.errors(step - 1), first.errors(step)) : 1;
      if (share < 1) {
        return step - 1 + share;
      }
    }
    return all.count() - 1;
  }
}
