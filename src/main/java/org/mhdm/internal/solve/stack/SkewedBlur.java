package org.mhdm.internal.solve.stack;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** Any PSF, such as a bead's. */
final class SkewedBlur implements GridBlur {
  private final int[] size;
  private final Basis basis;
  private final float[] transfer;
  private final float[][] laplacian = new float[3][];
  private final Task task;

  SkewedBlur(Volume kernel, int[] grid, Task task) {
    this.task = task;
    size = grid.clone();
    basis = new Basis(Boundary.PERIODIC, grid);
    transfer = basis.transfer(kernel, task);
    Arrays.setAll(laplacian, axis -> GridBlur.laplacian(grid[axis]));
  }

  @Override
  public void blur(float[] pixels, boolean adjoint) {
    basis.blur(pixels, transfer, adjoint, task);
  }

  @Override
  public void divide(float[] blurred, float[] estimate, Penalty penalty) {
    basis.forward(blurred, task);
    basis.forward(estimate, task);
    basis.forOppositeRows(
        task, (row, opposite) -> divide(blurred, estimate, penalty, row, opposite));
    basis.inverse(blurred, task);
    basis.inverse(estimate, task);
  }

  private void divide(float[] blurred, float[] estimate, Penalty penalty, int row, int opposite) {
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
}
