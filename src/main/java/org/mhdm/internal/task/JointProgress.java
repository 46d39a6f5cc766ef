package org.mhdm.internal.task;

import java.util.Arrays;
import org.mhdm.model.Progress;

/**
 * Adds up the progress of pieces of work that run side by side. Once one of them has failed, the
 * others count as cancelled.
 */
final class JointProgress {
  private final Task whole;
  private final double[] weights;
  private final double total;
  private final double[] fractions;
  private double done;
  private volatile RuntimeException failure;

  /** Takes each piece's size, in any unit. */
  JointProgress(Task whole, double[] weights) {
    this.whole = whole;
    this.weights = weights.clone();
    total = Arrays.stream(weights).sum();
    fractions = new double[weights.length];
  }

  Progress of(int piece) {
    return new Progress() {
      @Override
      public void update(double fraction, String activity) {
        report(piece, fraction, activity);
      }

      @Override
      public boolean isCancelled() {
        return failure != null || whole.isCancelled();
      }
    };
  }

  /** Counts a piece as done, for the next report. */
  synchronized void finish(int piece) {
    advance(piece, 1);
  }

  /** Records a piece's failure, and returns the first one that any piece has had. */
  synchronized RuntimeException fail(RuntimeException thrown) {
    failure = failure == null ? thrown : failure;
    return failure;
  }

  private synchronized void report(int piece, double fraction, String activity) {
    advance(piece, fraction);
    whole.report(Math.min(1, done), activity);
  }

  private void advance(int piece, double fraction) {
    done += Math.max(0, fraction - fractions[piece]) * weights[piece] / total;
    fractions[piece] = Math.max(fractions[piece], fraction);
  }
}
