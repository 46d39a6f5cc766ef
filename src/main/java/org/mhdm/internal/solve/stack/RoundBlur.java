package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.fourier.Columns;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** A PSF that is even in x and in y, so that a quarter of its transfer function says all. */
final class RoundBlur implements GridBlur {
  // The spare rows.
  private static final int EVEN = 0;
  private static final int ODD = 1;
  private static final int GAIN = 2;
  private static final int ROUGH = 3;
  private static final int UNUSED = 4;

  private final int width;
  private final int height;
  private final int depth;
  private final int half;
  private final float scale;
  private final Columns columns;
  private final Task task;

  /** By x, z and y, each from 0 to half: the transfer function's even part, then its odd part. */
  private final float[][] transfer;

  private final float[] alongX;
  private final float[] alongY;
  private final float[] alongZ;

  RoundBlur(Volume kernel, int[] grid, float[] scratch, Task task) {
    this.task = task;
    width = grid[0];
    height = grid[1];
    depth = grid[2];
    half = height / 2 + 1;
    scale = 1f / scratch.length;
    columns = new Columns(grid);
    alongX = GridBlur.laplacian(width);
    alongY = GridBlur.laplacian(height);
    alongZ = GridBlur.laplacian(depth);
    System.arraycopy(alongY.clone(), 1, alongY, half, height - half);
    transfer = new float[width / 2 + 1][];
    task.forBlocks(scratch.length, (from, to) -> Arrays.fill(scratch, from, to, 0));
    Basis.wrap(kernel, 1, new Volume(scratch, grid));
    columns.analyse(task, (x, rows, spare) -> keep(x, rows[0]), scratch);
  }

  @Override
  public void blur(float[] pixels, boolean adjoint) {
    columns.filter(
        task,
        (x, rows, spare) -> {
          for (int z = 0; 2 * z <= depth; z++) {
            load(x, z, spare);
            float[] here = rows[0][z];
            float[] there = opposite(rows[0], z, spare[UNUSED]);
            multiply(
                adjoint ? there : here, adjoint ? here : there, spare[EVEN], spare[ODD], scale);
          }
        },
        pixels);
  }

  @Override
  public void divide(float[] blurred, float[] estimate, Penalty penalty) {
    columns.filter(
        task,
        (x, rows, spare) -> {
          System.arraycopy(alongY, 0, spare[ROUGH], 0, height);
          for (int z = 0; 2 * z <= depth; z++) {
            load(x, z, spare);
            gains(spare, alongX[x], alongZ[z], penalty);
            float[] here = rows[0][z];
            float[] there = opposite(rows[0], z, spare[UNUSED]);
            multiply(there, here, spare[EVEN], spare[ODD], penalty.dataSplit);
            solve(here, rows[1][z], spare[GAIN]);
            solve(there, opposite(rows[1], z, spare[UNUSED + 1]), spare[GAIN]);
            multiply(here, there, spare[EVEN], spare[ODD], 1);
          }
        },
        blurred,
        estimate);
  }

  private void keep(int x, float[][] rows) {
    if (x < transfer.length) {
      transfer[x] = new float[2 * half * (depth / 2 + 1)];
      for (int z = 0; 2 * z <= depth; z++) {
        float[] there = rows[(depth - z) % depth];
        for (int y = 0; y < half; y++) {
          transfer[x][2 * z * half + y] = 0.5f * (rows[z][y] + there[y]);
          transfer[x][(2 * z + 1) * half + y] = 0.5f * (rows[z][y] - there[y]);
        }
      }
    }
  }

  private void load(int x, int z, float[][] spare) {
    float[] column = transfer[Math.min(x, width - x)];
    for (int part = EVEN; part <= ODD; part++) {
      System.arraycopy(column, (2 * z + part) * half, spare[part], 0, half);
      System.arraycopy(column, (2 * z + part) * half + 1, spare[part], half, height - half);
    }
  }

  /**
   * A frequency that is its own opposite has no odd part, and gets a row of zeros for a partner.
   */
  private float[] opposite(float[][] rows, int z, float[] zeros) {
    return z == 0 || 2 * z == depth ? zeros : rows[depth - z];
  }

  /** By H; with the two rows swapped, by its conjugate. */
  private void multiply(float[] here, float[] there, float[] even, float[] odd, float factor) {
    for (int i = 0; i < height; i++) {
      float a = factor * here[i];
      float b = factor * there[i];
      here[i] = a * even[i] + b * odd[i];
      there[i] = b * even[i] - a * odd[i];
    }
  }

  private void gains(float[][] spare, float termX, float termZ, Penalty penalty) {
    float[] gain = spare[GAIN];
    float[] even = spare[EVEN];
    float[] odd = spare[ODD];
    float[] termY = spare[ROUGH];
    float across = termX + penalty.axial * termZ;
    float sign = penalty.signSplit + penalty.slopeSplit * (1 - penalty.axial) * termZ;
    float slope = penalty.slopeSplit + penalty.leastSlope;
    float curvature = penalty.curvature;
    float data = penalty.dataSplit;
    float whole = scale;
    for (int i = 0; i < height; i++) {
      float rough = termY[i] + across;
      gain[i] =
          whole
              / (data * (even[i] * even[i] + odd[i] * odd[i])
                  + sign
                  + rough * (slope + curvature * rough));
    }
  }

  private void solve(float[] blurred, float[] estimate, float[] gain) {
    for (int i = 0; i < height; i++) {
      float x = gain[i] * (blurred[i] + estimate[i]);
      blurred[i] = x;
      estimate[i] = x;
    }
  }
}
