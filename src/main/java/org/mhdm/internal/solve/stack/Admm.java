package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.Balance;
import org.mhdm.internal.task.Task;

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
  private final GridBlur psf;
  private final int[] size;

  private final float[] blurred;
  private final float[] estimate;
  private final Splits splits;

  private final Task task;
  private boolean balanced;

  /**
   * @param round whether the kernel is even in x and y
   * @param start the first estimate, of the grid's size, which is taken over; null for the data
   */
  Admm(Observation observation, Volume kernel, boolean round, int[] grid, Volume start, Task task) {
    this.observation = observation;
    this.task = task;
    size = grid.clone();
    blurred = new float[Volume.count(size)];
    psf = GridBlur.of(kernel, round, size, blurred, task);
    estimate = start != null ? start.values() : backProjection();
    task.forBlocks(
        blurred.length, (from, to) -> System.arraycopy(estimate, from, blurred, from, to - from));
    psf.blur(blurred, false);
    splits = new Splits(observation, size, blurred, estimate, task);
  }

  /**
   * The floats that it holds: seven arrays, their edges, the transfer function, the observation.
   */
  static double floats(int[] observed, int[] grid, boolean round) {
    return (round ? 7.8 : 8.5) * grid[0] * grid[1] * grid[2]
        + 1.5 * observed[0] * observed[1] * observed[2];
  }

  void round(Penalty penalty) {
    splits.update(penalty, task);
    psf.divide(blurred, estimate, penalty);
  }

  void credit(LostLight lost) {
    lost.credit(new Volume(estimate, size), new Volume(blurred, size), task);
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
            psf.blur(pixels, adjoint);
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
    Volume seen = observation.light;
    double[][] sums = new double[2][seen.size(2)];
    task.forEach(
        seen.size(2),
        (worker, z) -> {
          double squares = 0;
          double cubes = 0;
          for (int y = 0, at = z * seen.size(0) * seen.size(1); y < seen.size(1); y++) {
            int start = row(y, z);
            for (int x = 0; x < seen.size(0); x++, at++) {
              double light = observation.weight(at) > 0 ? Math.max(0, estimate[start + x]) : 0;
              squares += light * light;
              cubes += light * light * light;
            }
          }
          sums[0][z] = squares;
          sums[1][z] = cubes;
        });
    return Arrays.stream(sums[1]).sum() / (Arrays.stream(sums[0]).sum() + Double.MIN_NORMAL);
  }

  /** The root mean square of the measured light less the estimate blurred again. */
  double residual() {
    Volume model = estimate();
    psf.blur(model.values(), false);
    return observation.misfit(model, task);
  }

  /** At each voxel, the mean of the data that its light reaches. */
  private float[] backProjection() {
    float[] values = new float[blurred.length];
    int width = observation.light.size(0);
    int height = observation.light.size(1);

    task.forEach(
        size[2],
        (worker, z) -> {
          Arrays.fill(blurred, row(0, z), row(0, z + 1), 0);
          for (int y = 0; y < height && z < observation.light.size(2); y++) {
            int from = (z * height + y) * width;
            System.arraycopy(observation.light.values(), from, values, row(y, z), width);
            for (int x = 0, to = row(y, z); x < width; x++) {
              blurred[to + x] = observation.weight(from + x) > 0 ? 1 : 0;
            }
          }
        });
    psf.blur(values, true);
    psf.blur(blurred, true);
    float least = LEAST_SEEN * blurred[Grids.brightest(new Volume(blurred, size))];
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = Math.max(0, values[i]) / Math.max(blurred[i], least + Float.MIN_NORMAL);
          }
        });
    return values;
  }

  private int row(int y, int z) {
    return (z * size[1] + y) * size[0];
  }
}
