package org.mhdm.internal.solve.step;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.BitSet;
import java.util.Collections;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.Hardware;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.task.Task;

/** On a grid whose padding and whose lengths are no multiples of the bins. */
class DeflationTest {
  private static final int[] BLOCK = {61, 50, 9};
  private static final int[] SIZE = {75, 60, 16};

  /** The factor by which the rest is preconditioned. */
  private static final double REST = 50;

  private final Random random = new Random(1);
  private final Volume amplitude = Grids.rescale(noise(), 0.5, 4);

  @ParameterizedTest
  @EnumSource
  void anEvenGainIsDividedByItsOwnCurvatureAlone(Hardware hardware) {
    float[] divided = divide(hardware, amplitude, amplitude);
    assertArrayEquals(Grids.rescale(amplitude, 0.25, 0).values(), divided, 1e-3f);
  }

  @ParameterizedTest
  @EnumSource
  void detailThatHoldsNoGainIsLeftToTheRest(Hardware hardware) {
    Volume change = noise();
    float[] divided = divide(hardware, amplitude, change);
    assertEquals(0, Scenes.difference(Grids.rescale(change, REST, 0).values(), divided), 0.05);
  }

  @ParameterizedTest
  @EnumSource
  void anEmptySpecimenHasNoGain(Hardware hardware) {
    Volume change = noise();
    float[] divided = divide(hardware, new Volume(SIZE), change);
    assertArrayEquals(Grids.rescale(change, REST, 0).values(), divided, 1e-3f);
  }

  /** Returns a change of an amplitude once it is deflated, with a curvature of 4 for its gain. */
  private static float[] divide(Hardware hardware, Volume amplitude, Volume change) {
    Grid grid = new Grid(BLOCK, SIZE, hardware.task());
    Volume data = Scenes.spots(1, BLOCK);
    CameraNoise camera = new CameraNoise(Collections.singletonList(data.copy()), 50, Task.silent());
    Variance variance = new Variance(camera, new Scaling(0, 1));
    Volume image = amplitude.copy();
    for (int i = 0; i < image.values().length; i++) {
      image.values()[i] *= image.values()[i];
    }
    try (Workspace space = Workspace.of(grid, data, new BitSet(), variance)) {
      space.usePsf(new Volume(new float[] {1}, 1, 1, 1));
      space.start(onGrid(image));
      space.beginStep(new Penalty(grid, new double[3], 1));
      space.load(onGrid(change));
      new Deflation(grid, space).divide(4, () -> space.divide(0, 1 / REST, new double[3]));
      return space.copy().values();
    }
  }

  private static BinnedField onGrid(Volume values) {
    return new BinnedField(values, 1, new int[3], true);
  }

  private Volume noise() {
    Volume noise = new Volume(SIZE);
    for (int i = 0; i < noise.values().length; i++) {
      noise.values()[i] = (float) random.nextGaussian();
    }
    return noise;
  }
}
