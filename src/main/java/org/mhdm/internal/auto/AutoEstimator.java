package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Survey;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.SampledPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Method {@code auto}: measure, fit, solve, judge. */
public final class AutoEstimator implements Estimator {
  /** The estimate, the data, the gain and the last round, with halos and padding, and the input. */
  private static final double FLOATS_PER_PIXEL = 6.9;

  /** A periodic image cannot be cropped, so the fit may restore it whole beside its own arrays. */
  private static final double FLOATS_HELD_BY_FIT = 4;

  /** A skewed PSF has its own transform, and pads each axis by up to twice its size. */
  private static final double SKEWED_FLOATS_PER_PIXEL = 5.4;

  @Override
  public Restorer fit(Channel channel, List<Volume> samples, Task task) {
    Settings settings = channel.settings();
    task.report(0, "Measuring the noise");
    Survey survey = new Survey(samples, settings.get(Option.BOUNDARY), task);
    task.report(0.3, "Fitting the blur");
    Hypotheses blurs = new Hypotheses(channel, survey, task);
    if (blurs.unchanged != null) {
      return Unchanged.because(blurs.unchanged, survey, samples.get(0).axes());
    } else if (blurs.planes != null) {
      return SliceBySlice.fit(this, channel, samples, blurs.planes, task.part(0.5, 1));
    }
    Solution solution =
        Solution.best(
            blurs, settings, (blur, with) -> solve(blur, with, survey, task.part(0.6, 1)));
    return Judge.judge(solution, survey, task);
  }

  private static Solution solve(Hypothesis blur, Settings settings, Survey survey, Task task) {
    return survey.samples().get(0).axes() > 2
        ? StackSolving.solve(blur, settings, survey, task)
        : new PlaneSolving(blur, settings, survey, task).solve();
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  /** Light reaches a stack's one face from the other, and from beyond it. */
  @Override
  public int[] largestPsf(Settings settings, int[] sample) {
    boolean open = sample.length > 2 && settings.get(Option.BOUNDARY) != Boundary.PERIODIC;
    return Arrays.stream(sample)
        .map(n -> open ? 2 * Math.max(n, LensPsf.LEAST_DEPTH) - 1 : n)
        .toArray();
  }

  @Override
  public double floatsPerPixel(Channel channel) {
    boolean periodic = channel.settings().get(Option.BOUNDARY) == Boundary.PERIODIC;
    return floatsToRestore(channel) + (periodic ? FLOATS_HELD_BY_FIT : 0);
  }

  private static double floatsToRestore(Channel channel) {
    Volume kernel = channel.kernel();
    if (kernel == null || kernel.axes() > 2 || SampledPsf.isEven(kernel)) {
      return FLOATS_PER_PIXEL;
    }
    double padding = 1.1;
    for (int axis = 0; axis < kernel.axes(); axis++) {
      // A tile is at least three kernels long, unless the image is shorter.
      double length = Math.min(channel.info().box().size(axis), 6 * kernel.size(axis));
      padding *= 1 + Math.min(1, 2 * kernel.size(axis) / length);
    }
    return 2 + padding * SKEWED_FLOATS_PER_PIXEL;
  }
}
