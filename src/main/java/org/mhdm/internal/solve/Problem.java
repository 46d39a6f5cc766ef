package org.mhdm.internal.solve;

import java.util.Arrays;
import java.util.BitSet;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.step.Grid;
import org.mhdm.internal.solve.step.LineSearches;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.solve.step.Variance;

/**
 * The inputs of one run's steps other than the pixels: the PSFs, the lambdas, the noise and the
 * borders.
 */
final class Problem {
  final Blur blur;
  final Lambdas lambdas;
  final Variance variance;

  /** Whether light enters from outside the image. If not, the image is periodic. */
  final boolean open;

  private final LineSearches searches;

  Problem(Blur blur, Lambdas lambdas, Variance variance, boolean open) {
    this(blur, lambdas, variance, open, new LineSearches());
  }

  Problem(Blur blur, Lambdas lambdas, Variance variance, boolean open, LineSearches searches) {
    this.searches = searches;
    this.blur = blur;
    this.lambdas = lambdas;
    this.variance = variance;
    this.open = open;
  }

  /** Returns the problem of a second run, which repeats this one's line searches. */
  Problem repeated() {
    return new Problem(blur, lambdas, variance, open, searches.forRepeating());
  }

  /** Returns the same problem for the data in bins, as {@link Variance#inBins} takes them. */
  Problem inBins(Volume bins, int side, int[] corner) {
    return new Problem(blur, lambdas, variance.inBins(bins, side, corner), open, searches);
  }

  /** Creates the minimiser for data in bins of this side, which is 1 at full size. */
  Minimiser minimiser(Grid grid, Volume psf, int side, Volume data, BitSet heldOut) {
    Minimiser minimiser =
        new Minimiser(grid, blur.lengths(side), data, heldOut, variance, searches);
    try {
      minimiser.use(croppedTo(psf, grid));
      return minimiser;
    } catch (RuntimeException e) {
      minimiser.close();
      throw e;
    }
  }

  /**
   * Crops a PSF to what a padded grid holds without wrapping around. A periodic grid takes all of
   * it.
   */
  Volume croppedTo(Volume psf, Grid grid) {
    int[] size = grid.size();
    Arrays.setAll(size, axis -> Math.min(psf.length(axis), (size[axis] - 1) | 1));
    return !open || Volume.count(size) == psf.size() ? psf : Grids.resize(psf, size);
  }
}
