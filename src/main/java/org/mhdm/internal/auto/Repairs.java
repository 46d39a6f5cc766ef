package org.mhdm.internal.auto;

import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** What is taken out of a block because the blur does not explain it, and is put back after. */
final class Repairs {
  private final Gaps gaps;
  private final HotPixels hotPixels;

  /** Repairs the block in place. */
  Repairs(Volume block, Noise noise, Task task) {
    gaps = new Gaps(block);
    hotPixels = new HotPixels(block, noise, task);
  }

  int gaps() {
    return gaps.count();
  }

  int hotPixels() {
    return hotPixels.count();
  }

  void putBack(Volume result) {
    hotPixels.putBack(result);
    gaps.putBack(result);
  }
}
