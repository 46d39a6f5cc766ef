package org.mhdm.internal.solve.step;

import java.util.BitSet;
import org.mhdm.internal.image.Volume;

/**
 * A {@link Minimiser}'s data, operator and arrays, with the passes over them. Each array has the
 * grid's size:
 *
 * <pre>
 *   amplitude  S. During a step it is S + 2 s, for the step's increment s.
 *   previous   S before the last step
 *   gradient   of the objective, at the last minimum along a search direction
 *   direction  of the search
 *   work       what one pass hands to the next
 * </pre>
 *
 * The model of the data is the work array plus the haze, and plus an offset for each slice.
 */
interface Workspace extends AutoCloseable {
  /**
   * Allocates one where the grid's task runs. The arguments are those of {@link
   * Minimiser#Minimiser}.
   */
  static Workspace of(Grid grid, Volume data, BitSet heldOut, Variance variance) {
    return grid.task.device() == null
        ? new JavaWorkspace(grid, data, heldOut, variance)
        : DeviceWorkspace.create(grid, data, heldOut, variance);
  }

  /** Sets the PSF of the later passes, and overwrites the work array. */
  void usePsf(Volume psf);

  /** Adds this light to every later model. */
  void setHaze(BinnedField light);

  /** Sets the amplitude to the root of an image. */
  void start(BinnedField specimen);

  /** Fills the work array with a field. */
  void load(BinnedField field);

  /** Fills the work array with the image U, with only a share of what the last step added. */
  void loadSpecimen(double share);

  /** Blurs the work array by the PSF. Only the block's slices are finished. */
  void convolve();

  /** Fills the block's slices of the work array with U blurred by another kernel than the PSF. */
  void loadSpecimenUnder(Volume kernel);

  /** Computes the edge factors, keeps the amplitude as the previous one, and loads the image U. */
  void beginStep(Penalty penalty);

  /** Returns the mean of the data, in which an ignored voxel counts as 0. */
  double meanLight();

  /** Returns each slice's mean of the model minus the data, weighted by the inverse variance. */
  double[] excess(float[] offsets);

  /**
   * Replaces the blurred specimen in the work array by the objective's gradient, and returns its
   * inner product with the direction.
   */
  double differentiate(Penalty penalty, float[] offsets);

  /**
   * Moves the gradient by a share of the way to the work array, and writes it there, times a factor
   * in the padding.
   */
  void loadGradient(float kept, float outside);

  /**
   * Does what {@link #loadGradient} does with a further factor everywhere, and returns the inner
   * product of the gradient and the work array.
   */
  double loadScaledGradient(float kept, float factor, float outside);

  /** Multiplies the work array's padding, and returns its inner product with the gradient. */
  double scalePadding(float outside);

  /** Divides the work array's frequencies, as {@link org.mhdm.internal.fourier.Otf#divide} does. */
  void divide(double gain, double constant, double[] laplacian);

  /** Returns each bin's sum of the previous amplitude times the work array, or times itself. */
  Volume binnedProducts(PaddedBins bins, boolean withItself);

  /** Subtracts the previous amplitude times a gain from the work array. */
  void subtractGain(BinnedField gain);

  /**
   * Moves the amplitude by {@code rest} times the direction, sets the direction to {@code last}
   * times itself minus the work array, and does what {@link #advance} does.
   */
  void turnAndAdvance(float rest, float last, float length);

  /** Moves the amplitude by a multiple of the direction, and loads the image U there. */
  void advance(float length);

  /** Moves the amplitude by a multiple of the direction, and turns it from S + 2 s into S + s. */
  void endStep(float rest);

  /** Returns a copy of the whole work array. */
  Volume copy();

  /** Fills a volume of the block's size with that part of the work array, and returns it. */
  Volume crop(Volume target);

  /** Returns the means of the block's part of the work array, in bins of side x side voxels. */
  Volume means(int side);

  /** Returns the model of the block. */
  Volume model(float[] offsets);

  /** Releases memory that the garbage collector does not manage. */
  @Override
  void close();
}
