package org.mhdm.internal.solve.step;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** On a grid whose padding and whose lengths are no multiples of the bins. */
class DeflationTest {
  private final Grid grid = new Grid(new int[] {61, 50, 9}, new int[] {75, 60, 16}, Task.silent());
  private final Random random = new Random(1);
  private final float[] amplitude = Grids.rescale(noise(), 1, 4).values();

  @Test
  void anEvenGainIsDividedByItsOwnCurvatureAlone() {
    float[] change = amplitude.clone();
    new Deflation(grid, amplitude).divide(change, 4, this::timesFifty);
    assertArrayEquals(
        Grids.rescale(new Volume(amplitude, grid.size()), 0.25, 0).values(), change, 1e-3f);
  }

  @Test
  void detailThatHoldsNoGainIsLeftToTheRest() {
    float[] change = noise().values();
    float[] expected = change.clone();
    timesFifty(expected);
    new Deflation(grid, amplitude).divide(change, 4, this::timesFifty);
    assertEquals(0, Scenes.difference(expected, change), 0.05);
  }

  @Test
  void anEmptySpecimenHasNoGain() {
    float[] change = noise().values();
    float[] expected = change.clone();
    timesFifty(expected);
    new Deflation(grid, grid.newArray()).divide(change, 4, this::timesFifty);
    assertArrayEquals(expected, change);
  }

  private void timesFifty(float[] values) {
    Grids.rescale(new Volume(values, grid.size()), 50, 0);
  }

  private Volume noise() {
    Volume noise = new Volume(grid.size());
    for (int i = 0; i < noise.values().length; i++) {
      noise.values()[i] = (float) random.nextGaussian();
    }
    return noise;
  }
}
