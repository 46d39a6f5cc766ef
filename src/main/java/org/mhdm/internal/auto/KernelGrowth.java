package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.plane.Scales;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** The steps by which a fitted PSF grows: K_n = H t. */
final class KernelGrowth {
  /** The longest side of the canvas for a plane's K_n; a stack's is a quarter of it. */
  private static final int GROWTH_CANVAS = 384;

  private KernelGrowth() {}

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
}
