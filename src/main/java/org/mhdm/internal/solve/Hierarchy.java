package org.mhdm.internal.solve;

import java.util.BitSet;
import java.util.function.Function;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.step.BinnedField;
import org.mhdm.internal.solve.step.Grid;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.solve.step.Misfit;
import org.mhdm.internal.task.Task;

/**
 * One block on its way through the steps, in working units.
 *
 * <p>The first are {@link BinnedSteps}. The grid at full size holds less of the PSF, and less of
 * the specimen beyond the faces. The light that it thereby lacks is taken from the binned solution,
 * and is fixed in the later steps.
 */
final class Hierarchy {
  private final Problem problem;
  private final Lambdas lambdas;
  private final Volume data;
  private final BitSet heldOut;
  private final Grid grid;

  /** Null once they have ended. */
  private BinnedSteps binned;

  private BinnedSteps.Outcome outcome;
  private Minimiser fine;
  private int taken;

  /**
   * @param data as {@link Misfit} takes it
   * @param binned of which none has been taken
   */
  Hierarchy(Problem problem, Volume data, BitSet heldOut, BinnedSteps binned, Task task) {
    this.problem = problem;
    this.data = data;
    this.heldOut = heldOut;
    this.binned = binned;
    lambdas = problem.lambdas;
    int[] block = Intervals.dimensionsAsIntArray(data);
    grid = new Grid(block, problem.open ? problem.blur.grid(block) : block, task);
  }

  /** Goes on after binned steps that were taken before, on the same data. */
  Hierarchy(Problem problem, Volume data, BinnedSteps.Outcome outcome, Task task) {
    this(problem, data, new BitSet(), null, task);
    this.outcome = outcome;
    taken = lambdas.binned();
  }

  /** The number of the next step. */
  int taken() {
    return taken;
  }

  /** That of the binned steps; null before the first step at full size. */
  BinnedSteps.Outcome outcome() {
    return outcome;
  }

  /**
   * Takes the next step.
   *
   * @param blur with the PSFs of all steps up to this one
   */
  void step(Blur blur) {
    if (taken < lambdas.binned()) {
      binned.step(taken);
    } else {
      if (fine == null) {
        beginAtFullSize();
      }
      if (blur.changesAt(taken)) {
        fine.use(problem.fitting(blur.at(taken), grid));
      }
      boolean hazy = problem.blur.isHazy();
      boolean later = taken > lambdas.binned();
      int iterations = lambdas.iterations(hazy && data.length(2) > 1, later);
      fine.step(lambdas.at(taken), iterations, true, hazy && later);
    }
    taken++;
  }

  /**
   * Fills a volume of the block's size with U_n, of whose last scale a step at full size adds this
   * share.
   */
  Volume image(double share, Volume target) {
    return fine != null
        ? grid.crop(fine.specimen(share), target)
        : upsampled(binned.specimen(), target);
  }

  /** U_n blurred again, with the light from beyond the faces. */
  Volume model() {
    return fine != null ? fine.model() : upsampled(binned.model(), new Volume(data.shape()));
  }

  /** U_n blurred by another kernel, after a step at full size. */
  Volume imageUnder(Volume kernel) {
    return fine.imageUnder(problem.fitting(kernel, grid));
  }

  private void beginAtFullSize() {
    Function<Minimiser, BinnedSteps.Outcome> ending =
        binned == null ? any -> outcome : binned.finish();
    // The two minimisers are never in memory at once.
    binned = null;
    fine = problem.minimiser(grid, problem.blur.psf, 1, data, heldOut);
    outcome = ending.apply(fine);
    fine.start(outcome.specimen);
    if (outcome.haze != null) {
      fine.misfit.setHaze(outcome.haze);
    }
  }

  private Volume upsampled(BinnedField bins, Volume target) {
    bins.fill(grid.unpadded(), target.values());
    return target;
  }
}
