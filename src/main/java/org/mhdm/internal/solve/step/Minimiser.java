package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.BitSet;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.fourier.Otf;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Takes the hierarchy's steps on one grid, each by a few iterations of nonlinear conjugate
 * gradients. An iteration evaluates the gradient once, at a trial point. The least along that
 * direction, and the gradient there, are interpolated from the two ends.
 */
public final class Minimiser {
  /** The arrays of the grid's size that it holds, its regulariser's and its OTF included. */
  public static final int ARRAYS = 7;

  /**
   * How far from a trial move's end the least may lie, in its lengths. Beyond that the objective is
   * not near enough to a parabola: a longer move is cut, and a shorter one is tried again.
   */
  private static final double TRUSTED = 0.5;

  public final Grid grid;
  public final Misfit misfit;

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

  /** The length of the next trial move, over that of the direction. */
  private double stride = 1;

  /** The share of its trial move that the last iteration is to keep, and that move's length. */
  private double kept;

  private double trial;

  /**
   * @param data as {@link Misfit} takes it
   * @param lengths the regulariser's, in voxels of this grid
   */
  public Minimiser(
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
  public void start(BinnedField specimen) {
    specimen.fill(grid, amplitude);
    task.forBlocks(
        amplitude.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            amplitude[i] = (float) Math.sqrt(amplitude[i]);
          }
        });
  }

  /** Takes the later steps with this PSF. */
  public void use(Volume psf) {
    otf = otf(psf, otf);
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
  public Volume imageUnder(Volume kernel) {
    other = otf(kernel, other);
    other.convolve(specimen(), grid.block(2));
    return grid.crop(work, new Volume(grid.block(0), grid.block(1), grid.block(2)));
  }

  /**
   * Takes one step.
   *
   * @param byFrequency whether each frequency moves by the inverse of its curvature. That is
   *     faster, but not where most of the grid lies outside the data.
   * @param lowering whether the background is first lowered to what the last step left too high
   */
  public void step(double lambda, int iterations, boolean byFrequency, boolean lowering) {
    regulariser.begin(amplitude, lambda);
    task.forBlocks(
        work.length,
        (from, to) -> {
          System.arraycopy(amplitude, from, previous, from, to - from);
          square(amplitude, work, from, to);
        });
    otf.convolve(work, grid.block(2));
    if (lowering) {
      // While lambda is great, what sets a slice apart is mostly specimen still to be restored.
      misfit.lowerBackground(work, lambda / (1 + lambda));
    }
    differentiate();
    Preconditioner preconditioner =
        new Preconditioner(grid, otf, byFrequency, regulariser, previous);
    kept = 1;
    trial = 0;
    double before = Double.POSITIVE_INFINITY;
    double slope = 0;
    for (int n = 0; n < iterations; n++) {
      float share = (float) kept;
      double norm =
          preconditioner.apply(
              band -> mix(1 - share, gradient, share, work, band.from, band.to), gradient, work);
      if (!(norm > 0)) {
        break;
      }
      // Fletcher and Reeves's share of the last direction, unless the new one would lead uphill.
      double last = norm / before * slope < norm ? norm / before : 0;
      slope = move(last, last * slope - norm);
      before = norm;
    }
    float rest = rest();
    task.forBlocks(
        amplitude.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            amplitude[i] = 0.5f * Math.abs(amplitude[i] + rest * direction[i] + previous[i]);
          }
        });
  }

  /** U on the grid, in an array that the next call overwrites. */
  public float[] specimen() {
    task.forBlocks(work.length, (from, to) -> square(amplitude, work, from, to));
    return work;
  }

  /** The same, but with only a share of what the last step added. */
  public float[] specimen(double share) {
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
  public RandomAccessibleInterval<FloatType> read(BinnedField field) {
    field.fill(grid, work);
    return grid.view(work);
  }

  /** The same, blurred. */
  public RandomAccessibleInterval<FloatType> imageOf(BinnedField specimen) {
    RandomAccessibleInterval<FloatType> block = read(specimen);
    otf.convolve(work, grid.block(2));
    return block;
  }

  /** The block's part of U blurred again, with the haze and the background. */
  public Volume model() {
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
   * Turns the direction against the work array, and finds the least along it. The amplitude and the
   * work array are left at the trial point, so that the next pass over them does the rest.
   *
   * @param last the share of the last direction in the new one
   * @param slope the objective's along the new one
   * @return the same at the least
   */
  private double move(double last, double slope) {
    double shortest = Math.sqrt(Math.ulp(1f)) * stride;
    float rest = rest();
    trial = 0;
    while (stride > shortest) {
      boolean first = trial == 0;
      float length = (float) (2 * (stride - trial));
      task.forBlocks(
          work.length,
          (from, to) -> {
            if (first) {
              turn(rest, (float) last, from, to);
            }
            advance(length, from, to);
          });
      trial = stride;
      otf.convolve(work, grid.block(2));
      double rise = differentiate() - slope;
      kept = rise > 0 ? Math.min(-slope / rise, 1 + TRUSTED) : 1 + TRUSTED;
      if (kept >= 1 - TRUSTED) {
        stride *= Math.pow(kept, 0.7);
        return slope + kept * rise;
      }
      stride *= Math.max(0.1, Math.sqrt(kept * (1 - TRUSTED)));
    }
    kept = 0;
    return slope;
  }

  /** The multiple of the direction that leads from the last trial point to the least. */
  private float rest() {
    return (float) (2 * (kept - 1) * trial);
  }

  /** Ends the last move, and takes the new direction. */
  private void turn(float rest, float last, int from, int to) {
    for (int i = from; i < to; i++) {
      amplitude[i] += rest * direction[i];
      direction[i] = last * direction[i] - work[i];
    }
  }

  /** Moves along the direction, and leaves U in the work array. */
  private void advance(float length, int from, int to) {
    for (int i = from; i < to; i++) {
      float ahead = amplitude[i] + length * direction[i];
      float mean = 0.5f * (ahead + previous[i]);
      amplitude[i] = ahead;
      work[i] = mean * mean;
    }
  }

  private static void mix(float a, float[] target, float b, float[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] = a * target[i] + b * other[i];
    }
  }

  private static void square(float[] values, float[] squares, int from, int to) {
    for (int i = from; i < to; i++) {
      squares[i] = values[i] * values[i];
    }
  }
}
