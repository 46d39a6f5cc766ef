package org.mhdm.internal.optics;

import java.util.Arrays;

/**
 * H(k, z): the contrast that a lens leaves to lateral frequency k, z slices out of focus. Each
 * frequency has a factor of its own that is not determined.
 */
public final class DefocusTransfer {
  /** Axial frequencies for each cycle that the furthest slice turns through, and the fewest. */
  private static final int SAMPLES_A_CYCLE = 2;

  private static final int FEWEST_SAMPLES = 12;
  private static final int ARC_SAMPLES = 6;
  private static final int RADIAL_SAMPLES = 10;

  /** Contrast at the cutoff itself is 0, and has no shape along z. */
  private static final double HIGHEST = 0.98;

  private DefocusTransfer() {}

  /** By frequency in cycles a pixel, then by slice from -reach to reach. */
  public static double[][] of(Lens lens, double[] frequencies, int reach) {
    double[][] transfer = new double[frequencies.length][];
    if (lens.isConfocal()) {
      double radius = LensPsf.CORE_RADIUS * lens.resolution();
      int depth = Math.min(reach, (int) Math.ceil(LensPsf.CORE_DEPTH * lens.depthOfField()));
      PupilIntegral psf = new PupilIntegral(lens, radius, 2 * depth + 1, RADIAL_SAMPLES);
      for (int i = 0; i < frequencies.length; i++) {
        transfer[i] = new double[2 * reach + 1];
        System.arraycopy(
            psf.transfer(frequencies[i]), 0, transfer[i], reach - depth, 2 * depth + 1);
      }
    } else {
      Arrays.setAll(
          transfer, i -> widefield(lens, Math.min(frequencies[i], HIGHEST * lens.cutoff()), reach));
    }
    return transfer;
  }

  /**
   * A cone of haze is too wide to tabulate, so this sums the 3D OTF along z. Two waves that differ
   * by a frequency lie on an arc of the lens's sphere, and the OTF there is the integral along it.
   */
  private static double[] widefield(Lens lens, double frequency, int reach) {
    double sine = lens.sine();
    double cosine = Math.sqrt(1 - sine * sine);
    double k = frequency / lens.waveNumber();
    double highest = Math.sqrt(1 - (sine - k) * (sine - k)) - cosine;
    double cycles = lens.step() * lens.waveNumber();
    int samples = FEWEST_SAMPLES + (int) (SAMPLES_A_CYCLE * highest * cycles * reach);
    double[] transfer = new double[2 * reach + 1];
    for (int i = 0; i < samples; i++) {
      double kz = highest * (i + 0.5) / samples;
      double length = Math.sqrt(k * k + kz * kz);
      double height = Math.sqrt(1 - length * length / 4) * k / length;
      double arc = Math.acos(Math.min(1, (cosine + kz / 2) / height));
      double real = 0;
      double imaginary = 0;
      for (int j = 0; j < ARC_SAMPLES; j++) {
        double upper = height * Math.cos(arc * (j + 0.5) / ARC_SAMPLES) + kz / 2;
        double lower = upper - kz;
        double waves =
            lens.wavefront((1 - upper * upper) / (sine * sine))
                - lens.wavefront((1 - lower * lower) / (sine * sine));
        double weight = upper * lower * arc / length / samples;
        real += weight * Math.cos(2 * Math.PI * waves);
        imaginary += weight * Math.sin(2 * Math.PI * waves);
      }
      addWave(transfer, 2 * Math.PI * kz * cycles, real, imaginary);
    }
    return transfer;
  }

  /** Adds the real part of (real + i imaginary) exp(i turn z), with z = 0 in the middle. */
  private static void addWave(double[] sums, double turn, double real, double imaginary) {
    int middle = sums.length / 2;
    double turnCos = Math.cos(turn);
    double turnSin = Math.sin(turn);
    double cos = 1;
    double sin = 0;
    sums[middle] += real;
    for (int z = 1; z <= middle; z++) {
      double next = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = next;
      sums[middle + z] += real * cos - imaginary * sin;
      sums[middle - z] += real * cos + imaginary * sin;
    }
  }
}
