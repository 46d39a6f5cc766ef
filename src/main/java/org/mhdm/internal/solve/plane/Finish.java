package org.mhdm.internal.solve.plane;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Convolution;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/**
 * The finishing step: what no filter can do. From the linear estimate, each round takes
 *
 * <pre>
 *   X = (H* F + R) / (|H|^2 + stiffest weight),   Y = X + momentum (X - X'),
 * </pre>
 *
 * where R is the transform of a {@link Sweep} over the last Y. The count of rounds is fixed and
 * nothing is summed over the block, so a pixel's result depends on its surroundings alone.
 */
final class Finish {
  /** More moves further in the same rounds, and then overshoots. */
  private static final float MOMENTUM = 0.95f;

  private final Basis basis;
  private final Prior prior;
  private final int rounds;
  private final Task task;

  Finish(Basis basis, Prior prior, Task task) {
    rounds = prior.rounds();
    this.basis = basis;
    this.prior = prior;
    this.task = task;
  }

  /** Restores a block of the basis's size in place. */
  void run(Volume block, Convolution transfer, Floor floor) {
    float[] estimate = block.values();
    basis.forward(estimate, task);
    float[] gain = transfer.match(basis, estimate, task);
    float[][] copies = new float[2][];
    task.forEach(copies.length, (worker, copy) -> copies[copy] = estimate.clone());
    float[] data = copies[0];
    float[] previous = copies[1];
    start(previous, gain);
    task.forBlocks(
        estimate.length, (from, to) -> System.arraycopy(previous, from, estimate, from, to - from));
    basis.inverse(estimate, task);
    boolean periodic = basis.boundary() == Boundary.PERIODIC;
    Sweep sweep = new Sweep(block, prior, floor, periodic, task.threads());
    for (int round = 1; round <= rounds; round++) {
      task.report(round / (rounds + 1.0), "Finishing");
      sweep.run(task);
      basis.forward(estimate, task);
      float momentum = round < rounds ? MOMENTUM : 0;
      task.forBlocks(
          estimate.length,
          (from, to) -> advance(estimate, data, gain, previous, momentum, from, to));
      basis.inverse(estimate, task);
    }
  }

  /** Turns H* F into the linear estimate, and |H|^2 into the gain of a round. */
  private void start(float[] estimate, float[] gain) {
    FrequencyWeight.Row linear =
        (start, weights, scratch) -> {
          System.arraycopy(estimate, start, scratch[0], 0, weights.length);
          divide(scratch, gain, start, weights, estimate);
        };
    FrequencyWeight.Row round =
        (start, weights, scratch) -> {
          Arrays.fill(scratch[0], 1);
          divide(scratch, gain, start, weights, gain);
        };
    prior.start().forRows(basis, task, linear);
    prior.stiffest().forRows(basis, task, round);
  }

  /** Writes the first scratch row over (power + weights) to the target. */
  private static void divide(
      float[][] scratch, float[] power, int start, float[] weights, float[] target) {
    System.arraycopy(power, start, scratch[1], 0, weights.length);
    divideRow(scratch[0], scratch[1], weights);
    System.arraycopy(scratch[0], 0, target, start, weights.length);
  }

  private static void divideRow(float[] values, float[] power, float[] weights) {
    for (int i = 0; i < values.length; i++) {
      values[i] /= power[i] + weights[i];
    }
  }

  private static void advance(
      float[] estimate,
      float[] data,
      float[] gain,
      float[] previous,
      float momentum,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      float next = (data[i] + estimate[i]) * gain[i];
      estimate[i] = next + momentum * (next - previous[i]);
      previous[i] = next;
    }
  }
}
