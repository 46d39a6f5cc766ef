package org.mhdm.internal.batch;

import java.util.List;
import org.mhdm.model.Progress;

/** Turns each file's progress into the batch's, with the time left at the pace so far. */
final class TimeLeft {
  private final Progress progress;
  private final long start = System.nanoTime();
  private final int count;
  private double total;
  private double done;
  private int number;

  /** Work is taken to go by the size of the files. */
  TimeLeft(List<Job> jobs, Progress progress) {
    this.progress = progress;
    count = jobs.size();
    jobs.forEach(job -> total += size(job));
  }

  /** The watcher for the next job. */
  Progress next(Job job) {
    double before = done;
    double size = size(job);
    done += size;
    String label = job.name() + (count == 1 ? "" : " (" + ++number + " of " + count + ")");
    return new Progress() {
      @Override
      public void update(double fraction, String activity) {
        double share = (before + fraction * size) / total;
        double seconds = (System.nanoTime() - start) / 1e9;
        progress.update(
            share,
            label
                + ": "
                + activity
                + (seconds < 2 || share <= 0 || share >= 1
                    ? ""
                    : ", about " + words(seconds * (1 - share) / share) + " left"));
      }

      @Override
      public boolean isCancelled() {
        return progress.isCancelled();
      }
    };
  }

  static String words(double seconds) {
    return seconds < 90
        ? (long) Math.ceil(seconds) + " s"
        : seconds < 5400 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
  }

  private static double size(Job job) {
    return 1.0 + job.bytes();
  }
}
