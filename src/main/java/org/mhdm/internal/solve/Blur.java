package org.mhdm.internal.solve;

import java.io.Serializable;
import java.util.Arrays;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.PsfPixels;

/**
 * The PSF of each step, of unit sum, and the lengths and sizes that the solver takes from the
 * first. Immutable.
 */
public final class Blur implements Serializable {
  private static final long serialVersionUID = 1L;

  /** A PSF without haze spans so many FWHMs, and keeps most of the contrast at that period. */
  private static final double SPAN = 4;

  /** In voxels. A narrower PSF has side lobes as wide as one with this FWHM. */
  private static final double LEAST_FWHM = 2.5;

  /** By axis, the fewest voxels by which the specimen goes on beyond both faces together. */
  private static final int[] LEAST_PADDING = {12, 12, 8};

  /** From this {@link #haze} on, a PSF counts as hazy. */
  private static final double HAZY = 0.3;

  final Volume psf;
  final Volume binned;

  /** By step, what its PSF has beyond the first one's, in its middle; null for nothing new. */
  private final Volume[] changes;

  private final double[] fwhm;
  private final double contrast;

  /** Of a PSF that is centred at index size / 2. */
  public Blur(Volume psf) {
    this.psf = psf;
    changes = new Volume[0];
    fwhm = new double[3];
    binned = Binning.psf(psf, Sampling.BIN);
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

  /** The same, but with this added to the first PSF from a later step on. */
  Blur changedAt(int step, Volume change) {
    Volume[] more = Arrays.copyOf(changes, step + 1);
    more[step] = change;
    return new Blur(this, more);
  }

  /** K_n, in a fresh volume. */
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

  /** Whether K_n differs from the step's before. */
  boolean changesAt(int step) {
    return step < changes.length && changes[step] != null;
  }

  /**
   * The share of a point's light that an image of this size records, from a point in its middle. A
   * thin stack counts as a deeper one, since it records little of what it shows.
   */
  public double recordedShare(Interval image) {
    return shareWithin(
        Intervals.createMinSize(
            0,
            0,
            0,
            image.dimension(0),
            image.dimension(1),
            Math.max(2 * LensPsf.LEAST_DEPTH - 1, image.dimension(2))));
  }

  /** The share of the PSF that a box of this size holds, around its middle. */
  double shareWithin(Interval interval) {
    int[] size = psf.shape();
    Arrays.setAll(size, axis -> Math.min(size[axis], (int) interval.dimension(axis) | 1));
    return Grids.sum(Grids.resize(psf, size));
  }

  /** Whether most of the light is haze, as in a widefield stack. */
  public boolean isHazy() {
    return haze() > HAZY;
  }

  /** From 0, where the light lies near the PSF's peak, to 1, where all of it is haze. */
  double haze() {
    return Math.pow(Math.max(0, 1 - contrast), 2);
  }

  /** The area of a PSF that is well sampled, over this one's. */
  double aliasing() {
    return LEAST_FWHM * LEAST_FWHM / (fwhm[0] * fwhm[1]);
  }

  /** The OTF at a lateral period of a few FWHMs. */
  double contrast() {
    return contrast;
  }

  /** The least lambda at which a step adds no finer detail than the bins hold. */
  double leastBinnedLambda() {
    return 8 * contrast * contrast;
  }

  /**
   * Half the FWHM along each axis, in bins of so many pixels. Along x and y it is at least a pixel,
   * and along z no more than along x.
   */
  double[] lengths(int bin) {
    double across = Math.max(1, fwhm[0] / 2);
    return new double[] {
      across / bin, Math.max(1, fwhm[1] / 2) / bin, Math.min(across, fwhm[2] / 2)
    };
  }

  /** The voxels by which a grid at full size exceeds a block. */
  int padding(int axis) {
    return (int) Math.min(psf.length(axis), Math.max(LEAST_PADDING[axis], SPAN * fwhm[axis]));
  }

  /** The grid at full size for a block with open faces. */
  int[] grid(int[] block) {
    int[] grid = new int[3];
    Arrays.setAll(grid, axis -> padded(block, axis, padding(axis)));
    return grid;
  }

  /** The grid for a block of so many bins of this side, which reaches as far as the PSF does. */
  int[] binnedGrid(int[] bins, int side) {
    int[] grid = new int[3];
    Arrays.setAll(
        grid,
        axis -> padded(bins, axis, axis < 2 ? psf.length(axis) / 2 / side + 2 : psf.length(2) / 2));
    return grid;
  }

  /** The voxels of surroundings beyond which a tile's open faces are no longer felt. */
  int margin(int axis) {
    return axis < psf.axes() ? padding(axis) + (int) (SPAN * LEAST_FWHM) : 0;
  }

  private double span(int axis) {
    return SPAN * Math.max(LEAST_FWHM, fwhm[axis]);
  }

  private int padded(int[] block, int axis, int padding) {
    return axis < psf.axes() ? Basis.friendlySize(block[axis] + padding) : block[axis];
  }

  private double contrast(int axis) {
    double frequency = 1 / span(axis);
    return PsfPixels.mtf(PsfPixels.lineSpread(psf, axis), frequency);
  }
}
