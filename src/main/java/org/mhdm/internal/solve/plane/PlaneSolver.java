package org.mhdm.internal.solve.plane;

import java.io.Serializable;
import java.util.function.ObjIntConsumer;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Padding;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Convolution;
import org.mhdm.internal.solve.Balance;
import org.mhdm.internal.task.Task;

/** The arithmetic on a plane that is bridged and in working units, with the background 0. */
public final class PlaneSolver implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Keeps a frequency that the blur removes from 0 / 0. */
  private static final float LEAST_PASSED = 1e-12f;

  /** Periods of the crossover after which a border is no longer felt; more only waste tile area. */
  private static final double PERIODS_REACHED = 2;

  /** A PSF of this energy or more hardly rings, and balancing would only put the noise back. */
  private static final double NARROW = 0.15;

  private final Convolution transfer;
  private final Prior prior;
  private final int[] cell;
  private final float darkVariance;
  private final float slope;
  private final Balance balance;

  /**
   * The first block that it finishes is to be the probe.
   *
   * @param cell the three sides of the cells in which the floor is set
   * @param darkVariance the noise's at the background
   * @param slope what a unit of brightness adds to that
   * @param energy the sum of the PSF's squares
   */
  public PlaneSolver(
      Convolution transfer,
      Prior prior,
      int[] cell,
      double darkVariance,
      double slope,
      double energy) {
    this.transfer = transfer;
    this.prior = prior;

    this.cell = cell.clone();
    this.darkVariance = (float) darkVariance + Float.MIN_NORMAL;
    this.slope = (float) slope;
    balance =
        new Balance(
            Math.sqrt(darkVariance),
            slope,
            energy,
            prior.stride() / (1 + Math.pow(energy / NARROW, 4)));
  }

  /** What the probe showed, from 0 to 1. */
  public double sparsity() {
    return balance.sparsity();
  }

  /** How far the filters and the floor reach, in pixels. */
  public int reach(int axis) {
    return (int) Math.ceil(PERIODS_REACHED * prior.crossover().period()) + 2 * cell[axis];
  }

  /**
   * Restores the block in place.
   *
   * @param measured a copy of it, with NaN in its mask
   */
  public void finish(Volume block, Volume measured, Task task) {
    Volume padded = transfer.pad(block);
    Basis basis = transfer.basis(block);
    Floor floor = new Floor(padded, cell, (float) Math.sqrt(darkVariance), task);
    new Finish(basis, prior, task).run(padded, transfer, floor);
    float[] light = transfer.pad(measured).values();
    float[] values = transfer.values(basis, task);
    Balance.Problem problem =
        new Balance.Problem() {
          @Override
          public void blur(float[] pixels, boolean adjoint) {
            transfer.blur(basis, pixels, values, adjoint, task);
          }

          @Override
          public void row(int y, int z, float[] data, float[] precision, float[] level) {
            System.arraycopy(light, y * data.length, data, 0, data.length);
            weigh(data, precision);
            floor.row(y, level);
          }
        };
    balance.run(padded, problem, new float[light.length], new float[light.length], task);
    Padding.cropInto(padded, block);
  }

  /** Gives U_n for so many steps, each in a fresh volume. The block is left as it is. */
  public void iterate(
      Volume block, Scales scales, int steps, Task task, ObjIntConsumer<Volume> each) {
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

  /**
   * The root mean square of what was measured less the block, which is restored in place, blurred
   * again.
   */
  public double residual(Volume block, Volume measured, Task task) {
    finish(block, measured, task);
    Basis basis = transfer.basis(block);
    Volume padded = transfer.pad(block.copy());
    transfer.blur(basis, padded.values(), transfer.values(basis, task), false, task);
    Volume missed = Padding.crop(padded, block);
    missed.add(-1, measured);
    return Math.sqrt(
        Grids.stream(missed).filter(Double::isFinite).map(r -> r * r).average().orElse(0));
  }

  private void weigh(float[] data, float[] precision) {
    float dark = darkVariance;
    float rise = slope / 2;
    for (int i = 0; i < data.length; i++) {
      precision[i] = 1 / (float) Math.sqrt(dark + rise * (data[i] + Math.abs(data[i])));
    }
    for (int i = 0; i < data.length; i++) {
      if (Float.isNaN(data[i])) {
        data[i] = 0;
        precision[i] = 0;
      }
    }
  }
}
