package org.mhdm.bench;

import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.mhdm.internal.task.Scheduler;
import org.mhdm.internal.task.Task;

/**
 * Runs all loops on the calling thread, times each item, and predicts the time on more cores.
 *
 * <p>A loop's items run in rounds, as many at a time as there are cores and as the loop allows, and
 * the items of a round share the cores among their own loops. A round takes as long as a mean item,
 * and the loop ends later by as much as its longest item exceeds the mean. Whatever lies between
 * loops runs on one core, and so do the garbage collector's pauses. Times are the thread's
 * processor time. Memory and disks are taken to keep up.
 */
final class LoopModel implements Scheduler {
  /**
   * The time to wake a sleeping thread. Each calls two more, so a loop's threads triple in this
   * time.
   */
  private static final double WAKING_NANOS = 50_000;

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final int cores;

  /** For the work that is being timed, the nanoseconds that 0, 1, 2 ... cores save in its loops. */
  private double[] saved;

  /** The nanoseconds that this class has spent on its own sums. */
  private long own;

  LoopModel(int cores) {
    this.cores = cores;
  }

  /** Runs some work whose task has this scheduler, and returns its speed-up on all the cores. */
  double speedUp(Runnable work) {
    double before = pauses();
    double[] nanos = nanos(work);
    double paused = pauses() - before;
    return (nanos[1] + paused) / (nanos[cores] + paused);
  }

  /** Returns the nanoseconds for which the garbage collector has stopped all threads so far. */
  private static double pauses() {
    return 1e6
        * ManagementFactory.getGarbageCollectorMXBeans().stream()
            .mapToLong(GarbageCollectorMXBean::getCollectionTime)
            .sum();
  }

  @Override
  public void run(int count, int workers, boolean inOrder, Task.Item item) {
    long start = THREADS.getCurrentThreadCpuTime();
    long ownBefore = own;
    double[] mean = new double[cores + 1];
    double[] longest = new double[cores + 1];
    for (int i = 0; i < count; i++) {
      int index = i;
      double[] nanos = nanos(() -> item.run(index % workers, index));
      for (int n = 1; n <= cores; n++) {
        mean[n] += nanos[n] / count;
        longest[n] = Math.max(longest[n], nanos[n]);
      }
    }
    double work = count * mean[1];
    for (int n = 2; n <= cores; n++) {
      int atOnce = Math.min(n, workers);
      int rounds = count / atOnce;
      int rest = count % atOnce;
      int each = n / atOnce;
      double time = rounds * mean[each] + (rest == 0 ? 0 : mean[n / rest]);
      time += longest[each] - mean[each] + WAKING_NANOS * Math.log(atOnce) / Math.log(3);
      // The caller takes all the items of a loop that ends before any helper is awake.
      saved[n] += Math.max(0, work - time);
    }
    own = ownBefore + THREADS.getCurrentThreadCpuTime() - start - (long) work;
  }

  /** Runs some work, and returns its nanoseconds on 0, 1, 2 ... cores. */
  private double[] nanos(Runnable work) {
    double[] outer = saved;
    double[] nanos = new double[cores + 1];
    saved = nanos;
    long start = THREADS.getCurrentThreadCpuTime() - own;
    work.run();
    long whole = THREADS.getCurrentThreadCpuTime() - own - start;
    saved = outer;
    for (int n = 1; n <= cores; n++) {
      nanos[n] = whole - nanos[n];
    }
    return nanos;
  }
}
