package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.blur.Blur;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** Draws a fitted blur as pixels, cropped to its light, and the steps by which it grows. */
final class Psfs {
  /** The share of the light that cropping may lose along each axis. */
  private static final double LOST_LIGHT = 0.002;

  /** The canvas in FWHMs, which leaves room for a halo. */
  private static final int CANVAS_WIDTHS = 16;

  private static final int LEAST_CANVAS = 128;

  /** The longest side of the canvas for a plane's K_n; a stack's is a quarter of it. */
  private static final int GROWTH_CANVAS = 384;

  private Psfs() {}

  /** The PSF, of unit sum and odd sizes, and no larger than an image of this size. */
  static Volume of(Blur blur, int[] imageSize, Task task) {
    int[] size = new int[imageSize.length];
    for (int axis = 0; axis < size.length; axis++) {
      int wanted = Math.max(LEAST_CANVAS, (int) (CANVAS_WIDTHS * blur.fwhm(axis)));
      size[axis] = Basis.friendlySize(Math.min(imageSize[axis], wanted));
    }
    Basis basis = new Basis(Boundary.PERIODIC, size);
    Volume canvas = basis.kernel(new Transfer(blur, Boundary.PERIODIC).sample(basis, task), task);
    int[] min = new int[3];
    int[] kept = {1, 1, 1};
    for (int axis = 0; axis < size.length; axis++) {
      int radius = Math.min(radius(canvas, axis, LOST_LIGHT), (imageSize[axis] - 1) / 2);
      min[axis] = size[axis] / 2 - radius;
      kept[axis] = 2 * radius + 1;
    }
    float[] values = canvas.crop(new Box(min, kept)).values();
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

  /**
   * Gives K_n for so many steps, and then the PSF. A PSF that was given is itself at every step.
   */
  static void iterates(
      Volume psf, Scales scales, int steps, Task task, ObjIntConsumer<Volume> each) {
    if (scales.isBlind()) {
      grow(psf, scales, steps, task, each);
    }
    for (int step = scales.isBlind() ? steps : 0; step <= steps; step++) {
      each.accept(psf.copy(), step);
    }
  }

  /** K_n = H t on a canvas, cropped like the PSF; the first kernels are wider, and lose light. */
  private static void grow(
      Volume psf, Scales scales, int steps, Task task, ObjIntConsumer<Volume> each) {
    int[] canvas = psf.size();
    int[] corner = new int[3];
    for (int axis = 0; axis < canvas.length; axis++) {
      canvas[axis] =
          Basis.friendlySize(
              Math.max(
                  canvas[axis],
                  Math.min(6 * canvas[axis], GROWTH_CANVAS / (canvas.length > 2 ? 4 : 1))));
      corner[axis] = canvas[axis] / 2 - psf.size(axis) / 2;
    }
    Box window = new Box(corner, new int[] {psf.size(0), psf.size(1), psf.size(2)});
    Basis basis = new Basis(Boundary.PERIODIC, canvas);
    float[] transfer = basis.transfer(psf, task);
    float[] passed = new float[transfer.length];
    Arrays.fill(passed, Float.MIN_NORMAL);
    basis.addPower(transfer, 1, passed, task);
    scales.iterate(
        basis,
        passed,
        steps,
        task,
        (t, step) -> {
          float[] grown = new float[t.length];
          for (int i = 0; i < grown.length; i++) {
            grown[i] = transfer[i] * t[i];
          }
          each.accept(basis.kernel(grown, task).crop(window), step);
        });
  }

  /**
   * The least distance from the centre, along an axis, beyond which lies this share of the light.
   */
  static int radius(Volume psf, int axis, double beyond) {
    int length = psf.size(axis);
    int stride = Volume.count(Arrays.copyOf(psf.size(), axis));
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
