package org.mhdm.internal.batch;

import org.mhdm.model.Progress;

/** Adds to each report the time that is left at the pace so far. */
final class TimeLeft implements Progress {
  private final Progress progress;
  private final long start = System.nanoTime();

  TimeLeft(Progress progress) {
    this.progress = progress;
  }

  @Override
  public void update(double share, String activity) {
    double seconds = (System.nanoTime() - start) / 1e9;
    progress.update(
        share,
        seconds < 2 || share <= 0 || share >= 1
            ? activity
            : activity + ", about " + words(seconds * (1 - share) / share) + " left");
  }

  @Override
  public boolean isCancelled() {
    return progress.isCancelled();
  }

  static String words(double seconds) {
    return seconds < 90
        ? (long) Math.ceil(seconds) + " s"
        : seconds < 5400 ? Math.round(seconds / 60) + " min" : Math.round(seconds / 3600) + " h";
  }
}
