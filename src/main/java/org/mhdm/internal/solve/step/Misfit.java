package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/**
 * The negative log-likelihood of a block's data f under a model m. Its derivative by a voxel of the
 * model is (m - f) / variance(m), which holds for photon noise and read noise alike, and is 0 where
 * nothing was measured. A camera pixel's mean residual through all slices counts less, as far as
 * the camera's fixed pattern (an error of that pixel that is the same in every slice) can explain
 * it.
 */
final class Misfit {
  private final Grid grid;
  private final float[] data;
  private final Variance variance;

  /**
   * For each row of the block, the x positions of the voxels that are ignored; null where there are
   * none.
   */
  private final int[][] gaps;

  /** Light from specimen outside the grid, which is added to the model; or null. */
  private BinnedField.RowSource haze;

  /**
   * Scratch rows for each worker thread: the noise's inverse deviations in each slice, and four
   * more.
   */
  private final float[][][] scratch;

  /**
   * @param data in working units, with NaN where nothing was measured. It is overwritten.
   * @param heldOut the indices of further voxels that are ignored
   */
  Misfit(Grid grid, Volume data, BitSet heldOut, Variance variance) {
    this.grid = grid;
    this.data = data.values();
    this.variance = variance;
    int width = data.length(0);
    gaps = new int[data.length(1) * data.length(2)][];
    grid.task.forEach(gaps.length, (worker, row) -> findGaps(row, width, heldOut));

    scratch = new float[grid.task.threads()][][];
  }

  /** Adds this light to every later model of the block. */
  void setHaze(BinnedField light) {
    haze = light.on(grid.unpadded());
  }

  /** Returns the model of the block, given the blurred specimen on the grid. */
  Volume model(float[] blurred, float[] offsets) {
    Volume model = new Volume(grid.block(0), grid.block(1), grid.block(2));
    float[][] rows = new float[grid.task.threads()][grid.block(0)];
    grid.task.forEach(
        gaps.length,
        (worker, i) -> {
          int z = i / grid.block(1);
          load(blurred, offsets[z], i % grid.block(1), z, rows[worker]);
          System.arraycopy(rows[worker], 0, model.values(), i * grid.block(0), grid.block(0));
        });
    return model;
  }

  /** As {@link Workspace#meanLight}. */
  double meanLight() {
    return grid.task.sum(data.length, (from, to) -> Grids.sum(data, from, to)) / data.length;
  }

  /** As {@link Workspace#excess}, given the blurred specimen on the grid. */
  double[] excess(float[] blurred, float[] offsets) {
    double[] means = new double[offsets.length];
    grid.task.forEach(
        offsets.length,
        (worker, z) -> {
          float[][] rows = new float[3][grid.block(0)];
          double excess = 0;
          double total = Double.MIN_NORMAL;
          for (int y = 0; y < grid.block(1); y++) {
            load(blurred, offsets[z], y, z, rows[0], rows[1], rows[2]);
            for (int x = 0; x < rows[0].length; x++) {
              excess += rows[2][x] * rows[2][x] * (rows[0][x] - rows[1][x]);
              total += rows[2][x] * rows[2][x];
            }
          }
          means[z] = excess / total;
        });
    return means;
  }

  /** Fills a row of the model. */
  private void load(float[] blurred, float offset, int y, int z, float[] model) {
    System.arraycopy(blurred, grid.start(y, z), model, 0, model.length);
    if (haze != null) {
      haze.addTo(model, y, z);
    }

    for (int i = 0; i < model.length; i++) {
      model[i] += offset;
    }
  }

  /** Fills one row each of the model, of the data and of the noise's inverse deviations. */
  private void load(
      float[] blurred,
      float offset,
      int y,
      int z,
      float[] model,
      float[] seen,
      float[] inverseDeviation) {
    int row = z * grid.block(1) + y;
    load(blurred, offset, y, z, model);
    variance.inverseDeviations(model, row * model.length, inverseDeviation);
    for (int k = 0; gaps[row] != null && k < gaps[row].length; k++) {
      inverseDeviation[gaps[row][k]] = 0;
    }
    System.arraycopy(data, row * model.length, seen, 0, model.length);
  }

  /**
   * Replaces the blurred specimen by the misfit's derivative by it, in the block's slices of the
   * grid.
   */
  void differentiate(float[] blurred, float[] offsets) {
    grid.task.forEach(
        grid.height,
        (worker, y) -> {
          int slices = y < grid.block(1) ? grid.block(2) : 0;
          if (scratch[worker] == null) {
            scratch[worker] = new float[grid.block(2) + 4][grid.block(0)];
          }
          if (slices > 0) {
            differentiate(blurred, offsets, y, scratch[worker]);
          }
          for (int z = 0; z < grid.block(2); z++) {
            int start = grid.start(y, z);
            Arrays.fill(blurred, start + grid.inside(y, z), start + grid.width, 0);
          }
        });
  }

  /**
   * Differentiates one row y in all slices, which share that row's fixed pattern.
   *
   * @param rows scratch: one for each slice, and four more
   */
  private void differentiate(float[] blurred, float[] offsets, int y, float[][] rows) {
    int slices = grid.block(2);
    int width = grid.block(0);
    float[] model = rows[slices];
    float[] other = rows[slices + 1];
    float[] pattern = rows[slices + 2];
    float[] counts = rows[slices + 3];
    Arrays.fill(pattern, 0);
    Arrays.fill(counts, slices);
    for (int z = 0; z < slices; z++) {
      int row = z * grid.block(1) + y;
      load(blurred, offsets[z], y, z, model, other, rows[z]);
      for (int k = 0; gaps[row] != null && k < gaps[row].length; k++) {
        counts[gaps[row][k]]--;
      }
      residuals(model, other, rows[z], pattern);
      System.arraycopy(model, 0, blurred, grid.start(y, z), width);
    }
    variance.toPattern(pattern, counts);
    for (int z = 0; z < slices; z++) {
      System.arraycopy(blurred, grid.start(y, z), model, 0, width);
      weigh(model, pattern, rows[z]);
      System.arraycopy(model, 0, blurred, grid.start(y, z), width);
    }
  }

  private void findGaps(int row, int width, BitSet heldOut) {
    int start = row * width;
    boolean any = !heldOut.isEmpty();
    for (int i = start; i < start + width; i++) {
      any |= Float.isNaN(data[i]);
    }
    if (any) {
      gaps[row] =
          IntStream.range(0, width)
              .filter(x -> Float.isNaN(data[start + x]) || heldOut.get(start + x))
              .toArray();
      Arrays.stream(gaps[row]).forEach(x -> data[start + x] = 0);
    }
  }

  /**
   * Replaces the model by the residuals times their inverse deviations, and adds those to the sums.
   */
  private static void residuals(
      float[] model, float[] data, float[] inverseDeviation, float[] sums) {
    for (int i = 0; i < model.length; i++) {
      float residual = (model[i] - data[i]) * inverseDeviation[i];
      model[i] = residual;
      sums[i] += residual;
    }
  }

  private static void weigh(float[] residuals, float[] pattern, float[] inverseDeviation) {
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] = (residuals[i] - pattern[i]) * inverseDeviation[i];
    }
  }
}
