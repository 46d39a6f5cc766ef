package org.mhdm.internal.verdict;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** Measures the {@link Detail} of a result's slices with Gaussian band-pass filters. */
public final class DetailMeasurement {
  /**
   * The Gaussians' widths, as multiples of the blur's. The difference of the first two is the band
   * whose shapes are measured. The differences of the others are three octaves.
   */
  private static final double[] SCALES = {0.3, 0.7, 0.8, 1.6, 3.2, 6.4};

  /** The standard deviation of the blur along x, in pixels. */
  private final double width;

  /** The result's power in three octaves, from the finest. */
  private final double[] octaves = new double[3];

  /** The power of the bright detail. */
  private double bright;

  /** The same power, with each pixel weighted by how unequal its two curvatures are. */
  private double ridges;

  private DetailMeasurement(double fwhm) {
    width = Math.max(1, fwhm) / Filters.GAUSSIAN_FWHM;
  }

  /**
   * Measures some slices of a result, and overwrites them.
   *
   * @param fwhm the blur's full width at half maximum along x and y, in pixels
   */
  public static Detail of(List<Volume> slices, double[] fwhm, Task task) {
    DetailMeasurement sums = new DetailMeasurement(fwhm[0]);
    slices.forEach(slice -> sums.add(slice, task));
    return new Detail(
        Math.max(fwhm[0], fwhm[1]),
        Math.log(sums.octaves[0] / sums.octaves[1]),
        Math.log(sums.octaves[1] / sums.octaves[2]),
        sums.ridges / sums.bright);
  }

  private void add(Volume slice, Task task) {
    Basis basis = new Basis(Boundary.MIRROR, slice.shape());
    float[] values = slice.values();
    basis.forward(values, task);
    double[] across = basis.frequencies(0);
    double[] down = basis.frequencies(1);
    double[][] gaussians =
        Arrays.stream(SCALES)
            .mapToObj(s -> Arrays.stream(across).map(f -> gaussian(s, f)).toArray())
            .toArray(double[][]::new);
    double[] passed = new double[SCALES.length];
    for (int y = 0, at = 0; y < down.length; y++) {
      double frequency = down[y];
      double[] row = Arrays.stream(SCALES).map(s -> gaussian(s, frequency)).toArray();
      for (int x = 0; x < across.length; x++, at++) {
        for (int k = 0; k < SCALES.length; k++) {
          passed[k] = values[at] * row[k] * gaussians[k][x];
        }
        for (int k = 0; k < octaves.length; k++) {
          octaves[k] += (passed[k + 2] - passed[k + 3]) * (passed[k + 2] - passed[k + 3]);
        }
        values[at] = (float) (passed[0] - passed[1]);
      }
    }
    basis.inverse(values, task);

    addRidges(slice);
  }

  /** Adds a band-pass filtered slice to {@link #bright} and {@link #ridges}. */
  private void addRidges(Volume detail) {
    float[] d = detail.values();
    int row = detail.length(0);
    for (int y = 1; y < detail.length(1) - 1; y++) {
      for (int at = y * row + 1; at < (y + 1) * row - 1; at++) {
        double xx = d[at - 1] - 2 * d[at] + d[at + 1];
        double yy = d[at - row] - 2 * d[at] + d[at + row];
        if (d[at] > 0 && xx + yy < 0) {
          double xy = (d[at + row + 1] - d[at + row - 1] - d[at - row + 1] + d[at - row - 1]) / 2;
          double unequal = Math.sqrt((xx - yy) * (xx - yy) + xy * xy) / -(xx + yy);
          bright += d[at] * d[at];
          ridges += d[at] * d[at] * Math.min(1, unequal);
        }
      }
    }
  }

  /** Returns the Fourier transform of a Gaussian that is this many times as wide as the blur. */
  private double gaussian(double scale, double frequency) {
    return Math.exp(-2 * Math.pow(Math.PI * scale * width * frequency, 2));
  }
}
