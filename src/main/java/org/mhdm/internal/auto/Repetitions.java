package org.mhdm.internal.auto;

import java.util.function.ObjIntConsumer;
import net.imglib2.Interval;
import org.mhdm.internal.image.LazyVolume;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.measure.Mask;
import org.mhdm.internal.measure.noise.NoiseDraw;
import org.mhdm.internal.solve.Solver;
import org.mhdm.internal.solve.TileContext;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.uncertainty.PropagatedNoise;

/** Restores one block several times, with and without added noise, for its uncertainty map. */
final class Repetitions {
  private final Solver solver;
  private final Volume block;
  private final Interval place;
  private final Mask mask;
  private final TileContext first;
  private final LazyVolume whole;

  /**
   * @param block with NaN in the masked voxels. It is not changed.
   * @param place where the block lies in the image, which decides the noise that it is given
   * @param whole the masked plane or volume of which the block is a tile; null where it is no tile
   */
  Repetitions(
      Solver solver,
      Volume block,
      Interval place,
      Mask mask,
      TileContext context,
      LazyVolume whole) {
    this.solver = solver;
    this.block = block;
    this.place = place;
    this.mask = mask;
    this.whole = whole;
    first = context.recording();
  }

  /** Returns the standard deviation that the noise leaves in each voxel of the restored block. */
  Volume uncertainty(Defects defects, Task task) {
    double share = 1.0 / (1 + PropagatedNoise.DRAWS);
    Volume restored = restore(block.copy(), whole, first, task.part(0, share));
    return new PropagatedNoise(
            solver.noise(), solver.psf(0), first.level(), defects.toImageValue(1))
        .deviations(mask.setMaskedToNaN(restored), this::withNoise, task.part(share, 1));
  }

  private Volume withNoise(NoiseDraw draw, double factor, Task task) {
    Volume noisier = block.copy();
    draw.addTo(noisier, place, factor, task);
    LazyVolume around =
        whole == null
            ? null
            : new LazyVolume(
                whole,
                part -> {
                  Volume piece = Volume.copyOf(whole, part);
                  draw.addTo(piece, part, factor, task.serial());
                  return piece;
                });
    return restore(noisier, around, first.repeating(), task);
  }

  private Volume restore(Volume values, LazyVolume around, TileContext context, Task task) {
    Volume[] last = new Volume[1];
    ObjIntConsumer<Volume> keep = (image, step) -> last[0] = image;
    if (around == null) {
      solver.restore(values, values, values, context, false, task, keep);
    } else {
      solver.restore(values, place, around, context, false, task, keep);
    }
    return mask.finishResult(last[0], task);
  }
}
