package org.mhdm.internal.measure;

import java.io.Serializable;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Converts between an image's values and working units, which are (value - zero) / unit. In working
 * units nothing depends on the camera's gain or offset.
 */
public final class Scaling implements Serializable {
  private static final long serialVersionUID = 1L;

  private final float zero;
  private final float unit;

  public Scaling(double zero, double unit) {
    this.zero = (float) zero;
    this.unit = (float) unit;
  }

  public double zero() {
    return zero;
  }

  public double unit() {
    return unit;
  }

  /** Converts a block in place from the image's units to working units. */
  public void toWorking(Volume block, Task task) {
    float[] values = block.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = (values[i] - zero) / unit;
          }
        });
  }

  /** Converts a block in place from working units to the image's units. */
  public void toImage(Volume block, Task task) {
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
