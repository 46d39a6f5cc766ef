package org.mhdm.bench;

import java.util.Random;
import org.apache.commons.math3.analysis.solvers.LaguerreSolver;
import org.apache.commons.math3.complex.Complex;
import org.mhdm.internal.decomposition.Cubic;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;

/**
 * The second step at one frequency that has begun, on one thread. With z = 1 and a = b = g, image
 * and kernel both equal the cubic's t, so the two ways must give the same numbers.
 */
@State(Scope.Benchmark)
public class StepBenchmark {
  private static final int COUNT = 1024;
  private static final double SHRINK = 4;

  private final Cubic cubic = new Cubic(SHRINK);
  private final LaguerreSolver solver = new LaguerreSolver();
  private final float[] g = new float[COUNT];
  private final float[] previous = new float[COUNT];
  private final float[] t = new float[COUNT];

  @Setup
  public void takeTheFirstStep() {
    Random random = new Random(1);
    for (int i = 0; i < COUNT; i++) {
      double first = 0.01 + 0.98 * random.nextDouble();
      previous[i] = (float) Math.sqrt(1 - first);
      g[i] = (float) (first / SHRINK);
    }
    float[] byQuintic = quintic().clone();
    float[] byCubic = cubic();
    for (int i = 0; i < COUNT; i++) {
      if (!(Math.abs(byCubic[i] - byQuintic[i]) < 1e-4)) {
        throw new IllegalStateException("The cubic gives " + byCubic[i] + " for " + byQuintic[i]);
      }
    }
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public float[] cubic() {
    cubic.solve(g, previous, t, COUNT);
    return t;
  }

  @Benchmark
  @OperationsPerInvocation(COUNT)
  public float[] quintic() {
    for (int i = 0; i < COUNT; i++) {
      t[i] = (float) bestRoot(g[i], previous[i]);
    }
    return t;
  }

  /**
   * Minimises (U K - 1)^2 + a (U - p)^2 + a (K - p)^2. With U eliminated, K is a root of (K + a p)
   * (p K - 1) + (K - p) (K^2 + a)^2.
   */
  private double bestRoot(double a, double p) {
    double[] coefficients = {-a * p * (1 + a), a * a + a * p * p - 1, p - 2 * a * p, 2 * a, -p, 1};
    double best = Double.NaN;
    double least = Double.POSITIVE_INFINITY;
    for (Complex root : solver.solveAllComplex(coefficients, p)) {
      double k = root.getReal();
      double u = (k + a * p) / (k * k + a);
      double objective = (u * k - 1) * (u * k - 1) + a * ((u - p) * (u - p) + (k - p) * (k - p));
      if (objective < least) {
        least = objective;
        best = k;
      }
    }
    return best;
  }
}
