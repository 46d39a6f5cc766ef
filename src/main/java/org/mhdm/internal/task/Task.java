package org.mhdm.internal.task;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import org.mhdm.model.Progress;

/**
 * A piece of work's threads, its share of the progress bar, and its cancellation.
 *
 * <p>Loops are cut into pieces that do not depend on the thread count, so neither do the pixels.
 */
public final class Task {
  /**
   * Elements in one piece of a flat loop: several float arrays of it fit the second-level cache.
   */
  public static final int BLOCK = 1 << 14;

  /** The same for the first-level cache. Loops over fewer elements are slow. */
  public static final int BAND = 1 << 11;

  /** A loop body over the elements from {@code from} up to but not including {@code to}. */
  public interface Range {
    void run(int from, int to);
  }

  /** A range's contribution to a sum. */
  public interface RangeSum {
    double of(int from, int to);
  }

  /** One item of work. No two items run at once on one worker, so it can index scratch space. */
  public interface Item {
    void run(int worker, int index);
  }

  private final int threads;
  private final Progress progress;
  private final double start;
  private final double span;

  /** A whole run; 0 threads means one for each processor. */
  public Task(int threads, Progress progress) {
    this(threads > 0 ? threads : Runtime.getRuntime().availableProcessors(), progress, 0, 1);
  }

  private Task(int threads, Progress progress, double start, double span) {
    this.threads = threads;
    this.progress = progress;
    this.start = start;
    this.span = span;
  }

  /** Work on all processors that nobody watches. */
  public static Task silent() {
    return new Task(0, Progress.NONE);
  }

  public int threads() {
    return threads;
  }

  /** The part of this task between two fractions of it. */
  public Task part(double from, double to) {
    return new Task(threads, progress, start + from * span, (to - from) * span);
  }

  /** The same task on the calling thread alone, for use inside a parallel loop. */
  public Task serial() {
    return new Task(1, progress, start, span);
  }

  public void report(double fraction, String activity) {
    checkCancelled();
    progress.update(start + fraction * span, activity);
  }

  public void checkCancelled() {
    if (progress.isCancelled()) {
      throw new CancellationException("The run was cancelled.");
    }
  }

  /** Runs a flat loop in blocks of {@link #BLOCK}. */
  public void forBlocks(int length, Range body) {
    forEach(blocks(length), (worker, block) -> body.run(block * BLOCK, end(block, length)));
  }

  /** Sums over a flat loop, in an order that is the same on any number of threads. */
  public double sum(int length, RangeSum term) {
    double[] parts = new double[blocks(length)];
    forBlocks(length, (from, to) -> parts[from / BLOCK] = term.of(from, to));
    double sum = 0;
    for (double part : parts) {
      sum += part;
    }
    return sum;
  }

  /** Runs the items in parallel, and returns or throws only when none is still running. */
  public void forEach(int count, Item item) {
    int workers = Math.max(1, Math.min(threads, count));
    Shares shares = new Shares(count, workers);
    AtomicReference<Throwable> failure = new AtomicReference<>();
    Workers.run(workers, worker -> drain(worker, shares, item, failure));
    Throwable thrown = failure.get();
    if (thrown instanceof Error) {
      throw (Error) thrown;
    }
    if (thrown != null) {
      throw (RuntimeException) thrown;
    }
  }

  private void drain(int worker, Shares shares, Item item, AtomicReference<Throwable> failure) {
    try {
      for (int i = shares.take(worker); i >= 0 && failure.get() == null; i = shares.take(worker)) {
        checkCancelled();
        item.run(worker, i);
      }
    } catch (RuntimeException | Error e) {
      failure.compareAndSet(null, e);
    }
  }

  private static int blocks(int length) {
    return (int) ((length + (long) BLOCK - 1) / BLOCK);
  }

  private static int end(int block, int length) {
    return (int) Math.min(length, (block + 1L) * BLOCK);
  }
}
