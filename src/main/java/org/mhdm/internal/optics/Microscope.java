package org.mhdm.internal.optics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * What the user and the file say of one channel's microscope. A number that they do not say is NaN.
 * Lengths are in micrometres. Immutable.
 */
public final class Microscope {
  /** NA / index where it is not known: that of most immersion objectives. */
  private static final double USUAL_SINE = 0.9;

  /**
   * The greatest NA / index there is. An aperture that reaches the index is a mistake in either.
   */
  private static final double MOST_SINE = 0.98;

  /** The least NA / index that is fitted. */
  private static final double LEAST_SINE = 0.3;

  /** The greatest NA / index that is fitted, or that an unstated immersion may give. */
  private static final double HIGH_SINE = 0.96;

  /** The greatest NA / index from which the usual cutoff is predicted. */
  private static final double HIGH_USUAL_SINE = 0.94;

  /** Index / wavelength is about this many cycles a micrometre, for light that is seen. */
  private static final double USUAL_WAVE_NUMBER = 2.4;

  /** The indices of air, water and oil, among which an unstated immersion is chosen. */
  private static final double[] IMMERSIONS = {1, 1.333, 1.515};

  /** The negative log prior odds of an immersion other than the usual one for the aperture. */
  private static final double UNUSUAL_IMMERSION = 1;

  /** The standard deviation of the log of a two-photon laser's wavelength over the emission's. */
  private static final double TWO_PHOTON_LASER_ERROR = 0.1;

  /** The same for a laser that excites with one photon, where only the laser is known. */
  private static final double EMISSION_ERROR = 0.04;

  /** The rings of the pupil over which a mismatch of the media is summed. */
  private static final int PUPIL_RINGS = 32;

  /** The kind that the user or the file names, or that follows from the family of the blur. */
  public final Modality kind;

  public final double pixel;

  /** A pixel's height over its width. */
  public final double aspect;

  /** In Airy units. */
  public final double pinhole;

  /** The emission's wavelength. */
  public final double wavelength;

  /** The refractive index of what the specimen lies in. */
  public final double medium;

  final double excitation;
  final double step;
  final double aperture;
  final Settings settings;
  final ImageInfo image;

  /** The immersion's index, as it is stated or tried. */
  private final double index;

  private final List<Microscope> immersions = new ArrayList<>();

  /** The image's optics already hold the user's hints, and the settings tell which those are. */
  public Microscope(ImageInfo image, int channel, Settings settings) {
    this(image, channel, settings, image.optics().index());
    if (Double.isNaN(index) && aperture * step > 0) {
      Arrays.stream(IMMERSIONS)
          .filter(tried -> aperture <= HIGH_SINE * tried)
          .forEach(tried -> immersions.add(new Microscope(image, channel, settings, tried)));
    }
  }

  private Microscope(ImageInfo image, int channel, Settings settings, double index) {
    this.settings = settings;
    this.image = image;
    this.index = index;
    Optics optics = image.optics();
    Family family = settings.get(Option.FAMILY);
    kind =
        family == Family.AUTO
            ? optics.modality()
            : family == Family.CONFOCAL ? Modality.CONFOCAL : Modality.WIDEFIELD;
    pixel = image.microns(0);
    aspect = image.spacing(1) / image.spacing(0);
    step = image.hasZStep() && image.slices() > 1 ? image.microns(2) : Double.NaN;
    // The lens says nothing of the blur of an image that is sharper than it.
    aperture = optics.isSuperResolved() ? Double.NaN : optics.aperture();
    wavelength = optics.wavelength(channel) / 1000;
    excitation = optics.laser(channel) / 1000;
    pinhole = settings.isDefault(Option.PINHOLE) ? Double.NaN : settings.get(Option.PINHOLE);
    medium = settings.isDefault(Option.MEDIUM) ? Double.NaN : settings.get(Option.MEDIUM);
  }

  /** Returns whether the {@link #kind} is confocal only because the file names a pinhole. */
  public boolean isKindInferred() {
    return kind == Modality.CONFOCAL
        && settings.isDefault(Option.FAMILY)
        && image.optics().isModalityInferred();
  }

  /**
   * Returns the microscope with each immersion that it may have; itself where that is no question.
   */
  public List<Microscope> immersions() {
    return immersions.isEmpty()
        ? Collections.singletonList(this)
        : Collections.unmodifiableList(immersions);
  }

  /** Returns the negative log prior odds of one of the {@link #immersions}. */
  public double rarity() {
    return index == Lens.usualIndex(aperture) ? 0 : UNUSUAL_IMMERSION;
  }

  /** Returns the {@link #lens(Modality)} of the named kind, or else of a widefield microscope. */
  public Lens lens() {
    return lens(kind == Modality.UNKNOWN ? Modality.WIDEFIELD : kind);
  }

  /**
   * Returns the lens in one kind of microscope, with NaN for an undetermined cutoff or half-angle.
   */
  public Lens lens(Modality wanted) {
    Lens lens = new Lens(Double.NaN, Double.NaN, USUAL_SINE, aspect).in(wanted);
    double emission = emission(lens);
    if (aperture > 0) {
      // Rays that are steeper than the specimen's medium allows do not leave it.
      double used = medium > 0 ? Math.min(aperture, MOST_SINE * medium) : aperture;
      lens =
          Lens.of(used, immersion(), emission, pixel, aspect * pixel, step)
              .with(Parameter.ASPECT, aspect)
              .in(wanted);
    }
    if (lens.hasPinhole() && pinhole > 0) {
      lens = lens.with(Parameter.PINHOLE, pinhole);
    }
    return lens.hasLaser() && excitation / emission > 0
        ? lens.with(Parameter.EXCITATION, excitation / emission)
        : lens;
  }

  /** Returns whether what is stated fixes both the width and the depth of a stack's PSF. */
  public boolean fixes(Modality wanted) {
    return lens(wanted).cutoff() * lens(wanted).tanHalfAngle() > 0;
  }

  /** Returns the relative error of the stated cutoff that an unstated wavelength causes, or 0. */
  public double cutoffError(Modality wanted) {
    if (wanted == Modality.TWO_PHOTON) {
      return excitation > 0 ? 0 : TWO_PHOTON_LASER_ERROR;
    }
    return wavelength > 0 ? 0 : EMISSION_ERROR;
  }

  /**
   * Returns the size of the spherical aberration, in waves, that the specimen's medium causes in
   * the middle of a stack that begins at the coverslip. It is NaN where a number is missing.
   */
  public double mismatch(Lens lens) {
    double depth = step * image.slices() / 2;
    double used = lens.sine() * immersion();
    double[][] terms = new double[PUPIL_RINGS][];
    double[] path = new double[PUPIL_RINGS];
    for (int ring = 0; ring < PUPIL_RINGS; ring++) {
      double square = (ring + 0.5) / PUPIL_RINGS;
      double defocus = Math.sqrt(immersion() * immersion() - used * used * square);
      terms[ring] = new double[] {lens.with(Parameter.SPHERICAL, 1).wavefront(square), defocus};
      path[ring] = depth * Math.sqrt(medium * medium - used * used * square) / emission(lens);
    }
    if (Double.isNaN(Arrays.stream(path).sum())) {
      return Double.NaN;
    }
    OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
    regression.newSampleData(path, terms);
    return Math.min(RefinedPsf.MOST, Math.abs(regression.estimateRegressionParameters()[1]));
  }

  /** Returns a warning for each pair of stated numbers that no microscope has. */
  public List<Remark> impossibilities() {
    List<Remark> remarks = new ArrayList<>();
    if (aperture >= index) {
      remarks.add(
          Remark.harm(
              String.format(
                  Locale.ROOT,
                  "An aperture of %.2f is impossible with an immersion index of %.3f, which it must stay below. An index of %.3f was used.",
                  aperture,
                  index,
                  immersion()),
              "Check the numerical aperture and the immersion."));
    }
    boolean twoPhoton = kind == Modality.TWO_PHOTON;
    if (twoPhoton ? excitation <= wavelength : lens().hasLaser() && excitation > wavelength) {
      remarks.add(
          Remark.harm(
              "The excitation's wavelength is "
                  + (twoPhoton ? "not longer" : "longer")
                  + " than the emission's, which is impossible "
                  + (twoPhoton ? "with" : "without")
                  + " two photons.",
              "Check the two wavelengths and the kind of microscope."));
    }
    return remarks;
  }

  /**
   * Returns a lens with this tangent in pixels a slice, and with the half-angle that the voxel's
   * shape then implies.
   */
  public Lens withTanHalfAngle(Lens lens, double slope) {
    double sine = Math.sin(Math.atan(slope * pixel / step));
    return lens.with(Parameter.TAN_HALF_ANGLE, slope)
        .with(
            Parameter.SINE,
            Double.isNaN(sine)
                ? lens.sine()
                : Math.max(LEAST_SINE, Math.min(HIGH_USUAL_SINE, sine)));
  }

  /**
   * Returns the cutoff that visible light has in an objective with this lens's cone or, where there
   * is none to see, its depth of field. It is NaN where the voxel's size is unknown, and for an
   * image that is sharper than its lens.
   */
  public double usualCutoff(Lens lens) {
    double cosine = 1 - 0.5 / (USUAL_WAVE_NUMBER * lens.depthOfField() * step);
    double sine =
        lens.modality() == Modality.WIDEFIELD
            ? Math.sin(Math.atan(lens.tanHalfAngle() * pixel / step))
            : Math.sqrt(1 - Math.pow(Math.max(0, cosine), 2));
    return image.optics().isSuperResolved()
        ? Double.NaN
        : 2 * Math.min(HIGH_USUAL_SINE, sine) * USUAL_WAVE_NUMBER * pixel;
  }

  /**
   * Returns the microscope with the same voxel and unknown optics; itself where none are stated.
   */
  public Microscope unstated() {
    return kind == Modality.UNKNOWN && Double.isNaN(aperture) && Double.isNaN(pinhole)
        ? this
        : new Microscope(
            image.withOptics(Optics.UNKNOWN.withSuperResolution(image.optics().isSuperResolved())),
            0,
            Settings.DEFAULTS);
  }

  /** Returns the immersion's index that is used. */
  double immersion() {
    return Math.max(Double.isNaN(index) ? Lens.usualIndex(aperture) : index, aperture / MOST_SINE);
  }

  /**
   * Returns the emission's wavelength as it is stated, or else as it usually goes with the laser's.
   */
  double emission(Lens lens) {
    return wavelength > 0 || !lens.hasLaser()
        ? wavelength
        : excitation / lens.in(lens.modality()).get(Parameter.EXCITATION);
  }
}
