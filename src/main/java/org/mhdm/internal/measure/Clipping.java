package org.mhdm.internal.measure;

import java.io.Serializable;
import java.util.List;
import java.util.concurrent.atomic.DoubleAccumulator;
import java.util.concurrent.atomic.LongAdder;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The two values that are no measurement of blurred light: that at which the detector saturates,
 * and that with which a mosaic or a rotated image was filled. Their edges are sharper than any blur
 * allows, so they would mislead the fit and ring. Each is NaN where there is none.
 */
public final class Clipping implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Equal neighbours at the maximum that mean saturation: fewer happen by chance. */
  private static final int SATURATED_PAIRS = 4;

  /** Equal pixels in a row that mean a fill, if they end in a jump. */
  private static final int FILL_RUN = 8;

  /** How many times larger than the next step a jump is. Counted photons rise and fall alike. */
  private static final int JUMP = 3;

  private static final int LEAST_JUMPS = 12;

  private final float saturation;
  private final float fill;

  public Clipping(List<Volume> samples, Task task) {
    DoubleAccumulator lowest = new DoubleAccumulator(Math::min, Double.POSITIVE_INFINITY);
    DoubleAccumulator highest = new DoubleAccumulator(Math::max, Double.NEGATIVE_INFINITY);
    for (Volume sample : samples) {
      float[] values = sample.values();
      task.forBlocks(values.length, (from, to) -> widen(values, from, to, lowest, highest));
    }
    float least = lowest.floatValue();
    float most = highest.floatValue();
    saturation = least < most && pairs(samples, most, task) >= SATURATED_PAIRS ? most : Float.NaN;
    fill = endsInJumps(samples, least, task) ? least : Float.NaN;
  }

  public float saturation() {
    return saturation;
  }

  public float fill() {
    return fill;
  }

  boolean affects(float value) {
    return value == saturation || value == fill;
  }

  private static void widen(
      float[] values, int from, int to, DoubleAccumulator lowest, DoubleAccumulator highest) {
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    for (int i = from; i < to; i++) {
      if (values[i] < least && Float.isFinite(values[i])) {
        least = values[i];
      }
      if (values[i] > most && Float.isFinite(values[i])) {
        most = values[i];
      }
    }
    lowest.accumulate(least);
    highest.accumulate(most);
  }

  private static double pairs(List<Volume> samples, float level, Task task) {
    double pairs = 0;
    for (Volume sample : samples) {
      float[] values = sample.values();
      pairs +=
          task.sum(
              values.length,
              (from, to) -> {
                int count = 0;
                for (int i = Math.max(1, from); i < to; i++) {
                  if (values[i] == level && values[i - 1] == level) {
                    count++;
                  }
                }
                return count;
              });
    }
    return pairs;
  }

  /** Whether most runs of this value, in any direction in the plane, end in a jump. */
  private static boolean endsInJumps(List<Volume> samples, float level, Task task) {
    LongAdder ends = new LongAdder();
    LongAdder jumps = new LongAdder();
    for (Volume sample : samples) {
      float[] values = sample.values();
      int[] steps = {1, -1, sample.size(0), -sample.size(0)};
      int room = FILL_RUN * sample.size(0);
      task.forBlocks(
          values.length,
          (from, to) -> {
            for (int at = Math.max(from, room); at < Math.min(to, values.length - room); at++) {
              for (int k = 0; values[at] == level && k < steps.length; k++) {
                float first = values[at + steps[k]];
                if (first != level && isRun(values, at, -steps[k])) {
                  float next = Math.abs(values[at + 2 * steps[k]] - first);
                  ends.increment();
                  jumps.add(first - level > JUMP * next ? 1 : 0);
                }
              }
            }
          });
    }
    return jumps.sum() >= LEAST_JUMPS && jumps.sum() > 0.6 * ends.sum();
  }

  private static boolean isRun(float[] values, int start, int step) {
    int length = 1;
    while (length < FILL_RUN && values[start + length * step] == values[start]) {
      length++;
    }
    return length == FILL_RUN;
  }
}
