package org.mhdm.internal.solve;

import java.util.BitSet;
import java.util.function.Function;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.step.BinnedField;
import org.mhdm.internal.solve.step.Grid;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.task.Task;

/**
 * Takes one block through the steps, in working units (see {@link
 * org.mhdm.internal.measure.Scaling}).
 *
 * <p>The first steps are {@link BinnedSteps}. The grid at full size holds less of the PSF than the
 * binned one, and less of the specimen outside the block. The light that its model thereby lacks is
 * computed once from the binned solution, and added to the model in all later steps.
 */
final class Hierarchy implements AutoCloseable {
  private final Problem problem;
  private final Lambdas lambdas;
  private final Volume data;
  private final BitSet heldOut;
  private final Grid grid;

  /** The binned steps; null once the steps at full size have begun. */
  private BinnedSteps binned;

  private BinnedSteps.Outcome outcome;
  private Minimiser fine;
  private int taken;

  /**
   * Begins at step 0.
   *
   * @param data in working units, with NaN where nothing was measured. It is overwritten.
   * @param heldOut the indices of further voxels that the steps are to ignore
   * @param binned the binned steps of the same data, of which none has been taken yet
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

  /**
   * Begins at the first step at full size, from the outcome of earlier binned steps on the same
   * data.
   */
  Hierarchy(Problem problem, Volume data, BinnedSteps.Outcome outcome, Task task) {
    this(problem, data, new BitSet(), null, task);
    this.outcome = outcome;
    taken = lambdas.binned();
  }

  /** Returns how many steps have been taken, which is the number of the next one. */
  int taken() {
    return taken;
  }

  /** Returns the outcome of the binned steps; null before the first step at full size. */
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
        fine.use(problem.croppedTo(blur.at(taken), grid));
      }
      boolean hazy = problem.blur.isHazy();
      boolean later = taken > lambdas.binned();
      int iterations = lambdas.iterations(hazy && data.isStack(), later);
      fine.step(lambdas.at(taken), iterations, true, hazy && later);
    }
    taken++;
  }

  /**
   * Fills a volume of the block's size with the image U_n.
   *
   * @param share of the last scale u_n that is included; a binned step is always included whole
   */
  Volume image(double share, Volume target) {
    return fine != null ? fine.image(share, target) : upsampled(binned.specimen(), target);
  }

  /** Returns the model of the data: U_n blurred by K_n, with the light from outside the block. */
  Volume model() {
    return fine != null ? fine.model() : upsampled(binned.model(), new Volume(data.shape()));
  }

  /** Returns U_n blurred by another kernel. The last step must have been at full size. */
  Volume imageUnder(Volume kernel) {
    return fine.imageUnder(problem.croppedTo(kernel, grid));
  }

  /** Releases a device's memory. */
  @Override
  public void close() {
    if (binned != null) {
      binned.close();
    }
    if (fine != null) {
      fine.close();
    }
  }

  private void beginAtFullSize() {
    Function<Minimiser, BinnedSteps.Outcome> ending =
        binned == null ? any -> outcome : binned.finish();
    // The two minimisers are never in memory at once.
    close();
    binned = null;
    fine = problem.minimiser(grid, problem.blur.psf, 1, data, heldOut);
    outcome = ending.apply(fine);
    fine.start(outcome.specimen);
    if (outcome.haze != null) {
      fine.setHaze(outcome.haze);
    }
  }

  private Volume upsampled(BinnedField bins, Volume target) {
    bins.fill(grid.unpadded(), target.values());
    return target;
  }
}
