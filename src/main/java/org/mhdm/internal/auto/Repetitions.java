package org.mhdm.internal.auto;

import net.imglib2.Interval;
import org.mhdm.internal.image.LazyVolume;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.measure.noise.NoiseDraw;
import org.mhdm.internal.solve.TileContext;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.uncertainty.PropagatedNoise;

/** Restores one block several times, with and without added noise, for its uncertainty map. */
final class Repetitions {
  private final MaskedBlock block;
  private final Interval place;
  private final TileContext first;

  /**
   * @param block whose pixels are not changed
   * @param place where the block lies in the image, which decides the noise that it is given
   */
  Repetitions(MaskedBlock block, Interval place) {
    this.block = block;
    this.place = place;
    first = block.context.recording();
  }

  /** Returns the standard deviation that the noise leaves in each voxel of the restored block. */
  Volume uncertainty(Defects defects, Task task) {
    double share = 1.0 / (1 + PropagatedNoise.DRAWS);
    Volume restored =
        restore(block.with(block.values.copy(), block.whole, first), task.part(0, share));
    return new PropagatedNoise(
            block.solver.noise(), block.solver.psf(0), first.level(), defects.toImageValue(1))
        .deviations(block.mask.setMaskedToNaN(restored), this::withNoise, task.part(share, 1));
  }

  private Volume withNoise(NoiseDraw draw, double factor, Task task) {
    Volume noisier = block.values.copy();
    draw.addTo(noisier, place, factor, task);
    LazyVolume around =
        block.whole == null
            ? null
            : new LazyVolume(
                block.whole,
                part -> {
                  Volume piece = Volume.copyOf(block.whole, part);
                  draw.ofSingleFrame().addTo(piece, part, factor, task.serial());
                  return piece;
                });
    return restore(block.with(noisier, around, first.repeating()), task);
  }

  private static Volume restore(MaskedBlock own, Task task) {
    Volume[] last = new Volume[1];
    own.restore(false, task, (image, step) -> last[0] = image);
    return last[0];
  }
}
