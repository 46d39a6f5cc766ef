package org.mhdm.internal.pipeline;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Doubts a voxel size that no microscope has, as when nanometres were typed for micrometres. */
final class VoxelSize {
  /**
   * In micrometres: a pixel that is typed, and a step along z, from which nanometres are likelier.
   */
  private static final double WIDEST_PIXEL = 20;

  private static final double LONGEST_STEP = 50;

  /** A pixel times the aperture, in micrometres: some twenty times the resolution of any lens. */
  private static final double COARSEST = 6;

  private VoxelSize() {}

  static List<Remark> doubts(ImageInfo image, Settings settings) {
    List<Remark> doubts = new ArrayList<>();
    if (image.microns(0) * image.optics().aperture() > COARSEST
        || (image.microns(0) >= WIDEST_PIXEL && !settings.isDefault(Option.PIXEL_SIZE))) {
      doubts.add(doubt("A pixel size", image.microns(0), Option.PIXEL_SIZE));
    }
    if (image.slices() > 1
        && image.microns(2) >= LONGEST_STEP
        && !settings.isDefault(Option.Z_STEP)) {
      doubts.add(doubt("A z step", image.microns(2), Option.Z_STEP));
    }
    return doubts;
  }

  private static Remark doubt(String what, double microns, Option<Double> option) {
    String number = Rounding.text(microns);
    return Remark.harm(
        what
            + " of "
            + number
            + " µm is far coarser than a microscope's blur, and the widths that are reported rest on it.",
        "If nanometres were meant, set option " + option + " to \"" + number + " nm\".");
  }
}
