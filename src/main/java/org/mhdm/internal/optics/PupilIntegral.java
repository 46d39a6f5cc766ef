package org.mhdm.internal.optics;

import org.mhdm.internal.image.Filters;

/**
 * The image of a point, tabulated by distance from the axis and by slice. For pupil frequencies p,
 *
 * <pre>
 *   h(r, z) = | integral of J0(2 pi p r) exp(2 pi i (z axialFrequency(p) + wavefront(p))) p dp |^2.
 * </pre>
 *
 * A confocal PSF is that of the laser times that of the emission, gathered over the pinhole.
 */
final class PupilIntegral {
  /** Samples across the pupil beyond one for each radian that the integrand turns through. */
  private static final int PUPIL_SAMPLES = 32;

  /** The radius of a pinhole of one Airy unit, in wavelengths / NA. */
  private static final double AIRY_RADIUS = 0.61;

  /** The pixels between one row of the table and the next. */
  final double spacing;

  /** By distance from the axis, then by slice; the focus is at index slices / 2. */
  final float[][] light;

  /**
   * @param radius in pixels
   * @param samples radial samples in one wavelength / NA: more are slower, and interpolate better
   */
  PupilIntegral(Lens lens, double radius, int slices, int samples) {
    spacing = lens.resolution() / samples;
    int radii = 2 + (int) (radius / spacing);
    if (!lens.isConfocal()) {
      light = focused(lens, radii, slices);
      return;
    }
    double pinhole = lens.pinhole() * AIRY_RADIUS * samples;
    float[][] emission = focused(lens, radii + (int) Math.ceil(pinhole), slices);
    light = focused(lens.illumination(), radii, slices);
    for (int r = 0; r < radii; r++) {
      float[] detected = pinhole < 1 ? emission[r] : gathered(emission, r, pinhole);
      for (int z = 0; z < slices; z++) {
        light[r][z] *= detected[z];
      }
    }
  }

  /** Sums each run of so many slices, in place. */
  PupilIntegral inSlices(int parts) {
    for (int r = 0; r < light.length && parts > 1; r++) {
      float[] sums = new float[light[r].length / parts];
      for (int z = 0; z < light[r].length; z++) {
        sums[z / parts] += light[r][z];
      }
      light[r] = sums;
    }
    return this;
  }

  /** The lateral transform of each slice, at a frequency in cycles a pixel. */
  double[] transfer(double frequency) {
    float[] sums = new float[light[0].length];
    for (int r = 1; r < light.length; r++) {
      Filters.addMultiple(
          light[r], (float) (r * Bessel.j0(2 * Math.PI * frequency * r * spacing)), sums);
    }
    double[] transfer = new double[sums.length];
    for (int z = 0; z < sums.length; z++) {
      transfer[z] = sums[z];
    }
    return transfer;
  }

  private float[][] focused(Lens lens, int radii, int slices) {
    double rim = Math.PI * lens.cutoff() * spacing;
    int rings = PUPIL_SAMPLES + (int) (rim * radii + Math.PI * slices / lens.depthOfField());
    float[][] cosines = new float[rings][slices];
    float[][] sines = new float[rings][slices];
    for (int ring = 0; ring < rings; ring++) {
      double square = Math.pow((ring + 0.5) / rings, 2);
      for (int z = 0; z < slices; z++) {
        int defocus = z - slices / 2;
        double phase =
            2 * Math.PI * (defocus * lens.axialFrequency(square) + lens.wavefront(square));
        cosines[ring][z] = (float) Math.cos(phase);
        sines[ring][z] = (float) Math.sin(phase);
      }
    }
    float[][] intensity = new float[radii][slices];
    for (int r = 0; r < radii; r++) {
      float[] real = intensity[r];
      float[] imaginary = new float[slices];
      for (int ring = 0; ring < rings; ring++) {
        double p = (ring + 0.5) / rings;
        float wave = (float) (p * Bessel.j0(rim * r * p) / rings);
        Filters.addMultiple(cosines[ring], wave, real);
        Filters.addMultiple(sines[ring], wave, imaginary);
      }
      for (int z = 0; z < slices; z++) {
        real[z] = real[z] * real[z] + imaginary[z] * imaginary[z];
      }
    }
    return intensity;
  }

  /**
   * The light within a pinhole that lies so far off the axis: each ring's, times its arc inside.
   */
  private static float[] gathered(float[][] emission, int offset, double pinhole) {
    float[] sums = new float[emission[0].length];
    for (int r = Math.max(1, (int) (offset - pinhole)); r <= offset + pinhole; r++) {
      double cosine = (r * r + offset * offset - pinhole * pinhole) / (2.0 * r * offset + 1e-9);
      Filters.addMultiple(
          emission[r], (float) (r * Math.acos(Math.max(-1, Math.min(1, cosine)))), sums);
    }
    return sums;
  }
}
