package org.mhdm.internal.solve;

import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** Reduces images and PSFs to the coarse grid on which the first steps are taken. */
final class Binning {
  /**
   * The width and height of a bin, in pixels. Wider bins make the first steps cheaper, and leave
   * more of the work to the steps at full size.
   */
  static final int SIDE = 4;

  private Binning() {}

  /** Returns the means of an image in bins of side x side pixels and one slice. */
  static Volume means(RandomAccessibleInterval<FloatType> image, int side, Task task) {
    return Bins.means(image, new int[] {side, side, 1}, task);
  }

  /**
   * Returns the PSF for the binned grid: how much of the light that is spread evenly over one bin
   * reaches each other bin. Each pixel of the PSF is split bilinearly among four bins.
   */
  static Volume psf(Volume psf, int side) {
    int left = psf.length(0) / 2 / side + 2;
    int top = psf.length(1) / 2 / side + 2;
    Volume binned = new Volume(2 * left + 1, 2 * top + 1, psf.length(2));
    int width = binned.length(0);
    float[] row = new float[psf.length(0)];
    for (int z = 0, at = 0; z < psf.length(2); z++) {
      float[][] rows = new float[binned.length(1)][row.length];
      for (int y = 0; y < psf.length(1); y++, at += row.length) {
        int down = top * side + y - psf.length(1) / 2;
        float lower = down % side / (float) side;
        System.arraycopy(psf.values(), at, row, 0, row.length);
        Filters.addMultiple(row, 1 - lower, rows[down / side]);
        Filters.addMultiple(row, lower, rows[down / side + 1]);
      }
      for (int y = 0; y < rows.length; y++) {
        for (int x = 0; x < row.length; x++) {
          int across = left * side + x - row.length / 2;
          float right = rows[y][x] * (across % side) / side;
          int to = (z * rows.length + y) * width + across / side;
          binned.values()[to] += rows[y][x] - right;
          binned.values()[to + 1] += right;
        }
      }
    }
    return binned;
  }
}
