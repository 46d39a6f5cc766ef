package org.mhdm.internal.task;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntFunction;
import org.mhdm.internal.opencl.Device;
import org.mhdm.model.Progress;

/**
 * A piece of work's threads and device, its share of the progress bar, and its cancellation.
 *
 * <p>Loops are cut into pieces that do not depend on the thread count, so neither do the pixels.
 * Immutable.
 */
public final class Task implements Cloneable {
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

  /** A range's contributions to several sums. */
  public interface RangeSums {
    double[] of(int from, int to);
  }

  /** One item of work. No two items run at once on one worker, so it can index scratch space. */
  public interface Item {
    void run(int worker, int index);
  }

  /** One of several pieces of work that run side by side. */
  public interface Piecework {
    void run(int index, Task task);
  }

  private int threads;
  private final Scheduler scheduler;
  private Progress progress;
  private double start;
  private double span = 1;
  private Device device;
  private boolean sharingMemory;

  /** A whole run; 0 threads means one for each processor. */
  public Task(int threads, Progress progress) {
    this(orProcessors(threads), progress, new Workers(orProcessors(threads)));
  }

  /** A whole run whose loops are cut for so many threads, and run by a scheduler. */
  public Task(int threads, Progress progress, Scheduler scheduler) {
    this.threads = threads;
    this.progress = progress;
    this.scheduler = scheduler;
  }

  /** Work on all processors that nobody watches. */
  public static Task silent() {
    return new Task(0, Progress.NONE);
  }

  public int threads() {
    return threads;
  }

  /** Returns the OpenCL device on which the solver takes its steps; null for the processor. */
  public Device device() {
    return device;
  }

  /** Returns whether it runs {@link #sideBySide} with other work, which also takes memory. */
  public boolean isSharingMemory() {
    return sharingMemory;
  }

  /** The part of this task between two fractions of it. */
  public Task part(double from, double to) {
    Task part = copy();
    part.start = start + from * span;
    part.span = (to - from) * span;
    return part;
  }

  /** The same task on the calling thread alone, for use inside a parallel loop. */
  public Task serial() {
    return limitedTo(1);
  }

  /** The same task, with loops that take at most so many threads. */
  public Task limitedTo(int most) {
    Task limited = copy();
    limited.threads = Math.min(threads, most);
    return limited;
  }

  /** The same task with another {@link #device}. */
  public Task on(Device other) {
    Task moved = copy();
    moved.device = other;
    return moved;
  }

  /** The same threads and cancellation for work whose reports are dropped. */
  public Task quiet() {
    return watchedBy((fraction, activity) -> {});
  }

  /** The same threads and cancellation for work that reports, from 0 to 1, to another watcher. */
  public Task watchedBy(Progress watcher) {
    return reportingTo(
        new Progress() {
          @Override
          public void update(double fraction, String activity) {
            watcher.update(fraction, activity);
          }

          @Override
          public boolean isCancelled() {
            return progress.isCancelled();
          }
        });
  }

  public void report(double fraction, String activity) {
    checkCancelled();
    progress.update(start + fraction * span, activity);
  }

  public void checkCancelled() {
    if (isCancelled()) {
      throw new CancellationException("The run was cancelled.");
    }
  }

  boolean isCancelled() {
    return progress.isCancelled();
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

  /** Does what {@link #sum} does for several sums at once. The length must be at least 1. */
  public double[] sums(int length, RangeSums terms) {
    List<double[]> parts =
        map(blocks(length), block -> terms.of(block * BLOCK, end(block, length)));
    double[] sums = new double[parts.get(0).length];
    parts.forEach(part -> Arrays.setAll(sums, i -> sums[i] + part[i]));
    return sums;
  }

  /** Computes a list's elements in parallel. */
  public <T> List<T> map(int count, IntFunction<T> element) {
    List<T> results = new ArrayList<>(Collections.nCopies(count, null));
    forEach(count, (worker, index) -> results.set(index, element.apply(index)));
    return results;
  }

  /** Runs the items in parallel, and returns or throws only when none is still running. */
  public void forEach(int count, Item item) {
    run(count, threads, false, item);
  }

  /** Runs pieces of one size {@link #sideBySide(double[], int, Piecework) side by side}. */
  public void sideBySide(int count, int atOnce, Piecework work) {
    double[] weights = new double[count];
    Arrays.fill(weights, 1);
    sideBySide(weights, atOnce, work);
  }

  /**
   * Runs pieces of work that have loops of their own, and adds up their progress. They begin in
   * their order. If one fails, the others are cancelled.
   *
   * @param weights each piece's size, in any unit
   * @param atOnce the most that may run at a time
   */
  public void sideBySide(double[] weights, int atOnce, Piecework work) {
    int lanes = Math.max(1, Math.min(Math.min(atOnce, threads), weights.length));
    JointProgress joint = new JointProgress(this, weights);
    run(
        weights.length,
        lanes,
        true,
        (worker, index) -> {
          Task own = reportingTo(joint.of(index));
          // Twice its share, so that the last pieces can use threads that others have left.
          own.threads = Math.min(threads, 2 * ((threads + lanes - 1) / lanes));
          own.sharingMemory |= lanes > 1;
          try {
            work.run(index, own);
          } catch (RuntimeException e) {
            throw joint.fail(e);
          }
          joint.finish(index);
        });
  }

  private void run(int count, int workers, boolean inOrder, Item item) {
    Item checked =
        (worker, index) -> {
          checkCancelled();
          item.run(worker, index);
        };
    if (Math.min(workers, count) > 1) {
      scheduler.run(count, Math.min(workers, count), inOrder, checked);
    } else {
      for (int index = 0; index < count; index++) {
        checked.run(0, index);
      }
    }
  }

  private Task reportingTo(Progress other) {
    Task own = copy();
    own.progress = other;
    own.start = 0;
    own.span = 1;
    return own;
  }

  private Task copy() {
    try {
      return (Task) super.clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }

  private static int orProcessors(int threads) {
    return threads > 0 ? threads : Runtime.getRuntime().availableProcessors();
  }

  private static int blocks(int length) {
    return (int) ((length + (long) BLOCK - 1) / BLOCK);
  }

  private static int end(int block, int length) {
    return (int) Math.min(length, (block + 1L) * BLOCK);
  }
}
