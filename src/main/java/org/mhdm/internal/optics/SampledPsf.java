package org.mhdm.internal.optics;

import java.util.Arrays;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/**
 * A PSF that was given as pixels. Where it is even in each axis this is its transfer function, and
 * otherwise that function's magnitude.
 */
public final class SampledPsf implements Psf {
  private static final long serialVersionUID = 1L;

  /** The odd part's share of a kernel's norm, up to which it costs less to drop than to pad for. */
  private static final double MOST_ODD = 0.02;

  private final Volume kernel;
  private final boolean even;

  /** Frequencies along each axis of the table: half the squares of even steps from 0 to 1. */
  private final int knots;

  private final float[] table;

  public SampledPsf(Volume kernel) {
    this.kernel = kernel;
    even = isEven(kernel);
    knots = kernel.axes() > 2 ? 49 : 129;
    double[] frequencies = new double[knots];
    Arrays.setAll(frequencies, i -> 0.5 * i * i / ((knots - 1) * (knots - 1)));
    table = sample(frequencies, frequencies, kernel.axes() > 2 ? frequencies : new double[1]);
  }

  public static boolean isEven(Volume kernel) {
    return oddShare(kernel) <= MOST_ODD;
  }

  Volume kernel() {
    return kernel;
  }

  public boolean isEven() {
    return even;
  }

  @Override
  public String family() {
    return "given";
  }

  /** Interpolated, which is good enough to fit a spectrum; {@link #sample} is exact. */
  @Override
  public double transfer(double fx, double fy, double fz) {
    double[] frequency = {fx, fy, fz};
    double sum = 0;
    for (int corner = 0; corner < 1 << kernel.axes(); corner++) {
      int at = 0;
      double share = 1;
      for (int axis = kernel.axes() - 1; axis >= 0; axis--) {
        double position = Math.min(1, Math.sqrt(2 * Math.abs(frequency[axis]))) * (knots - 1);
        int knot = Math.min((int) position, knots - 2) + (corner >> axis & 1);
        at = at * knots + knot;
        share *= 1 - Math.abs(position - knot);
      }
      sum += share * table[at];
    }
    return sum;
  }

  /** A Fourier sum along one axis at a time, so the kernel may be larger than the image. */
  @Override
  public float[] sample(double[]... frequencies) {
    float[][] real = new float[kernel.size(1) * kernel.size(2)][frequencies[0].length];
    float[][] imaginary = even ? null : new float[real.length][frequencies[0].length];
    sumAlongX(frequencies[0], real, imaginary);
    float[][][] parts = {real, imaginary};
    parts = sumAcross(parts, kernel.size(1), 1, frequencies[1]);
    if (kernel.size(2) > 1 || frequencies.length > 2) {
      double[] axial = frequencies.length > 2 ? frequencies[2] : new double[1];
      int stride = frequencies[1].length;
      parts = sumAcross(parts, kernel.size(2), stride, axial);
    }
    int width = frequencies[0].length;
    float[] transfer = new float[parts[0].length * width];
    for (int row = 0; row < parts[0].length; row++) {
      for (int x = 0; !even && x < width; x++) {
        parts[0][row][x] = (float) Math.hypot(parts[0][row][x], parts[1][row][x]);
      }
      System.arraycopy(parts[0][row], 0, transfer, row * width, width);
    }
    return transfer;
  }

  @Override
  public double fwhm(int axis) {
    int peak = Grids.brightest(kernel);
    int stride = stride(kernel, axis);
    int position = peak / stride % kernel.size(axis);
    return halfWidth(peak, -stride, position)
        + halfWidth(peak, stride, kernel.size(axis) - 1 - position);
  }

  private double halfWidth(int peak, int stride, int room) {
    float[] values = kernel.values();
    for (int distance = 0; ; distance++) {
      float inner = values[peak + distance * stride];
      float outer = distance < room ? values[peak + (distance + 1) * stride] : 0;
      if (outer <= values[peak] / 2) {
        return distance + (inner - values[peak] / 2) / (inner - outer);
      }
    }
  }

  private void sumAlongX(double[] frequencies, float[][] real, float[][] imaginary) {
    int width = kernel.size(0);
    int centre = width / 2;
    float[] cosines = new float[frequencies.length];
    float[] sines = new float[frequencies.length];
    for (int x = 0; x < width; x++) {
      for (int i = 0; i < frequencies.length; i++) {
        cosines[i] = (float) Math.cos(2 * Math.PI * frequencies[i] * (x - centre));
        sines[i] = (float) Math.sin(2 * Math.PI * frequencies[i] * (x - centre));
      }
      for (int row = 0; row < real.length; row++) {
        Filters.addMultiple(cosines, kernel.values()[row * width + x], real[row]);
        if (!even) {
          Filters.addMultiple(sines, kernel.values()[row * width + x], imaginary[row]);
        }
      }
    }
  }

  /** Sums real and imaginary rows along an axis whose neighbours lie {@code stride} rows apart. */
  private float[][][] sumAcross(float[][][] parts, int length, int stride, double[] frequencies) {
    int rows = parts[0].length / length * frequencies.length;
    int centre = length / 2;
    float[][][] sums = new float[even ? 1 : 2][rows][parts[0][0].length];
    for (int f = 0; f < frequencies.length; f++) {
      for (int i = 0; i < length; i++) {
        float cosine = (float) Math.cos(2 * Math.PI * frequencies[f] * (i - centre));
        float sine = (float) Math.sin(2 * Math.PI * frequencies[f] * (i - centre));
        for (int other = 0; other < parts[0].length / length; other++) {
          int from = (other / stride * length + i) * stride + other % stride;
          int to = (other / stride * frequencies.length + f) * stride + other % stride;
          Filters.addMultiple(parts[0][from], cosine, sums[0][to]);
          if (!even) {
            Filters.addMultiple(parts[1][from], -sine, sums[0][to]);
            Filters.addMultiple(parts[0][from], sine, sums[1][to]);
            Filters.addMultiple(parts[1][from], cosine, sums[1][to]);
          }
        }
      }
    }
    return sums;
  }

  /** The largest share of the norm that changes sign when one axis is mirrored. */
  private static double oddShare(Volume kernel) {
    float[] values = kernel.values();
    double largest = 0;
    for (int axis = 0; axis < kernel.axes(); axis++) {
      int stride = stride(kernel, axis);
      int length = kernel.size(axis);
      double odd = 0;
      double all = 0;
      for (int at = 0; at < values.length; at++) {
        int position = at / stride % length;
        int mirrored = length / 2 * 2 - position;
        double opposite = mirrored < length ? values[at + (mirrored - position) * stride] : 0;
        odd += (values[at] - opposite) * (values[at] - opposite) / 4;
        all += (double) values[at] * values[at];
      }
      largest = Math.max(largest, Math.sqrt(odd / all));
    }
    return largest;
  }

  private static int stride(Volume kernel, int axis) {
    return Volume.count(Arrays.copyOf(kernel.size(), axis));
  }
}
