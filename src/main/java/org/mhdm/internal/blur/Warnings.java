package org.mhdm.internal.blur;

import java.util.ArrayList;
import java.util.List;

/** What a user should know before trusting a fit. */
final class Warnings {
  /** A width whose standard error is above this part of it is called uncertain. */
  private static final double UNCERTAIN = 0.35;

  /** A fit this many times worse than usual is called poor. */
  private static final double POOR = 2;

  /** Fewer slices than this show little of a blur's axial shape. */
  private static final int FEW_SLICES = 8;

  /** Log odds within which a rival explanation is worth a mention. */
  private static final double CLOSE = 5;

  /** Log odds by which the blur that hints predict must lose before they are doubted. */
  private static final double OUTVOTED = 2;

  private Warnings() {}

  static List<String> of(Posterior posterior, Widths widths, boolean evident, Softness softness) {
    List<String> warnings = new ArrayList<>();
    Candidate leader = posterior.leader();
    Cells cells = leader.model.cells;
    if (!evident) {
      warnings.add(
          "No blur is evident: the image is sharp at its pixel size, or too noisy or "
              + "compressed to tell. It is sharpened very little.");
      return warnings;
    }
    if (softness.wave > 0.5) {
      warnings.add(
          "The specimen is a periodic pattern without edges, whose blur cannot be told from the pattern itself. It is hardly sharpened, and the width is only an upper bound. Give the PSF to restore it.");
      return warnings;
    }
    if (softness.cloudy) {
      warnings.add(
          "The specimen is a random texture with no edges or spots, so its own softness cannot be told from blur. All of it was taken for blur, and the result may be over-sharpened. Check that the width is plausible, or give the PSF.");
    }
    if (widths.areUndersampled() && !leader.best.family.isHinted()) {
      warnings.add(
          "The blur is under two pixels wide, so it may be only the specimen's own softness. The result may then be over-sharpened. Check the width against the optics, or give the PSF.");
    }
    if (widths.error[0] > UNCERTAIN * widths.fwhm[0]
        || widths.error[1] > UNCERTAIN * widths.fwhm[1]) {
      warnings.add(
          "The blur's width is uncertain, so the image is restored with a narrower one. A"
              + " larger field or a longer exposure would help.");
    }
    if (posterior.dispersion > POOR || cells.regularity > 0.5) {
      warnings.add(
          "The specimen is very regular or has very few objects, which makes its blur "
              + "hard to tell. It is restored with extra caution.");
    }
    if (leader.model.noise == NoiseModel.COLOURED && leader.noiseColour() > 2) {
      warnings.add(
          "The noise is not independent from pixel to pixel, as after resizing, smoothing"
              + " or JPEG compression. Use the raw image if you have it.");
    }
    if (posterior.contest.overruled || ringsAreAmbiguous(posterior)) {
      warnings.add(
          "Round objects and a defocus disc look alike here. Choose the defocus family if the "
              + "image is out of focus, and the Gaussian or halo family if it is not.");
    }
    if (cells.isStack() && cells.slices < FEW_SLICES) {
      warnings.add(
          "With only " + cells.slices + " slices the blur along z is little more than a guess.");
    }
    if (hintsAreOutvoted(posterior)) {
      warnings.add(
          "The blur differs from what the aperture, wavelength and voxel size predict: "
              + "check them, and the focus. The blur that the image shows is used.");
    }
    return warnings;
  }

  private static boolean ringsAreAmbiguous(Posterior posterior) {
    Candidate leader = posterior.leader();
    for (Candidate rival : posterior.candidates) {
      if (Families.explainTheSameRings(leader.best.family, rival.best.family)
          && rival.evidence > leader.evidence - CLOSE) {
        return true;
      }
    }
    return false;
  }

  private static boolean hintsAreOutvoted(Posterior posterior) {
    for (Candidate candidate : posterior.candidates) {
      if (candidate.best.family.isHinted()) {
        return candidate.evidence < posterior.leader().evidence - OUTVOTED;
      }
    }
    return false;
  }
}
