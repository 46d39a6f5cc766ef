package org.mhdm.internal.image;

import java.util.Arrays;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/** The planes through a PSF by which it is shown. Its centre is at index size / 2. */
public final class Sections {
  /** The powers of ten below its peak that a logarithmic display of a PSF shows. */
  public static final int DECADES = 4;

  private Sections() {}

  /** Returns the middle slice. */
  public static Volume fromAbove(Volume psf) {
    return psf.crop(Grids.slice(psf, psf.length(2) / 2));
  }

  /** Returns the middle row of each slice, as a plane whose rows are the slices. */
  public static Volume fromTheSide(Volume psf) {
    Interval rows =
        Intervals.createMinSize(0, psf.length(1) / 2, 0, psf.length(0), 1, psf.length(2));
    return new Volume(psf.crop(rows).values(), psf.length(0), psf.length(2));
  }

  /** Returns the middle of a PSF, as far as so many voxels to each side along each axis. */
  public static Volume core(Volume psf, double... reach) {
    int[] size = psf.shape();
    Arrays.setAll(
        size, axis -> Math.min((size[axis] - 1) | 1, 2 * (int) Math.ceil(reach[axis]) + 1));
    return Grids.resize(psf, size);
  }
}
