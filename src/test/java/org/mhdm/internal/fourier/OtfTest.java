package org.mhdm.internal.fourier;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mhdm.Hardware;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceArray;
import org.mhdm.internal.opencl.DeviceArrays;
import org.mhdm.internal.task.Task;

class OtfTest {
  private final Random random = new Random(1);

  static Stream<int[]> grids() {
    return Stream.of(
        new int[] {12, 10, 1},
        new int[] {9, 7, 1},
        new int[] {8, 6, 4},
        new int[] {7, 9, 5},
        new int[] {1, 2, 11},
        new int[] {40, 35, 9},
        new int[] {18, 21, 50},
        new int[] {700, 675, 1});
  }

  @ParameterizedTest
  @MethodSource("grids")
  void itConvolvesAsADirectSumDoes(int[] grid) {
    Volume psf = Grids.normalise(random(5, 4, 3));
    Volume image = random(grid);
    float[] expected = new float[image.values().length];
    for (int at = 0; at < expected.length; at++) {
      for (int k = 0; k < psf.values().length; k++) {
        int from = 0;
        for (int axis = 2; axis >= 0; axis--) {
          int offset = Grids.position(psf, k, axis) - psf.length(axis) / 2;
          from *= grid[axis];
          from += Math.floorMod(Grids.position(image, at, axis) - offset, grid[axis]);
        }
        expected[at] += psf.values()[k] * image.values()[from];
      }
    }
    otf(psf, grid).convolve(image.values(), grid[2]);
    assertArrayEquals(expected, image.values(), 1e-5f);
  }

  @ParameterizedTest
  @MethodSource("grids")
  void correlatingIsTheAdjoint(int[] grid) {
    Otf otf = otf(Grids.normalise(random(3, 5, 3)), grid);
    float[] a = Grids.rescale(random(grid), 1, -0.5).values();
    float[] b = Grids.rescale(random(grid), 1, -0.5).values();
    float[] blurred = a.clone();
    float[] gathered = b.clone();
    otf.convolve(blurred, grid[2]);
    otf.correlate(gathered, grid[2]);
    assertEquals(dot(blurred, b), dot(a, gathered), 1e-4);
  }

  @ParameterizedTest
  @MethodSource("grids")
  void dividingUndoesTheNormalOperator(int[] grid) {
    Otf otf = otf(Grids.normalise(random(3, 3, 3)), grid);
    Volume image = random(grid);
    Volume normal = image.copy();
    otf.convolve(normal.values(), grid[2]);
    otf.correlate(normal.values(), grid[2]);
    Grids.rescale(normal, 4, 0).add(0.1, image);
    otf.divide(normal.values(), 4, 0.1, new double[3]);
    assertArrayEquals(image.values(), normal.values(), 1e-4f);
  }

  /**
   * Its sizes have each radix first and last, odd rows, and more columns than a work-group takes.
   */
  @ParameterizedTest
  @CsvSource({"12,10,1", "9,25,1", "8,6,4", "15,9,5", "1,2,10", "160,3,9", "2,135,2"})
  void aDeviceGivesTheSameValues(int width, int height, int depth) {
    Device device = Hardware.OPENCL.task().device();
    int[] grid = {width, height, depth};
    Volume psf = Grids.normalise(random(5, 4, 3));
    double[] laplacian = {0.1, 0.2, depth > 1 ? 0.3 : 0};
    int slices = (depth + 1) / 2;
    float[] expected = random(grid).values();
    try (DeviceArrays arrays = new DeviceArrays(device)) {
      DeviceOtf own = new DeviceOtf(device, arrays, grid);
      own.replace(psf, arrays.allocate(expected.length));
      DeviceArray values = arrays.copyOf(expected);
      own.convolve(values, slices);
      own.correlate(values, slices);
      own.divide(values, 4, 0.1, laplacian);
      Otf otf = otf(psf, grid);
      otf.convolve(expected, slices);
      otf.correlate(expected, slices);
      otf.divide(expected, 4, 0.1, laplacian);
      assertArrayEquals(expected, values.read(new float[expected.length]), 1e-5f);
    }
  }

  private static Otf otf(Volume psf, int[] grid) {
    return new Otf(psf, grid, new float[Volume.count(grid)], Task.silent());
  }

  private Volume random(int... size) {
    Volume volume = new Volume(size);
    for (int i = 0; i < volume.values().length; i++) {
      volume.values()[i] = random.nextFloat();
    }
    return volume;
  }

  private static double dot(float[] a, float[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> (double) a[i] * b[i]).sum();
  }
}
