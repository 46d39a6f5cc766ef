package org.mhdm.internal.fit.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.FitWindow;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.method.OpticsUsed.Source;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.known.TheoreticalPsf;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;

/**
 * Chooses a stack's lens. What is known of the microscope fixes what it determines, unless the
 * stack plainly cannot have come from it, and the slices tell the rest.
 */
public final class StackFit {
  /** Fewer slices do not show whether there is a cone of haze. */
  private static final int FEWEST_SLICES = 6;

  /**
   * From so many slices on, and this FWHM in slices, the stack may overrule the stated modality.
   */
  private static final int SURE_SLICES = 16;

  private static final double SURE_DEPTH = 2;

  /** Below this FWHM in slices, a slice holds next to nothing of its neighbours. */
  private static final double LEAST_DEPTH = 1.1;

  /** A blur below both widths, in pixels and slices, may be only the specimen's own softness. */
  private static final double SAMPLED_WIDTH = 2;

  private static final double SAMPLED_DEPTH = 3;

  /**
   * Stated optics are overruled where they predict a blur this many times wider than the stack has.
   * They may be narrower by more, as a lens is that looks into a medium of another index.
   */
  private static final double TOO_WIDE = 2.2;

  private static final double TOO_NARROW = 3;

  /** A confocal microscope's usual pinhole in Airy units, and its laser over its emission. */
  private static final double PINHOLE = 1;

  private static final double EXCITATION = 0.92;

  /**
   * Such a microscope's lateral FWHM in periods of the cutoff, and its axial one in depths of
   * field.
   */
  private static final double CONFOCAL_WIDTH = 0.92;

  private static final double CONFOCAL_DEPTH = 1.55;

  private final Microscope microscope;
  private final Supplier<BlurFit> spindle;
  private final List<Remark> remarks = new ArrayList<>();
  private final boolean flickers;
  private Source kind = Source.FITTED;
  private boolean stated = true;
  private String whyPlanes;
  private Lens lens;

  /** The three FWHMs of a blur that has no skirts, or null. */
  private double[] bell;

  /**
   * Of equal blocks.
   *
   * @param spindle fits the power spectrum, which shows the lateral blur where there is no cone
   * @param flickers whether slices were evened out, which leaves false skirts along z
   */
  public StackFit(
      List<FitWindow> samples,
      Microscope microscope,
      Family family,
      Supplier<BlurFit> spindle,
      boolean flickers,
      Task task) {
    this.flickers = flickers;
    this.microscope = microscope;
    this.spindle = spindle;
    int slices = samples.get(0).pixels().size(2);
    LensFit fit = new LensFit(samples, microscope.aspect, task);
    Modality said = family == Family.AUTO ? microscope.modality : modality(family);
    if (said != Modality.UNKNOWN) {
      kind = family == Family.AUTO ? microscope.source(Option.MODALITY) : Source.OPTION;
    } else if (slices < FEWEST_SLICES) {
      whyPlanes = "The stack has too few slices to show its blur along z";
      return;
    }
    if (family == Family.HALO || !fit.isPossible()) {
      Lens known = microscope.lens();
      if (family != Family.HALO && said != Modality.UNKNOWN && known.cutoff() * known.slope() > 0) {
        lens = said == Modality.CONFOCAL ? known.confocal(PINHOLE, EXCITATION) : known;
      }
      return;
    }
    AxialSpread spread = fit.spread();
    boolean sure = slices >= SURE_SLICES && spread.fwhm() > SURE_DEPTH;
    if (isWidefield(said, spread, sure && family == Family.AUTO)) {
      lens = widefield(fit, sure);
    } else if (said == Modality.UNKNOWN && spread.fwhm() < LEAST_DEPTH) {
      whyPlanes = "The slices are too far apart to share their light";
    } else {
      lens =
          sectioning(
              fit,
              spread,
              said == Modality.CONFOCAL && microscope.modality == Modality.CONFOCAL,
              sure);
    }
  }

  /** The start of a sentence on why the slices cannot support a volume, or null where they can. */
  public String whyPlanes() {
    return whyPlanes;
  }

  /**
   * For a stack of so many slices; null where the blur is too slight, and the spectrum's stands.
   */
  public Volume psf(int slices) {
    return lens == null ? withoutSkirts() : LensPsf.forStack(lens, slices);
  }

  /** The Gaussian of the fitted widths, which is the milder guess; null where none were fitted. */
  public Volume withoutSkirts() {
    return bell == null
        ? null
        : TheoreticalPsf.gaussian(
            Arrays.stream(bell).map(fwhm -> fwhm / Math.sqrt(8 * Math.log(2))).toArray());
  }

  /** The kind of blur, in a word. */
  public String family() {
    return hasCone() ? "widefield" : "confocal";
  }

  private boolean hasCone() {
    return lens != null && !lens.isConfocal();
  }

  public OpticsUsed optics() {
    return lens == null ? new OpticsUsed() : microscope.describe(lens, kind, stated);
  }

  /** Whether the lens's width along x and y, and that along z, follow from what was stated. */
  public boolean isStated() {
    return stated && microscope.lens().cutoff() * microscope.lens().slope() > 0;
  }

  public List<Remark> remarks() {
    return Collections.unmodifiableList(remarks);
  }

  private static Modality modality(Family family) {
    boolean sections =
        family == Family.GAUSSIAN || family == Family.CONFOCAL || family == Family.HALO;
    return sections ? Modality.CONFOCAL : Modality.WIDEFIELD;
  }

  private boolean isWidefield(Modality said, AxialSpread spread, boolean mayOverrule) {
    if (said == Modality.UNKNOWN) {
      if (spread.isCone() && !spread.isClear()) {
        remarks.add(
            Remark.harm(
                "The stack was taken for a widefield one, but shows its cone of haze only faintly. If it is not, the result is over-sharpened.",
                "Give option modality."));
      }
      return spread.isCone();
    }
    boolean widefield = said == Modality.WIDEFIELD;
    if (mayOverrule && spread.isClear() && spread.isCone() != widefield) {
      remarks.add(
          Remark.doubt(
              "The stack's blur looks "
                  + (widefield ? "confocal" : "widefield")
                  + ", against the stated modality. The blur that the stack shows was used.",
              "Check the modality; option family enforces it."));
      kind = Source.FITTED;
      return !widefield;
    }
    return widefield;
  }

  private Lens widefield(LensFit fit, boolean sure) {
    Lens known = microscope.lens();
    if (sure && known.slope() > 0) {
      Lens blind = fit.widefield(microscope.uncertain(), Double.NaN);
      if (!agrees(blind.slope() / known.slope())) {
        return blind;
      }
    }
    return fit.widefield(known, microscope.pixel);
  }

  /** Two photons and a sheet of light give much the shape that a pinhole does, in other widths. */
  private Lens sectioning(LensFit fit, AxialSpread spread, boolean confocal, boolean sure) {
    Lens known = microscope.lens();
    if (confocal && known.cutoff() * known.slope() > 0) {
      double depth = CONFOCAL_DEPTH * known.depthOfField();
      // A specimen's own softness adds to the spread, so a narrow lens is not doubted.
      if (!sure || agrees(Math.max(1, depth / spread.fwhm()))) {
        return fit.withAberration(known.confocal(PINHOLE, EXCITATION));
      }
    }
    stated = false;
    BlurFit widths = spindle.get();
    if (widths.fwhm(0) < SAMPLED_WIDTH && spread.fwhm() < SAMPLED_DEPTH) {
      return null;
    }
    bell = new double[] {Math.max(1, widths.fwhm(0)), Math.max(1, widths.fwhm(1)), spread.fwhm()};
    if (flickers || spread.isGaussian()) {
      return null;
    }
    double cutoff = CONFOCAL_WIDTH / Math.max(1, widths.fwhm(0));
    double depth = new Lens(cutoff, 1, Microscope.USUAL_SINE, 1).depthOfField();
    return new Lens(
            cutoff,
            CONFOCAL_DEPTH * depth / spread.fwhm(),
            Microscope.USUAL_SINE,
            microscope.aspect)
        .confocal(PINHOLE, EXCITATION);
  }

  /** Whether the stated blur, so many times as wide as the stack's, can stand. Warns where not. */
  private boolean agrees(double ratio) {
    stated = ratio < TOO_WIDE && ratio > 1 / TOO_NARROW;
    if (!stated) {
      remarks.add(
          Remark.doubt(
              String.format(
                  Locale.ROOT,
                  "The blur differs from what the aperture and the voxel size predict, by a factor of %.1f along z. The blur that the stack shows was used.",
                  Math.max(ratio, 1 / ratio)),
              "Check the aperture and the voxel size."));
    }
    return stated;
  }
}
