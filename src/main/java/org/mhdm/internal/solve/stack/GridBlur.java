package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** A PSF on a periodic grid. */
interface GridBlur {
  /**
   * Of as much of a PSF as the grid holds.
   *
   * @param round whether it is even in x and in y, as a lens's is, which is about twice as fast
   * @param scratch an array of the grid's size
   */
  static GridBlur of(Volume psf, boolean round, int[] grid, float[] scratch, Task task) {
    int[] kept = grid.clone();
    Arrays.setAll(kept, axis -> Math.min(kept[axis], psf.size(axis)));
    Volume kernel = Grids.resize(psf, kept);
    return round ? new RoundBlur(kernel, grid, scratch, task) : new SkewedBlur(kernel, grid, task);
  }

  /** The negative Laplacian's transfer function along an axis of this length. */
  static float[] laplacian(int length) {
    float[] terms = new float[length];
    for (int i = 0; i < length; i++) {
      terms[i] = (float) Basis.roughness(i / (double) length);
    }
    return terms;
  }

  /** Blurs in place, by the PSF or by its point reflection. */
  void blur(float[] pixels, boolean adjoint);

  /**
   * Turns an {@link Admm} round's V and R into H * x and x. The even part of H keeps a frequency,
   * and the odd part swaps it with its opposite.
   */
  void divide(float[] blurred, float[] estimate, Penalty penalty);
}
