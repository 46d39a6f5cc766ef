package org.mhdm.internal.auto;

import org.mhdm.internal.auto.psf.PsfEstimate;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Diagnostics.Fact;
import org.mhdm.internal.verdict.Judge;
import org.mhdm.model.Modality;

/**
 * Solves the sample region with a channel's PSF, and again where that solution corrects the PSF.
 */
final class Refinement {
  /** The share of the residual that the specimen's shape must leave to replace a doubted blur. */
  private static final double BETTER_RESIDUAL = 0.85;

  /**
   * The least change of the wavefront, in waves, for which the steps begin again with the new lens.
   */
  private static final double RESTART_CHANGE = 0.015;

  /** The standard errors that the change must reach as well. A specimen's shape imitates a few. */
  private static final double RESTART_SIGNIFICANCE = 5;

  /**
   * The change that suffices in a sparse specimen, whose few objects overstate the standard error.
   */
  private static final double SPARSE_RESTART_CHANGE = 0.03;

  /** The factor on the held-out error beyond which a refined lens is worse than the first. */
  private static final double WORSE_PREDICTION = 1.025;

  /** The most times that the steps begin again. Each takes as long as the first run. */
  private static final int MOST_RESTARTS = 3;

  private Refinement() {}

  /**
   * Returns the solution with a PSF. Where that does not explain the image and what it takes for
   * blur may be the shape of the specimen's objects, that explanation is tried too.
   */
  static Solution solve(SampleRegion region, PsfEstimate estimate, Task task) {
    Solution first = refined(region, estimate, task.part(0, 0.9));
    PsfEstimate other = isAcceptable(first) ? null : estimate.asSpecimenShape();
    if (other == null) {
      return first;
    }
    Solution second = refined(region, other, task.part(0.9, 1));
    return first.isTooPeaked()
            || Judge.isRefuted(first.diagnostics)
            || isAcceptable(second)
            || second.diagnostics.residuals.residual
                < BETTER_RESIDUAL * first.diagnostics.residuals.residual
        ? second
        : first;
  }

  private static boolean isAcceptable(Solution solution) {
    return !Judge.missesData(solution.diagnostics)
        && !solution.diagnostics.has(Fact.NARROWED)
        && !solution.isTooPeaked()
        && !Judge.isRefuted(solution.diagnostics);
  }

  /**
   * Solves with a PSF, and again from a refined lens while the steps change that much. A lens that
   * predicts held-out pixels worse than the first is given up for the one before it. The errors of
   * a sparse specimen are compared only at the level of the noise: above that they are mostly
   * bright points that the steps have not yet restored, which a wider PSF slows down.
   */
  private static Solution refined(SampleRegion region, PsfEstimate start, Task task) {
    AberrationSearch search = new AberrationSearch();
    PsfEstimate estimate = start;
    PsfEstimate before = null;
    double firstError = 0;
    boolean firstLeavesOnlyNoise = false;
    // The number of runs is not known ahead, so each gets half the remaining progress.
    for (int restarts = 0; ; restarts++) {
      double left = Math.pow(0.5, restarts);
      Solution solution = new Solution(region, estimate, task.part(1 - left, 1 - left / 2));
      double error = solution.diagnostics.residuals.heldOutError;
      if (before == null) {
        firstError = error;
        firstLeavesOnlyNoise = Judge.leavesOnlyNoise(solution.diagnostics);
      } else if (error > WORSE_PREDICTION * firstError) {
        if (!solution.diagnostics.result.isSparse()) {
          break;
        } else if (firstLeavesOnlyNoise) {
          // The worse lens is the one that the steps made of the lens before, and would make again.
          before = before.withAberrationsHeld();
          break;
        }
      }
      Lens next =
          restarts == MOST_RESTARTS || estimate.lens() == null ? null : nextLens(solution, search);
      if (next == null) {
        return solution;
      }
      before = estimate;
      estimate = estimate.restartedFrom(next, region);
    }
    // Solving again takes less memory than keeping the solution.
    return new Solution(region, before, task.part(1, 1));
  }

  /** Returns the lens with which the steps are to begin again, or null. */
  private static Lens nextLens(Solution solution, AberrationSearch search) {
    Lens first = solution.estimate.lens().lens();
    Lens refined = solution.refinedLens();
    double error = solution.search.aberrationError(Integer.MAX_VALUE);
    // A spinning disk's haze is only known where the kind of microscope is.
    boolean unknownHaze =
        first.modality() == Modality.WIDEFIELD
            || (first.modality() == Modality.SPINNING_DISK && solution.estimate.isKindGuessed());
    if (solution.diagnostics.result.isSparse()) {
      return refined.distance(first) > SPARSE_RESTART_CHANGE ? refined : null;
    } else if (solution.diagnostics.has(Fact.STACK) && !unknownHaze) {
      return search.next(first, refined, error);
    }
    // In a plane or under such haze, the change also follows the specimen and the lens's other
    // errors.
    return refined.distance(first) > Math.max(RESTART_CHANGE, RESTART_SIGNIFICANCE * error)
            && !solution.estimate.isFitted()
            && Judge.leavesOnlyNoise(solution.diagnostics)
        ? refined
        : null;
  }
}
