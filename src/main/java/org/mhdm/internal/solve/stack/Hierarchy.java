package org.mhdm.internal.solve.stack;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.measure.Exposure;
import org.mhdm.internal.solve.Balance;
import org.mhdm.internal.task.Task;

/**
 * Takes a grid through its steps. The penalty follows the brightness of the restored specimen,
 * which rises as the light is gathered. That is measured once, on a probe, so that every frame and
 * tile is restored alike.
 */
final class Hierarchy implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int REHEARSAL_ROUNDS = 6;

  /** The rounds before a model is near enough to the data to show what light is lost. */
  private static final int SETTLING_ROUNDS = 6;

  /** The balance's stride over the sparsity. */
  private static final double STRIDE = 2;

  final SplitPsf psf;
  final Steps steps;
  final Balance balance;

  /** From 0 to 1: how far the specimen is bright spots on a dark field. */
  private final double sparsity;

  /** Whether light crosses the faces; otherwise each face goes on at the opposite one. */
  final boolean open;

  /** At the start of each round, in the exposure's unit; 0 until the probe has reached it. */
  private final double[] brightness;

  /** By step, the light that the haze predicts for the probe over that of its estimate. */
  final double[] corrections;

  Hierarchy(SplitPsf psf, Steps steps, boolean open, Exposure exposure, double sparsity) {
    this.sparsity = sparsity;
    double darkNoise = Math.sqrt(exposure.noise().variance(exposure.dark())) / exposure.unit();
    balance =
        new Balance(
            darkNoise,
            0,
            psf.energy / (psf.coreLight * psf.coreLight),
            Math.min(1, STRIDE * sparsity));
    this.psf = psf;
    this.steps = steps;
    this.open = open;
    corrections = new double[steps.count()];
    Arrays.fill(corrections, 1);
    brightness = new double[steps.firstRound(steps.count())];
  }

  /** With what another has learned from its probe, at so many times its weights. */
  Hierarchy(Hierarchy other, double factor) {
    psf = other.psf;
    steps = other.steps.times(factor);
    balance = other.balance;
    sparsity = other.sparsity;
    open = other.open;
    brightness = other.brightness;
    corrections = other.corrections;
  }

  /** The periodic grid for a block at full size. */
  int[] grid(int[] size) {
    return grid(size, psf.padding(0), psf.padding(1), psf.padding(2));
  }

  int[] grid(int[] size, int... padding) {
    int[] grid = new int[3];
    Arrays.setAll(grid, axis -> open ? Basis.friendlySize(size[axis] + padding[axis]) : size[axis]);
    return grid;
  }

  /** Takes a binned grid a few rounds further, under the last binned round's penalty. */
  void rehearse(Admm admm, double variance, Task task) {
    double level = brightness[steps.firstRound(steps.binned()) - 1];
    for (int round = 0; round < REHEARSAL_ROUNDS; round++) {
      task.checkCancelled();
      admm.round(new Penalty(variance, level, psf, steps.weight(steps.binned() - 1), sparsity));
    }
  }

  /**
   * Takes the binned steps, or else those at full size, and tells of each as it ends.
   *
   * @param lost null at full size
   */
  void run(Admm admm, double variance, LostLight lost, Task task, ObjIntConsumer<Admm> each) {
    int from = lost == null ? steps.binned() : 0;
    int to = lost == null ? steps.count() : steps.binned();
    int first = steps.firstRound(from);
    double span = steps.firstRound(to) - first;
    for (int step = from; step < to; step++) {
      for (int round = steps.firstRound(step); round < steps.firstRound(step + 1); round++) {
        task.report(
            (round - first) / span, step < steps.binned() ? "Removing the haze" : "Sharpening");
        if (brightness[round] == 0) {
          brightness[round] = Math.max(round > 0 ? brightness[round - 1] : 1, admm.brightness());
        }
        if (lost != null && round >= SETTLING_ROUNDS) {
          admm.credit(lost);
        }
        admm.round(new Penalty(variance, brightness[round], psf, steps.weight(step), sparsity));
      }
      if (step == steps.count() - 1 && step >= steps.binned()) {
        admm.balance(balance);
      }
      each.accept(admm, step);
    }
  }
}
