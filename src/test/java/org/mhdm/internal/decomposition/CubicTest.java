package org.mhdm.internal.decomposition;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.task.Task;

class CubicTest {
  @ParameterizedTest
  @ValueSource(doubles = {1.05, 2, 4, 10})
  void eachStepMinimisesThePapersObjective(double shrink) {
    Random random = new Random(1);
    for (int frequency = 0; frequency < 60; frequency++) {
      Complex data =
          new Complex(random.nextGaussian(), random.nextGaussian())
              .multiply(Math.exp(3 * random.nextGaussian()));
      double z = data.abs();
      double g = Math.pow(shrink, 6 * random.nextDouble() - 2);
      double ratio = Math.exp(4 * random.nextGaussian());
      double a = g * z * ratio;
      double b = g * z / ratio;
      double h = Math.sqrt(z * ratio);
      Decomposition decomposition =
          new Decomposition(new float[] {(float) g}, new float[] {(float) (z * z)}, shrink);
      Complex image = Complex.ZERO;
      double kernel = 0;
      for (int step = 0; step < 8; step++, a /= shrink, b /= shrink) {
        Objective objective = new Objective(data, image, kernel, a, b);
        kernel = minimiser(k -> objective.at(objective.bestImage(k), k), 2 * h);
        image = objective.bestImage(kernel);

        double residual = decomposition.step(Task.silent());
        double t = decomposition.t()[0];
        assertEquals(kernel / h, t, 2e-5);
        assertEquals(0, data.multiply(t / h).subtract(image).abs(), 2e-5 * z / h);
        assertEquals(image.multiply(kernel).subtract(data).abs(), Math.sqrt(residual), 4e-5 * z);
      }
    }
  }

  @Test
  void theExtremeWeightsGiveNumbers() {
    Decomposition decomposition =
        new Decomposition(new float[] {0, 1, Decomposition.NEVER}, new float[] {1, 2, 0}, 4);
    assertEquals(2, decomposition.step(Task.silent()));
    assertArrayEquals(new float[] {1, 0, 0}, decomposition.t());
  }

  /** The global minimiser from 0 to the limit: the best of a grid, refined. */
  private static double minimiser(DoubleUnaryOperator cost, double limit) {
    double cell = limit / 400;
    double best = 0;
    for (int i = 1; i <= 400; i++) {
      best = cost.applyAsDouble(i * cell) < cost.applyAsDouble(best) ? i * cell : best;
    }
    double refined =
        new BrentOptimizer(1e-10, 1e-10 * limit)
            .optimize(
                new MaxEval(500),
                new UnivariateObjectiveFunction(cost::applyAsDouble),
                GoalType.MINIMIZE,
                new SearchInterval(Math.max(0, best - cell), best + cell))
            .getPoint();
    // A minimum at 0 is too flat for the search to land on.
    return cost.applyAsDouble(0) <= cost.applyAsDouble(refined) * (1 + 1e-14) ? 0 : refined;
  }

  /** |U K - F|^2 + a |U - U'|^2 + b (K - K')^2 at one frequency, for complex U and real K. */
  private static final class Objective {
    private final Complex data;
    private final Complex image;
    private final double kernel;
    private final double a;
    private final double b;

    Objective(Complex data, Complex image, double kernel, double a, double b) {
      this.data = data;
      this.image = image;
      this.kernel = kernel;
      this.a = a;
      this.b = b;
    }

    double at(Complex u, double k) {
      return Math.pow(u.multiply(k).subtract(data).abs(), 2)
          + a * Math.pow(u.subtract(image).abs(), 2)
          + b * Math.pow(k - kernel, 2);
    }

    /** For a fixed K the objective is least squares in U. */
    Complex bestImage(double k) {
      return data.multiply(k).add(image.multiply(a)).divide(k * k + a);
    }
  }
}
