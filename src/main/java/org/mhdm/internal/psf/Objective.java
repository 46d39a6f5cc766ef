package org.mhdm.internal.psf;

import org.mhdm.internal.blur.Bessel;
import org.mhdm.internal.image.Volume;

/**
 * The image of a point through a perfect lens, by scalar diffraction. With k = 2 pi / wavelength,
 *
 * <pre>
 *   h(r, z) = | integral over p from 0 to NA of J0(k r p) exp(i k z sqrt(n^2 - p^2)) p dp |^2.
 * </pre>
 */
public final class Objective {
  /** Radial samples in one wavelength / NA: more are slower, and interpolate better. */
  private static final int RADIAL_SAMPLES = 48;

  /** Samples across the pupil beyond one for each radian that the integrand turns through. */
  private static final int PUPIL_SAMPLES = 32;

  private final double aperture;
  private final double index;
  private final double wavelength;

  /** The aperture is below the immersion index. The wavelength has the unit of the voxel. */
  public Objective(double aperture, double index, double wavelength) {
    this.aperture = aperture;
    this.index = index;
    this.wavelength = wavelength;
  }

  /** The widefield PSF, averaged over each pixel's area; in a plane, the Airy pattern. */
  public Volume widefield(int[] size, double... voxel) {
    return psf(size, voxel, 1);
  }

  /** The confocal PSF for a closed pinhole, excited at the emission wavelength. */
  public Volume confocal(int[] size, double... voxel) {
    return psf(size, voxel, 2);
  }

  private Volume psf(int[] size, double[] voxel, int passes) {
    double step = wavelength / aperture / RADIAL_SAMPLES;
    int radii =
        2 + (int) (Math.hypot((size[0] + 1) * voxel[0], (size[1] + 1) * voxel[1]) / 2 / step);
    double[][] profiles =
        size.length < 3
            ? profiles(radii, step, 1, 0)
            : profiles(radii, step, size[2] / 2 + 1, voxel[2]);
    int parts = (int) Math.ceil(Math.max(voxel[0], voxel[1]) / step / 4);
    return Grids.kernel(
        size,
        (x, y, z) -> {
          double[] profile = profiles[Math.abs(z)];
          double sum = 0;
          for (int i = 0; i < parts; i++) {
            for (int j = 0; j < parts; j++) {
              double across = (x - 0.5 + (i + 0.5) / parts) * voxel[0];
              double down = (y - 0.5 + (j + 0.5) / parts) * voxel[1];
              double value = interpolate(profile, Math.sqrt(across * across + down * down) / step);
              sum += passes == 1 ? value : value * value;
            }
          }
          return sum;
        });
  }

  /** h at evenly spaced distances from the focus (first index) and from the axis. */
  private double[][] profiles(int radii, double step, int depths, double spacing) {
    double k = 2 * Math.PI / wavelength;
    int rings = PUPIL_SAMPLES + (int) (k * (radii * step * aperture + depths * spacing * index));
    double[][] real = new double[depths][radii];
    double[][] imaginary = new double[depths][radii];
    double[] wave = new double[radii];
    for (int ring = 0; ring < rings; ring++) {
      double p = (ring + 0.5) / rings * aperture;
      for (int r = 0; r < radii; r++) {
        wave[r] = p * Bessel.j0(k * r * step * p) / rings;
      }
      for (int z = 0; z < depths; z++) {
        double phase = k * z * spacing * Math.sqrt(index * index - p * p);
        double cos = Math.cos(phase);
        double sin = Math.sin(phase);
        for (int r = 0; r < radii; r++) {
          real[z][r] += cos * wave[r];
          imaginary[z][r] += sin * wave[r];
        }
      }
    }
    for (int z = 0; z < depths; z++) {
      for (int r = 0; r < radii; r++) {
        real[z][r] = real[z][r] * real[z][r] + imaginary[z][r] * imaginary[z][r];
      }
    }
    return real;
  }

  private static double interpolate(double[] profile, double at) {
    int below = (int) at;
    return profile[below] + (at - below) * (profile[below + 1] - profile[below]);
  }
}
