package org.mhdm.internal.task;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The threads that help with all tasks' loops. A run is thousands of short loops, and waking a
 * thread takes up to a tenth of one. So one helper stays awake for a moment after its work. The
 * others sleep at once.
 */
final class Helpers {
  private static final long AWAKE_NANOS = 500_000;

  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          work -> {
            Thread thread = new Thread(work, "MHDM worker");
            thread.setDaemon(true);
            return thread;
          });

  /**
   * Where the helper that is awake takes its next work from. Whoever removes it must complete it.
   */
  private static final AtomicReference<CompletableFuture<Work>> AWAKE = new AtomicReference<>();

  /** Work for one helper. Neither method may throw. */
  interface Work {
    void run();

    /** Is called once the helper can be given further work. */
    void end();
  }

  private Helpers() {}

  static void start(Work work) {
    CompletableFuture<Work> place = AWAKE.getAndSet(null);
    if (place == null) {
      POOL.execute(() -> serve(work));
    } else {
      place.complete(work);
    }
  }

  /** Returns when something is done or after a moment, without letting this thread sleep. */
  @SuppressWarnings("ThreadPriorityCheck") // Only speed depends on it.
  static void stayAwake(Future<?> until) {
    long start = System.nanoTime();
    while (!until.isDone() && System.nanoTime() - start < AWAKE_NANOS) {
      Thread.yield();
    }
  }

  private static void serve(Work first) {
    for (Work work = first; work != null; ) {
      work.run();
      CompletableFuture<Work> place = new CompletableFuture<>();
      boolean awake = AWAKE.compareAndSet(null, place);
      work.end();
      if (awake) {
        stayAwake(place);
      }
      work = !awake || AWAKE.compareAndSet(place, null) ? null : place.join();
    }
  }
}
