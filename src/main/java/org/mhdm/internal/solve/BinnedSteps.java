package org.mhdm.internal.solve;

import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Inpainting;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.solve.step.BinnedField;
import org.mhdm.internal.solve.step.Grid;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.task.Task;

/**
 * A block's first estimate and first steps, on bins and in working units. Under a hazy PSF those
 * steps add only coarse structure, and a binned grid can afford to hold the whole PSF and the
 * specimen far beyond the faces.
 */
final class BinnedSteps {

  /**
   * The first estimate is at least this share of the dark noise, since S = 0 could not grow. Less
   * takes light from dim spots.
   */
  private static final double LEAST_START = 0.1;

  /** The first estimate, on the bins of the data. */
  private final Volume start;

  /** Null where no step is taken on bins. */
  private final Minimiser minimiser;

  private final Problem problem;
  private final int side;
  private final int[] corner;
  private final IntFunction<float[]> offsets;

  /**
   * @param bins the means of the data, and of as much of their surroundings as sends them light.
   *     They are taken over.
   * @param side of a bin, in pixels
   * @param corner where the block begins among the bins, in pixels
   * @param offsets by step and slice, what is added to the background; it gives null to fit that to
   *     these bins
   */
  BinnedSteps(
      Problem problem,
      Volume bins,
      int side,
      int[] corner,
      IntFunction<float[]> offsets,
      Task task) {
    this.problem = problem;
    this.side = side;
    this.corner = corner.clone();
    this.offsets = offsets;
    start = Filters.smooth(Inpainting.overNaN(bins.copy()), 3, 1, task);
    float least = (float) (LEAST_START * problem.variance.darkNoise());
    for (int i = 0; i < start.values().length; i++) {
      start.values()[i] = Math.max(0, start.values()[i]) + least;
    }
    minimiser = problem.lambdas.binned() > 0 ? begin(bins, task) : null;
  }

  /** Takes step n, which must be the next. */
  void step(int n) {
    float[] given = offsets.apply(n);
    if (given != null) {
      System.arraycopy(given, 0, minimiser.misfit.offsets, 0, given.length);
    }
    minimiser.step(
        problem.lambdas.at(n),
        problem.lambdas.binnedIterations(),
        false,
        given == null && problem.blur.isHazy() && n > 0);
  }

  /** By slice, what the last step added to the background. */
  float[] offsets() {
    return minimiser.misfit.offsets.clone();
  }

  /** U_n. */
  BinnedField specimen() {
    return minimiser == null
        ? new BinnedField(start, side, corner, !problem.open)
        : new BinnedField(
            new Volume(minimiser.specimen().clone(), minimiser.grid.size()), side, corner, true);
  }

  /** U_n blurred again. */
  BinnedField model() {
    return new BinnedField(minimiser.model(), side, corner, !problem.open);
  }

  /**
   * Ends these steps. What is returned holds none of their grids, and is to be given the block's
   * minimiser at full size before that is started.
   */
  Function<Minimiser, Outcome> finish() {
    BinnedField specimen = specimen();
    if (minimiser == null || !problem.open) {
      return fine -> new Outcome(specimen, null);
    }
    // One more step gives truer haze.
    step(problem.lambdas.binned());
    BinnedField later = specimen().stepwise();
    BinnedField image = model().stepwise();
    return fine -> new Outcome(specimen, missingLight(later, image, fine));
  }

  /**
   * A specimen's image on its own grid, less that on the grid at full size. Bins cannot stand in
   * for the latter: in a bright stack, a pixel's error in that grid's extent shows in the result.
   */
  private static BinnedField missingLight(BinnedField specimen, BinnedField image, Minimiser fine) {
    Volume held = Binning.means(fine.imageOf(specimen), image.side, fine.grid.task);
    Volume light = Binning.means(fine.read(image), image.side, fine.grid.task);
    light.add(-1, held);
    return new BinnedField(light, image.side, new int[3], false);
  }

  private Minimiser begin(Volume bins, Task task) {
    Blur blur = problem.blur;
    int[] block = Intervals.dimensionsAsIntArray(bins);
    Grid grid = new Grid(block, problem.open ? blur.binnedGrid(block, side) : block, task);
    Volume psf = side == Sampling.BIN ? blur.binned : Binning.psf(blur.psf, side);
    Minimiser own = problem.minimiser(grid, psf, side, bins, new BitSet());
    own.start(new BinnedField(start, 1, new int[3], false));
    return own;
  }

  /** All that the steps at full size take over from these. Immutable. */
  static final class Outcome {
    final BinnedField specimen;

    /** The light that the grid at full size lacks, or null. */
    final BinnedField haze;

    private Outcome(BinnedField specimen, BinnedField haze) {
      this.specimen = specimen;
      this.haze = haze;
    }
  }
}
