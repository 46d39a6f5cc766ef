package org.mhdm.internal.task;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import java.util.Random;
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
