package org.mhdm.internal.task;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Runs one task's loops on a fixed number of threads. A loop begins on its caller's thread, and
 * takes on helpers whenever threads are idle. So loops within loops share the threads, and the last
 * items of an outer loop get those that the others have left.
 */
final class Workers implements Scheduler {
  /** The helpers that each thread of a loop calls at once. They call the further ones. */
  private static final int CALLED_AT_ONCE = 2;

  /** The threads that no loop has. It is below 0 while a lent thread is not yet given back. */
  private final AtomicInteger idle;

  Workers(int threads) {
    idle = new AtomicInteger(threads - 1);
  }

  @Override
  public void run(int count, int workers, boolean inOrder, Task.Item item) {
    new Loop(count, workers, inOrder, item).run();
  }

  private final class Loop {
    private final Shares shares;
    private final int workers;
    private final CompletableFuture<Void> ended = new CompletableFuture<>();

    /** Null once the loop has ended, so that no helper holds its arrays. */
    private Task.Item item;

    private volatile Throwable failure;

    /** The workers that have been called, with the caller. */
    private volatile int called = 1;

    /** The helpers that have been called, and have not yet begun. */
    private int coming;

    private int helping;

    /** Whether the caller has found no further item. */
    private boolean closed;

    Loop(int count, int workers, boolean inOrder, Task.Item item) {
      shares = new Shares(count, inOrder ? 1 : workers);
      this.workers = workers;
      this.item = item;
    }

    void run() {
      work(0);
      if (!close()) {
        // The caller's place is lent to the loops within the items that are still running.
        idle.incrementAndGet();
        Helpers.stayAwake(ended);
        ended.join();
        idle.decrementAndGet();
      }
      item = null;
      if (failure instanceof Error) {
        throw (Error) failure;
      } else if (failure != null) {
        throw (RuntimeException) failure;
      }
    }

    private void work(int worker) {
      try {
        for (int i = shares.take(worker); i >= 0 && failure == null; i = shares.take(worker)) {
          for (int n = 0; n < CALLED_AT_ONCE && called < workers && idle.get() > 0; n++) {
            callHelper();
          }
          item.run(worker, i);
        }
      } catch (RuntimeException | Error e) {
        fail(e);
      }
    }

    private void callHelper() {
      int worker = reserve();
      if (worker > 0) {
        Helpers.start(new Help(worker));
      }
    }

    /** Takes an idle thread, and returns its number as a worker; 0 if there is none. */
    private synchronized int reserve() {
      if (closed || called == workers || idle.getAndUpdate(n -> n > 0 ? n - 1 : n) <= 0) {
        return 0;
      }
      coming++;
      int worker = called;
      called = worker + 1;
      return worker;
    }

    /** Gives up on the helpers that have not begun, and returns whether no other is at work. */
    private synchronized boolean close() {
      closed = true;
      idle.addAndGet(coming);
      return helping == 0;
    }

    private synchronized boolean enter() {
      if (!closed) {
        coming--;
        helping++;
      }
      return !closed;
    }

    private synchronized void leave() {
      idle.incrementAndGet();
      if (--helping == 0 && closed) {
        ended.complete(null);
      }
    }

    private synchronized void fail(Throwable thrown) {
      failure = failure == null ? thrown : failure;
    }

    private final class Help implements Helpers.Work {
      private final int worker;
      private boolean entered;

      Help(int worker) {
        this.worker = worker;
      }

      @Override
      public void run() {
        entered = enter();
        if (entered) {
          work(worker);
        }
      }

      @Override
      public void end() {
        if (entered) {
          leave();
        }
      }
    }
  }
}
