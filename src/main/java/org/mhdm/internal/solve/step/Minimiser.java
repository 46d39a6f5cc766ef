package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.fourier.Otf;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Takes the hierarchy's steps on one grid, each by a few iterations of nonlinear conjugate
 * gradients. The unknown is the amplitude S, whose square is the image U. An iteration evaluates
 * the gradient once, at a trial point along the search direction. The minimum along that line, and
 * the gradient there, are interpolated between the start and the trial point.
 */
public final class Minimiser {
  /**
   * The number of arrays of the grid's size that a minimiser holds, with its regulariser and its
   * OTF.
   */
  public static final int ARRAYS = 7;

  /**
   * The least share of a trial move at which the interpolated minimum is accepted. Below it the
   * objective is too far from a parabola, and a shorter move is tried.
   */
  private static final double LEAST_KEPT = 0.5;

  /** The most that a trial move is extended to, as a multiple of it. More may overshoot. */
  private static final double MOST_KEPT = 1.5;

  /**
   * The power of the kept share by which the next trial move is scaled. At 1 it would follow each
   * line search in full, and oscillate.
   */
  private static final double STRIDE_ADAPTATION = 0.7;

  /** The least factor by which a rejected trial move is shortened for the next try. */
  private static final double LEAST_RETRY_FACTOR = 0.1;

  /** The line search gives up once its trial move has fallen to this share of the first. */
  private static final double SHORTEST_TRIAL = 3e-4;

  public final Grid grid;
  public final Misfit misfit;

  /**
   * The amplitude S on the whole grid. During a step it holds S + 2 s, for the step's increment s,
   * which is what the {@link Regulariser} works on.
   */
  final float[] amplitude;

  /** The amplitude before the last step. */
  private final float[] previous;

  private final float[] gradient;
  private final float[] direction;
  private final float[] work;
  private Otf otf;

  /**
   * The OTF of the kernel that {@link #imageUnder} was last given, kept to reuse its memory; or
   * null.
   */
  private Otf otherOtf;

  private final Regulariser regulariser;
  private final LineSearches searches;
  private final Task task;

  /** The length of the next trial move, as a multiple of the search direction. */
  private double stride = 1;

  /** The position of the minimum along the last trial move, as a share of that move. */
  private double kept;

  /** The length of the last trial move, as a multiple of the search direction. */
  private double trial;

  /**
   * Allocates the arrays.
   *
   * @param data in working units, with NaN where nothing was measured. It is overwritten.
   * @param lengths the regulariser's length scale along each axis, in voxels of this grid
   */
  public Minimiser(
      Grid grid,
      Volume psf,
      double[] lengths,
      Volume data,
      BitSet heldOut,
      Variance variance,
      LineSearches searches) {
    this.grid = grid;
    this.searches = searches;
    task = grid.task;
    // The arrays are allocated in parallel, since zeroing them takes as long as an iteration.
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

  /** Sets the image U from which the first step begins. */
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

  /**
   * Returns a kernel's OTF (its Fourier transform), in the memory of an earlier OTF if one is
   * given.
   */
  private Otf otf(Volume kernel, Otf earlier) {
    task.forBlocks(work.length, (from, to) -> Arrays.fill(work, from, to, 0));
    if (earlier == null) {
      return new Otf(kernel, grid.size(), work, task);
    }
    earlier.replace(kernel, work);
    return earlier;
  }

  /** Returns the block's part of U blurred by another kernel than the PSF. */
  public Volume imageUnder(Volume kernel) {
    otherOtf = otf(kernel, otherOtf);
    otherOtf.convolve(specimen(), grid.block(2));
    return grid.crop(work, new Volume(grid.block(0), grid.block(1), grid.block(2)));
  }

  /**
   * Takes one step.
   *
   * @param byFrequency whether the gradient is preconditioned for each frequency. That converges
   *     faster, but not where most of the grid lies outside the data.
   * @param lowering whether the background is first lowered by as much as the model exceeds the
   *     data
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
      // While lambda is large, the slices' residuals differ mostly by specimen that is not yet
      // restored, so their offsets are drawn towards their mean.
      misfit.lowerBackground(work, lambda / (1 + lambda));
    }
    differentiate();
    Preconditioner preconditioner =
        new Preconditioner(grid, otf, byFrequency, regulariser, previous);
    kept = 1;
    trial = 0;
    List<LineSearches.Move> moves = searches.nextStep();
    if (searches.isRepeating()) {
      moves.forEach(move -> repeat(move, preconditioner));
    } else {
      search(iterations, preconditioner, moves);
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

  /** Returns the image U on the whole grid, in an array that the next call overwrites. */
  public float[] specimen() {
    task.forBlocks(work.length, (from, to) -> square(amplitude, work, from, to));
    return work;
  }

  /** Returns U as {@link #specimen()} does, but with only a share of what the last step added. */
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

  /**
   * Returns the block's part of a binned field at full size, in an array that the next call
   * overwrites.
   */
  public RandomAccessibleInterval<FloatType> read(BinnedField field) {
    field.fill(grid, work);
    return grid.view(work);
  }

  /** Returns what {@link #read} does, blurred by the PSF. */
  public RandomAccessibleInterval<FloatType> imageOf(BinnedField specimen) {
    RandomAccessibleInterval<FloatType> block = read(specimen);
    otf.convolve(work, grid.block(2));
    return block;
  }

  /**
   * Returns the model of the block's data: U blurred by the PSF, plus the haze and the background
   * offsets.
   */
  public Volume model() {
    otf.convolve(specimen(), grid.block(2));
    return misfit.model(work);
  }

  /** Takes a step's iterations, and adds their moves to a list. */
  private void search(
      int iterations, Preconditioner preconditioner, List<LineSearches.Move> moves) {
    double before = Double.POSITIVE_INFINITY;
    double slope = 0;
    for (int n = 0; n < iterations; n++) {
      double norm = precondition(preconditioner);
      if (!(norm > 0)) {
        break;
      }
      // The Fletcher-Reeves factor on the last direction, or 0 if the new direction would not
      // descend.
      double last = norm / before * slope < norm ? norm / before : 0;
      slope = move(last, last * slope - norm);
      moves.add(new LineSearches.Move(last, trial, kept));
      before = norm;
    }
  }

  /** Takes one iteration with another run's numbers, in place of a line search. */
  private void repeat(LineSearches.Move move, Preconditioner preconditioner) {
    precondition(preconditioner);
    float rest = rest();
    task.forBlocks(
        work.length,
        (from, to) -> {
          turn(rest, (float) move.last, from, to);
          advance((float) (2 * move.trial), from, to);
        });
    trial = move.trial;
    kept = move.kept;
    otf.convolve(work, grid.block(2));
    differentiate();
  }

  /**
   * Interpolates the gradient at the last minimum, and writes it preconditioned to the work array.
   *
   * @return the inner product of the two
   */
  private double precondition(Preconditioner preconditioner) {
    float share = (float) kept;
    return preconditioner.apply(
        band -> mix(1 - share, gradient, share, work, band.from, band.to), gradient, work);
  }

  /**
   * Replaces the blurred specimen in the work array by the objective's gradient.
   *
   * @return the inner product of that gradient with the search direction
   */
  private double differentiate() {
    misfit.differentiate(work);
    otf.correlate(work, grid.block(2));
    return grid.innerProduct(
        work, direction, band -> regulariser.completeGradient(previous, amplitude, work, band));
  }

  /**
   * Updates the search direction from the preconditioned gradient in the work array, and does a
   * secant line search along it. The amplitude and the gradient are left at the trial point. The
   * next pass over them moves them to the minimum, which saves a pass.
   *
   * @param last the factor on the last direction in the new one
   * @param slope the objective's derivative along the new direction
   * @return that derivative at the minimum
   */
  private double move(double last, double slope) {
    double shortest = SHORTEST_TRIAL * stride;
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
      kept = rise > 0 ? Math.min(-slope / rise, MOST_KEPT) : MOST_KEPT;
      if (kept >= LEAST_KEPT) {
        stride *= Math.pow(kept, STRIDE_ADAPTATION);
        return slope + kept * rise;
      }
      stride *= Math.max(LEAST_RETRY_FACTOR, Math.sqrt(kept * LEAST_KEPT));
    }
    kept = 0;
    return slope;
  }

  /**
   * Returns the multiple of the search direction that leads from the last trial point to the
   * minimum.
   */
  private float rest() {
    return (float) (2 * (kept - 1) * trial);
  }

  /**
   * Moves the amplitude to the minimum of the last line search, and updates the search direction.
   */
  private void turn(float rest, float last, int from, int to) {
    for (int i = from; i < to; i++) {
      amplitude[i] += rest * direction[i];
      direction[i] = last * direction[i] - work[i];
    }
  }

  /** Moves the amplitude along the search direction, and writes the image U to the work array. */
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
