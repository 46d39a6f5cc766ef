package org.mhdm.internal.optics;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.fourier.Tabulation;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** Draws a fitted blur as pixels, and measures a PSF that is given as pixels. */
public final class PsfPixels {

  /** The share of the light that cropping may lose along each axis. */
  private static final double LOST_LIGHT = 0.002;

  /** The canvas in FWHMs, which leaves room for a halo. */
  private static final int CANVAS_WIDTHS = 16;

  private static final int LEAST_CANVAS = 128;

  private PsfPixels() {}

  /** The PSF, of unit sum and odd sizes, and no larger than an image of this size. */
  public static Volume of(Psf blur, int[] imageSize, Task task) {
    int[] size = new int[imageSize.length];
    for (int axis = 0; axis < size.length; axis++) {
      int wanted = Math.max(LEAST_CANVAS, (int) (CANVAS_WIDTHS * blur.fwhm(axis)));
      size[axis] = Basis.friendlySize(Math.min(imageSize[axis], wanted));
    }
    Basis basis = new Basis(Boundary.PERIODIC, size);
    Volume canvas = basis.kernel(Tabulation.of(basis, blur::row, task), task);
    int[] min = new int[3];
    int[] kept = {1, 1, 1};
    for (int axis = 0; axis < size.length; axis++) {
      int radius = Math.min(radius(canvas, axis, LOST_LIGHT), (imageSize[axis] - 1) / 2);
      min[axis] = size[axis] / 2 - radius;
      kept[axis] = 2 * radius + 1;
    }
    float[] values = canvas.crop(Grids.interval(min, kept)).values();
    double sum = 0;
    for (int i = 0; i < values.length; i++) {
      values[i] = Math.max(values[i], 0);
      sum += values[i];
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) (values[i] / sum);
    }
    return new Volume(values, Arrays.copyOf(kept, size.length));
  }

  /** A PSF's full width at half maximum along an axis through its peak, in pixels. */
  public static double fwhm(Volume psf, int axis) {
    int peak = Grids.brightest(psf);
    int stride = Grids.stride(psf, axis);
    int position = Grids.position(psf, peak, axis);
    return halfWidth(psf.values(), peak, -stride, position)
        + halfWidth(psf.values(), peak, stride, psf.length(axis) - 1 - position);
  }

  /** A PSF's sums at each position along x or y. */
  public static double[] lineSpread(Volume psf, int axis) {
    double[] line = new double[psf.length(axis)];
    int width = psf.length(0);
    float[] plane = new float[width * psf.length(1)];
    for (int z = 0; z < psf.length(2); z++) {
      Filters.addMultiple(psf.crop(Grids.slice(psf, z)).values(), 1, plane);
    }
    for (int y = 0; y < psf.length(1); y++) {
      for (int x = 0; x < width; x++) {
        line[axis == 0 ? x : y] += plane[y * width + x];
      }
    }
    return line;
  }

  /** The magnitude of the OTF that goes with a line spread, at a frequency in cycles a pixel. */
  public static double mtf(double[] line, double frequency) {
    double turn = 2 * Math.PI * frequency;
    double factor = 2 * Math.cos(turn);
    double last = 0;
    double before = 0;
    for (double value : line) { // Goertzel's recursion
      double next = value + factor * last - before;
      before = last;
      last = next;
    }
    return Math.hypot(last - before * Math.cos(turn), before * Math.sin(turn));
  }

  private static double halfWidth(float[] values, int peak, int stride, int room) {
    for (int distance = 0; ; distance++) {
      float inner = values[peak + distance * stride];
      float outer = distance < room ? values[peak + (distance + 1) * stride] : 0;
      if (outer <= values[peak] / 2) {
        return distance + (inner - values[peak] / 2) / (inner - outer);
      }
    }
  }

  /**
   * The least distance from the centre, along an axis, beyond which lies this share of the light.
   */
  private static int radius(Volume psf, int axis, double beyond) {
    int length = psf.length(axis);
    int stride = Grids.stride(psf, axis);
    double[] light = new double[length / 2 + 1];
    for (int at = 0; at < psf.values().length; at++) {
      light[Math.abs(at / stride % length - length / 2)] += psf.values()[at];
    }
    int radius = length / 2;
    for (double lost = light[radius]; radius > 0 && lost <= beyond; lost += light[radius]) {
      radius--;
    }
    return Math.min(radius, (length - 1) / 2);
  }
}
