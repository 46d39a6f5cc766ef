package org.mhdm.internal.auto;

import java.io.Serializable;
import java.util.List;
import org.mhdm.internal.image.Volume;

/**
 * The two values that are no measurement of blurred light: that at which the detector saturates,
 * and that with which a mosaic or a rotated image was filled. Their edges are sharper than any blur
 * allows, so they would mislead the fit and ring. Each is NaN where there is none.
 */
final class Clipping implements Serializable {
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

  Clipping(List<Volume> samples) {
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    for (Volume sample : samples) {
      for (float value : sample.values()) {
        if (value < least && Float.isFinite(value)) {
          least = value;
        }
        if (value > most && Float.isFinite(value)) {
          most = value;
        }
      }
    }
    saturation = least < most && pairs(samples, most) >= SATURATED_PAIRS ? most : Float.NaN;
    fill = endsInJumps(samples, least) ? least : Float.NaN;
  }

  float saturation() {
    return saturation;
  }

  float fill() {
    return fill;
  }

  boolean affects(float value) {
    return value == saturation || value == fill;
  }

  private static long pairs(List<Volume> samples, float level) {
    long pairs = 0;
    for (Volume sample : samples) {
      float[] values = sample.values();
      for (int i = 1; i < values.length; i++) {
        if (values[i] == level && values[i - 1] == level) {
          pairs++;
        }
      }
    }
    return pairs;
  }

  /** Whether most runs of this value, in any direction in the plane, end in a jump. */
  private static boolean endsInJumps(List<Volume> samples, float level) {
    long ends = 0;
    long jumps = 0;
    for (Volume sample : samples) {
      float[] values = sample.values();
      int[] steps = {1, -1, sample.size(0), -sample.size(0)};
      int room = FILL_RUN * sample.size(0);
      for (int at = room; at < values.length - room; at++) {
        for (int k = 0; values[at] == level && k < steps.length; k++) {
          float first = values[at + steps[k]];
          if (first != level && isRun(values, at, -steps[k])) {
            float next = Math.abs(values[at + 2 * steps[k]] - first);
            ends++;
            jumps += first - level > JUMP * next ? 1 : 0;
          }
        }
      }
    }
    return jumps >= LEAST_JUMPS && jumps > 0.6 * ends;
  }

  private static boolean isRun(float[] values, int start, int step) {
    int length = 1;
    while (length < FILL_RUN && values[start + length * step] == values[start]) {
      length++;
    }
    return length == FILL_RUN;
  }
}
