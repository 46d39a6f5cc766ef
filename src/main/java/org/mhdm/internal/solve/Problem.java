package org.mhdm.internal.solve;

import java.util.Arrays;
import java.util.BitSet;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.step.Grid;
import org.mhdm.internal.solve.step.Minimiser;
import org.mhdm.internal.solve.step.Misfit;
import org.mhdm.internal.solve.step.Variance;

/** All that the steps are given beside the data: the PSFs, lambda_n, the noise and the borders. */
final class Problem {
  final Blur blur;
  final Lambdas lambdas;
  final Variance variance;

  /** Whether light crosses the faces; otherwise each goes on at the opposite one. */
  final boolean open;

  Problem(Blur blur, Lambdas lambdas, Variance variance, boolean open) {
    this.blur = blur;
    this.lambdas = lambdas;
    this.variance = variance;
    this.open = open;
  }

  /** For data in bins of this side, as {@link Misfit} takes them. */
  Minimiser minimiser(Grid grid, Volume psf, int side, Volume data, BitSet heldOut) {
    return new Minimiser(grid, fitting(psf, grid), blur.lengths(side), data, heldOut, variance);
  }

  /** As much of a PSF as a grid with open faces holds without wrapping it around. */
  Volume fitting(Volume psf, Grid grid) {
    int[] size = grid.size();
    Arrays.setAll(size, axis -> Math.min(psf.length(axis), (size[axis] - 1) | 1));
    return !open || Volume.count(size) == psf.size() ? psf : Grids.resize(psf, size);
  }
}
