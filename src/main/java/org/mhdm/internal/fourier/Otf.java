package org.mhdm.internal.fourier;

import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The optical transfer function of any PSF on a periodic grid, and the filters that follow from it.
 * Each works in place on an array of the grid's size. No result depends on the number of threads.
 */
public final class Otf {
  private final int[] grid;
  private final HartleyFilter filter;

  /** By band and frequency along z: each pair's even and odd part. */
  private final float[][][][] parts;

  /**
   * @param psf centred at index size / 2. What the grid does not hold of it is wrapped around.
   * @param grid three lengths
   * @param scratch an array of the grid's size, full of zeros
   */
  public Otf(Volume psf, int[] grid, float[] scratch, Task task) {
    this.grid = grid.clone();

    filter = new HartleyFilter(grid, task);
    parts = new float[filter.bands()][grid[2] / 2 + 1][][];
    replace(psf, scratch);
  }

  /** Becomes another PSF's, in the same memory. */
  public void replace(Volume psf, float[] scratch) {

    Basis.wrap(psf, 1, new Volume(scratch, grid));
    filter.apply(
        scratch,
        grid[2],
        0,
        (band, z, pairs, spare) -> {
          if (parts[band][z] == null) {
            parts[band][z] = new float[pairs.length][filter.lanes(band)];
          }
          for (int k = 0; k < pairs.length; k += 2) {
            evenAndOdd(pairs[k], pairs[k + 1], parts[band][z][k], parts[band][z][k + 1]);
          }
        });
  }

  /** Blurs by the PSF. Only the first so many slices are finished. */
  public void convolve(float[] values, int slices) {
    multiply(values, grid[2], slices, 0);
  }

  /**
   * Blurs by the PSF's point reflection, which is the adjoint of {@link #convolve}. Only the first
   * so many slices are read, and the others count as 0.
   */
  public void correlate(float[] values, int slices) {
    multiply(values, slices, grid[2], 1);
  }

  /**
   * Divides each frequency by gain |OTF|^2 + constant + L, where L is the transfer function of the
   * negative Laplacian with these factors on the three axes.
   */
  public void divide(float[] values, double gain, double constant, double[] laplacian) {
    float count = values.length;
    float[] alongY = new float[grid[1] / 2 + 1];
    for (int y = 0; y < alongY.length; y++) {
      alongY[y] = (float) (count * (constant + term(laplacian, 1, y)));
    }
    filter.apply(
        values,
        grid[2],
        grid[2],
        (band, z, pairs, lateral) -> {
          for (int x = filter.first(band), at = 0; z == 0 && x < filter.first(band + 1); x++) {
            float alongX = (float) (count * term(laplacian, 0, x));
            for (float own : alongY) {
              lateral[at++] = own + alongX;
            }
          }
          float alongZ = (float) (count * term(laplacian, 2, z));
          float[][] own = parts[band][z];
          for (int k = 0; k < pairs.length; k += 2) {
            divide(
                pairs[k], pairs[k + 1], own[k], own[k + 1], (float) gain * count, lateral, alongZ);
          }
        });
  }

  private double term(double[] laplacian, int axis, int index) {
    return laplacian[axis] * Basis.laplacian(index / (double) grid[axis]);
  }

  /** With the rows of each pair swapped, the OTF acts as its complex conjugate. */
  private void multiply(float[] values, int given, int wanted, int swap) {
    float scale = 1f / values.length;
    filter.apply(
        values,
        given,
        wanted,
        (band, z, pairs, spare) -> {
          float[][] own = parts[band][z];
          for (int k = 0; k < pairs.length; k += 2) {
            multiply(pairs[k + swap], pairs[k + 1 - swap], own[k], own[k + 1], scale);
          }
        });
  }

  private static void evenAndOdd(float[] here, float[] there, float[] even, float[] odd) {
    for (int i = 0; i < even.length; i++) {
      // Adding 1 rounds a tail of subnormal numbers, which are slow, to 0.
      even[i] = (0.5f * (here[i] + there[i]) + 1) - 1;
      odd[i] = (0.5f * (here[i] - there[i]) + 1) - 1;
    }
  }

  private static void multiply(
      float[] here, float[] there, float[] even, float[] odd, float scale) {
    for (int i = 0; i < even.length; i++) {
      float a = scale * here[i];
      float b = scale * there[i];
      here[i] = a * even[i] + b * odd[i];
      there[i] = b * even[i] - a * odd[i];
    }
  }

  private static void divide(
      float[] here,
      float[] there,
      float[] even,
      float[] odd,
      float gain,
      float[] lateral,
      float alongZ) {
    for (int i = 0; i < even.length; i++) {
      float factor = 1 / (gain * (even[i] * even[i] + odd[i] * odd[i]) + lateral[i] + alongZ);
      here[i] *= factor;
      there[i] *= factor;
    }
  }
}
