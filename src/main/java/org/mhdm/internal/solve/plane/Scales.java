package org.mhdm.internal.solve.plane;

import java.io.Serializable;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.decomposition.Decomposition;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.task.Task;

/**
 * MHDM with the learned weights. With a the {@link Crossover}'s weight on the image and b = a |F|^2
 * / H^4 that on the kernel, the cubic has g = a / H^2, and K_n = H t, U_n = F t / H. Where the PSF
 * is given, K_n = H and each step is a Tikhonov step on the residual.
 */
public final class Scales implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The first weight over the fitted one. It makes the first scale some eight times coarser. */
  private static final double FIRST_WEIGHT = 64;

  private final Crossover crossover;
  private final double shrink;
  private final boolean blind;
  private final int fittedStep;

  public Scales(Crossover crossover, double shrink, boolean blind) {
    this(
        crossover,
        shrink,
        blind,
        (int)
            Math.ceil(
                Math.log(FIRST_WEIGHT * Math.max(1, 0.25 / crossover.level())) / Math.log(shrink)));
  }

  /** For steps that are counted elsewhere, of which this one has the fitted weight. */
  public Scales(Crossover crossover, double shrink, boolean blind, int fittedStep) {
    this.crossover = crossover;
    this.shrink = shrink;
    this.blind = blind;
    this.fittedStep = fittedStep;
  }

  public boolean isBlind() {
    return blind;
  }

  /** The step whose weight is the fitted noise / specimen. */
  public int fittedStep() {
    return fittedStep;
  }

  /** A step's weight at the crossover. */
  public double weight(int step) {
    return crossover.level() * Math.pow(shrink, fittedStep - step);
  }

  /** Turns |H|^2 on a basis into the first step's g. */
  public void toFirstWeights(Basis basis, float[] passed, Task task) {
    crossover
        .weight(weight(0))
        .forRows(
            basis,
            task,
            (start, weights, scratch) -> {
              for (int i = 0; i < weights.length; i++) {
                passed[start + i] = Math.min(weights[i] / passed[start + i], Decomposition.NEVER);
              }
            });
  }

  /** The iteration on any frequencies, or cells of them, from their first g and their |F|^2. */
  Run run(float[] weights, float[] power) {
    return new Run(weights, power);
  }

  /** Gives t on a basis after each of so many steps. The array is overwritten by the next. */
  public void iterate(
      Basis basis, float[] passed, int steps, Task task, ObjIntConsumer<float[]> each) {
    float[] weights = passed.clone();
    toFirstWeights(basis, weights, task);
    // The residual is not wanted here, so any power will do.
    Run run = run(weights, passed);
    for (int step = 0; step < steps; step++) {
      run.step(task);
      each.accept(run.t(), step);
    }
  }

  /** The iteration in progress. */
  final class Run {
    private final float[] weights;
    private final float[] power;
    private final Decomposition decomposition;
    private double factor = 1;

    private Run(float[] weights, float[] power) {
      this.weights = weights;
      this.power = power;
      decomposition = new Decomposition(weights, power, shrink);
    }

    float[] t() {
      return decomposition.t();
    }

    /** Takes a step, and returns the squared residual. */
    double step(Task task) {
      if (blind) {
        return decomposition.step(task);
      }
      double residual = task.sum(weights.length, this::tikhonov);
      factor /= shrink;
      return residual;
    }

    private double tikhonov(int from, int to) {
      float[] t = t();
      double residual = 0;
      for (int i = from; i < to; i++) {
        t[i] += (float) ((1 - t[i]) / (1 + weights[i] * factor));
        residual += power[i] * (1 - t[i]) * (1 - t[i]);
      }
      return residual;
    }
  }
}
