package org.mhdm.internal.auto;

import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.measure.Mask;
import org.mhdm.internal.measure.SliceGains;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Tiles;
import org.mhdm.internal.solve.plane.Scales;
import org.mhdm.internal.solve.stack.StackSolver;
import org.mhdm.internal.task.Task;

/** Restores any volume or tile with what {@link AutoEstimator} learned. */
final class StackRestorer implements Restorer {
  private static final long serialVersionUID = 1L;

  private final Findings findings;
  private final Defects defects;
  private final StackSolver solver;
  private final Scales scales;
  private final Volume psf;

  StackRestorer(Findings findings, Defects defects, StackSolver solver, Scales scales, Volume psf) {
    this.findings = findings;
    this.defects = defects;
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
    SliceGains slices = defects.slices(whole, reader, task);
    Task quiet = task.part(0, 0);
    StackSolver.Scene scene =
        solver.on(
            whole,
            box -> {
              Volume piece = reader.apply(box);
              return defects.mask(piece, slices, box.min(2), quiet).mark(piece);
            },
            task);
    return tiles(scene, slices);
  }

  private Tiles tiles(StackSolver.Scene scene, SliceGains slices) {
    return new Tiles() {
      @Override
      public void restore(
          Volume tile,
          Box place,
          Box core,
          boolean eachStep,
          Task task,
          ObjIntConsumer<Volume> each) {
        Mask mask = defects.mask(tile, slices, place.min(2), task);
        mask.mark(tile);
        scene.restore(
            tile,
            place,
            core,
            eachStep,
            task,
            (image, step) -> each.accept(mask.putBack(image), step));
      }

      @Override
      public Tiles stronger(double factor) {
        return tiles(scene.weighted(StackSolving.weight(factor)), slices);
      }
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
    KernelGrowth.iterates(psf, scales, findings.scales() - 1, task, each);
  }

  private void run(Volume block, boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
    Mask mask = defects.mask(block, task);
    mask.mark(block);
    solver
        .on(block.box(), block::crop, task)
        .restore(
            block,
            block.box(),
            block.box(),
            eachStep,
            task,
            (image, step) -> each.accept(mask.putBackWithLight(image, task), step));
  }
}
