package org.mhdm.internal.fourier;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The one-axis transforms, each of them a Hartley transform with a little work around it. */
enum Transform {
  /** Orthonormal, and its own inverse. */
  HARTLEY {
    @Override
    TransformPlan write(Planner planner, int n) {
      int[] samples = planner.newRows(n);
      int[] h = planner.hartley(samples);
      for (int k = 0; 2 * k <= n; k++) {
        planner.rotate(h[k], h[(n - k) % n], 1 / Math.sqrt(n), 0);
      }
      return planner.finish(samples, h);
    }
  },

  /** Twice over, it multiplies by the length. */
  UNSCALED_HARTLEY {
    @Override
    TransformPlan write(Planner planner, int n) {
      int[] samples = planner.newRows(n);
      return planner.finish(samples, planner.hartley(samples));
    }
  },

  /** The orthonormal DCT-II, by Makhoul's reordering. */
  COSINE {
    @Override
    TransformPlan write(Planner planner, int n) {
      int[] reordered = planner.newRows(n);
      int[] h = planner.hartley(reordered);
      shiftByHalfASample(planner, h);
      return planner.finish(interleave(reordered), h);
    }
  },

  /** The orthonormal DCT-III. */
  INVERSE_COSINE {
    @Override
    TransformPlan write(Planner planner, int n) {
      int[] coefficients = planner.newRows(n);
      shiftByHalfASample(planner, coefficients);
      return planner.finish(coefficients, interleave(planner.hartley(coefficients)));
    }
  },

  /** The mean of x[j] cos(2 pi j k / n) for an even sequence, both given from 0 to n / 2 only. */
  EVEN {
    @Override
    TransformPlan write(Planner planner, int n) {
      int[] samples = planner.newRows(n);
      for (int j = 0; 2 * j <= n; j++) {
        planner.rotate(samples[j], samples[j], 1.0 / n, 0);
        planner.add(Step.copy(samples[j], samples[(n - j) % n]));
      }
      int[] h = planner.hartley(samples);
      return planner.finish(Arrays.copyOf(samples, n / 2 + 1), h);
    }
  };

  /** Enough for the axes of a few sizes of tile; a batch of many sizes starts afresh. */
  private static final int PLANS_KEPT = 16;

  @SuppressWarnings("ImmutableEnumChecker") // A cache.
  private final Map<Integer, SoftReference<TransformPlan>> plans = new ConcurrentHashMap<>();

  abstract TransformPlan write(Planner planner, int n);

  /** The samples that are held of a line of this length. */
  int stored(int n) {
    return this == EVEN ? n / 2 + 1 : n;
  }

  TransformPlan plan(int n) {
    SoftReference<TransformPlan> kept = plans.get(n);
    TransformPlan plan = kept == null ? null : kept.get();
    if (plan == null) {
      plan = write(new Planner(), n);
      if (plans.size() >= PLANS_KEPT) {
        plans.clear();
      }
      plans.put(n, new SoftReference<>(plan));
    }
    return plan;
  }

  /** Between Hartley and cosine coefficients. The matrix is symmetric, so it serves both ways. */
  private static void shiftByHalfASample(Planner planner, int[] rows) {
    int n = rows.length;
    double scale = 1 / Math.sqrt(n);
    for (int k = 0; 2 * k <= n; k++) {
      int opposite = (n - k) % n;
      if (k == opposite) {
        planner.rotate(rows[k], rows[k], scale, 0);
      } else {
        double angle = Math.PI * k / (2.0 * n) + Math.PI / 4;
        float cos = (float) (scale * Math.cos(angle));
        float sin = (float) (scale * Math.sin(angle));
        planner.add(Step.mix(rows[k], rows[opposite], cos, sin, sin, -cos));
      }
    }
  }

  /** Even samples from the front, and odd ones from the back. */
  private static int[] interleave(int[] rows) {
    int[] samples = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      samples[i] = rows[i % 2 == 0 ? i / 2 : rows.length - 1 - i / 2];
    }
    return samples;
  }
}
