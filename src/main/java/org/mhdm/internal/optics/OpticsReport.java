package org.mhdm.internal.optics;

import java.util.Locale;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.method.OpticsUsed.Source;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/**
 * Describes a lens in physical units, as far as the voxel size allows, with the source of each
 * fact.
 */
public final class OpticsReport {
  private final Microscope microscope;
  private final Lens lens;

  /** The same kind of microscope as far as it is stated. */
  private final Lens stated;

  private final boolean volume;

  private OpticsReport(Microscope microscope, Lens lens, boolean volume) {
    this.microscope = microscope;
    this.lens = lens;
    this.volume = volume;
    stated = microscope.lens(lens.modality());
  }

  public static OpticsUsed of(Microscope microscope, Lens lens, boolean volume) {
    OpticsReport report = new OpticsReport(microscope, lens, volume);
    return report.withAberrations(report.withIllumination(report.objective()));
  }

  private OpticsUsed objective() {
    Source kind =
        microscope.kind != lens.modality()
            ? volume ? Source.FITTED : Source.ASSUMED
            : microscope.settings.isDefault(Option.FAMILY)
                ? source(Option.MODALITY)
                : Source.OPTION;
    OpticsUsed used =
        new OpticsUsed().with("modality", Option.MODALITY.format(lens.modality()), kind);
    double index = microscope.image.optics().index();
    if (microscope.aperture > 0) {
      used =
          used.with("na", microscope.aperture, source(Option.NA))
              .with(
                  "immersion",
                  volume ? microscope.immersion() : index,
                  index > 0
                      ? source(Option.IMMERSION)
                      : microscope.step > 0 ? Source.FITTED : Source.ASSUMED);
    } else if (!microscope.image.optics().isSuperResolved()) {
      used =
          used.with(
              "na", lens.cutoff() * microscope.wavelength / (2 * microscope.pixel), Source.FITTED);
    }
    Source cutoff = lens.cutoff() == stated.cutoff() ? source(Option.WAVELENGTH) : Source.FITTED;
    return used.with("medium", microscope.medium, Source.OPTION)
        .with("wavelength", 1000 * microscope.wavelength, source(Option.WAVELENGTH))
        .with("resolution", microscope.pixel / lens.cutoff(), cutoff)
        .with("cutoff", lens.cutoff(), cutoff);
  }

  private OpticsUsed withIllumination(OpticsUsed before) {
    OpticsUsed used = before;
    if (lens.hasLaser() && microscope.excitation > 0) {
      used =
          used.with(
              "excitation",
              (double) (float) (1000 * microscope.excitation),
              source(Option.EXCITATION));
    } else if (lens.hasLaser()) {
      // Only the laser shapes a two-photon PSF, so its width is what shows the laser.
      double fitted =
          lens.modality() == Modality.TWO_PHOTON ? stated.cutoff() / lens.cutoff() : Double.NaN;
      used =
          used.with(
              "excitation",
              1000
                  * microscope.wavelength
                  * lens.get(Parameter.EXCITATION)
                  * (fitted > 0 ? fitted : 1),
              fitted > 0 ? Source.FITTED : Source.ASSUMED);
    }
    if (lens.hasPinhole()) {
      used =
          used.with(
              "pinhole",
              lens.get(Parameter.PINHOLE),
              microscope.pinhole > 0
                  ? Source.OPTION
                  : volume
                          && (lens.modality() == Modality.CONFOCAL
                              || microscope.kind == lens.modality())
                      ? Source.FITTED
                      : Source.ASSUMED);
    }
    if (volume) {
      Source slope = Double.isNaN(stated.tanHalfAngle()) ? Source.FITTED : source(Option.NA);
      double tangent = lens.tanHalfAngle() * microscope.pixel / microscope.step;
      used =
          used.with("half_angle", Math.toDegrees(Math.atan(tangent)), slope)
              .with("slope", lens.tanHalfAngle(), slope);
    }
    return volume && lens.modality() == Modality.LIGHT_SHEET
        ? used.with(
            "sheet",
            lens.get(Parameter.SHEET) * lens.depthOfField() * microscope.step,
            Source.FITTED)
        : used;
  }

  private OpticsUsed withAberrations(OpticsUsed before) {
    OpticsUsed used = before;
    for (Parameter term : Parameter.values()) {
      if (term.isAberration()) {
        used = used.withAberration(term.name().toLowerCase(Locale.ROOT), lens.get(term));
      }
    }
    return used.with("spherical_aberration", lens.get(Parameter.SPHERICAL), Source.FITTED);
  }

  private Source source(Option<?> option) {
    return microscope.settings.isDefault(option) ? Source.FILE : Source.OPTION;
  }
}
