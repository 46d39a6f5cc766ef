package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.task.Task;

/** Restores each slice of a stack as a plane. */
final class SliceBySlice implements Restorer {
  private static final long serialVersionUID = 1L;

  private final Restorer planes;
  private final Findings findings;

  SliceBySlice(Restorer planes, Findings findings) {
    this.planes = planes;
    this.findings = findings;
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public int margin(int axis) {
    return planes.margin(axis);
  }

  /** Every iterate is held until the last slice has been through all steps. */
  @Override
  public double floats(int[] size) {
    return (2.0 + findings.scales()) * size[0] * size[1] * size[2];
  }

  @Override
  public Volume restore(Volume block, Task task) {
    for (int z = 0; z < block.size(2); z++) {
      block.paste(
          slice(block, z), planes.restore(block.crop(slice(block, z)), part(task, block, z)));
    }
    return block;
  }

  @Override
  public void imageIterates(Volume block, Task task, ObjIntConsumer<Volume> each) {
    Volume[] iterates = new Volume[findings.scales()];
    Arrays.setAll(iterates, step -> new Volume(block.size()));
    for (int z = 0; z < block.size(2); z++) {
      Box slice = slice(block, z);
      planes.imageIterates(
          block.crop(slice),
          part(task, block, z),
          (image, step) -> iterates[step].paste(slice, image));
    }
    for (int step = 0; step < iterates.length; step++) {
      each.accept(iterates[step], step);
      iterates[step] = null;
    }
  }

  @Override
  public Volume psf(Task task) {
    return planes.psf(task);
  }

  @Override
  public void kernelIterates(Task task, ObjIntConsumer<Volume> each) {
    planes.kernelIterates(task, each);
  }

  static Box slice(Volume block, int z) {
    return new Box(0, 0, z, block.size(0), block.size(1), 1);
  }

  private static Task part(Task task, Volume block, int z) {
    return task.part(z / (double) block.size(2), (z + 1.0) / block.size(2));
  }
}
