package org.mhdm.internal.auto.psf;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.mhdm.internal.fit.plane.BlurFit;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.verdict.Remark;

/**
 * A channel's PSF, with its error and with how it was found. Immutable: each method that changes
 * something returns a copy.
 */
public final class PsfEstimate implements Cloneable {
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

  /** The {@link #OTF_ERROR_PER_WIDTH_ERROR} of a width that was fitted to a stack. */
  private static final double OTF_ERROR_PER_WIDTH_ERROR_IN_STACK = 0.75;

  /**
   * The {@link #otfError} of a plane's PSF in a slice of a stack, which holds light from other
   * depths.
   */
  private static final double OTF_ERROR_IN_SLICE = 0.15;

  private Volume psf;
  private BlurFit spectrumFit;
  private EstimatedLens lens;
  private boolean fitted;
  private boolean kindGuessed;
  private boolean narrowed;
  private double widthError;
  private double shapeError;
  private double widthFactor = 1;
  private Supplier<PsfEstimate> alternative;

  private double mostPeakGain = Double.POSITIVE_INFINITY;
  private List<Remark> remarks = Collections.emptyList();
  private List<String> corrections = Collections.emptyList();

  /** Takes a PSF that the user gave, or that follows from stated optics. */
  PsfEstimate(Volume psf) {
    this.psf = psf;
  }

  /** Returns the first step's PSF, K_0. */
  public Volume psf() {
    return psf;
  }

  /** Returns the fit of the planes' power spectrum that the PSF came from, or null. */
  public BlurFit spectrumFit() {
    return spectrumFit;
  }

  /** Returns the lens whose PSF this is, or null. The steps refine a lens's aberrations. */
  public EstimatedLens lens() {
    return lens;
  }

  /** Returns whether the PSF's width was estimated from the image, and not given or stated. */
  public boolean isFitted() {
    return fitted;
  }

  /** Returns whether the image also decided the kind of blur, and did not rule out the others. */
  public boolean isKindGuessed() {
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
  public double otfError(double sparseness, boolean ofStack) {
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
  public double mostPeakGain() {
    return mostPeakGain;
  }

  /** Returns what the user is to be told if this PSF is used. */
  public List<Remark> remarks() {
    return remarks;
  }

  /** Returns what was changed in a given PSF, as clauses for the methods paragraph. */
  public List<String> corrections() {
    return corrections;
  }

  /** Returns the full width at half maximum that is reported for a step's PSF, in voxels. */
  public double fwhm(Volume stepPsf, int axis) {
    return spectrumFit == null || axis == 2
        ? PsfPixels.fwhm(stepPsf, axis)
        : widthFactor * spectrumFit.fwhm(axis);
  }

  /** Returns the factor by which other evidence changed the width of the {@link #spectrumFit}. */
  public double widthFactor() {
    return widthFactor;
  }

  /** Returns whether the image's sharpest structure ruled out the width that was fitted. */
  public boolean isNarrowed() {
    return narrowed;
  }

  /** Returns whether the {@link #spectrumFit} has given a warning. */
  public boolean hasFitWarning() {
    return spectrumFit != null && !Remark.warnings(spectrumFit.remarks()).isEmpty();
  }

  /**
   * Returns the PSF that takes what this one calls blur for the shape of the specimen's objects, or
   * null where the spectrum leaves no such choice.
   */
  public PsfEstimate asSpecimenShape() {
    return alternative == null ? null : alternative.get();
  }

  /** Returns the estimate from which the steps begin again once they have refined its lens. */
  public PsfEstimate restartedFrom(Lens refined, SampleRegion region) {
    PsfEstimate copy = withLens(lens.restartedFrom(refined));
    copy.psf = region.draw(copy.lens.lens());
    return copy;
  }

  /** Returns the estimate whose lens the steps do not refine. */
  public PsfEstimate withAberrationsHeld() {
    return withLens(lens.withAberrationsHeld());
  }

  /** Marks the PSF as estimated from the image. */
  PsfEstimate fitted(boolean guessedKind) {
    PsfEstimate copy = copy();
    copy.fitted = true;
    copy.kindGuessed = guessedKind;
    return copy;
  }

  /** Sets the standard error of the PSF's widths, as a share of them. */
  PsfEstimate withWidthError(double error) {
    PsfEstimate copy = copy();
    copy.widthError = error;
    return copy;
  }

  PsfEstimate orSpecimenShape(Supplier<PsfEstimate> other) {
    PsfEstimate copy = copy();
    copy.alternative = other;
    return copy;
  }

  /** Adds remarks after the present ones. */
  PsfEstimate with(List<Remark> more) {
    PsfEstimate copy = copy();
    List<Remark> all = new ArrayList<>(remarks);
    all.addAll(more);
    copy.remarks = Collections.unmodifiableList(all);
    return copy;
  }

  /**
   * Sets the {@link #otfError} that the PSF has at least, since it has not the blur's true shape.
   */
  PsfEstimate withShapeError(double least) {
    PsfEstimate copy = copy();
    copy.shapeError = least;
    return copy;
  }

  /**
   * Records the spectrum's fit that the PSF came from, the {@link #widthFactor} on it, and whether
   * it {@link #isNarrowed}.
   */
  PsfEstimate from(BlurFit fit, double factor, boolean ruledOut) {
    PsfEstimate copy = with(fit.remarks());
    copy.spectrumFit = fit;
    copy.widthFactor = factor;
    copy.narrowed = ruledOut;
    return copy;
  }

  /** Sets the lens, whose PSF this must be. */
  PsfEstimate withLens(EstimatedLens own) {
    PsfEstimate copy = copy();
    copy.lens = own;
    return copy;
  }

  /** Records that the given PSF was changed, as a note and as a clause for the methods. */
  PsfEstimate corrected(String note, String clause) {
    PsfEstimate copy = copy();
    copy.remarks = Collections.singletonList(Remark.note(note));
    copy.corrections = Collections.singletonList(clause);
    return copy;
  }

  PsfEstimate withMostPeakGain(double gain) {
    PsfEstimate copy = copy();
    copy.mostPeakGain = gain;
    return copy;
  }

  private PsfEstimate copy() {
    try {
      return (PsfEstimate) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
