package org.mhdm.internal.solve.plane;

import java.util.Arrays;
import org.mhdm.internal.decomposition.Decomposition;
import org.mhdm.internal.decomposition.Schedule;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.task.Task;

/**
 * Runs the {@link Scales} on the samples' spectrum, and stops at the step with the least predicted
 * risk, mean((1 - t)^2 |F|^2) + 2 N mean(t). Since t depends on g alone, the frequencies are pooled
 * in cells of g.
 */
public final class Stopping {
  /** A float's exponent and first five bits are a logarithm with 32 cells to the octave. */
  private static final int DROPPED_BITS = 18;

  private static final int CELLS = (Float.floatToIntBits(Decomposition.NEVER) >> DROPPED_BITS) + 1;

  private final float[] power = new float[CELLS];
  private final double[] share = new double[CELLS];
  private final double[] residuals;
  private final Stop stop;

  /**
   * @param weights each frequency's first g
   * @param spectrum each frequency's |F|^2
   */
  public Stopping(
      Scales scales,
      Crossover crossover,
      float[] weights,
      float[] spectrum,
      Schedule schedule,
      Task task) {
    Scales.Run run = scales.run(pool(weights, spectrum), power);
    double[] seen = new double[schedule.mostSteps() + 1];
    seen[0] = Math.sqrt(run.step(task));
    int steps = 0;
    Stop verdict = null;
    while (verdict == null) {
      double risk = risk(run.t(), crossover.noisePower());
      seen[++steps] = Math.sqrt(run.step(task));
      Stop byRule = null;
      if (risk(run.t(), crossover.noisePower()) > risk) {
        byRule = Stop.LEAST_RISK;
      } else if (steps > scales.fittedStep()) {
        // The risk overruns where the noise is faint or not white; the fitted weight does not.
        byRule = crossover.bounded() ? Stop.GAIN_LIMIT : Stop.LEAST_RISK;
      }
      verdict = schedule.stop(steps, byRule);
    }
    residuals = Arrays.copyOf(seen, steps);
    stop = verdict;
  }

  /** The root mean square residual after each step. */
  public double[] residuals() {
    return residuals.clone();
  }

  public int steps() {
    return residuals.length;
  }

  public Stop stop() {
    return stop;
  }

  /** Fills the cells, and returns each one's g. */
  private float[] pool(float[] weights, float[] spectrum) {
    double[] sums = new double[CELLS];
    for (int i = 0; i < weights.length; i++) {
      int cell = Float.floatToRawIntBits(weights[i]) >> DROPPED_BITS;
      sums[cell] += spectrum[i];
      share[cell]++;
    }
    float[] centres = new float[CELLS];
    for (int cell = 1; cell < CELLS; cell++) {
      centres[cell] = Float.intBitsToFloat((2 * cell + 1) << (DROPPED_BITS - 1));
      power[cell] = (float) (sums[cell] / weights.length);
      share[cell] /= weights.length;
    }
    return centres;
  }

  private double risk(float[] t, double noise) {
    double risk = 0;
    for (int cell = 1; cell < CELLS; cell++) {
      risk += (1.0 - t[cell]) * (1.0 - t[cell]) * power[cell] + 2 * noise * t[cell] * share[cell];
    }
    return risk;
  }
}
