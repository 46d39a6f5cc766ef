package org.mhdm.internal.solve.stack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

class GridBlurTest {
  private static final Task TASK = Task.silent();

  @ParameterizedTest
  @CsvSource({"24,20,12", "15,9,7", "22,13,2", "6,700,3"})
  void aLensIsFilteredAlikeByColumnsAndByTheGeneralWay(int width, int height, int depth) {
    int[] grid = {width, height, depth};
    Volume psf =
        Grids.kernel(
            new int[] {9, 11, 5},
            (x, y, z) -> Math.exp(-x * x / 3 - y * y / 5 - (z - 0.7) * (z - 0.7)));
    Penalty penalty = new Penalty(0.01, 1, new SplitPsf(psf), 1, 0);
    float[][][] results = new float[2][4][Volume.count(grid)];
    for (int way = 0; way < 2; way++) {
      float[][] arrays = results[way];
      GridBlur blur = GridBlur.of(psf, way == 0, grid, arrays[0], TASK);
      Random random = new Random(1);
      for (float[] array : arrays) {
        IntStream.range(0, array.length).forEach(i -> array[i] = random.nextFloat());
      }
      blur.blur(arrays[0], false);
      blur.blur(arrays[1], true);
      blur.divide(arrays[2], arrays[3], penalty);
    }
    for (int k = 0; k < 4; k++) {
      assertArrayEquals(results[1][k], results[0][k], 2e-4f);
    }
  }
}
