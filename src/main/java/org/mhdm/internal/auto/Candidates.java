package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.mhdm.internal.verdict.Remark;

/**
 * The outcome of the {@link CandidateSearch}: the PSFs to try, or the reason why the image is left
 * unchanged or restored slice by slice. Immutable.
 */
final class Candidates implements Cloneable {
  private List<Supplier<Candidate>> ordered = Collections.emptyList();
  private int rivals = 1;
  private double lead;
  private UnaryOperator<Candidate> narrower;
  private List<Remark> remarks = Collections.emptyList();
  private Remark reasonForPlanes;
  private boolean timeLapse;
  private String missingOptics = "";

  private Candidates() {}

  /** Takes the PSFs, the likeliest first. Each is drawn only when it is tried. */
  static Candidates of(List<Supplier<Candidate>> ordered) {
    Candidates candidates = new Candidates();
    candidates.ordered = Collections.unmodifiableList(new ArrayList<>(ordered));
    return candidates;
  }

  static Candidates only(Supplier<Candidate> candidate) {
    return of(Collections.singletonList(candidate));
  }

  /** Returns no candidates. The reason is the first of the {@link #remarks}. */
  static Candidates none(String reason, String remedy) {
    return new Candidates().with(Collections.singletonList(Remark.unchanged(reason, remedy)));
  }

  /** Returns the decision to restore a stack's slices as planes. */
  static Candidates planes(String reason, String remedy, boolean timeLapse) {
    Candidates candidates = new Candidates();
    candidates.reasonForPlanes =
        Remark.doubt(reason + ", so each was restored as a plane.", remedy);
    candidates.timeLapse = timeLapse;
    return candidates;
  }

  boolean isEmpty() {
    return ordered.isEmpty();
  }

  /** Returns the first PSFs, which are so nearly equally likely that held-out pixels choose. */
  List<Supplier<Candidate>> rivals() {
    return ordered.subList(0, rivals);
  }

  /** Returns the share of the best held-out error so far that a later rival must stay below. */
  double lead() {
    return lead;
  }

  /** Returns the PSFs that are tried in turn while the chosen one does not explain the image. */
  List<Supplier<Candidate>> fallbacks() {
    return ordered.subList(rivals, ordered.size());
  }

  /** Returns a function that narrows a PSF which does not explain the image; null for none. */
  UnaryOperator<Candidate> narrower() {
    return narrower;
  }

  /** Returns what the user is to be told, whichever PSF is chosen. */
  List<Remark> remarks() {
    return remarks;
  }

  /** Returns why a stack's slices are restored as planes; null where they are not. */
  Remark reasonForPlanes() {
    return reasonForPlanes;
  }

  /** Returns whether the slices that are restored as planes are really a time-lapse's frames. */
  boolean isTimeLapse() {
    return timeLapse;
  }

  /** Returns what the user could give to settle the blur, as the object of the verb "give". */
  String missingOptics() {
    return missingOptics;
  }

  /** Makes the second PSF a rival of the first, which wins with this share of its error. */
  Candidates withRival(double share) {
    Candidates copy = copy();
    copy.rivals = 2;
    copy.lead = share;
    return copy;
  }

  Candidates withNarrower(UnaryOperator<Candidate> function) {
    Candidates copy = copy();
    copy.narrower = function;
    return copy;
  }

  Candidates withMissingOptics(String words) {
    Candidates copy = copy();
    copy.missingOptics = words;
    return copy;
  }

  /** Adds remarks after the present ones. */
  Candidates with(List<Remark> more) {
    Candidates copy = copy();
    List<Remark> all = new ArrayList<>(remarks);
    all.addAll(more);
    copy.remarks = Collections.unmodifiableList(all);
    return copy;
  }

  /** Adds a warning that the result is likely to be wrong, if a condition holds. */
  Candidates warnIf(boolean condition, String cause, String remedy) {
    return condition ? with(Collections.singletonList(Remark.harm(cause, remedy))) : this;
  }

  private Candidates copy() {
    try {
      return (Candidates) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
