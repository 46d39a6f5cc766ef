package org.mhdm.internal.image;

import java.util.Arrays;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/** The planes through a PSF by which it is shown. Its centre is at index size / 2. */
public final class Sections {
  /** The factor on the part of a kernel that is shown logarithmically, which takes in its rings. */
  public static final int WIDER = 3;

  /** A plane is shown so many times as far as its values are above this share of its peak. */
  private static final double BRIGHT = 0.5;

  private static final int SURROUND = 4;

  /** The least reach that is shown, in pixels. */
  private static final int LEAST_REACH = 6;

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

  /** Returns the middle of a kernel's plane that holds its light, which is a square if it fits. */
  public static Volume lit(Volume plane) {
    int reach = litReach(plane);
    return core(plane, reach, reach);
  }

  /** Returns the greatest magnitude. */
  public static double peak(Volume kernel) {
    double peak = 0;
    for (float value : kernel.values()) {
      peak = Math.max(peak, Math.abs(value));
    }
    return peak;
  }

  /** Returns how many pixels from its middle a kernel's plane is worth showing. */
  public static int litReach(Volume plane) {
    double bright = BRIGHT * peak(plane);
    int reach = 1;
    for (int i = 0; i < plane.values().length; i++) {
      if (Math.abs(plane.values()[i]) > bright) {
        reach = Math.max(reach, Math.abs(i % plane.length(0) - plane.length(0) / 2));
        reach = Math.max(reach, Math.abs(i / plane.length(0) - plane.length(1) / 2));
      }
    }
    return Math.max(LEAST_REACH, SURROUND * reach);
  }

  /** Returns the middle of a PSF, as far as so many voxels to each side along each axis. */
  public static Volume core(Volume psf, double... reach) {
    int[] size = psf.shape();
    Arrays.setAll(
        size, axis -> Math.min((size[axis] - 1) | 1, 2 * (int) Math.ceil(reach[axis]) + 1));
    return Grids.resize(psf, size);
  }
}
