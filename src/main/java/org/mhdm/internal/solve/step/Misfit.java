package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/**
 * The negative log-likelihood of a block's data. Its derivative by a voxel of the model m is (m -
 * f) / variance(m), which holds for photon noise and read noise alike, and 0 where nothing was
 * measured. What the residuals of one camera pixel share through all slices counts less, as far as
 * a fixed pattern can explain it.
 */
public final class Misfit {
  /** The specimen has already made up for a part of what the background is to be lowered by. */
  private static final double OVER_RELAXATION = 1.5;

  private final Grid grid;
  private final float[] data;
  private final Variance variance;

  /** By row of the block, the voxels that have no weight; null where there are none. */
  private final int[][] gaps;

  /** Light that the model gets from elsewhere than the grid's own specimen, or null. */
  private BinnedField.RowSource haze;

  /** By slice, what is added to the background: 0 or less. */
  public final float[] offsets;

  /** For each worker and slice, a row's inverse deviations. */
  private final float[][][] precisions;

  /**
   * @param data in working units, with NaN where nothing was measured. It is taken over.
   * @param heldOut further voxels that have no weight
   */
  Misfit(Grid grid, Volume data, BitSet heldOut, Variance variance) {
    this.grid = grid;
    this.data = data.values();
    this.variance = variance;
    int width = data.length(0);
    gaps = new int[data.length(1) * data.length(2)][];
    grid.task.forEach(gaps.length, (worker, row) -> findGaps(row, width, heldOut));
    offsets = new float[data.length(2)];
    precisions = new float[grid.task.threads()][][];
  }

  /** Adds this light to every later model of the block. */
  public void setHaze(BinnedField light) {
    haze = light.on(grid.unpadded());
  }

  /** The model of the block, from a blurred specimen on the grid. */
  Volume model(float[] blurred) {
    Volume model = new Volume(grid.block(0), grid.block(1), grid.block(2));
    float[] row = new float[grid.block(0)];
    for (int i = 0; i < gaps.length; i++) {
      load(blurred, i % grid.block(1), i / grid.block(1), row);
      System.arraycopy(row, 0, model.values(), i * row.length, row.length);
    }
    return model;
  }

  /**
   * Lowers each slice's background by as much as a blurred specimen on the grid exceeds its data.
   * Under haze even the darkest parts hold light of the specimen, and stops take some of a real
   * cone's far light. The specimen, which cannot be negative, could make up for either only by
   * being too dim.
   *
   * @param shrinkage the share of the way to their mean that the slices then go
   */
  void lowerBackground(float[] blurred, double shrinkage) {
    // A PSF that is far off would lower it without end, so the mean light is the limit.
    double most = grid.task.sum(data.length, (from, to) -> Grids.sum(data, from, to)) / data.length;
    grid.task.forEach(
        offsets.length,
        (worker, z) -> {
          float[][] rows = new float[3][grid.block(0)];
          double excess = 0;
          double total = Double.MIN_NORMAL;
          for (int y = 0; y < grid.block(1); y++) {
            load(blurred, y, z, rows[0], rows[1], rows[2]);
            for (int x = 0; x < rows[0].length; x++) {
              excess += rows[2][x] * rows[2][x] * (rows[0][x] - rows[1][x]);
              total += rows[2][x] * rows[2][x];
            }
          }
          offsets[z] =
              (float) Math.min(0, Math.max(-most, offsets[z] - OVER_RELAXATION * excess / total));
        });
    Volume all = new Volume(offsets, offsets.length);
    Grids.rescale(all, 1 - shrinkage, shrinkage * Grids.sum(all) / offsets.length);
  }

  /** Fills a row of the model. */
  private void load(float[] blurred, int y, int z, float[] model) {
    System.arraycopy(blurred, grid.start(y, z), model, 0, model.length);
    if (haze != null) {
      haze.addTo(model, y, z);
    }
    float offset = offsets[z];
    for (int i = 0; i < model.length; i++) {
      model[i] += offset;
    }
  }

  /** Fills a row of the model, of the data and of their inverse deviations. */
  private void load(float[] blurred, int y, int z, float[] model, float[] seen, float[] precision) {
    int row = z * grid.block(1) + y;
    load(blurred, y, z, model);
    variance.precisions(model, precision);
    for (int k = 0; gaps[row] != null && k < gaps[row].length; k++) {
      precision[gaps[row][k]] = 0;
    }
    System.arraycopy(data, row * model.length, seen, 0, model.length);
  }

  /** Replaces a blurred specimen by the derivative, in the block's slices of the grid. */
  void differentiate(float[] blurred) {
    grid.task.forEach(
        grid.height,
        (worker, y) -> {
          int slices = y < grid.block(1) ? grid.block(2) : 0;
          if (precisions[worker] == null) {
            precisions[worker] = new float[grid.block(2) + 4][grid.block(0)];
          }
          if (slices > 0) {
            differentiate(blurred, y, precisions[worker]);
          }
          for (int z = 0; z < grid.block(2); z++) {
            int start = grid.start(y, z);
            Arrays.fill(blurred, start + grid.inside(y, z), start + grid.width, 0);
          }
        });
  }

  /** One row of the camera in all slices. The last four rows are scratch. */
  private void differentiate(float[] blurred, int y, float[][] rows) {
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
      load(blurred, y, z, model, other, rows[z]);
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

  /** Turns the model into residuals over their deviations, and adds them to the sums. */
  private static void residuals(float[] model, float[] data, float[] precision, float[] sums) {
    for (int i = 0; i < model.length; i++) {
      float residual = (model[i] - data[i]) * precision[i];
      model[i] = residual;
      sums[i] += residual;
    }
  }

  private static void weigh(float[] residuals, float[] pattern, float[] precision) {
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] = (residuals[i] - pattern[i]) * precision[i];
    }
  }
}
