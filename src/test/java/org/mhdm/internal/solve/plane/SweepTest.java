package org.mhdm.internal.solve.plane;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.auto.Fields;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Psfs;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

class SweepTest {
  private static final Task TASK = Task.silent();

  /** Where every difference is huge, all stiffness is released, and a sweep is that filter. */
  @Test
  void releasedSweepEqualsTheStiffestWeightInTheBasis() {
    int[][] sizes = {{37, 65}, {9, 33}, {12, 70}};
    for (Boundary boundary : Boundary.values()) {
      for (int[] size : sizes) {
        Crossover crossover =
            new Crossover(
                size,
                Psfs.gaussian(1, 1, 1),
                (x, y, z) -> 1e-6 / (1e-4 + x * x + y * y + z * z / 4),
                (x, y, z) -> 1e-6,
                0);
        Prior prior = new Prior(crossover, 0.1, 1, 0, 0, false);
        Random random = new Random(1);
        Volume image = Fields.map(new Volume(size), zero -> 1e4 * random.nextDouble());
        Volume expected = filtered(image, new Basis(boundary, size), prior.stiffest());
        Floor floor = new Floor(image, new int[] {8, 8, 1}, 1, TASK);
        new Sweep(image, prior, floor, boundary == Boundary.PERIODIC, TASK.threads()).run(TASK);
        assertEquals(0, Fields.difference(expected, image), 1e-4);
      }
    }
  }

  private static Volume filtered(Volume image, Basis basis, FrequencyWeight weight) {
    float[] values = image.values().clone();
    basis.forward(values, TASK);
    weight.forRows(
        basis,
        TASK,
        (start, weights, scratch) -> {
          for (int i = 0; i < weights.length; i++) {
            values[start + i] *= weights[i];
          }
        });
    basis.inverse(values, TASK);
    return new Volume(values, image.size());
  }
}
