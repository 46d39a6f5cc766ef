package org.mhdm.internal.solve;

import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntFunction;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Inpainting;
import org.mhdm.internal.solve.step.BinnedField;
import org.mhdm.internal.solve.step.Grid;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.task.Task;

/**
 * A block's first estimate and first steps, on a binned grid and in working units. While lambda is
 * large a step adds only coarse structure, for which bins are enough. The binned grid is small
 * enough to hold the whole PSF, and the specimen as far outside the block as the PSF reaches.
 */
final class BinnedSteps implements AutoCloseable {

  /**
   * The light that is added to the first estimate everywhere, as a share of the noise's deviation
   * in the dark. An amplitude of 0 has no gradient and could not grow. Less takes light from dim
   * spots.
   */
  private static final double LEAST_START = 0.07;

  /** The first estimate, on the bins of the data. */
  private final Volume start;

  /** The minimiser on the binned grid; null where no step is taken on bins. */
  private final Minimiser minimiser;

  private final Problem problem;
  private final int side;
  private final int[] corner;
  private final IntFunction<float[]> offsets;

  /**
   * Computes the first estimate.
   *
   * @param bins the binned data, with as much of the block's surroundings as sends it light. It is
   *     overwritten.
   * @param side of a bin, in pixels
   * @param corner where the block begins among the bins, in pixels
   * @param offsets gives a step's offset to the background in each slice, or null to fit them to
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
    if (n == 0) {
      minimiser.start(new BinnedField(start, 1, new int[3], false));
    }
    float[] given = offsets.apply(n);
    if (given != null) {
      System.arraycopy(given, 0, minimiser.offsets, 0, given.length);
    }
    minimiser.step(
        problem.lambdas.at(n),
        problem.lambdas.binnedIterations(),
        false,
        given == null && problem.blur.isHazy() && n > 0);
  }

  /** Returns the last step's offset to the background in each slice. */
  float[] offsets() {
    return minimiser.offsets.clone();
  }

  /** Returns the image U_n, or the first estimate where no step is taken on bins. */
  BinnedField specimen() {
    return minimiser == null
        ? new BinnedField(start, side, corner, !problem.open)
        : new BinnedField(minimiser.specimen(1), side, corner, true);
  }

  /** Returns the model of the data: U_n blurred by the PSF. */
  BinnedField model() {
    return new BinnedField(minimiser.model(), side, corner, !problem.open);
  }

  /**
   * Ends the binned steps. The returned function computes their outcome from the block's minimiser
   * at full size, before that is started. It does not refer to the binned minimiser, whose memory
   * can be freed first.
   */
  Function<Minimiser, Outcome> finish() {
    BinnedField specimen = specimen();
    if (minimiser == null || !problem.open) {
      return fine -> new Outcome(specimen, null);
    }
    // The missing light is computed from one further binned step, which makes it more accurate.
    step(problem.lambdas.binned());
    BinnedField later = specimen().stepwise();
    BinnedField image = model().stepwise();
    return fine -> new Outcome(specimen, missingLight(later, image, fine));
  }

  @Override
  public void close() {
    if (minimiser != null) {
      minimiser.close();
    }
  }

  /**
   * Returns the light that the model at full size lacks: a specimen blurred on the binned grid,
   * minus the same specimen blurred on the grid at full size. The latter cannot be approximated on
   * bins, since in a bright stack an error of one pixel in that grid's extent shows in the result.
   */
  private static BinnedField missingLight(BinnedField specimen, BinnedField image, Minimiser fine) {
    Volume light = fine.means(image);
    light.add(-1, fine.blurredMeans(specimen));
    return new BinnedField(light, image.side, new int[3], false);
  }

  private Minimiser begin(Volume bins, Task task) {
    Blur blur = problem.blur;
    int[] block = Intervals.dimensionsAsIntArray(bins);
    Grid grid = new Grid(block, problem.open ? blur.binnedGrid(block, side) : block, task);
    Volume psf = side == Binning.SIDE ? blur.binned : Binning.psf(blur.psf, side);
    return problem.inBins(bins, side, corner).minimiser(grid, psf, side, bins, new BitSet());
  }

  /** What the steps at full size take over from the binned steps. Immutable. */
  static final class Outcome {
    final BinnedField specimen;

    /**
     * The light that the model at full size lacks; null where no step was binned or the image is
     * periodic.
     */
    final BinnedField haze;

    private Outcome(BinnedField specimen, BinnedField haze) {
      this.specimen = specimen;
      this.haze = haze;
    }
  }
}
