package org.mhdm.internal.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import org.mhdm.model.Progress;

/** Prints whole lines, ever more rarely as a run goes on, so that a log file stays readable. */
final class ConsoleProgress implements Progress {
  private static final long LEAST_PAUSE = TimeUnit.SECONDS.toNanos(1);

  private final PrintWriter err;

  private final long start = System.nanoTime();
  private long due;

  ConsoleProgress(PrintWriter err) {
    this.err = err;
  }

  @Override
  public synchronized void update(double fraction, String activity) {
    long elapsed = System.nanoTime() - start;
    if (elapsed >= due) {
      due = elapsed + Math.max(LEAST_PAUSE, elapsed / 10);
      err.println(Math.round(100 * fraction) + "% " + activity);
    }
  }
}
