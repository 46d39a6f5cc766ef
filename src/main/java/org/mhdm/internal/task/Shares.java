package org.mhdm.internal.task;

import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * Deals out a loop's items. Each worker has a run of its own, and helps the others once that is
 * done. Neighbouring items tend to be neighbours in memory, and two processors that take them in
 * turn fetch each other's cache lines.
 */
final class Shares {
  /** Ints from one counter to the next, which keeps each in a cache line of its own. */
  private static final int APART = 32;

  private final int count;
  private final int workers;
  private final AtomicIntegerArray taken;

  Shares(int count, int workers) {
    this.count = count;
    this.workers = workers;
    taken = new AtomicIntegerArray(workers * APART);
  }

  /** An item that nobody has had, or -1 where none is left. */
  int take(int worker) {
    for (int i = 0; i < workers; i++) {
      int share = (worker + i) % workers;
      int length = start(share + 1) - start(share);
      if (taken.get(share * APART) < length) {
        int offset = taken.getAndIncrement(share * APART);
        if (offset < length) {
          return start(share) + offset;
        }
      }
    }
    return -1;
  }

  private int start(int share) {
    return (int) ((long) count * share / workers);
  }
}
