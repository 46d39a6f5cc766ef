package org.mhdm.internal.solve;

import java.util.Arrays;
import java.util.BitSet;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.fourier.Otf;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Takes the hierarchy's steps on one grid, each by a few iterations of nonlinear conjugate
 * gradients. An iteration evaluates the gradient once, at a trial point. The least along that
 * direction, and the gradient there, are interpolated from the two ends.
 */
final class Minimiser {
  /** The arrays of the grid's size that it holds, its regulariser's and its OTF included. */
  static final int ARRAYS = 7;

  /**
   * How far from a trial move's end the least may lie, in its lengths. Beyond that the objective is
   * not near enough to a parabola: a longer move is cut, and a shorter one is tried again.
   */
  private static final double TRUSTED = 0.5;

  /**
   * The preconditioner takes the penalty on slopes this many times, which damps the frequencies
   * that the OTF does not pass.
   */
  private static final double DAMPING = 2;

  final Grid grid;
  final Misfit misfit;

  /** S, on all of the grid. During a step it is S + 2 s, as the {@link Regulariser} takes it. */
  final float[] amplitude;

  /** S before the last step. */
  private final float[] previous;

  private final float[] gradient;
  private final float[] direction;
  private final float[] work;
  private Otf otf;

  /** That of the last other kernel, or null. */
  private Otf other;

  private final Regulariser regulariser;
  private final Task task;

  /** The sum of the PSF's squares. */
  private double energy;

  /** The length of the next trial move, over that of the direction. */
  private double stride = 1;

  /**
   * @param data as {@link Misfit} takes it
   * @param lengths the regulariser's, in voxels of this grid
   */
  Minimiser(
      Grid grid, Volume psf, double[] lengths, Volume data, BitSet heldOut, Variance variance) {
    this.grid = grid;
    task = grid.task;
    // Clearing fresh memory takes as long as an iteration.
    float[][] arrays = new float[ARRAYS - 1][];
    task.forEach(arrays.length, (worker, i) -> arrays[i] = grid.newArray());
    amplitude = arrays[0];
    gradient = arrays[1];
    direction = arrays[2];
    work = arrays[3];
    previous = arrays[4];
    regulariser = new Regulariser(grid, lengths, arrays[5]);
    misfit = new Misfit(grid, data, heldOut, variance);
    use(psf);
  }

  /** Begins from this U. */
  void start(BinnedField specimen) {
    specimen.on(grid).fill(amplitude);
    task.forBlocks(
        amplitude.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            amplitude[i] = (float) Math.sqrt(amplitude[i]);
          }
        });
  }

  /** Takes the later steps with this PSF. */
  void use(Volume psf) {
    otf = otf(psf, otf);
    energy =
        task.sum(
            psf.values().length, (from, to) -> Filters.dot(psf.values(), psf.values(), from, to));
  }

  /** A kernel's OTF, in the memory of an earlier one if there is any. */
  private Otf otf(Volume kernel, Otf earlier) {
    task.forBlocks(work.length, (from, to) -> Arrays.fill(work, from, to, 0));
    if (earlier == null) {
      return new Otf(kernel, grid.size(), work, task);
    }
    earlier.replace(kernel, work);
    return earlier;
  }

  /** The block's part of U blurred by another kernel. */
  Volume imageUnder(Volume kernel) {
    other = otf(kernel, other);
    other.convolve(specimen(), grid.block(2));
    return grid.crop(work, new Volume(grid.block(0), grid.block(1), grid.block(2)));
  }

  /**
   * Takes one step.
   *
   * @param preconditioned whether each frequency moves by the inverse of its curvature. That is
   *     faster, but not where most of the grid lies outside the data.
   * @param lowering whether the background is first lowered to what the last step left too high
   */
  void step(double lambda, int iterations, boolean preconditioned, boolean lowering) {
    regulariser.begin(amplitude, lambda);
    task.forBlocks(
        work.length, (from, to) -> System.arraycopy(amplitude, from, previous, from, to - from));
    otf.convolve(specimen(), grid.block(2));
    if (lowering) {
      // While lambda is great, what sets a slice apart is mostly specimen still to be restored.
      misfit.lowerBackground(work, lambda / (1 + lambda));
    }
    differentiate();
    update(0, 1, preconditioned);
    double before = Double.POSITIVE_INFINITY;
    double slope = 0;
    for (int n = 0; n < iterations; n++) {
      double norm = precondition(preconditioned);
      if (!(norm > 0)) {
        break;
      }
      // Fletcher and Reeves's share of the last direction, unless the new one would lead uphill.
      double kept = norm / before * slope < norm ? norm / before : 0;
      slope = move(kept, kept * slope - norm, preconditioned);
      before = norm;
    }
    task.forBlocks(
        amplitude.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            amplitude[i] = 0.5f * Math.abs(amplitude[i] + previous[i]);
          }
        });
  }

  /** U on the grid, in an array that the next call overwrites. */
  float[] specimen() {
    task.forBlocks(work.length, (from, to) -> square(amplitude, amplitude, work, from, to));
    return work;
  }

  /** The same, but with only a share of what the last step added. */
  float[] specimen(double share) {
    specimen();
    float rest = (float) (1 - share);
    task.forBlocks(
        share < 1 ? work.length : 0,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            work[i] += rest * (previous[i] * previous[i] - work[i]);
          }
        });
    return work;
  }

  /** The block's part of a field, in an array that the next call overwrites. */
  RandomAccessibleInterval<FloatType> read(BinnedField field) {
    field.on(grid).fill(work);
    return grid.view(work);
  }

  /** The same, blurred. */
  RandomAccessibleInterval<FloatType> imageOf(BinnedField specimen) {
    RandomAccessibleInterval<FloatType> block = read(specimen);
    otf.convolve(work, grid.block(2));
    return block;
  }

  /** The block's part of U blurred again, with the haze and the background. */
  Volume model() {
    otf.convolve(specimen(), grid.block(2));
    return misfit.model(work);
  }

  /**
   * Turns the blurred specimen in the work array into the gradient.
   *
   * @return its product with the direction
   */
  private double differentiate() {
    misfit.differentiate(work);
    otf.correlate(work, grid.block(2));
    return grid.innerProduct(
        work, direction, band -> regulariser.completeGradient(previous, amplitude, work, band));
  }

  /**
   * Moves along the direction, takes this share of the work array into the gradient, and begins to
   * precondition that in the work array.
   */
  private void update(double length, double share, boolean byFrequency) {
    float factor =
        byFrequency ? 1 : (float) (1 / (constant() + 2 * Arrays.stream(laplacian()).sum()));
    grid.forBands(
        band -> {
          mix(1, amplitude, (float) (2 * length), direction, band.from, band.to);
          mix((float) (1 - share), gradient, (float) share, work, band.from, band.to);
          mix(0, work, factor, gradient, band.from, band.to);
          scaleOutside(band);
        });
  }

  /**
   * Leaves the gradient over an estimate of the curvature in the work array. Under photon noise the
   * misfit's curvature is 4 |OTF|^2 at every brightness.
   *
   * @return its product with the gradient
   */
  private double precondition(boolean byFrequency) {
    if (byFrequency) {
      otf.divide(work, 4, constant(), laplacian());
    }
    return grid.innerProduct(gradient, work, this::scaleOutside);
  }

  private void scaleOutside(Grid.Band band) {
    band.scaleOutside(work, band.from, (float) Math.sqrt(1 / Regulariser.OUTSIDE));
  }

  /** The preconditioner's factors on the negative Laplacian. */
  private double[] laplacian() {
    return Arrays.stream(regulariser.laplacian()).map(factor -> DAMPING * factor).toArray();
  }

  private double constant() {
    return regulariser.constant() + 4 * energy;
  }

  /**
   * Turns the direction against the work array, and moves to the least along it.
   *
   * @param kept the share of the last direction in the new one
   * @param slope the objective's along the new one
   * @return the same where the move ends
   */
  private double move(double kept, double slope, boolean byFrequency) {
    double shortest = Math.sqrt(Math.ulp(1f)) * stride;
    double moved = 0;
    while (stride > shortest) {
      boolean first = moved == 0;
      float length = (float) (stride - moved);
      task.forBlocks(
          work.length,
          (from, to) -> {
            if (first) {
              mix((float) kept, direction, -1, work, from, to);
            }
            mix(1, amplitude, 2 * length, direction, from, to);
            square(amplitude, previous, work, from, to);
          });
      moved = stride;
      otf.convolve(work, grid.block(2));
      double rise = differentiate() - slope;
      double least = rise > 0 ? Math.min(-slope / rise, 1 + TRUSTED) : 1 + TRUSTED;
      if (least >= 1 - TRUSTED) {
        update((least - 1) * stride, least, byFrequency);
        stride *= Math.pow(least, 0.7);
        return slope + least * rise;
      }
      stride *= Math.max(0.1, Math.sqrt(least * (1 - TRUSTED)));
    }
    update(-moved, 0, byFrequency);
    return slope;
  }

  private static void mix(float a, float[] target, float b, float[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] = a * target[i] + b * other[i];
    }
  }

  /** Squares the mean of two arrays. */
  private static void square(float[] a, float[] b, float[] squares, int from, int to) {
    for (int i = from; i < to; i++) {
      float mean = 0.5f * (a[i] + b[i]);
      squares[i] = mean * mean;
    }
  }
}
