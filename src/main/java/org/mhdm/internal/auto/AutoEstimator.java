package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Estimator;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Unchanged;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Judge;
import org.mhdm.internal.verdict.Judgement;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * The first half of method {@code auto}: it measures a channel's samples, lists the candidates for
 * the PSF, solves with them on a sample region, and judges the solution that it selects.
 */
public final class AutoEstimator implements Estimator {
  /**
   * The floats for each pixel that the samples, their spectra and the fit's scratch space take. The
   * solver reports its own need.
   */
  private static final double FLOATS_PER_PIXEL = 6.9;

  @Override
  public Restorer fit(Channel channel, List<Volume> samples, Task task) {
    task.report(0, "Measuring the noise");
    ChannelStatistics statistics = new ChannelStatistics(channel, samples, task);
    task.report(0.3, "Fitting the blur");
    Candidates candidates = CandidateSearch.run(channel, statistics, task);
    if (candidates.reasonForPlanes() != null) {
      return SliceBySlice.fit(this, channel, samples, candidates, task.part(0.5, 1));
    } else if (candidates.isEmpty()) {
      return unchanged(candidates.remarks().get(0), statistics, samples);
    }
    SampleRegion region = new SampleRegion(channel, statistics, task.part(0.6, 0.6));
    Solution solution = new PsfSelection(region, candidates, task.part(0.6, 1)).select();
    Judgement judgement = Judge.judge(solution.diagnostics);
    return judgement.verdict() == Verdict.UNCHANGED
        ? unchanged(judgement.remarks().get(0), statistics, samples)
        : RestorerFactory.create(region, solution, judgement, task.part(1, 1));
  }

  @Override
  public boolean isLocal() {
    return true;
  }

  /** A stack's PSF may be twice its size, since light from its first slice reaches its last. */
  @Override
  public int[] largestPsf(Settings settings, int[] sample) {
    boolean open = sample.length > 2 && settings.get(Option.BOUNDARY) != Boundary.PERIODIC;
    return Arrays.stream(sample)
        .map(n -> open ? 2 * Math.max(n, LensPsf.LEAST_DEPTH) - 1 : n)
        .toArray();
  }

  @Override
  public double floatsPerPixel(Channel channel) {
    return FLOATS_PER_PIXEL;
  }

  private static Restorer unchanged(
      Remark reason, ChannelStatistics statistics, List<Volume> samples) {
    return new Unchanged(reason, statistics.typicalNoise(), samples.get(0).axes());
  }
}
