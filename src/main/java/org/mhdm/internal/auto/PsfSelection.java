package org.mhdm.internal.auto;

import java.util.function.Supplier;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Diagnostics.Fact;
import org.mhdm.internal.verdict.Judge;

/** Solves the sample region with a channel's candidate PSFs, and selects one solution. */
final class PsfSelection {
  /** The share of the residual that a fallback must leave to replace a PSF that is only doubted. */
  private static final double BETTER_RESIDUAL = 0.85;

  /** The change of the wavefront, in waves, from which the steps begin again with the new lens. */
  private static final double RESTART_CHANGE = 0.03;

  /** The most times that the steps begin again. Each takes as long as the first run. */
  private static final int MOST_RESTARTS = 3;

  private final SampleRegion region;
  private final Candidates candidates;
  private final Task task;

  /** The runs so far. Their number is not known ahead, so each gets half the remaining progress. */
  private int runs;

  PsfSelection(SampleRegion region, Candidates candidates, Task task) {
    this.region = region;
    this.candidates = candidates;
    this.task = task;
  }

  /**
   * Returns the solution with the rival that predicts held-out pixels best. While that does not
   * explain the image, the fallbacks are tried in turn, and last a narrower PSF.
   */
  Solution select() {
    Solution best = bestRival();
    for (Supplier<Candidate> fallback : candidates.fallbacks()) {
      if (isAcceptable(best)) {
        break;
      }
      Solution next = refine(fallback.get());
      if (best.isTooPeaked()
          || Judge.isRefuted(best.diagnostics)
          || isAcceptable(next)
          || next.diagnostics.residuals.residual
              < BETTER_RESIDUAL * best.diagnostics.residuals.residual) {
        best = next;
      }
    }
    return candidates.narrower() != null
            && !best.diagnostics.has(Fact.STOP_GIVEN)
            && Judge.missesData(best.diagnostics)
        ? solve(candidates.narrower().apply(best.candidate), true)
        : best;
  }

  private Solution bestRival() {
    Solution best = null;
    boolean white = region.statistics.camera().correlation().isWhite();
    for (Supplier<Candidate> rival : candidates.rivals()) {
      // No PSF predicts held-out pixels better than their noise allows, unless neighbours share it.
      if (best == null
          || !white
          || candidates.lead() * best.diagnostics.residuals.heldOutError > region.noise) {
        Solution next = refine(rival.get());
        best = best == null || errorRatio(next, best) < candidates.lead() ? next : best;
      }
    }
    return best;
  }

  /**
   * Returns one solution's held-out error over another's. A given PSF and its mirror image are
   * compared at the earlier of their stops. Correlated noise lowers that error with every step, so
   * the one that happens to stop later would win.
   */
  private double errorRatio(Solution one, Solution other) {
    if (one.candidate.lens() != null) {
      return one.diagnostics.residuals.heldOutError / other.diagnostics.residuals.heldOutError;
    }
    double lambda = Math.max(one.search.lambdas().last(), other.search.lambdas().last());
    Task quiet = task.part(0, 0);
    return one.heldOutErrorAt(lambda, quiet) / other.heldOutErrorAt(lambda, quiet);
  }

  private static boolean isAcceptable(Solution solution) {
    return !Judge.missesData(solution.diagnostics)
        && !solution.isTooPeaked()
        && !Judge.isRefuted(solution.diagnostics);
  }

  /**
   * Solves with a candidate, and again from its refined lens while the steps change that much. This
   * is done only for a sparse specimen, since the shape of a dense one can pass for an aberration.
   */
  private Solution refine(Candidate candidate) {
    Solution solution = solve(candidate, false);
    for (int restart = 0; restart < MOST_RESTARTS && callsForRestart(solution); restart++) {
      Lens refined = solution.refinedLens();
      // The last solution is dropped first, since two at once would take twice the memory.
      solution = null;
      Volume psf = LensPsf.forImage(refined, region.sampleSize(), task);
      solution = solve(candidate.withLens(candidate.lens().refinedTo(refined), psf), false);
    }
    return solution;
  }

  private static boolean callsForRestart(Solution solution) {
    return solution.candidate.lens() != null
        && solution.refinedLens().distance(solution.candidate.lens().lens) > RESTART_CHANGE
        && solution.diagnostics.result.isSparse();
  }

  private Solution solve(Candidate candidate, boolean narrowed) {
    runs++;
    Task part = task.part(1 - Math.pow(0.5, runs - 1), 1 - Math.pow(0.5, runs));
    return new Solution(region, candidates, candidate, narrowed, part);
  }
}
