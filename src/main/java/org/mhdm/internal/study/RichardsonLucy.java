package org.mhdm.internal.study;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.fourier.Otf;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The baseline that the method is measured against: Richardson-Lucy with the true PSF and
 * background, on the project's own transforms. The specimen may go on beyond the faces (Bertero and
 * Boccacci, 2005), and the iteration is accelerated by extrapolation (Biggs and Andrews, 1997).
 */
public final class RichardsonLucy {
  /**
   * A voxel that sends less than this share of the best one's light into the image is left dark.
   */
  private static final double LEAST_SEEN = 0.01;

  /** The most by which an iterate is extrapolated, as a share of the last change. */
  private static final double MOST_EXTRAPOLATION = 0.95;

  private final Volume seen;
  private final float background;
  private final Task task;
  private final int[] grid = new int[3];
  private final Otf otf;
  private final Volume work;

  /** 1 over the share of each voxel's light that the image records, or 0. */
  private final float[] gains;

  private final float[] image;
  private final float[] before;

  /** The last iteration's change to the point at which it began. */
  private final float[] change;

  private float extrapolation;

  /** The image is in photons, and is not changed. */
  public RichardsonLucy(Volume seen, Volume psf, double background, Task task) {
    this.seen = seen;
    this.background = (float) background;
    this.task = task;
    Arrays.setAll(grid, axis -> Basis.friendlySize(seen.length(axis) + psf.length(axis) / 2));
    work = new Volume(grid);
    otf = new Otf(psf, grid, work.values(), task);
    Arrays.fill(work.values(), 0);
    work.paste(seen, Grids.rescale(new Volume(seen.shape()), 0, 1));
    otf.correlate(work.values(), seen.length(2));
    gains = work.values().clone();
    image = new float[gains.length];
    double least = LEAST_SEEN * gains[Grids.brightest(work)];
    float start = (float) Math.max(Float.MIN_NORMAL, Grids.mean(seen) - background);
    for (int i = 0; i < gains.length; i++) {
      image[i] = gains[i] > least ? start : 0;
      gains[i] = gains[i] > least ? 1 / gains[i] : 0;
    }
    before = image.clone();
    change = new float[gains.length];
  }

  /** Takes one iteration. */
  public void iterate() {
    float[] values = work.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            float ahead = image[i] + extrapolation * (image[i] - before[i]);
            before[i] = image[i];
            // A voxel at 0 could never rise again.
            image[i] = ahead > 0 ? ahead : image[i];
            values[i] = image[i];
          }
        });
    otf.convolve(values, seen.length(2));
    task.forEach(grid[1] * seen.length(2), (worker, row) -> divide(row));
    otf.correlate(values, seen.length(2));
    double[] sums = task.sums(values.length, this::update);
    extrapolation =
        sums[1] > 0 ? (float) Math.max(0, Math.min(MOST_EXTRAPOLATION, sums[0] / sums[1])) : 0;
  }

  /** Returns the present result, in the image's size and without the background. */
  public Volume result() {
    return new Volume(new Volume(image, grid).crop(seen).values(), seen.shape());
  }

  /** Replaces a row of the blurred image by the data over the model, and by 0 beyond the data. */
  private void divide(int row) {
    int y = row % grid[1];
    int width = y < seen.length(1) ? seen.length(0) : 0;
    int first = (row / grid[1] * seen.length(1) + y) * seen.length(0);
    float[] values = work.values();
    for (int x = 0, at = row * grid[0]; x < width; x++, at++) {
      values[at] =
          Math.max(0, seen.values()[first + x])
              / (Math.max(Float.MIN_NORMAL, values[at]) + background);
    }
    Arrays.fill(values, row * grid[0] + width, (row + 1) * grid[0], 0);
  }

  /** Updates a range, and returns the last change's products with this one and with itself. */
  private double[] update(int from, int to) {
    double[] sums = new double[2];
    for (int i = from; i < to; i++) {
      float step = image[i] * (Math.max(0, work.values()[i]) * gains[i] - 1);
      sums[0] += step * change[i];
      sums[1] += change[i] * change[i];
      change[i] = step;
      image[i] += step;
    }
    return sums;
  }
}
