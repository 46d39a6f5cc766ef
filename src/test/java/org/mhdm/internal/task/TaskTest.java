package org.mhdm.internal.task;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Progress;

class TaskTest {
  @Test
  void aSumDoesNotDependOnTheThreadCount() {
    double[] terms = new Random(1).doubles(5 * Task.BLOCK + 7).toArray();
    Task.RangeSum part = (from, to) -> Arrays.stream(terms, from, to).sum();
    double serial = new Task(1, Progress.NONE).sum(terms.length, part);
    assertEquals(Arrays.stream(terms).sum(), serial, 1e-6);
    assertEquals(serial, new Task(3, Progress.NONE).sum(terms.length, part));
  }

  @Test
  void everyItemRunsOnceOnAnyNumberOfThreads() {
    for (int threads : new int[] {1, 2, 3, 7}) {
      for (int count : new int[] {0, 1, 2, 5, 1000}) {
        AtomicIntegerArray runs = new AtomicIntegerArray(count);
        new Task(threads, Progress.NONE).forEach(count, (worker, i) -> runs.incrementAndGet(i));
        for (int i = 0; i < count; i++) {
          assertEquals(1, runs.get(i), "item " + i + " of " + count + " on " + threads);
        }
      }
    }
  }

  /** The pauses let threads be caught awake, asleep and in between. */
  @Test
  void everyItemRunsOnceInManyShortLoopsOfTasksThatShareTheThreads() {
    int loops = 300;
    AtomicIntegerArray runs = new AtomicIntegerArray(3 * loops);
    new Task(3, Progress.NONE)
        .forEach(
            3,
            (outer, job) -> {
              Random pauses = new Random(job);
              Task inner = new Task(2, Progress.NONE);
              for (int at = job * loops; at < (job + 1) * loops; at++) {
                int loop = at;
                inner.forEach(4, (worker, i) -> runs.addAndGet(loop, 1 << 4 * i));
                assertEquals(0x1111, runs.get(loop), "loop " + loop);
                LockSupport.parkNanos(pauses.nextInt(1_000_000));
              }
            });
    assertEquals(0x1111, runs.get(runs.length() - 1));
  }

  @Test
  void aWorkerTakesItsOwnRunAndThenWhatOthersHaveLeft() {
    Shares shares = new Shares(7, 2);
    assertEquals(0, shares.take(0));
    assertArrayEquals(
        new int[] {3, 4, 5, 6, 1, 2, -1},
        IntStream.generate(() -> shares.take(1)).limit(7).toArray());
  }

  @Test
  void aWorkersFailureReachesTheCaller() {
    Task.Item failing =
        (worker, index) -> {
          if (index == 37) {
            throw new MhdmException("item 37");
          }
        };
    assertThrows(MhdmException.class, () -> new Task(3, Progress.NONE).forEach(100, failing));
  }
}
