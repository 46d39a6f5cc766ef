package org.mhdm.internal.fourier;

import java.util.Arrays;
import java.util.function.Consumer;
import org.jtransforms.dct.DoubleDCT_1D;
import org.jtransforms.dht.DoubleDHT_1D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/**
 * Transforms lines one at a time, by JTransforms. A {@link Strip} owes its speed to working on many
 * side by side, and is the slower where there are few.
 */
final class FewLines {
  /** From so many lines on, a strip is at least one and a half times faster. */
  static final int ENOUGH = 8;

  static {
    // Its threads are no daemons, and would hold the process open.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private FewLines() {}

  /** Transforms each line of a length, whose samples lie {@code stride} apart. */
  static void transform(float[] values, int stride, int length, Transform kind) {
    Consumer<double[]> transform = length == 1 ? line -> {} : of(kind, length);
    double[] line = new double[length];
    for (int i = 0; i < values.length / length; i++) {
      int start = i / stride * stride * length + i % stride;
      for (int k = 0; k < length; k++) {
        line[k] = values[start + k * stride];
      }
      transform.accept(line);
      for (int k = 0; k < length; k++) {
        values[start + k * stride] = (float) line[k];
      }
    }
  }

  /** H[k] = sum of x[j] cas(2 pi j k / n), in place. */
  static void hartley(double[] line) {
    new DoubleDHT_1D(line.length).forward(line);
  }

  private static Consumer<double[]> of(Transform kind, int length) {
    if (kind == Transform.HARTLEY) {
      DoubleDHT_1D plan = new DoubleDHT_1D(length);
      return line -> {
        plan.forward(line);
        Arrays.setAll(line, k -> line[k] / Math.sqrt(length));
      };
    }
    DoubleDCT_1D plan = new DoubleDCT_1D(length);
    return kind == Transform.COSINE
        ? line -> plan.forward(line, true)
        : line -> plan.inverse(line, true);
  }
}
