package org.mhdm.internal.auto;

import java.util.function.ObjIntConsumer;
import net.imglib2.Interval;
import org.mhdm.internal.image.LazyVolume;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Mask;
import org.mhdm.internal.solve.Solver;
import org.mhdm.internal.solve.TileContext;
import org.mhdm.internal.task.Task;

/** A plane, a volume or a tile that is ready for the solver. */
final class MaskedBlock {
  final Solver solver;

  /** The pixels, with NaN where they are masked. */
  final Volume values;

  final Mask mask;
  final TileContext context;

  /** The masked plane or volume of which the block is a tile; null where it is no tile. */
  final LazyVolume whole;

  /** Where the block lies in the whole. */
  private final Interval place;

  MaskedBlock(
      Solver solver,
      Volume values,
      Interval place,
      Mask mask,
      TileContext context,
      LazyVolume whole) {
    this.solver = solver;
    this.values = values;
    this.place = place;
    this.mask = mask;
    this.context = context;
    this.whole = whole;
  }

  /** Returns the same block with other pixels, which it takes over, and other surroundings. */
  MaskedBlock with(Volume otherValues, LazyVolume otherWhole, TileContext otherContext) {
    return new MaskedBlock(solver, otherValues, place, mask, otherContext, otherWhole);
  }

  /** Overwrites the values, and gives the last iterate or each, with the masked pixels put back. */
  void restore(boolean eachStep, Task task, ObjIntConsumer<Volume> each) {
    solver.restore(
        values,
        place,
        whole == null ? values : whole,
        context,
        eachStep,
        task,
        (image, step) -> each.accept(mask.finishResult(image, task), step));
  }
}
