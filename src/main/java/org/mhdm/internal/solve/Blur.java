package org.mhdm.internal.solve;

import java.io.Serializable;
import java.util.Arrays;
import net.imglib2.Interval;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.PsfPixels;

/**
 * The PSF K_n of each step, of unit sum, with the grid sizes and length scales that the solver
 * derives from K_0. Immutable.
 */
public final class Blur implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The padding along an axis, in FWHMs, for both faces together. More lets light enter from
   * further outside the image, and makes every transform larger.
   */
  private static final double PADDING_WIDTHS = 4;

  /** The least padding along x and along y, in pixels. */
  private static final int LEAST_LATERAL_PADDING = 12;

  /** The least padding along z, in slices. */
  private static final int LEAST_AXIAL_PADDING = 8;

  /**
   * The voxels by which a tile's margin exceeds the padding. More makes tiles agree better with an
   * untiled run, and makes them overlap more.
   */
  private static final int EXTRA_MARGIN = 10;

  /**
   * The period, in FWHMs, of the stripes whose {@link #contrast} is measured. A PSF without haze
   * keeps most of their contrast.
   */
  private static final double CONTRAST_PERIOD_WIDTHS = 4;

  /** The least such period, in pixels, for PSFs that are too narrow to measure well. */
  private static final double LEAST_CONTRAST_PERIOD = 10;

  /** The FWHM in pixels below which a PSF counts as aliased. */
  private static final double ALIASED_FWHM = 2.5;

  /** The share of the squared contrast loss from which a PSF counts as hazy. */
  private static final double HAZY = 0.3;

  /**
   * A step is taken on bins while lambda exceeds this factor times the squared {@link #contrast}.
   * Less takes more steps on bins, which is faster but adds fine detail later.
   */
  private static final double BINNED_LAMBDA_FACTOR = 8;

  /**
   * The least depth, in slices, of the stack that defines the unit of intensity. A thinner stack
   * records so little of a point's light that its result would be far too dim.
   */
  private static final int LEAST_UNIT_DEPTH = 25;

  /** K_0. */
  final Volume psf;

  /** K_0 for the binned grid. */
  final Volume binned;

  /** For each step, the central part of K_n - K_0; null where the step keeps the last PSF. */
  private final Volume[] changes;

  /** The full width at half maximum of K_0 along x, y and z, in voxels. */
  private final double[] fwhm;

  /** The share of their contrast that coarse stripes keep under K_0, from 0 to 1. */
  private final double contrast;

  /** Takes K_0, whose centre is at index size / 2, as the PSF of every step. */
  public Blur(Volume psf) {
    this.psf = psf;
    changes = new Volume[0];
    fwhm = new double[3];
    binned = Binning.psf(psf, Binning.SIDE);
    Arrays.setAll(fwhm, axis -> PsfPixels.fwhm(psf, axis));
    contrast = (contrast(0) + contrast(1)) / 2;
  }

  private Blur(Blur before, Volume[] changes) {
    psf = before.psf;
    binned = before.binned;
    fwhm = before.fwhm;
    contrast = before.contrast;
    this.changes = changes;
  }

  /**
   * Returns a copy whose PSF is K_0 plus this change, from a step that is later than all earlier
   * changes on.
   */
  Blur changedAt(int step, Volume change) {
    Volume[] more = Arrays.copyOf(changes, step + 1);
    more[step] = change;
    return new Blur(this, more);
  }

  /** Returns K_n in a new volume. */
  public Volume at(int step) {
    Volume own = psf.copy();
    Volume change = changes.length == 0 ? null : changes[Math.min(step, changes.length - 1)];
    if (change == null) {
      return own;
    }
    Interval middle = Grids.centred(change, psf);
    Volume sum = own.crop(middle);
    for (int i = 0; i < sum.values().length; i++) {
      sum.values()[i] = Math.max(0, sum.values()[i] + change.values()[i]);
    }
    own.paste(middle, sum);
    return Grids.normalise(own);
  }

  /** Returns whether this step has another PSF than the step before it. */
  boolean changesAt(int step) {
    return step < changes.length && changes[step] != null;
  }

  /**
   * Returns the share of a point's light that an image of this size records, for a point in its
   * middle. This sets the unit of the result.
   */
  public double recordedShare(Interval image) {
    long[] recorded = {
      image.dimension(0), image.dimension(1), Math.max(LEAST_UNIT_DEPTH, image.dimension(2))
    };
    int[] size = psf.shape();
    Arrays.setAll(size, axis -> Math.min(size[axis], (int) recorded[axis] | 1));
    return Grids.sum(Grids.resize(psf, size));
  }

  /**
   * Returns whether the PSF spreads so much light far from its peak that coarse stripes lose more
   * than half of their contrast, as in a widefield stack. Such out-of-focus light is called haze.
   */
  public boolean isHazy() {
    return Math.pow(Math.max(0, 1 - contrast), 2) > HAZY;
  }

  /** Returns the area of the narrowest PSF that is well sampled, divided by this PSF's area. */
  double aliasing() {
    return ALIASED_FWHM * ALIASED_FWHM / (fwhm[0] * fwhm[1]);
  }

  /** Returns the share of their contrast that coarse stripes keep under K_0, from 0 to 1. */
  double contrast() {
    return contrast;
  }

  /** Returns the least lambda at which a step adds no finer detail than the bins can hold. */
  double leastBinnedLambda() {
    return BINNED_LAMBDA_FACTOR * contrast * contrast;
  }

  /**
   * Returns the regulariser's length scale along each axis, in bins of this side: half the FWHM,
   * but at least a pixel along x and y, and along z no more than along x.
   */
  double[] lengths(int bin) {
    double across = Math.max(1, fwhm[0] / 2);
    return new double[] {
      across / bin, Math.max(1, fwhm[1] / 2) / bin, Math.min(across, fwhm[2] / 2)
    };
  }

  /**
   * Returns the voxels by which the grid at full size is longer than a block along an axis. They
   * hold the specimen outside the block.
   */
  int padding(int axis) {
    int least = axis < 2 ? LEAST_LATERAL_PADDING : LEAST_AXIAL_PADDING;
    return (int) Math.min(psf.length(axis), Math.max(least, PADDING_WIDTHS * fwhm[axis]));
  }

  /** Returns the size of the unbinned grid for a block that light can enter from outside. */
  int[] grid(int[] block) {
    int[] grid = new int[3];
    Arrays.setAll(grid, axis -> padded(block, axis, padding(axis)));
    return grid;
  }

  /**
   * Returns the size of the binned grid for a block of so many bins. Its padding holds the whole
   * PSF.
   */
  int[] binnedGrid(int[] bins, int side) {
    int[] grid = new int[3];
    Arrays.setAll(
        grid,
        axis -> padded(bins, axis, axis < 2 ? psf.length(axis) / 2 / side + 2 : psf.length(2) / 2));
    return grid;
  }

  /** Returns the voxels by which a tile must extend beyond the part that is kept, along an axis. */
  int margin(int axis) {
    return axis < psf.axes() ? padding(axis) + EXTRA_MARGIN : 0;
  }

  private int padded(int[] block, int axis, int padding) {
    return axis < psf.axes() ? Basis.friendlySize(block[axis] + padding) : block[axis];
  }

  private double contrast(int axis) {
    double frequency = 1 / Math.max(LEAST_CONTRAST_PERIOD, CONTRAST_PERIOD_WIDTHS * fwhm[axis]);
    return PsfPixels.mtf(PsfPixels.lineSpread(psf, axis), frequency);
  }
}
