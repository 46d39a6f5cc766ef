package org.mhdm.internal.auto;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.task.Task;

/** Where there is nothing to restore: the one scale is the image, and the PSF is a point. */
final class Unchanged implements Restorer {
  private static final long serialVersionUID = 1L;

  private final Findings findings;
  private final int axes;

  Unchanged(Findings findings, int axes) {
    this.findings = findings;
    this.axes = axes;
  }

  @Override
  public Findings findings() {
    return findings;
  }

  @Override
  public int margin(int axis) {
    return 0;
  }

  @Override
  public Volume restore(Volume block, Task task) {
    return block;
  }

  @Override
  public void imageIterates(Volume block, Task task, ObjIntConsumer<Volume> each) {
    each.accept(block, 0);
  }

  @Override
  public Volume psf(Task task) {
    int[] size = new int[axes];
    Arrays.fill(size, 1);
    return new Volume(new float[] {1}, size);
  }

  @Override
  public void kernelIterates(Task task, ObjIntConsumer<Volume> each) {
    each.accept(psf(task), 0);
  }
}
