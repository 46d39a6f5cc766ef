package org.mhdm.internal.auto;

import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.measure.Mask;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.solve.plane.PlaneSolver;
import org.mhdm.internal.solve.plane.Scales;
import org.mhdm.internal.task.Task;

/** Restores any plane or tile with what {@link AutoEstimator} learned. */
final class PlaneRestorer implements Restorer {
  private static final long serialVersionUID = 1L;

  /** The share of the PSF's light that may come from beyond a tile's margin. */
  private static final double LIGHT_BEYOND_MARGIN = 0.03;

  private final Findings findings;
  private final Defects defects;
  private final Scaling units;
  private final Scales scales;
  private final PlaneSolver solver;
  private final Volume psf;

  PlaneRestorer(
      Findings findings,
      Defects defects,
      Scaling units,
      Scales scales,
      PlaneSolver solver,
      Volume psf) {
    this.findings = findings;
    this.defects = defects;
    this.units = units;
    this.scales = scales;
    this.solver = solver;
    this.psf = psf;
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public int margin(int axis) {
    if (axis >= psf.axes()) {
      return 0;
    }
    return solver.reach(axis) + PsfPixels.radius(psf, axis, LIGHT_BEYOND_MARGIN);
  }

  @Override
  public Volume restore(Volume block, Task task) {
    Mask mask = prepare(block, task);
    solver.finish(block, mask.mark(block.copy()), task);
    return present(block, mask, task);
  }

  @Override
  public void imageIterates(Volume block, Task task, ObjIntConsumer<Volume> each) {
    Mask mask = prepare(block, task);
    int steps = findings.stopStep() + 1;
    solver.iterate(
        block, scales, steps, task, (image, n) -> each.accept(present(image, mask, task), n));
    solver.finish(block, mask.mark(block.copy()), task);
    each.accept(present(block, mask, task), steps);
  }

  @Override
  public Volume psf(Task task) {
    return psf.copy();
  }

  @Override
  public void kernelIterates(Task task, ObjIntConsumer<Volume> each) {
    KernelGrowth.iterates(psf, scales, findings.stopStep() + 1, task, each);
  }

  private Mask prepare(Volume block, Task task) {
    Mask mask = defects.mask(block, task);
    units.toWorking(block, task);
    return mask;
  }

  private Volume present(Volume result, Mask mask, Task task) {
    units.toImage(result, task);
    return mask.putBackWithLight(result, task);
  }
}
