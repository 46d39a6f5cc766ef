package org.mhdm.internal.task;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;

/**
 * The threads of all tasks. A run is thousands of short loops, and waking a thread takes up to a
 * tenth of one. So a thread stays awake for a moment before it waits, whether for work or for the
 * others.
 */
final class Workers {
  private static final long AWAKE_NANOS = 500_000;

  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "MHDM worker");
            thread.setDaemon(true);
            return thread;
          });

  /** Each thread that is awake has a place here. Whoever removes it must complete it. */
  private static final Queue<CompletableFuture<Job>> AWAKE = new ConcurrentLinkedQueue<>();

  private Workers() {}

  /** Runs so many workers, the first on this thread, until all have ended. None may throw. */
  static void run(int count, IntConsumer work) {
    List<Job> others = new ArrayList<>();
    for (int worker = 1; worker < count; worker++) {
      Job job = new Job(work, worker);
      CompletableFuture<Job> place = AWAKE.poll();
      if (place == null) {
        POOL.execute(job);
      } else {
        place.complete(job);
      }
      others.add(job);
    }
    work.accept(0);
    for (Job job : others) {
      stayAwake(job.ended);
      job.ended.join();
    }
  }

  @SuppressWarnings(
      "ThreadPriorityCheck") // Only speed depends on it: the compiler may run instead.
  private static void stayAwake(Future<?> until) {
    long start = System.nanoTime();
    while (!until.isDone() && System.nanoTime() - start < AWAKE_NANOS) {
      Thread.yield();
    }
  }

  private static final class Job implements Runnable {
    final CompletableFuture<Void> ended = new CompletableFuture<>();

    /** Null once it has ended, so that a thread holds none of a run's arrays. */
    private IntConsumer work;

    private final int worker;

    Job(IntConsumer work, int worker) {
      this.work = work;
      this.worker = worker;
    }

    /** Does this job, and those that the thread is given while it is awake. */
    @Override
    public void run() {
      for (Job job = this; job != null; ) {
        job = job.runAndTakeNext();
      }
    }

    @SuppressWarnings("CollectionUndefinedEquality") // A place equals only itself.
    private Job runAndTakeNext() {
      CompletableFuture<Job> place;
      try {
        work.accept(worker);
        work = null;
        place = new CompletableFuture<>();
        AWAKE.add(place);
      } finally {
        ended.complete(null);
      }
      stayAwake(place);
      return AWAKE.remove(place) ? null : place.join();
    }
  }
}
