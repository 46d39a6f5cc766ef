package org.mhdm.internal.solve.step;

import java.util.BitSet;
import java.util.List;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.opencl.Device;

/**
 * Takes the hierarchy's steps on one grid, each by a few iterations of nonlinear conjugate
 * gradients. The unknown is the amplitude S, whose square is the image U. An iteration evaluates
 * the gradient once, at a trial point along the search direction. The minimum along that line, and
 * the gradient there, are interpolated between the start and the trial point.
 */
public final class Minimiser implements AutoCloseable {
  /**
   * The number of arrays of the grid's size that a minimiser holds on the heap, with its edge
   * factors and its OTF.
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

  /**
   * The factor on the model's excess over the data by which the background is lowered. It exceeds
   * 1, since a specimen that is too dim hides a part of the background's error.
   */
  private static final double OVER_RELAXATION = 1.5;

  /**
   * The most that the background is lowered by, as a multiple of the data's mean light. A PSF that
   * is far off would lower it without end.
   */
  private static final double MOST_LOWERING = 1;

  /** For each slice, the offset that is added to the background: 0 or less. */
  public final float[] offsets;

  private final Grid grid;
  private final Workspace space;
  private final double[] lengths;
  private final LineSearches searches;

  /** The sum of the PSF's squares. */
  private double energy;

  /** That of the present step. */
  private Penalty penalty;

  /** The length of the next trial move, as a multiple of the search direction. */
  private double stride = 1;

  /** The position of the minimum along the last trial move, as a share of that move. */
  private double kept;

  /** The length of the last trial move, as a multiple of the search direction. */
  private double trial;

  /**
   * Allocates the arrays: on the device of the grid's task if that has one, and else on the heap.
   * It needs a PSF and a start before its first step.
   *
   * @param lengths the penalty's length scale along each axis, in voxels of this grid
   * @param data in working units, with NaN where nothing was measured. It is overwritten.
   * @param heldOut the indices of further voxels that are ignored
   */
  public Minimiser(
      Grid grid,
      double[] lengths,
      Volume data,
      BitSet heldOut,
      Variance variance,
      LineSearches searches) {
    this.grid = grid;
    this.lengths = lengths.clone();
    this.searches = searches;
    offsets = new float[data.length(2)];
    space = Workspace.of(grid, data, heldOut, variance);
  }

  /** Returns whether a device holds a minimiser on a grid of this size, with this PSF. */
  public static boolean fits(Device device, int[] size, Volume psf) {
    return DeviceWorkspace.fits(device, size, psf.size());
  }

  /** Sets the image U from which the first step begins. */
  public void start(BinnedField specimen) {
    space.start(specimen);
  }

  /** Takes the later steps with this PSF. */
  public void use(Volume psf) {
    float[] pixels = psf.values();
    energy = grid.task.sum(pixels.length, (from, to) -> Filters.dot(pixels, pixels, from, to));
    space.usePsf(psf);
  }

  /** Adds this light to every later model of the block. */
  public void setHaze(BinnedField light) {
    space.setHaze(light);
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
    penalty = new Penalty(grid, lengths, lambda);
    space.beginStep(penalty);
    space.convolve();
    if (lowering) {
      // While lambda is large, the slices' residuals differ mostly by specimen that is not yet
      // restored, so their offsets are drawn towards their mean.
      lowerBackground(lambda / (1 + lambda));
    }
    space.differentiate(penalty, offsets);
    Preconditioner preconditioner = new Preconditioner(grid, space, penalty, energy, byFrequency);
    kept = 1;
    trial = 0;
    List<LineSearches.Move> moves = searches.nextStep();
    if (searches.isRepeating()) {
      moves.forEach(move -> repeat(move, preconditioner));
    } else {
      search(iterations, preconditioner, moves);
    }
    space.endStep(rest());
  }

  /** Returns the image U on the whole grid, with only a share of what the last step added. */
  public Volume specimen(double share) {
    space.loadSpecimen(share);
    return space.copy();
  }

  /** Fills a volume with the block's part of that {@link #specimen}, and returns it. */
  public Volume image(double share, Volume target) {
    space.loadSpecimen(share);
    return space.crop(target);
  }

  /** Returns the block's part of U blurred by another kernel than the PSF. */
  public Volume imageUnder(Volume kernel) {
    space.loadSpecimenUnder(kernel);
    return space.crop(new Volume(grid.block(0), grid.block(1), grid.block(2)));
  }

  /** Returns the block's part of a field, as means in bins of the field's side. */
  public Volume means(BinnedField field) {
    space.load(field);
    return space.means(field.side);
  }

  /** Returns the same {@link #means} of a specimen that is first blurred by the PSF. */
  public Volume blurredMeans(BinnedField specimen) {
    space.load(specimen);
    space.convolve();
    return space.means(specimen.side);
  }

  /**
   * Returns the model of the block's data: U blurred by the PSF, plus the haze and the background
   * offsets.
   */
  public Volume model() {
    space.loadSpecimen(1);
    space.convolve();
    return space.model(offsets);
  }

  /** Releases a device's memory. A minimiser on the heap need not be closed. */
  @Override
  public void close() {
    space.close();
  }

  /**
   * Lowers each slice's background by as much as the model exceeds the data there. Under haze even
   * the darkest parts hold light of the specimen, so the measured background is too high, and a
   * real microscope loses some of the far out-of-focus light that its PSF predicts. The specimen
   * cannot be negative, so it could make up for either only by being too dim.
   *
   * @param shrinkage the share of the way by which the slices' offsets are then moved to their mean
   */
  private void lowerBackground(double shrinkage) {
    double most = MOST_LOWERING * space.meanLight();
    double[] excess = space.excess(offsets);
    for (int z = 0; z < offsets.length; z++) {
      offsets[z] = (float) Math.min(0, Math.max(-most, offsets[z] - OVER_RELAXATION * excess[z]));
    }
    Volume all = new Volume(offsets, offsets.length);
    Grids.rescale(all, 1 - shrinkage, shrinkage * Grids.sum(all) / offsets.length);
  }

  /** Takes a step's iterations, and adds their moves to a list. */
  private void search(
      int iterations, Preconditioner preconditioner, List<LineSearches.Move> moves) {
    double before = Double.POSITIVE_INFINITY;
    double slope = 0;
    for (int n = 0; n < iterations; n++) {
      double norm = preconditioner.apply((float) kept);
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
    preconditioner.apply((float) kept);
    space.turnAndAdvance(rest(), (float) move.last, (float) (2 * move.trial));
    trial = move.trial;
    kept = move.kept;
    space.convolve();
    space.differentiate(penalty, offsets);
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
      float length = (float) (2 * (stride - trial));
      if (trial == 0) {
        space.turnAndAdvance(rest, (float) last, length);
      } else {
        space.advance(length);
      }
      trial = stride;
      space.convolve();
      double rise = space.differentiate(penalty, offsets) - slope;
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
}
