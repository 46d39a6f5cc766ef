package org.mhdm.internal.device;

import java.util.Collections;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.solve.Blur;
import org.mhdm.internal.solve.Lambdas;
import org.mhdm.internal.solve.Solver;
import org.mhdm.internal.task.Task;

/**
 * Restores a small widefield stack on a device and in Java, and compares the two. The stack takes
 * binned and full-size steps, so it runs every kernel.
 */
final class DeviceCheck {
  /** The root mean square difference that is allowed, as a share of the result's deviation. */
  private static final double TOLERANCE = 0.002;

  private static final int[] SIZE = {30, 21, 6};
  private static final int[] PSF_SIZE = {25, 25, 9};
  private static final Lens LENS = Lens.of(1.2, 1.333, 0.52, 0.13, 0.13, 0.3);
  private static final double LAST_LAMBDA = 0.02;
  private static final double SHRINK = 4;
  private static final float BACKGROUND = 100;

  private static final Set<Device> PASSED = ConcurrentHashMap.newKeySet();

  private DeviceCheck() {}

  /** Throws a {@link DeviceException} unless a device gives Java's result. One pass is enough. */
  static void require(Device device, Task task) {
    if (PASSED.contains(device)) {
      return;
    }
    Volume psf = LensPsf.of(LENS, PSF_SIZE, task);
    Volume seen = spots(psf);
    Blur blur = new Blur(psf);
    CameraNoise noise = new CameraNoise(Collections.singletonList(seen.copy()), BACKGROUND, task);
    Solver solver =
        new Solver(blur, noise, 1, 1, Lambdas.all(SHRINK, blur).endingAt(LAST_LAMBDA), true);
    Volume expected = restored(solver, seen, task);
    Volume difference = restored(solver, seen, task.on(device));
    difference.add(-1, expected);
    double square = Grids.variance(difference) + Math.pow(Grids.mean(difference), 2);
    if (!(square <= TOLERANCE * TOLERANCE * Grids.variance(expected))) {
      throw new DeviceException("it did not give the processor's result on a test image");
    }
    PASSED.add(device);
  }

  private static Volume restored(Solver solver, Volume seen, Task task) {
    Volume block = seen.copy();
    solver.restore(
        block, block, block, solver.background(block, task), false, task, (image, step) -> {});
    return block;
  }

  /** Returns the noisy image of three points. */
  private static Volume spots(Volume psf) {
    Random random = new Random(1);
    Volume seen = new Volume(SIZE);
    for (int spot = 0; spot < 3; spot++) {
      int[] reach = {SIZE[0] + 8 * spot, SIZE[1] + 5 * spot, SIZE[2] + spot};
      seen.add(1e5 / (spot + 1), Grids.resize(psf, reach).crop(seen));
    }
    float[] values = seen.values();
    for (int i = 0; i < values.length; i++) {
      values[i] += (float) (BACKGROUND + Math.sqrt(4 + values[i]) * random.nextGaussian());
    }
    return seen;
  }
}
