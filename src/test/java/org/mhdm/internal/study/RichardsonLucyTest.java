package org.mhdm.internal.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

class RichardsonLucyTest {
  @Test
  void itRestoresAStackWhoseSpecimenGoesOnBeyondItsFacesAndKeepsItsLight() {
    Stacks stack = Stacks.of(1, Stacks.CONFOCAL, 3000, 48, 40, 16);
    Volume photons = Grids.rescale(stack.seen.copy(), 1, -Stacks.OFFSET);
    RichardsonLucy baseline = new RichardsonLucy(photons, stack.psf, 0, Task.silent());
    IntStream.range(0, 30).forEach(n -> baseline.iterate());
    double gain = Scores.affineGain(baseline.result(), photons, stack.truth);
    assertTrue(gain > 3.5, gain + " dB");
    assertEquals(
        1, Grids.mean(baseline.result()) / (Grids.mean(stack.truth) - Stacks.OFFSET), 0.05);
  }
}
