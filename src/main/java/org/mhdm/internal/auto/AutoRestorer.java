package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.Collections;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** Restores any frame or tile with what {@link AutoEstimator} learned. */
final class AutoRestorer implements Restorer {
  private static final long serialVersionUID = 1L;

  /** The share of the PSF's light that may come from beyond a tile's margin. */
  private static final double LIGHT_BEYOND_MARGIN = 0.03;

  /** The longest side of the canvas for a plane's K_n; a stack's is a quarter of it. */
  private static final int CANVAS = 384;

  private final Findings findings;
  private final Repairs repairs;
  private final Units units;
  private final Scales scales;
  private final Solver solver;
  private final Volume psf;

  /** The lamp of the volume that the block is a tile of, or null where the block is all of it. */
  private final Lamp lamp;

  private final int firstSlice;

  AutoRestorer(
      Findings findings, Repairs repairs, Units units, Scales scales, Solver solver, Volume psf) {
    this.findings = findings;
    this.repairs = repairs;
    this.units = units;
    this.scales = scales;
    this.solver = solver;
    this.psf = psf;
    lamp = null;
    firstSlice = 0;
  }

  private AutoRestorer(AutoRestorer other, Findings findings, Lamp lamp, int firstSlice) {
    this.findings = findings;
    this.lamp = lamp;
    this.firstSlice = firstSlice;
    repairs = other.repairs;
    units = other.units;
    scales = other.scales;
    solver = other.solver;
    psf = other.psf;
  }

  @Override
  public Findings findings() {
    return findings;
  }

  /** The root mean square of the input less the finished result blurred again. */
  double residual() {
    return findings.residuals()[findings.scales() - 1];
  }

  AutoRestorer withWarning(String warning) {
    return new AutoRestorer(
        this, findings.withWarnings(Collections.singletonList(warning)), lamp, firstSlice);
  }

  @Override
  public IntFunction<Restorer> forTiles(Box whole, Function<Box, Volume> reader, Task task) {
    Lamp shared = repairs.lamp(whole, reader, task);
    return first -> new AutoRestorer(this, findings, shared, first);
  }

  @Override
  public int margin(int axis) {
    if (axis >= psf.axes()) {
      return 0;
    }
    return solver.reach(axis) + Psfs.radius(psf, axis, LIGHT_BEYOND_MARGIN);
  }

  @Override
  public Volume restore(Volume block, Task task) {
    Repairs.Made made = prepare(block, task);
    solver.finish(block, task);
    return present(block, made, task);
  }

  @Override
  public void imageIterates(Volume block, Task task, ObjIntConsumer<Volume> each) {
    Repairs.Made made = prepare(block, task);
    int steps = findings.stopStep() + 1;
    solver.iterate(
        block, scales, steps, task, (image, n) -> each.accept(present(image, made, task), n));
    solver.finish(block, task);
    each.accept(present(block, made, task), steps);
  }

  @Override
  public Volume psf(Task task) {
    return psf.copy();
  }

  @Override
  public void kernelIterates(Task task, ObjIntConsumer<Volume> each) {
    int steps = findings.stopStep() + 1;
    if (scales.isBlind()) {
      growKernel(steps, task, each);
    }
    for (int step = scales.isBlind() ? steps : 0; step <= steps; step++) {
      each.accept(psf(task), step);
    }
  }

  /** K_n = H t on a canvas, cropped like the PSF; the first kernels are wider, and lose light. */
  private void growKernel(int steps, Task task, ObjIntConsumer<Volume> each) {
    int[] canvas = psf.size();
    int[] corner = new int[3];
    for (int axis = 0; axis < canvas.length; axis++) {
      canvas[axis] =
          Basis.friendlySize(
              Math.max(
                  canvas[axis], Math.min(6 * canvas[axis], CANVAS / (canvas.length > 2 ? 4 : 1))));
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

  private Repairs.Made prepare(Volume block, Task task) {
    Repairs.Made made =
        lamp == null ? repairs.make(block, task) : repairs.make(block, lamp, firstSlice, task);
    units.toWorking(block, task);
    return made;
  }

  private Volume present(Volume result, Repairs.Made made, Task task) {
    units.toImage(result, task);
    made.putBack(result, task);
    return result;
  }
}
