package org.mhdm.internal.imagej;

import ij.IJ;
import java.util.function.Function;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Shows a run in ImageJ's progress bar and status line. Esc cancels it, as does an interrupt. */
public final class StatusProgress implements Progress {
  private final Thread owner = Thread.currentThread();

  /** ImageJ forgets the key press as soon as any other command starts. */
  private volatile boolean cancelled;

  private StatusProgress() {}

  /** Does the work as a task that the user can watch and stop, and clears the bar after it. */
  public static <T> T watch(Settings settings, Function<Task, T> work) {
    return watch(progress -> work.apply(Pipeline.task(settings, progress)));
  }

  /** The same, for work that makes its own tasks. */
  public static <T> T watch(Function<Progress, T> work) {
    IJ.resetEscape();
    try {
      return work.apply(new StatusProgress());
    } finally {
      IJ.showProgress(1.0);
      IJ.showStatus("");
    }
  }

  @Override
  public void update(double fraction, String activity) {
    IJ.showProgress(Math.min(fraction, 0.99));
    IJ.showStatus("MHDM: " + activity + " (Esc stops)");
  }

  @Override
  public boolean isCancelled() {
    if (IJ.escapePressed() || owner.isInterrupted()) {
      cancelled = true;
    }
    return cancelled;
  }
}
