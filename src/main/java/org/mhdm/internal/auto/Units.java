package org.mhdm.internal.auto;

import java.io.Serializable;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Working units, (value - zero) / unit, in which nothing depends on the camera's gain or offset.
 */
final class Units implements Serializable {
  private static final long serialVersionUID = 1L;

  private final float zero;
  private final float unit;

  Units(double zero, double unit) {
    this.zero = (float) zero;
    this.unit = (float) unit;
  }

  double zero() {
    return zero;
  }

  double unit() {
    return unit;
  }

  void toWorking(Volume block, Task task) {
    float[] values = block.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = (values[i] - zero) / unit;
          }
        });
  }

  void toImage(Volume block, Task task) {
    float[] values = block.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = values[i] * unit + zero;
          }
        });
  }
}
