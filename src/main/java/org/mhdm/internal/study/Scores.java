package org.mhdm.internal.study;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.known.TheoreticalPsf;

/** Measures of how near a picture is to a reference. */
public final class Scores {
  /** SSIM's Gaussian window, as Wang, Bovik, Sheikh and Simoncelli (2004) chose it. */
  private static final int WINDOW = 11;

  private static final float[] WEIGHTS =
      TheoreticalPsf.gaussian(new int[] {WINDOW, 1}, 1.5, 1).values();

  private Scores() {}

  /** Peak signal to noise ratio in dB, where values span the range. */
  public static double psnr(Volume image, Volume reference, double range) {
    return 10
        * Math.log10(range * range * image.values().length / squaredDistance(image, reference));
  }

  /** The distance from the true kernel as a share of its norm, with their centres aligned. */
  static double kernelError(Volume kernel, Volume truth) {
    int[] size = new int[3];
    Arrays.setAll(size, axis -> Math.max(kernel.length(axis), truth.length(axis)));
    return Math.sqrt(
        squaredDistance(Grids.resize(kernel, size), Grids.resize(truth, size))
            / Grids.stream(truth).map(v -> v * v).sum());
  }

  /**
   * The mean structural similarity of all windows that lie inside the image, with population
   * variances. The window is flat along an axis that is too short for it.
   */
  static double ssim(Volume image, Volume reference, double range) {
    float[] x = image.values();
    float[] y = reference.values();
    double[] meanX = windowed(image.shape(), i -> x[i]);
    double[] meanY = windowed(image.shape(), i -> y[i]);
    double[] squares = windowed(image.shape(), i -> (double) x[i] * x[i] + (double) y[i] * y[i]);
    double[] products = windowed(image.shape(), i -> (double) x[i] * y[i]);
    double c1 = Math.pow(0.01 * range, 2);
    double c2 = Math.pow(0.03 * range, 2);
    double sum = 0;
    for (int i = 0; i < meanX.length; i++) {
      double both = meanX[i] * meanY[i];
      double each = meanX[i] * meanX[i] + meanY[i] * meanY[i];
      sum +=
          (2 * both + c1)
              * (2 * (products[i] - both) + c2)
              / ((each + c1) * (squares[i] - each + c2));
    }
    return sum / meanX.length;
  }

  private static double[] windowed(int[] size, IntToDoubleFunction pixel) {
    double[] values = new double[Volume.count(size)];
    Arrays.setAll(values, pixel);
    int inner = 1;
    for (int length : size) {
      values = length < WINDOW ? values : smooth(values, inner, length);
      inner *= length < WINDOW ? length : length - WINDOW + 1;
    }
    return values;
  }

  /** Along the axis of this length, whose neighbours are {@code inner} elements apart. */
  private static double[] smooth(double[] values, int inner, int length) {
    int blocks = values.length / inner / length;
    int kept = inner * (length - WINDOW + 1);
    double[] smooth = new double[blocks * kept];
    // Weights that missed 1 by a rounding error would turn a camera's offset into variance.
    double total = Grids.sum(new Volume(WEIGHTS, WINDOW));
    for (int block = 0; block < blocks; block++) {
      for (int k = 0; k < WINDOW; k++) {
        int from = (block * length + k) * inner;
        double weight = WEIGHTS[k] / total;
        for (int i = 0; i < kept; i++) {
          smooth[block * kept + i] += weight * values[from + i];
        }
      }
    }
    return smooth;
  }

  public static double squaredDistance(Volume a, Volume b) {
    double sum = 0;
    for (int i = 0; i < a.values().length; i++) {
      double difference = (double) a.values()[i] - b.values()[i];
      sum += difference * difference;
    }
    return sum;
  }

  /**
   * Returns the decibels of error that a result has removed, once it and the input each have their
   * best gain and offset. Light crosses a stack's faces, so its result has no exact unit.
   */
  public static double affineGain(Volume result, Volume seen, Volume truth) {
    return 10 * Math.log10(unexplained(seen, truth) / unexplained(result, truth));
  }

  private static double unexplained(Volume image, Volume truth) {
    SimpleRegression line = new SimpleRegression();
    for (int i = 0; i < truth.values().length; i++) {
      line.addData(image.values()[i], truth.values()[i]);
    }
    return 1 - line.getRSquare();
  }
}
