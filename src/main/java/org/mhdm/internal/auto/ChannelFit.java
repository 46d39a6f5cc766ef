package org.mhdm.internal.auto;

import java.util.List;
import org.mhdm.internal.auto.psf.Objective;
import org.mhdm.internal.auto.psf.PlaneWidth;
import org.mhdm.internal.auto.psf.PsfSearch;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.auto.psf.SearchOutcome;
import org.mhdm.internal.auto.psf.StackEvidence;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.BlurSignature;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.SampledChannel;
import org.mhdm.internal.method.Unchanged;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.temporal.FrameAverage;
import org.mhdm.internal.verdict.Judge;
import org.mhdm.internal.verdict.Judgement;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.internal.verdict.Verdict;

/** One channel's measured samples, on their way to a restorer. */
final class ChannelFit {
  private final SampledChannel sampled;
  private final ChannelStatistics statistics;
  private final Task task;

  /** Null unless frames are averaged. */
  private final FrameAverage average;

  /** Null where the samples are constant. */
  private final SampleRegion region;

  /** The solution that {@link #finish} arrived at, or null. */
  private Solution solution;

  /** Measures the samples. */
  ChannelFit(SampledChannel sampled, Task task) {
    this.sampled = sampled;
    this.task = task;
    task.report(0, "Measuring the noise");
    ChannelStatistics single = new ChannelStatistics(sampled.channel, sampled.blocks, task);
    average =
        sampled.frames.isEmpty() || single.isConstant()
            ? null
            : new FrameAverage(single, sampled.frames, task);
    statistics = average == null ? single : average.measure(sampled, task);
    task.report(0.3, "Fitting the blur");
    region =
        statistics.isConstant()
            ? null
            : new SampleRegion(sampled.channel, statistics, task.part(0.3, 0.3));
  }

  /**
   * Adds what the channel shows of an objective that other channels may share to the list for its
   * kind of image, and returns whether it shows anything.
   */
  boolean addEvidence(List<StackEvidence> stacks, List<PlaneWidth> planes) {
    if (region == null) {
      return false;
    }
    PsfSearch search = search(Objective.UNKNOWN);
    StackEvidence stack = search.evidence();
    PlaneWidth plane = search.planeWidth();
    return stack != null ? stacks.add(stack) : plane != null && planes.add(plane);
  }

  BlurSignature signature() {
    return region == null ? BlurSignature.NONE : search(Objective.UNKNOWN).signature();
  }

  /** Estimates the PSF, finds the stop, and judges the result. */
  Restorer finish(Objective objective) {
    if (region == null) {
      return constant();
    }
    SearchOutcome found = search(objective).run();
    if (found.reasonForPlanes != null) {
      return SliceBySlice.fit(sampled, found, task.part(0.5, 1));
    } else if (found.reasonForUnchanged != null) {
      return unchanged(found.reasonForUnchanged);
    }
    Solution solved = Refinement.solve(region, found.estimate, task.part(0.6, 1));
    Judgement judgement = Judge.judge(solved.diagnostics);
    if (judgement.verdict() == Verdict.UNCHANGED) {
      return unchanged(judgement.remarks().get(0));
    }
    solution = solved;
    return RestorerFactory.create(region, average, solved, judgement, task.part(1, 1));
  }

  /** Returns the objective with what {@link #finish} has learnt of it, for the next channel. */
  Objective passOn(Objective objective) {
    return solution == null
        ? objective
        : objective.after(solution.estimate, solution.refinedLens());
  }

  /** Returns a restorer that several images share, with this image's own defects and verdict. */
  Restorer adopt(SharedFit shared, BlurSignature typical) {
    return region == null
        ? constant()
        : shared.restorerFor(
            region, average, signature().contradiction(typical), task.part(0.6, 1));
  }

  private PsfSearch search(Objective objective) {
    return new PsfSearch(region, objective, task.part(0.3, 0.3));
  }

  private Restorer constant() {
    return unchanged(
        Remark.unchanged(
            "The image is constant", "Check that this is the channel that was meant."));
  }

  private Restorer unchanged(Remark reason) {
    return new Unchanged(reason, statistics.typicalNoise(), sampled.blocks.get(0).axes());
  }
}
