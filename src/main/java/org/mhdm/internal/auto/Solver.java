package org.mhdm.internal.auto;

import java.io.Serializable;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The arithmetic on a block that is free of defects and in working units, with the background 0.
 */
final class Solver implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Keeps a frequency that the blur removes from 0 / 0. */
  private static final float LEAST_PASSED = 1e-12f;

  /** Periods of the crossover after which a border is no longer felt; more only waste tile area. */
  private static final double PERIODS_REACHED = 2;

  private final Transfer transfer;
  private final Prior prior;
  private final int[] cell;
  private final float darkNoise;

  /**
   * @param cell the three sides of the cells in which the floor is set and light is conserved
   * @param darkNoise the noise's standard deviation at the background
   */
  Solver(Transfer transfer, Prior prior, int[] cell, double darkNoise) {
    this.transfer = transfer;
    this.prior = prior;
    this.cell = cell.clone();
    this.darkNoise = (float) darkNoise;
  }

  /** How far the filters and the conservation of light reach, in pixels. */
  int reach(int axis) {
    return (int) Math.ceil(PERIODS_REACHED * prior.crossover().period()) + 2 * cell[axis];
  }

  /** Restores the block in place. */
  void finish(Volume block, Task task) {
    Volume padded = transfer.pad(block);
    Floor floor = new Floor(padded, cell, darkNoise, task);
    new Finish(transfer.basis(block), prior, task).run(padded, transfer, floor);
    Padding.cropInto(padded, block);
  }

  /** Gives U_n for so many steps, each in a fresh volume. The block is left as it is. */
  void iterate(Volume block, Scales scales, int steps, Task task, ObjIntConsumer<Volume> each) {
    Basis basis = transfer.basis(block);
    float[] data = transfer.coefficients(block, task);
    float[] passed = transfer.match(basis, data, task);
    scales.iterate(
        basis,
        passed,
        steps,
        task,
        (t, step) -> {
          float[] values = new float[t.length];
          for (int i = 0; i < values.length; i++) {
            values[i] = data[i] * t[i] / (passed[i] + LEAST_PASSED);
          }
          basis.inverse(values, task);
          each.accept(Padding.crop(new Volume(values, basis.size()), block), step);
        });
  }

  /** The root mean square of the block less its restoration blurred again. */
  double residual(Volume block, Task task) {
    Volume restored = block.copy();
    finish(restored, task);
    Basis basis = transfer.basis(block);
    float[] values = transfer.coefficients(restored, task);
    transfer.blur(basis, values, task);
    basis.inverse(values, task);
    float[] blurred = Padding.crop(new Volume(values, basis.size()), block).values();
    double sum = 0;
    for (int i = 0; i < blurred.length; i++) {
      double difference = blurred[i] - block.values()[i];
      sum += difference * difference;
    }
    return Math.sqrt(sum / blurred.length);
  }
}
