package org.mhdm.internal.auto.psf;

import java.util.Collections;
import java.util.List;
import org.mhdm.internal.verdict.Remark;

/**
 * The outcome of the {@link PsfSearch}: a PSF, or the reason why the image is left unchanged or
 * restored slice by slice. Exactly one of the three is not null. Immutable.
 */
public final class SearchOutcome {
  public final PsfEstimate estimate;
  public final Remark reasonForUnchanged;
  public final Remark reasonForPlanes;

  /** Whether the slices that are restored as planes are really a time-lapse's frames. */
  public final boolean timeLapse;

  private SearchOutcome(PsfEstimate estimate, Remark unchanged, Remark planes, boolean timeLapse) {
    this.estimate = estimate;
    reasonForUnchanged = unchanged;
    reasonForPlanes = planes;
    this.timeLapse = timeLapse;
  }

  static SearchOutcome of(PsfEstimate estimate) {
    return new SearchOutcome(estimate, null, null, false);
  }

  static SearchOutcome unchanged(String reason, String remedy) {
    return new SearchOutcome(null, Remark.unchanged(reason, remedy), null, false);
  }

  static SearchOutcome planes(String reason, String remedy, boolean timeLapse) {
    return new SearchOutcome(
        null, null, Remark.doubt(reason + ", so each was restored as a plane.", remedy), timeLapse);
  }

  /** Adds remarks to the PSF, if there is one. */
  SearchOutcome with(List<Remark> remarks) {
    return estimate == null ? this : of(estimate.with(remarks));
  }

  /** Adds a warning that the result is likely to be wrong, if a condition holds. */
  SearchOutcome warnIf(boolean condition, String cause, String remedy) {
    return condition ? with(Collections.singletonList(Remark.harm(cause, remedy))) : this;
  }
}
