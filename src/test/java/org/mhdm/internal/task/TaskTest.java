package org.mhdm.internal.task;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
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
  void loopsWithinLoopsUseAllTheThreadsAndNoMore() {
    CyclicBarrier all = new CyclicBarrier(4);
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    AtomicInteger calls = new AtomicInteger();
    new Task(4, Progress.NONE)
        .sideBySide(
            new double[] {1, 1},
            2,
            (piece, own) ->
                own.forEach(
                    200,
                    (worker, i) -> {
                      most.accumulateAndGet(running.incrementAndGet(), Math::max);
                      if (calls.incrementAndGet() <= all.getParties()) {
                        assertDoesNotThrow(() -> all.await(1, TimeUnit.MINUTES));
                      }
                      running.decrementAndGet();
                    }));
    assertEquals(4, most.get());
  }

  @Test
  void piecesSideBySideAddUpTheirProgressByWeight() {
    List<Double> fractions = new ArrayList<>();
    new Task(3, (fraction, activity) -> fractions.add(fraction))
        .sideBySide(new double[] {1, 3}, 1, (piece, own) -> own.report(0.5, "half"));
    assertEquals(Arrays.asList(0.125, 0.625), fractions);
  }

  @Test
  void aPiecesFailureCancelsTheOthersAndReachesTheCaller() {
    Task.Piecework work =
        (piece, own) -> {
          while (piece == 0) {
            own.checkCancelled();
          }
          throw new MhdmException("piece 1");
        };
    assertThrows(
        MhdmException.class,
        () -> new Task(2, Progress.NONE).sideBySide(new double[] {1, 1}, 2, work));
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
