package org.mhdm.internal.solve.step;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Hardware;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.task.Task;

/** Runs every OpenCL kernel beside Java's pass, on grids that are small enough for a simulator. */
class KernelsTest {
  private static final Scaling UNITS = new Scaling(98, 0.3);

  @ParameterizedTest
  @CsvSource({"70,25,1,90,30,1", "22,17,4,30,24,6"})
  void eachResultOfAMinimiserIsJavas(int x, int y, int z, int width, int height, int depth) {
    int[] block = {x, y, z};
    int[] size = {width, height, depth};
    List<Volume> found = results(new Grid(block, size, Hardware.OPENCL.task()), block);
    List<Volume> expected = results(new Grid(block, size, Hardware.JAVA.task()), block);
    for (int i = 0; i < expected.size(); i++) {
      assertEquals(
          0,
          Scenes.difference(expected.get(i).values(), found.get(i).values()),
          1e-3,
          "result " + i);
    }
  }

  private static List<Volume> results(Grid grid, int[] block) {
    Volume data = Scenes.spots(3, block);
    CameraNoise camera = new CameraNoise(Collections.singletonList(data.copy()), 50, Task.silent());
    // The stack is an average of frames.
    Volume shares = block[2] > 1 ? Grids.rescale(data.copy(), 0.002, 0) : null;
    UNITS.toWorking(data, Task.silent());
    Volume bins = Grids.rescale(Bins.means(data, new int[] {4, 4, 1}, Task.silent()), 0.5, 20);
    BinnedField light = new BinnedField(bins, 4, new int[3], false);
    data.values()[40] = Float.NaN;
    BitSet heldOut = BitSet.valueOf(new long[] {0x1111});
    List<Volume> results = new ArrayList<>();
    try (Minimiser minimiser =
        new Minimiser(
            grid,
            new double[] {1.5, 1.5, 1},
            data,
            heldOut,
            new Variance(camera.inBlock(shares), UNITS),
            new LineSearches())) {
      minimiser.use(gaussian(3, block[2]));
      results.add(minimiser.means(light));
      results.add(minimiser.blurredMeans(light));
      minimiser.start(light);
      minimiser.setHaze(light);
      minimiser.step(1, 1, false, true);
      minimiser.step(0.1, 2, true, true);
      results.add(minimiser.image(0.5, new Volume(block)));
      results.add(minimiser.imageUnder(gaussian(5, block[2])));
      results.add(minimiser.model());
    }
    return results;
  }

  private static Volume gaussian(double width, int slices) {
    return Grids.kernel(
        new int[] {7, 7, slices > 1 ? 3 : 1},
        (x, y, z) -> Math.exp(-(x * x + x * y + y * y + z * z) / width));
  }
}
