package org.mhdm.internal.optics;

import java.util.Arrays;
import java.util.EnumMap;
import org.apache.commons.math3.util.MathArrays;
import org.mhdm.model.Modality;

/**
 * A microscope's objective and illumination, measured in the voxels that it is sampled with. Those
 * numbers are all that an image can show of it, and all that its PSF depends on. Immutable.
 */
public final class Lens {
  /** The numbers that describe it. Aberrations are Zernike terms, in waves, root mean square. */
  public enum Parameter {
    /** The highest lateral frequency that the objective passes, in cycles a pixel. */
    CUTOFF,
    /** The tangent of its half-angle, in pixels a slice. */
    TAN_HALF_ANGLE,
    /** The sine of its half-angle: NA / immersion index. */
    SINE,
    /** A pixel's height over its width. */
    ASPECT,
    /** The laser's wavelength over the emission's. */
    EXCITATION,
    /** The pinhole's diameter in Airy units. */
    PINHOLE,
    /** The light sheet's FWHM in depths of field. */
    SHEET,
    SPHERICAL,
    COMA_X,
    COMA_Y,
    ASTIGMATISM,
    OBLIQUE_ASTIGMATISM;

    public boolean isAberration() {
      return compareTo(SPHERICAL) >= 0;
    }
  }

  /** The light that a spinning disk's other pinholes let through: their share of its area. */
  static final double CROSSTALK = 0.035;

  /** What is assumed where nothing is said. A disk's pinholes are 50 µm wide, behind 60x. */
  private static final double USUAL_PINHOLE = 1;

  private static final double DISK_PINHOLE = 1.8;
  private static final double USUAL_EXCITATION = 0.92;
  private static final double TWO_PHOTON_EXCITATION = 1.6;
  private static final double USUAL_SHEET = 3.5;

  private final Modality modality;

  /** One that is not there is 0. */
  private final EnumMap<Parameter, Double> values;

  /** A perfect widefield lens, by its first four parameters. */
  public Lens(double cutoff, double slope, double sine, double aspect) {
    this(Modality.WIDEFIELD, new EnumMap<>(Parameter.class));
    values.put(Parameter.CUTOFF, cutoff);
    values.put(Parameter.TAN_HALF_ANGLE, slope);
    values.put(Parameter.SINE, sine);
    values.put(Parameter.ASPECT, aspect);
    values.put(Parameter.EXCITATION, 1.0);
  }

  private Lens(Modality modality, EnumMap<Parameter, Double> values) {
    this.modality = modality;
    this.values = values;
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

  /** The same objective in a microscope of this kind, with the usual laser, pinhole or sheet. */
  public Lens in(Modality kind) {
    boolean pinhole = kind == Modality.CONFOCAL || kind == Modality.SPINNING_DISK;
    return new Lens(kind, values)
        .with(
            Parameter.EXCITATION,
            kind == Modality.TWO_PHOTON ? TWO_PHOTON_EXCITATION : pinhole ? USUAL_EXCITATION : 1)
        .with(
            Parameter.PINHOLE,
            kind == Modality.CONFOCAL ? USUAL_PINHOLE : pinhole ? DISK_PINHOLE : 0)
        .with(Parameter.SHEET, kind == Modality.LIGHT_SHEET ? USUAL_SHEET : 0);
  }

  public Lens with(Parameter parameter, double value) {
    Lens copy = new Lens(modality, values.clone());
    copy.values.put(parameter, value);
    return copy;
  }

  /**
   * Returns the lens whose PSF is this factor larger along every axis, as in a longer wavelength.
   */
  public Lens widened(double factor) {
    return with(Parameter.CUTOFF, cutoff() / factor);
  }

  /**
   * Returns the lens whose PSF is this factor wider along x and y. It keeps what a stack shows of
   * its depth: the cone's slope in widefield, and otherwise the depth of field.
   */
  public Lens widenedInSlices(double factor) {
    return modality == Modality.WIDEFIELD
        ? widened(factor)
        : widened(factor).withDepthOfField(depthOfField());
  }

  /** Returns the lens with the half-angle that gives it this {@link #depthOfField}. */
  public Lens withDepthOfField(double slices) {
    return with(
        Parameter.TAN_HALF_ANGLE, with(Parameter.TAN_HALF_ANGLE, 1).depthOfField() / slices);
  }

  /** Returns the lens with another's aberrations, times a factor. */
  public Lens withAberrationsOf(Lens other, double factor) {
    return withAberrations(Arrays.stream(other.aberrations()).map(w -> factor * w).toArray());
  }

  /** Returns the aberrations in the order of their {@link Parameter}s. */
  public double[] aberrations() {
    return Arrays.stream(Parameter.values())
        .filter(Parameter::isAberration)
        .mapToDouble(this::get)
        .toArray();
  }

  /** Returns the lens with these {@link #aberrations}. */
  public Lens withAberrations(double[] waves) {
    Lens lens = this;
    int next = 0;
    for (Parameter term : Parameter.values()) {
      lens = term.isAberration() ? lens.with(term, waves[next++]) : lens;
    }
    return lens;
  }

  public double get(Parameter parameter) {
    return values.getOrDefault(parameter, 0.0);
  }

  public Modality modality() {
    return modality;
  }

  public double cutoff() {
    return get(Parameter.CUTOFF);
  }

  public double tanHalfAngle() {
    return get(Parameter.TAN_HALF_ANGLE);
  }

  public double sine() {
    return get(Parameter.SINE);
  }

  public double aspect() {
    return get(Parameter.ASPECT);
  }

  public boolean hasPinhole() {
    return modality == Modality.CONFOCAL || modality == Modality.SPINNING_DISK;
  }

  /** Whether the laser's focus is part of the PSF. */
  public boolean hasLaser() {
    return hasPinhole() || modality == Modality.TWO_PHOTON;
  }

  /**
   * Whether light from any depth reaches the detector, as it does in widefield and through a
   * spinning disk.
   */
  public boolean detectsAnyDepth() {
    return modality == Modality.WIDEFIELD || modality == Modality.SPINNING_DISK;
  }

  /** The slices over which the pupil's rim falls half a wave behind its middle. */
  public double depthOfField() {
    return 0.5 / (axialFrequency(0) - axialFrequency(1));
  }

  /** The root mean square of the difference between two wavefronts, in waves. */
  public double distance(Lens other) {
    return MathArrays.distance(aberrations(), other.aberrations());
  }

  /** The largest pixel, and the largest step, that sample the whole OTF: over the actual ones. */
  public double[] nyquist() {
    double laser = hasLaser() ? 1 / get(Parameter.EXCITATION) : 0;
    double bandwidth = modality == Modality.TWO_PHOTON ? 2 * laser : 1 + laser;
    // A Gaussian sheet's spectrum has fallen to 3% at the inverse of its FWHM.
    double sheet = modality == Modality.LIGHT_SHEET ? 2 / get(Parameter.SHEET) : 0;
    return new double[] {0.5 / (bandwidth * cutoff()), depthOfField() / (bandwidth + sheet)};
  }

  /** The objective alone, at the laser's wavelength. */
  Lens illumination() {
    Lens laser = in(Modality.WIDEFIELD);
    double ratio = get(Parameter.EXCITATION);
    laser.values.replaceAll(
        (term, value) -> term == Parameter.CUTOFF || term.isAberration() ? value / ratio : value);
    return laser;
  }

  /** The pixels in one wavelength / NA, for the light that forms the image. */
  public double resolution() {
    return 2 / (modality == Modality.TWO_PHOTON ? illumination() : this).cutoff();
  }

  /** The light sheet's intensity so many slices from its middle; 1 in other microscopes. */
  double sheet(double z) {
    return modality == Modality.LIGHT_SHEET
        ? Math.pow(0.5, Math.pow(2 * z / (get(Parameter.SHEET) * depthOfField()), 2))
        : 1;
  }

  /** Index / wavelength in cycles a pixel: the radius of the sphere that all waves lie on. */
  double waveNumber() {
    return cutoff() / (2 * sine());
  }

  /** The step between slices, in pixels. */
  double step() {
    return tanHalfAngle() / tangent(sine());
  }

  /** Cycles a slice of the wave through a point of the pupil, by its squared radius from 0 to 1. */
  double axialFrequency(double square) {
    return step() * waveNumber() * Math.sqrt(1 - sine() * sine() * square);
  }

  /** The spherical aberration in waves at that point. */
  double wavefront(double square) {
    return get(Parameter.SPHERICAL) * Math.sqrt(5) * 6 * square * (square - 1);
  }

  /** All aberrations at a point of the unit disc. */
  double wavefront(double x, double y) {
    double square = x * x + y * y;
    return wavefront(square)
        + Math.sqrt(8) * (3 * square - 2) * (get(Parameter.COMA_X) * x + get(Parameter.COMA_Y) * y)
        + Math.sqrt(6)
            * (get(Parameter.ASTIGMATISM) * (x * x - y * y)
                + get(Parameter.OBLIQUE_ASTIGMATISM) * 2 * x * y);
  }
}
