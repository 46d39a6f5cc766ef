package org.mhdm.internal.task;

/** Runs the loops of a task and of all its parts. A benchmark puts one of its own in its place. */
public interface Scheduler {
  /**
   * Runs each item once, and returns or throws only when none is still running. An item may run
   * loops of its own.
   *
   * @param workers the most threads that take part, which number at least 2 and at most the items
   * @param inOrder whether the items must begin in their order
   */
  void run(int count, int workers, boolean inOrder, Task.Item item);
}
