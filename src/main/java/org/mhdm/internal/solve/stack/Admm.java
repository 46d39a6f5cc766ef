package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.Balance;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/**
 * The solver's state on one periodic grid, which holds the observation in its first corner. The
 * rest of the grid is the specimen beyond the faces, where the data have no weight.
 *
 * <p>ADMM splits off H * x, x and the differences of x. A round is pointwise in those, by {@link
 * Splits}, and then a division at each frequency, with L that of the negative Laplacian:
 *
 * <pre>
 *   X = (dataSplit H* V + R) / (dataSplit |H|^2 + signSplit + (slopeSplit + leastSlope) L + curvature L^2).
 * </pre>
 */
final class Admm {
  /** The first estimate fades where the faces see less than this share of a voxel's light. */
  private static final float LEAST_SEEN = 0.01f;

  private final Observation observation;
  private final Basis basis;
  private final int[] size;
  private final float[] transfer;
  private final float[] blurred;
  private final float[] estimate;
  private final Splits splits;
  private final float[][] laplacian = new float[3][];
  private final Task task;
  private boolean balanced;

  /**
   * @param start the first estimate, of the grid's size, which is taken over; null for the data
   */
  Admm(Observation observation, Volume psf, int[] grid, Volume start, Task task) {
    this.observation = observation;
    this.task = task;
    size = grid.clone();
    basis = new Basis(Boundary.PERIODIC, size);
    transfer = transfer(psf, basis, task);
    blurred = new float[basis.count()];
    estimate = start != null ? start.values() : backProjection();
    System.arraycopy(estimate, 0, blurred, 0, blurred.length);
    basis.blur(blurred, transfer, false, task);
    splits = new Splits(observation, size, blurred, estimate);
    for (int axis = 0; axis < 3; axis++) {
      double[] frequencies = basis.frequencies(axis);
      laplacian[axis] = new float[frequencies.length];
      for (int i = 0; i < frequencies.length; i++) {
        laplacian[axis][i] = (float) Basis.roughness(frequencies[i]);
      }
    }
  }

  /** The transfer function of as much of a PSF as the basis holds. */
  static float[] transfer(Volume psf, Basis basis, Task task) {
    int[] kept = basis.size();
    Arrays.setAll(kept, axis -> Math.min(kept[axis], psf.size(axis)));
    return basis.transfer(Grids.resize(psf, kept), task);
  }

  /** The floats that it holds: eight arrays and their edges on the grid, and the observation. */
  static double floats(int[] observed, int[] grid) {
    return 8.5 * grid[0] * grid[1] * grid[2] + 2.0 * observed[0] * observed[1] * observed[2];
  }

  void round(Penalty penalty) {
    splits.update(penalty, task);
    basis.forward(blurred, task);
    basis.forward(estimate, task);
    basis.forOppositeRows(task, (row, opposite) -> divide(penalty, row, opposite));
    basis.inverse(blurred, task);
    basis.inverse(estimate, task);
  }

  /** Fills a volume with the positive estimate after a round, from the grid's first corner on. */
  Volume estimate(Volume corner) {
    task.forEach(
        corner.size(2),
        (worker, z) -> {
          for (int y = 0; y < corner.size(1); y++) {
            int to = (z * corner.size(1) + y) * corner.size(0);
            if (balanced) {
              System.arraycopy(estimate, row(y, z), corner.values(), to, corner.size(0));
            } else {
              splits.positive(row(y, z), corner.values(), to, corner.size(0));
            }
          }
        });
    return corner;
  }

  /** The estimate on all of the grid. */
  Volume estimate() {
    return estimate(new Volume(size));
  }

  /** Ends the rounds, and gives the data the last word. */
  void balance(Balance balance) {
    Volume result = estimate(new Volume(estimate, size));
    Balance.Problem problem =
        new Balance.Problem() {
          @Override
          public void blur(float[] pixels, boolean adjoint) {
            basis.blur(pixels, transfer, adjoint, task);
          }

          @Override
          public void row(int y, int z, float[] data, float[] precision, float[] floor) {
            observation.row(y, z, data, precision);
          }
        };
    balance.run(result, problem, blurred, splits.release(), task);
    balanced = true;
  }

  /** The level of the estimate's brighter parts, where it was observed. */
  double brightness() {
    Volume weights = observation.weights;
    double squares = Double.MIN_NORMAL;
    double cubes = 0;
    for (int row = 0, at = 0; row < weights.size(1) * weights.size(2); row++) {
      int start = row(row % weights.size(1), row / weights.size(1));
      for (int x = 0; x < weights.size(0); x++, at++) {
        double light =
            weights.values()[at] > 0 && estimate[start + x] > 0 ? estimate[start + x] : 0;
        squares += light * light;
        cubes += light * light * light;
      }
    }
    return cubes / squares;
  }

  /** The root mean square of the measured light less the estimate blurred again. */
  double residual() {
    Volume model = estimate();
    basis.blur(model.values(), transfer, false, task);
    return observation.misfit(model, task);
  }

  /** At each voxel, the mean of the data that its light reaches. */
  private float[] backProjection() {
    Volume light = new Volume(size);
    light.paste(observation.light.box(), observation.light);
    new Volume(blurred, size).paste(observation.light.box(), observation.weights);
    for (int i = 0; i < blurred.length; i++) {
      blurred[i] = blurred[i] > 0 ? 1 : 0;
    }
    float[] values = light.values();
    basis.blur(values, transfer, true, task);
    basis.blur(blurred, transfer, true, task);
    float least = LEAST_SEEN * blurred[Grids.brightest(new Volume(blurred, size))];
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] > 0 ? values[i] / (blurred[i] > least ? blurred[i] : least) : 0;
    }
    return values;
  }

  /** Turns V and R into H X and X. The even part of H keeps a frequency, and the odd part swaps. */
  private void divide(Penalty penalty, int row, int opposite) {
    int width = size[0];
    int count = row < opposite ? width : row == opposite ? width / 2 + 1 : 0;
    float[] alongX = laplacian[0];
    float alongY = laplacian[1][row / width % size[1]];
    float alongZ = laplacian[2][row / width / size[1]];
    float across = alongY + penalty.axial * alongZ;
    float data = penalty.dataSplit;
    float sign = penalty.signSplit + penalty.slopeSplit * (1 - penalty.axial) * alongZ;
    float slope = penalty.slopeSplit + penalty.leastSlope;
    float curvature = penalty.curvature;
    for (int x = 0; x < count; x++) {
      int i = row + x;
      int j = opposite + (x == 0 ? 0 : width - x);
      float even = 0.5f * (transfer[i] + transfer[j]);
      float odd = 0.5f * (transfer[i] - transfer[j]);
      float rough = alongX[x] + across;
      float gain =
          1 / (data * (even * even + odd * odd) + sign + rough * (slope + curvature * rough));
      float here = gain * (data * (blurred[i] * even - blurred[j] * odd) + estimate[i]);
      float there = gain * (data * (blurred[j] * even + blurred[i] * odd) + estimate[j]);
      estimate[i] = here;
      estimate[j] = there;
      blurred[i] = here * even + there * odd;
      blurred[j] = there * even - here * odd;
    }
  }

  private int row(int y, int z) {
    return (z * size[1] + y) * size[0];
  }
}
