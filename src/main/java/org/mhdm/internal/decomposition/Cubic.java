package org.mhdm.internal.decomposition;

/**
 * One step of blind MHDM, at many frequencies.
 *
 * <p>At a frequency where the data are F, step n minimises |U K - F|^2 + a |U - U'|^2 + b |K -
 * K'|^2, with U' and K' from the step before. While the weights a and b shrink at one rate, the
 * answer is
 *
 * <pre>
 *   K = H t,  U = F t / H,  where  H = sqrt(|F|) (a / b)^(1/4),  g = sqrt(a b) / |F|,
 *   t^3 + (g - 1) t - g t' = 0.
 * </pre>
 *
 * The root t is 0 until g falls below 1, and then rises towards 1. Each pass is a short loop
 * without branches, which the JIT vectorises.
 */
public final class Cubic {
  /** Keeps a frequency that has not yet begun, where t = 0 and g = 1, from 0 / 0. */
  private static final float TINY = 1e-30f;

  private final int passes;

  /** A solver for weights that are divided by {@code shrink} at each step. */
  public Cubic(double shrink) {
    // Where t' > 0, g < 1 / shrink. The nearer g may come to 1, the poorer the first guess.
    passes = shrink >= 4 ? 2 : shrink >= 2 ? 3 : 6;
  }

  /** Sets the first {@code count} elements of t to the root for g and the previous t. */
  public void solve(float[] g, float[] previous, float[] t, int count) {
    guess(g, previous, t, count);
    for (int pass = 0; pass < passes; pass++) {
      newton(g, previous, t, count);
    }
  }

  /** t^2 = 1 - g + g t' / t with 1 for the last t, which is exact where t' = 0. */
  private static void guess(float[] g, float[] previous, float[] t, int count) {
    for (int i = 0; i < count; i++) {
      float square = 1 - g[i] + g[i] * previous[i];
      t[i] = (float) Math.sqrt(0.5f * square + 0.5f * Math.abs(square));
    }
  }

  private static void newton(float[] g, float[] previous, float[] t, int count) {
    for (int i = 0; i < count; i++) {
      float square = t[i] * t[i];
      t[i] = (2 * square * t[i] + g[i] * previous[i]) / (3 * square + (g[i] - 1) + TINY);
    }
  }
}
