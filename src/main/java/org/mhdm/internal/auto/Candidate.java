package org.mhdm.internal.auto;

import java.util.Collections;
import java.util.List;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.verdict.Remark;

/**
 * One PSF that a channel may have, with how it was found. Immutable: each method that changes
 * something returns a copy.
 */
final class Candidate implements Cloneable {
  /**
   * The {@link #otfError} of a plane's PSF that is given or stated. No PSF describes the data
   * exactly, and with less the last steps hollow out solid objects.
   */
  private static final double LEAST_OTF_ERROR = 0.03;

  /** The same for a stack's PSF, which also changes with the depth. */
  private static final double LEAST_OTF_ERROR_IN_STACK = 0.05;

  /**
   * The {@link #otfError} for each unit of relative error in a width that was fitted to a plane.
   * More stops the steps earlier.
   */
  private static final double OTF_ERROR_PER_WIDTH_ERROR = 0.72;

  /** The same for a width that was fitted to a stack. */
  private static final double OTF_ERROR_PER_WIDTH_ERROR_IN_STACK = 0.75;

  /**
   * The {@link #otfError} of a plane's PSF in a slice of a stack, which holds light from other
   * depths.
   */
  private static final double OTF_ERROR_IN_SLICE = 0.15;

  private Volume psf;
  private BlurFit spectrumFit;
  private CandidateLens lens;
  private boolean fitted;
  private boolean kindGuessed;
  private double widthError;
  private double shapeError;
  private double mostPeakGain = Double.POSITIVE_INFINITY;
  private List<Remark> remarks = Collections.emptyList();
  private List<String> corrections = Collections.emptyList();

  /** Takes a PSF that the user gave, or that follows from stated optics. */
  Candidate(Volume psf) {
    this.psf = psf;
  }

  /** Returns the first step's PSF, K_0. */
  Volume psf() {
    return psf;
  }

  /** Returns the fit of the planes' power spectrum that the PSF came from, or null. */
  BlurFit spectrumFit() {
    return spectrumFit;
  }

  /** Returns the lens whose PSF this is, or null. The steps refine a lens's aberrations. */
  CandidateLens lens() {
    return lens;
  }

  /** Returns whether the PSF's width was estimated from the image, and not given or stated. */
  boolean isFitted() {
    return fitted;
  }

  /** Returns whether the image also decided the kind of blur, and did not rule out the others. */
  boolean isKindGuessed() {
    return kindGuessed;
  }

  /**
   * Returns the error of the PSF's Fourier transform (its OTF), as a share of the OTF's value for
   * coarse structure. The steps stop before they restore detail that the PSF passes hardly more
   * strongly than that.
   *
   * @param sparseness the image's {@link Grids#sparseness}. A specimen that fills a plane shows its
   *     blur in every part, so its fit errs less than one that rests on a few objects.
   * @param ofStack whether the image is a stack, though its slices may be restored as planes
   */
  double otfError(double sparseness, boolean ofStack) {
    double own =
        psf.isStack()
            ? Math.max(LEAST_OTF_ERROR_IN_STACK, OTF_ERROR_PER_WIDTH_ERROR_IN_STACK * widthError)
            : Math.max(
                ofStack ? OTF_ERROR_IN_SLICE : LEAST_OTF_ERROR,
                OTF_ERROR_PER_WIDTH_ERROR * Math.min(1, sparseness) * widthError);
    return Math.max(shapeError, own);
  }

  /**
   * Returns the greatest factor by which restoring may raise the highest peak. Beyond it, this PSF
   * is taken for the shape of the specimen's objects.
   */
  double mostPeakGain() {
    return mostPeakGain;
  }

  /** Returns what the user is to be told if this PSF is used. */
  List<Remark> remarks() {
    return remarks;
  }

  /** Returns what was changed in a given PSF, as clauses for the methods paragraph. */
  List<String> corrections() {
    return corrections;
  }

  /** Returns the full width at half maximum that is reported for a step's PSF, in voxels. */
  double fwhm(Volume stepPsf, int axis) {
    return spectrumFit == null || axis == 2
        ? PsfPixels.fwhm(stepPsf, axis)
        : spectrumFit.fwhm(axis);
  }

  /**
   * Marks the PSF as estimated from the image.
   *
   * @param widthError the standard error of its widths, as a share of them
   */
  Candidate fitted(boolean guessedKind, double widthError) {
    Candidate copy = copy();
    copy.fitted = true;
    copy.widthError = widthError;
    copy.kindGuessed = guessedKind;
    return copy;
  }

  /**
   * Sets the {@link #otfError} that the PSF has at least, since it has not the blur's true shape.
   */
  Candidate withShapeError(double least) {
    Candidate copy = copy();
    copy.shapeError = least;
    return copy;
  }

  /** Records the spectrum's fit that the PSF came from, and takes over that fit's remarks. */
  Candidate from(BlurFit fit) {
    Candidate copy = copy();
    copy.spectrumFit = fit;
    copy.remarks = fit.remarks();
    return copy;
  }

  /** Replaces the lens and the PSF, which must be that lens's. */
  Candidate withLens(CandidateLens other, Volume otherPsf) {
    Candidate copy = copy();
    copy.lens = other;
    copy.psf = otherPsf;
    return copy;
  }

  /** Records that the given PSF was changed, as a note and as a clause for the methods. */
  Candidate corrected(String note, String clause) {
    Candidate copy = copy();
    copy.remarks = Collections.singletonList(Remark.note(note));
    copy.corrections = Collections.singletonList(clause);
    return copy;
  }

  Candidate withMostPeakGain(double gain) {
    Candidate copy = copy();
    copy.mostPeakGain = gain;
    return copy;
  }

  private Candidate copy() {
    try {
      return (Candidate) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
