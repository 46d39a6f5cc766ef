package org.mhdm.internal.solve;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.NoiseCorrelation;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.solve.step.Variance;
import org.mhdm.internal.task.Task;

/**
 * Finds the last lambda of a hierarchy on a sample region, by how well each step predicts pixels
 * that it has not seen. A step that only fits noise raises their mean squared error.
 */
public final class CrossValidation {
  /**
   * How far the PSF can be trusted. Held-out pixels do not show it, as the image makes up for it.
   */
  public enum Trust {
    /** Given, or from stated optics. */
    KNOWN,
    /** Fitted to a plane's spectrum, of which a few bright spots say little. */
    FITTED,
    /** Fitted to a stack, or with zeros in its OTF, where small errors matter most. */
    UNCERTAIN
  }

  /**
   * A step must lower the error by this share of its own squared change to the model, which it
   * would by all of it if it added no noise. The least error comes too late, since the blur hides
   * most of the noise that a step adds to the image.
   */
  private static final double SIGNAL_SHARE = 0.6;

  /**
   * And by this share of the error where it acts: what is less may be a trace of correlated noise.
   */
  private static final double SLACK = 0.004;

  /**
   * No step is accepted that raises the error over each pixel's own noise by this share of its
   * least. A few bright spots outweigh all else in the plain error, while the field turns to
   * specks.
   */
  private static final double MOST_RISE = 0.03;

  /**
   * A step can take this share of the noise's variance for signal, and no more. So one that changes
   * the model by more is accepted, and none is that leaves a residual below it.
   */
  private static final double NOISE_SHARE = 0.25;

  /**
   * How far a model of haze is off, as a share of the image's deviation. It is more for a narrow
   * PSF, which is aliased.
   */
  private static final double HAZE_ERROR = 0.0035;

  /**
   * What is added for an uncertain PSF. It grows as less of the light stays within the region,
   * since more must then be guessed.
   */
  private static final double FIT_ERROR = 0.0075;

  /**
   * An uncertain OTF is not relied on where it has less than this share of its coarse contrast. It
   * is more for a narrow PSF, which is aliased.
   */
  private static final double LEAST_OTF = 0.22;

  /**
   * The steps from the last accepted one on to the best in a plane, and back to it in a volume.
   * There the OTF is small at more of the frequencies, so the error shows less of the added noise.
   * Under haze the later steps take fewer iterations, and do not need that.
   */
  private static final double LEAD = 0.35;

  private final Blur blur;
  private final Volume data;
  private final Scaling units;
  private final Variance variance;
  private final boolean open;

  private final Trust trust;

  /** All that there are. */
  private final Lambdas steps;

  /**
   * Variances in working units: what a step may gain by croppedTo the model's error, and the noise.
   */
  private final double hazeError;

  private final double noise;

  /** The pixels to each side of a tested one that are left out with it, along x and y. */
  private final int[] reach;

  /** The run that refined the pupil, and the one that gave the stop. */
  private final SampleRun first;

  private final SampleRun deciding;

  private final double lambda;

  /**
   * @param pupil of the blur's lens; null where the PSF is to stay as it is
   * @param region in the image's units, with NaN where nothing was measured. It is not changed.
   * @param units the background, and the light that counts as one photon
   * @param open whether light crosses the region's faces
   */
  public CrossValidation(
      Blur blur,
      RefinedPsf pupil,
      CameraNoise camera,
      Volume region,
      Scaling units,
      boolean open,
      Trust trust,
      double shrink,
      Task task) {
    this.blur = blur;
    this.units = units;
    this.open = open;
    variance = new Variance(camera, units);
    noise = camera.ofPixel().meanVariance(region) / units.unit() / units.unit();
    data = region.copy();
    units.toWorking(data, task);
    this.trust = trust;
    steps = Lambdas.endingAt(Lambdas.LEAST, shrink, blur);
    double share =
        HAZE_ERROR * (1 + blur.aliasing())
            + (trust == Trust.UNCERTAIN ? FIT_ERROR / blur.shareWithin(region) : 0);
    hazeError = Math.pow(share * blur.haze(), 2) * Grids.variance(data);
    // Single pixels judge a sharp image best, but are fooled by noise that they share.
    NoiseCorrelation correlation = camera.correlation();
    int[] patch = {correlation.isAlong(0) ? 1 : 0, correlation.isAlong(1) ? 1 : 0};
    double split = correlation.isWhite() ? 1 : 0.5;
    first = run(new int[2], blur, pupil, steps, task.part(0, split));
    double byPixels = search(first);
    first.holdPupil();
    SampleRun patches =
        correlation.isWhite() ? null : run(patch, first.blur(), null, steps, task.part(split, 1));
    double byPatches = patches == null ? 0 : search(patches);
    deciding = byPatches > byPixels ? patches : first;
    lambda = Math.max(byPixels, byPatches);
    reach = byPatches > byPixels ? patch : new int[2];
  }

  /** The lambda at which the hierarchy should end. */
  public double lambda() {
    return Math.max(Lambdas.LEAST, lambda);
  }

  /** Whether every step was accepted, down to the least lambda there is. */
  public boolean isAtLimit() {
    return lambda <= Lambdas.LEAST;
  }

  /** The least held-out error of any step up to the first that raises it, in the image's units. */
  public double leastError() {
    return leastError(first);
  }

  /** The same with no blur at all, where each pixel is predicted from its neighbours alone. */
  public double leastErrorUnblurred(Task task) {
    Blur none =
        new Blur(
            new Volume(new float[] {1}, data.axes() > 2 ? new int[] {1, 1, 1} : new int[] {1, 1}));
    return leastError(
        run(new int[2], none, null, Lambdas.endingAt(Lambdas.LEAST, steps.shrink(), none), task));
  }

  private double leastError(SampleRun run) {
    double least = Double.POSITIVE_INFINITY;
    for (int step = steps.binned();
        step < steps.count() && run.at(step).heldOut.getAverage() < least;
        step++) {
      least = run.at(step).heldOut.getAverage();
    }
    return units.unit() * Math.sqrt(least);
  }

  /** With the PSF of every step. */
  public Blur blur() {
    return first.blur();
  }

  /** The lens as it was refined for a step; null where none was. */
  public Lens lens(int step) {
    return first.lens(step);
  }

  /** What these steps make of the region, with pixels held out. */
  public Trace trace(Lambdas lambdas, Task task) {
    SampleRun run =
        lambdas.beginsLike(steps)
            ? deciding
            : run(reach, blur(), null, lambdas.take(lambdas.count()), task);
    Trace trace = new Trace(lambdas.count());
    for (int step = 0; step < lambdas.count(); step++) {
      StepErrors before = run.at(Math.max(0, step - 1));
      StepErrors after = run.at(step);
      double share = lambdas.share(step);
      trace.residuals[step] = between(before.residual, after.residual, after.residualChange, share);
      trace.heldOutErrors[step] = between(before.heldOut, after.heldOut, after.modelChange, share);
      trace.image = Grids.rescale(before.image.copy(), 1 - share, 0);
      trace.image.add(share, after.image);
    }
    units.toImage(trace.image, task);
    return trace;
  }

  /** The root mean square of an error that has gone only a share of a step's way. */
  private double between(
      DoubleSummaryStatistics before,
      DoubleSummaryStatistics after,
      DoubleSummaryStatistics change,
      double share) {
    return units.unit()
        * Math.sqrt(
            Math.max(
                0,
                share * after.getAverage()
                    + (1 - share) * (before.getAverage() - share * change.getAverage())));
  }

  /** What the steps made of the region, in the image's units. */
  public static final class Trace {
    /** By step, the root mean square of the model less the data, where those were seen. */
    public final double[] residuals;

    /** The same where they were held out. */
    public final double[] heldOutErrors;

    private Volume image;

    private Trace(int steps) {
      residuals = new double[steps];
      heldOutErrors = new double[steps];
    }

    /** The last U_n. */
    public Volume image() {
      return image;
    }
  }

  /** The lambda between the last step that is accepted and the first that is not. */
  private double search(SampleRun run) {
    StepErrors last = run.at(steps.binned());
    double least = last.relative.getAverage();
    double lastWorth = Double.NaN;
    for (int step = steps.binned() + 1; step < steps.count(); step++) {
      StepErrors errors = run.at(step);
      double worth = worth(last, errors, least);
      least = Math.min(least, errors.relative.getAverage());
      if (!(worth >= 0)) {
        double part = lastWorth >= 0 ? lastWorth / (lastWorth - worth) : 1 + worth;
        double lead = data.length(2) > 1 ? -LEAD * (1 - blur.haze()) : LEAD;
        return steps.at(step - 1 + (part > 0 ? part : 0) + lead / steps.stride());
      }
      last = errors;
      lastWorth = worth;
    }
    return Lambdas.LEAST;
  }

  /**
   * What a step gained beyond its costs, over its size: from -3 to 3. All is scaled to a step of
   * the usual shrink factor.
   */
  private double worth(StepErrors before, StepErrors after, double least) {
    double stride = steps.stride();
    double error = after.heldOut.getAverage();
    double change = after.modelChange.getAverage() / stride / stride;
    // One standard error, which counts where a few bright spots are all there is.
    double unsure = Math.sqrt(after.errorChange.getAverage() / after.errorChange.getCount());
    double fall = (before.heldOut.getAverage() - error - unsure) / stride;
    // The second holds even where the misfit of a wrong PSF swamps the error.
    double gain =
        Math.max(
            fall - SIGNAL_SHARE * change - SLACK * error * after.extent(),
            change - NOISE_SHARE * noise);
    double cost = hazeError;
    if (trust != Trust.KNOWN && !blur.isHazy()) {
      cost +=
          (trust == Trust.FITTED ? 1 - after.extent() : 1)
              * Math.pow(LEAST_OTF * blur.contrast() / stride, 2)
              * Math.max(1, Math.sqrt(blur.aliasing()))
              * after.imageChange.getAverage();
    }
    // In units of the noise. Where the model's error exceeds that, a rise says nothing of specks.
    double modelError = least - 1;
    double rise = modelError < 1 ? Math.log(after.relative.getAverage() / least) / MOST_RISE : 0;
    double room = Math.log(after.residual.getAverage() / (NOISE_SHARE * noise));
    return Math.max(
        -3,
        Math.min(
            Math.min(3, Math.min(room, rise > 0 ? 1 - rise : 3)), (gain - cost) / (change + cost)));
  }

  private SampleRun run(int[] around, Blur with, RefinedPsf pupil, Lambdas lambdas, Task task) {
    // A small region is restored several times over, with other pixels held out, until the
    // lattice of single pixels would repeat.
    long pixels = (long) Sampling.VALUES * Fold.period(around[0]) * Fold.period(around[1]);
    List<Fold> folds = new ArrayList<>();
    for (int i = 0; i < Math.max(1, Math.min(Fold.period(0), pixels / data.values().length)); i++) {
      folds.add(new Fold(data, variance, around, i, task).start(with, lambdas, open));
    }
    return new SampleRun(folds, with, pupil, lambdas, task);
  }
}
