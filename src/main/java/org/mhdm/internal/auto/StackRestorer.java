package org.mhdm.internal.auto;

import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Tiles;
import org.mhdm.internal.solve.StackSolver;
import org.mhdm.internal.task.Task;

/** Restores any volume or tile with what {@link StackEstimator} learned. */
final class StackRestorer implements Restorer {
  private static final long serialVersionUID = 1L;

  private final Findings findings;
  private final Repairs repairs;
  private final StackSolver solver;
  private final Scales scales;
  private final Volume psf;

  StackRestorer(Findings findings, Repairs repairs, StackSolver solver, Scales scales, Volume psf) {
    this.findings = findings;
    this.repairs = repairs;
    this.solver = solver;
    this.scales = scales;
    this.psf = psf;
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public int margin(int axis) {
    return solver.margin(axis);
  }

  @Override
  public double floats(int[] size) {
    return solver.floats(size);
  }

  @Override
  public double floatsForTiles(Box whole) {
    return solver.floatsForHaze(whole);
  }

  @Override
  public Tiles forTiles(Box whole, Function<Box, Volume> reader, Task task) {
    Lamp lamp = repairs.lamp(whole, reader, task);
    Task quiet = task.part(0, 0);
    StackSolver.Scene scene =
        solver.on(
            whole,
            box -> {
              Volume piece = reader.apply(box);
              repairs.make(piece, lamp, box.min(2), quiet).markGaps();
              return piece;
            },
            task);
    return (tile, place, core, eachStep, part, each) -> {
      Repairs.Made made = repairs.make(tile, lamp, place.min(2), part);
      made.markGaps();
      scene.restore(
          tile,
          place,
          core,
          eachStep,
          part,
          (image, step) -> each.accept(made.putBack(image), step));
    };
  }

  @Override
  public Volume restore(Volume block, Task task) {
    Volume[] last = new Volume[1];
    run(block, false, task, (image, step) -> last[0] = image);
    return last[0];
  }

  @Override
  public void imageIterates(Volume block, Task task, ObjIntConsumer<Volume> each) {
    run(block, true, task, each);
  }

  @Override
  public Volume psf(Task task) {
    return psf.copy();
  }

  @Override
  public void kernelIterates(Task task, ObjIntConsumer<Volume> each) {
    Psfs.iterates(psf, scales, findings.scales() - 1, task, each);
  }

  private void run(Volume block, boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
    Repairs.Made made = repairs.make(block, task);
    made.markGaps();
    solver
        .on(block.box(), block::crop, task)
        .restore(
            block,
            block.box(),
            block.box(),
            eachStep,
            task,
            (image, step) -> each.accept(made.keepLight(made.putBack(image), task), step));
  }
}
