package org.mhdm.internal.auto;

import java.util.Collections;
import java.util.List;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.solve.CrossValidation.Trust;
import org.mhdm.internal.verdict.Remark;

/**
 * One PSF that a channel may have, with how it was found. Immutable: each method that changes
 * something returns a copy.
 */
final class Candidate implements Cloneable {
  private Volume psf;
  private BlurFit spectrumFit;
  private CandidateLens lens;
  private boolean fitted;
  private boolean kindGuessed;
  private Trust trust = Trust.KNOWN;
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

  Trust trust() {
    return trust;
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

  /** Marks the PSF as estimated from the image. */
  Candidate fitted(boolean guessedKind) {
    Candidate copy = copy();
    copy.fitted = true;
    copy.kindGuessed = guessedKind;
    return copy;
  }

  Candidate trusted(Trust level) {
    Candidate copy = copy();
    copy.trust = level;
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
