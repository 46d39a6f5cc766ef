package org.mhdm.internal.optics;

import java.io.Serializable;

/**
 * An objective by scalar diffraction, measured in the voxels that it is sampled with. Those numbers
 * are all that a stack can show of it, and all that its PSF depends on. Immutable.
 */
public final class Lens implements Cloneable, Serializable {
  private static final long serialVersionUID = 1L;

  private double cutoff;
  private double slope;
  private final double sine;
  private double aspect;
  private double spherical;
  private double signInDoubt;
  private double pinhole = Double.POSITIVE_INFINITY;
  private double excitation = 1;

  /**
   * A perfect widefield lens.
   *
   * @param cutoff the highest lateral frequency that it passes, in cycles a pixel
   * @param slope how fast its cone of light widens, in pixels a slice
   * @param sine of the cone's half angle: NA / immersion index
   * @param aspect a pixel's height over its width
   */
  public Lens(double cutoff, double slope, double sine, double aspect) {
    this.cutoff = cutoff;
    this.slope = slope;
    this.sine = sine;
    this.aspect = aspect;
  }

  /** The aperture is below the index. The wavelength and the voxel's three sides share a unit. */
  public static Lens of(double aperture, double index, double wavelength, double... voxel) {
    double sine = aperture / index;
    return new Lens(
        2 * aperture * voxel[0] / wavelength,
        tangent(sine) * voxel[2] / voxel[0],
        sine,
        voxel[1] / voxel[0]);
  }

  /** The immersion index that objectives of this aperture mostly have: air, water or oil. */
  public static double usualIndex(double aperture) {
    return aperture < 1 ? 1 : aperture <= 1.2 ? 1.333 : Math.max(1.515, aperture + 0.05);
  }

  public static double tangent(double sine) {
    return sine / Math.sqrt(1 - sine * sine);
  }

  public double cutoff() {
    return cutoff;
  }

  public double slope() {
    return slope;
  }

  public double sine() {
    return sine;
  }

  public double aspect() {
    return aspect;
  }

  /** The spherical aberration in waves, root mean square over the pupil. */
  public double spherical() {
    return spherical;
  }

  /** The pinhole's diameter in Airy units; infinite in a widefield microscope. */
  public double pinhole() {
    return pinhole;
  }

  public boolean isConfocal() {
    return Double.isFinite(pinhole);
  }

  public Lens withAspect(double aspect) {
    Lens copy = copy();
    copy.aspect = aspect;
    return copy;
  }

  public Lens withSpherical(double waves) {
    Lens copy = copy();
    copy.spherical = waves;
    return copy;
  }

  /** The same, with this probability that the aberration has the other sign. */
  public Lens withSignInDoubt(double probability) {
    Lens copy = copy();
    copy.signInDoubt = probability;
    return copy;
  }

  double signInDoubt() {
    return signInDoubt;
  }

  /**
   * The same lens in a confocal microscope.
   *
   * @param excitation the laser's wavelength over the emission's
   */
  public Lens confocal(double pinhole, double excitation) {
    Lens copy = copy();
    copy.pinhole = pinhole;
    copy.excitation = excitation;
    return copy;
  }

  /** The same lens, sampled with so many slices in place of each. */
  Lens withFinerStep(int parts) {
    Lens copy = copy();
    copy.slope /= parts;
    return copy;
  }

  /** The same lens at the laser's wavelength. */
  Lens illumination() {
    Lens copy = copy();
    copy.cutoff /= excitation;
    return copy;
  }

  /** The pixels in one wavelength / NA. */
  double resolution() {
    return 2 / cutoff;
  }

  /** The slices over which the pupil's rim falls half a wave behind its middle. */
  public double depthOfField() {
    return 0.5 / (axialFrequency(0) - axialFrequency(1));
  }

  /** Index / wavelength in cycles a pixel: the radius of the sphere that all waves lie on. */
  double waveNumber() {
    return cutoff / (2 * sine);
  }

  /** The step between slices, in pixels. */
  double step() {
    return slope / tangent(sine);
  }

  /** Cycles a slice of the wave through a point of the pupil, by its squared radius from 0 to 1. */
  double axialFrequency(double square) {
    return step() * waveNumber() * Math.sqrt(1 - sine * sine * square);
  }

  /** The aberration in waves at that point, by Zernike's polynomial. */
  double wavefront(double square) {
    return spherical * Math.sqrt(5) * 6 * square * (square - 1);
  }

  private Lens copy() {
    try {
      return (Lens) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
