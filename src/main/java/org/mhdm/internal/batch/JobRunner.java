package org.mhdm.internal.batch;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import org.mhdm.internal.pipeline.Memory;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * Restores some of a batch's files on this machine, side by side where the memory allows. They are
 * reported to the batch in their order.
 */
final class JobRunner {
  private final Batch batch;
  private final List<Job> jobs;
  private final List<Job> all;

  /** For each job that has ended, the call that reports it. */
  private final Runnable[] reports;

  /** The number of jobs that have been reported. */
  private int reported;

  /** Takes the jobs to run, and all those that are counted with them in the progress. */
  JobRunner(Batch batch, List<Job> jobs, List<Job> all) {
    this.batch = batch;
    this.jobs = jobs;
    this.all = all;
    reports = new Runnable[jobs.size()];
  }

  /** Takes the model that the jobs share, or null. */
  void run(SharedModel shared, Settings settings, Task task) {
    boolean inTurn = jobs.size() < 2 || task.threads() < 2 || !settings.isDefault(Option.DEVICE);
    try {
      task.sideBySide(
          jobs.stream().mapToDouble(Job::weight).toArray(),
          inTurn ? 1 : atOnce(task),
          (index, part) -> finish(index, restore(jobs.get(index), shared, part)));
    } finally {
      // After a cancellation, jobs may have ended behind one that has not.
      Arrays.stream(reports).skip(reported).filter(Objects::nonNull).forEach(Runnable::run);
    }
  }

  /** Returns how many jobs fit the heap at once, with room for the largest to be restored whole. */
  private int atOnce(Task task) {
    double most = 0;
    for (Job job : jobs) {
      task.checkCancelled();
      most = Math.max(most, job.enoughMemory());
    }
    double wanted = most * Math.min(task.threads(), jobs.size());
    return (int) Math.max(1, Memory.available(wanted) / most);
  }

  /** Restores a job, and returns the call that reports it. */
  private Runnable restore(Job job, SharedModel shared, Task task) {
    String label =
        job.name()
            + (all.size() == 1 ? "" : " (" + (all.indexOf(job) + 1) + " of " + all.size() + ")");
    Task labelled =
        task.watchedBy((fraction, activity) -> task.report(fraction, label + ": " + activity));
    try {
      List<String> findings = job.restore(shared, labelled);
      return () -> batch.say(job, findings);
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError e) {
      String why = job.explain(e);
      return () -> batch.failed(job, why);
    }
  }

  private synchronized void finish(int index, Runnable report) {
    reports[index] = report;
    while (reported < reports.length && reports[reported] != null) {
      reports[reported++].run();
    }
  }
}
