package org.mhdm.internal.auto;

import java.util.BitSet;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * A block's NaN, infinite and blank pixels: filled from their rims for the work, and put back
 * after.
 */
final class Gaps {
  private final Volume block;
  private final float blank;
  private final double light;
  private final BitSet blanks = new BitSet();
  private final BitSet missing = new BitSet();
  private final BitSet above = new BitSet();
  private final BitSet below = new BitSet();

  /** Fills the gaps in place, with 0 if there is nothing else. The blank value may be NaN. */
  Gaps(Volume block, float blank, Task task) {
    this.block = block;
    this.blank = blank;
    double sum = sum(block, task);
    if (!Double.isFinite(sum) || !Float.isNaN(blank)) {
      find();
      sum = sum(block, task);
    }
    light = sum;
    if (!missing.isEmpty()) {
      fill();
    }
  }

  int count() {
    return missing.cardinality();
  }

  void mark() {
    missing.stream().forEach(i -> block.values()[i] = Float.NaN);
  }

  /**
   * Makes the sum of the other pixels exactly what it was. Light is conserved locally, so this
   * spreads only the trace that crossed a gap's rim or the block's border.
   */
  void keepLight(Volume result, Task task) {
    float[] values = result.values();
    missing.stream().forEach(i -> values[i] = 0);
    float trace = (float) ((light - sum(result, task)) / Math.max(1, values.length - count()));
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] += trace;
          }
        });
    putBack(result);
  }

  void putBack(Volume result) {
    float[] values = result.values();
    missing.stream().forEach(i -> values[i] = Float.NaN);
    above.stream().forEach(i -> values[i] = Float.POSITIVE_INFINITY);
    below.stream().forEach(i -> values[i] = Float.NEGATIVE_INFINITY);
    blanks.stream().forEach(i -> values[i] = blank);
  }

  private static double sum(Volume volume, Task task) {
    float[] values = volume.values();
    return task.sum(
        values.length,
        (from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            sum += values[i];
          }
          return sum;
        });
  }

  /** Notes the gaps, and sets them to 0. */
  private void find() {
    float[] values = block.values();
    for (int i = 0; i < values.length; i++) {
      if (!Float.isFinite(values[i]) || values[i] == blank) {
        blanks.set(i, values[i] == blank);
        missing.set(i);
        above.set(i, values[i] > 0);
        below.set(i, values[i] < 0);
        values[i] = 0;
      }
    }
  }

  /** Works inwards a layer at a time, each pixel taking the mean of its known neighbours. */
  private void fill() {
    BitSet unknown = (BitSet) missing.clone();
    BitSet unqueued = (BitSet) missing.clone();
    int[] queue = new int[count()];
    int[] around = new int[6];
    int end = 0;
    for (int i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      if (average(i, unknown, around)) {
        queue[end++] = i;
        unqueued.clear(i);
      }
    }
    for (int start = 0; start < end; ) {
      int layerEnd = end;
      for (int k = start; k < layerEnd; k++) {
        unknown.clear(queue[k]);
      }
      for (; start < layerEnd; start++) {
        for (int n = neighbours(queue[start], around) - 1; n >= 0; n--) {
          if (unqueued.get(around[n])) {
            unqueued.clear(around[n]);
            queue[end++] = around[n];
          }
        }
      }
      for (int k = layerEnd; k < end; k++) {
        average(queue[k], unknown, around);
      }
    }
  }

  /** Sets a pixel to the mean of its known neighbours, and tells whether it has any. */
  private boolean average(int at, BitSet unknown, int[] around) {
    double sum = 0;
    int known = 0;
    for (int n = neighbours(at, around) - 1; n >= 0; n--) {
      if (!unknown.get(around[n])) {
        sum += block.values()[around[n]];
        known++;
      }
    }
    block.values()[at] = (float) (sum / Math.max(known, 1));
    return known > 0;
  }

  private int neighbours(int at, int[] around) {
    int found = 0;
    int stride = 1;
    for (int axis = 0; axis < block.axes(); axis++) {
      int position = at / stride % block.size(axis);
      if (position > 0) {
        around[found++] = at - stride;
      }
      if (position < block.size(axis) - 1) {
        around[found++] = at + stride;
      }
      stride *= block.size(axis);
    }
    return found;
  }
}
