package org.mhdm.internal.auto;

import java.util.Collections;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.task.Task;

/** Restores any plane or tile with what {@link AutoEstimator} learned. */
final class AutoRestorer implements Restorer {
  private static final long serialVersionUID = 1L;

  /** The share of the PSF's light that may come from beyond a tile's margin. */
  private static final double LIGHT_BEYOND_MARGIN = 0.03;

  private final Findings findings;
  private final Repairs repairs;
  private final Units units;
  private final Scales scales;
  private final Solver solver;
  private final Volume psf;

  AutoRestorer(
      Findings findings, Repairs repairs, Units units, Scales scales, Solver solver, Volume psf) {
    this.findings = findings;
    this.repairs = repairs;
    this.units = units;
    this.scales = scales;
    this.solver = solver;
    this.psf = psf;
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
        findings.withWarnings(Collections.singletonList(warning)),
        repairs,
        units,
        scales,
        solver,
        psf);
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
    Psfs.iterates(psf, scales, findings.stopStep() + 1, task, each);
  }

  private Repairs.Made prepare(Volume block, Task task) {
    Repairs.Made made = repairs.make(block, task);
    units.toWorking(block, task);
    return made;
  }

  private Volume present(Volume result, Repairs.Made made, Task task) {
    units.toImage(result, task);
    return made.keepLight(made.putBack(result), task);
  }
}
