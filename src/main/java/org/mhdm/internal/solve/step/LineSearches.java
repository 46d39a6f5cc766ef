package org.mhdm.internal.solve.step;

import java.util.ArrayList;
import java.util.List;

/**
 * The outcomes of a run's line searches, step by step, so that a second run can repeat them.
 *
 * <p>Two runs on nearly the same data would choose somewhat different move lengths, and after a few
 * iterations their results would differ more by that than by their data. A run that repeats the
 * first one's lengths differs from it only by the data.
 */
public final class LineSearches {
  private final List<List<Move>> steps;
  private final boolean repeating;
  private int taken;

  /** Begins an empty record, for a run that does its own line searches. */
  public LineSearches() {
    this(new ArrayList<>(), false);
  }

  private LineSearches(List<List<Move>> steps, boolean repeating) {
    this.steps = steps;
    this.repeating = repeating;
  }

  /** Returns this record for a second run, which must take each step after the first run has. */
  public LineSearches forRepeating() {
    return new LineSearches(steps, true);
  }

  boolean isRepeating() {
    return repeating;
  }

  /** Returns the moves that the next step is to repeat, or an empty list for it to record into. */
  List<Move> nextStep() {
    if (!repeating) {
      steps.add(new ArrayList<>());
    }
    return steps.get(taken++);
  }

  /** One iteration's numbers. Immutable. */
  static final class Move {
    /** The factor on the last search direction in the new one. */
    final double last;

    /** The length of the trial move, as a multiple of the search direction. */
    final double trial;

    /** The position of the minimum along the trial move, as a share of that move. */
    final double kept;

    Move(double last, double trial, double kept) {
      this.last = last;
      this.trial = trial;
      this.kept = kept;
    }
  }
}
