package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mhdm.internal.fourier.DeviceOtf;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceArray;
import org.mhdm.internal.opencl.DeviceArrays;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.opencl.Program;

/**
 * The {@link Workspace} on an OpenCL device, whose kernels are in {@code passes.cl}. During a step
 * only sums come back from it.
 */
final class DeviceWorkspace implements Workspace {
  /** The voxels that a work-group takes. Each group of a pass with a sum returns one float. */
  private static final int SPAN = 8 * Program.MOST_ITEMS;

  /**
   * The share of a device's memory that is planned on. The rest is for the desktop, the driver and
   * a block's noise shares.
   */
  private static final double USABLE = 0.75;

  /** The arrays of the grid's size: six of its own, two of the OTF, the data and a result. */
  private static final int ARRAYS = 10;

  private final Grid grid;
  private final int[] block;
  private final Device device;
  private final Program program;
  private final DeviceArrays arrays;
  private final DeviceArray amplitude;
  private final DeviceArray previous;
  private final DeviceArray gradient;
  private final DeviceArray direction;
  private final DeviceArray work;
  private final DeviceArray edges;

  private final DeviceArray sums;
  private final DeviceOtf otf;

  /** The kernels' {@code NOISE_ARGUMENTS}. */
  private final Object[] noise;

  private final double meanLight;

  /** The bins and the places of the haze; null where there is none. */
  private DeviceArray[] haze;

  /** The other arguments are those of {@link Minimiser#Minimiser}. */
  private DeviceWorkspace(
      DeviceArrays arrays, Grid grid, Volume seen, BitSet heldOut, Variance variance) {
    this.arrays = arrays;
    this.grid = grid;
    block = each(grid::block);
    device = grid.task.device();
    program = device.program(DeviceWorkspace.class, "passes.cl");

    otf = new DeviceOtf(device, arrays, grid.size());
    amplitude = zeros();
    previous = zeros();
    gradient = zeros();
    direction = zeros();
    work = zeros();
    edges = zeros();
    sums = arrays.allocate(groups());
    float[] values = seen.values();
    heldOut.stream().forEach(i -> values[i] = Float.NaN);
    DeviceArray data = arrays.copyOf(values);
    float[] shares = variance.shares();
    noise =
        new Object[] {
          data,
          variance.parameters(),
          shares == null ? 0 : 1,
          shares == null ? data : arrays.copyOf(shares)
        };
    meanLight = grid.task.sum(values.length, (from, to) -> sum(values, from, to)) / values.length;
  }

  /** Creates one on the device of the grid's task. If that fails, it holds no memory. */
  static Workspace create(Grid grid, Volume data, BitSet heldOut, Variance variance) {
    DeviceArrays arrays = new DeviceArrays(grid.task.device());
    try {
      return new DeviceWorkspace(arrays, grid, data, heldOut, variance);
    } catch (RuntimeException e) {
      arrays.close();
      throw e;
    }
  }

  /** Returns whether a device holds a grid of this size, and a PSF of so many voxels. */
  static boolean fits(Device device, int[] size, long psf) {
    long floats = DeviceOtf.floats(size);
    return Float.BYTES * (ARRAYS * floats + psf) <= USABLE * device.memory()
        && Float.BYTES * Math.max(floats, psf) <= device.largestBuffer()
        && Arrays.stream(size).allMatch(length -> length <= DeviceOtf.longestLine(device));
  }

  @Override
  public void usePsf(Volume psf) {
    otf.replace(psf, work);
  }

  @Override
  public void setHaze(BinnedField light) {
    haze = copyOf(light, arrays);
  }

  @Override
  public void start(BinnedField specimen) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      onVoxels("fill", amplitude, copyOf(specimen, own), 1);
    }
  }

  @Override
  public void load(BinnedField field) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      onVoxels("fill", work, copyOf(field, own), 0);
    }
  }

  @Override
  public void loadSpecimen(double share) {
    onVoxels("specimen", work, amplitude, previous, (float) (1 - share));
  }

  @Override
  public void convolve() {
    otf.convolve(work, block[2]);
  }

  @Override
  public void loadSpecimenUnder(Volume kernel) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      DeviceOtf other = new DeviceOtf(device, own, grid.size());
      other.replace(kernel, work);
      loadSpecimen(1);
      other.convolve(work, block[2]);
    }
  }

  @Override
  public void beginStep(Penalty penalty) {
    float[] squares = {penalty.square(0), penalty.square(1), penalty.square(2)};
    onVoxels("slopes", amplitude, work, squares);
    onVoxels("relax", work, edges, penalty.onSlopes());
    onVoxels("beginStep", amplitude, previous, work);
  }

  @Override
  public double meanLight() {
    return meanLight;
  }

  @Override
  public double[] excess(float[] offsets) {
    int rows = block[1] * block[2];
    float[] byRow = new float[2 * rows];
    try (DeviceArrays own = new DeviceArrays(device)) {
      DeviceArray found = own.allocate(byRow.length);
      run("excess", rows * block[0], block[0], 1, model(offsets, haze, own), noise, found);
      found.read(byRow);
    }
    double[] excess = new double[block[2]];
    for (int z = 0; z < excess.length; z++) {
      double weight = Double.MIN_NORMAL;
      for (int row = z * block[1]; row < (z + 1) * block[1]; row++) {
        excess[z] += byRow[2 * row];
        weight += byRow[2 * row + 1];
      }
      excess[z] /= weight;
    }
    return excess;
  }

  @Override
  public double differentiate(Penalty penalty, float[] offsets) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      int pixels = grid.width * grid.height;
      run("misfit", pixels, Program.MOST_ITEMS, block[2], model(offsets, haze, own), noise);
    }
    otf.correlate(work, block[2]);
    float[] factors = {
      penalty.onDifferences(0), penalty.onDifferences(1), penalty.onDifferences(2)
    };
    onVoxels(
        "completeGradient",
        sums,
        work,
        amplitude,
        previous,
        edges,
        direction,
        factors,
        penalty.onIncrement(),
        Penalty.OUTSIDE);
    return total();
  }

  @Override
  public void loadGradient(float kept, float outside) {
    onVoxels("scale", sums, gradient, work, 1, kept, 1f, outside);
  }

  @Override
  public double loadScaledGradient(float kept, float factor, float outside) {
    onVoxels("scale", sums, gradient, work, 1, kept, factor, outside);
    return total();
  }

  @Override
  public double scalePadding(float outside) {
    onVoxels("scale", sums, gradient, work, 0, 0f, 1f, outside);
    return total();
  }

  @Override
  public void divide(double gain, double constant, double[] laplacian) {
    otf.divide(work, gain, constant, laplacian);
  }

  @Override
  public Volume binnedProducts(PaddedBins bins, boolean withItself) {
    int[][] range = {
      each(axis -> -bins.corner[axis]),
      each(axis -> -grid.before(axis)),
      each(axis -> grid.length(axis) - grid.before(axis))
    };
    return binned(withItself ? previous : work, false, bins.size, bins.side, range);
  }

  @Override
  public void subtractGain(BinnedField gain) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      onVoxels("subtractGain", work, previous, copyOf(gain, own));
    }
  }

  @Override
  public void turnAndAdvance(float rest, float last, float length) {
    onVoxels("advance", amplitude, previous, direction, work, 1, rest, last, length);
  }

  @Override
  public void advance(float length) {
    onVoxels("advance", amplitude, previous, direction, work, 0, 0f, 0f, length);
  }

  @Override
  public void endStep(float rest) {
    onVoxels("endStep", amplitude, previous, direction, rest);
  }

  @Override
  public Volume copy() {
    return new Volume(work.read(grid.newArray()), grid.size());
  }

  @Override
  public Volume crop(Volume target) {
    return crop(new float[block[2]], null, target);
  }

  @Override
  public Volume means(int side) {
    int[] size = each(axis -> Bins.count(block[axis], axis < 2 ? side : 1));
    return binned(work, true, size, side, new int[][] {new int[3], new int[3], block});
  }

  @Override
  public Volume model(float[] offsets) {
    return crop(offsets, haze, new Volume(block));
  }

  @Override
  public void close() {
    arrays.close();
  }

  private Volume crop(float[] offsets, DeviceArray[] light, Volume target) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      DeviceArray cropped = own.allocate(target.size());
      run("crop", target.values().length, SPAN, 1, model(offsets, light, own), cropped);
      cropped.read(target.values());
      return target;
    }
  }

  /** The range holds the kernel's {@code corner}, {@code low} and {@code high}. */
  private Volume binned(
      DeviceArray values, boolean averaging, int[] size, int side, int[][] range) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      int count = Volume.count(size);
      DeviceArray bins = own.allocate(count);
      Object[] arguments = {values, previous, averaging ? 1 : 0, bins, size, side};
      run("bin", count, Program.MOST_ITEMS, side * side, arguments, range);
      return new Volume(bins.read(new float[count]), size);
    }
  }

  /** Returns the kernels' {@code MODEL_ARGUMENTS}. Without haze, its arguments are not read. */
  private Object[] model(float[] offsets, DeviceArray[] light, DeviceArrays own) {
    return light == null
        ? new Object[] {work, own.copyOf(offsets), 0, sums, sums}
        : new Object[] {work, own.copyOf(offsets), 1, light[0], light[1]};
  }

  private DeviceArray[] copyOf(BinnedField field, DeviceArrays owner) {
    return new DeviceArray[] {owner.copyOf(field.values()), owner.copyOf(field.places(grid))};
  }

  private DeviceArray zeros() {
    DeviceArray array = arrays.allocate(Volume.count(grid.size()));
    onVoxels("zero", array);
    return array;
  }

  private int groups() {
    return Bins.count(Volume.count(grid.size()), SPAN);
  }

  /** Returns the sum that the last pass has left in parts. */
  private double total() {
    double total = 0;
    for (float part : sums.read(new float[groups()])) {
      total += part;
    }
    if (!Double.isFinite(total)) {
      throw new DeviceException("the device gave values that are not numbers");
    }
    return total;
  }

  private void onVoxels(String kernel, Object... arguments) {
    run(kernel, Volume.count(grid.size()), SPAN, 1, arguments);
  }

  /**
   * Queues a kernel on so many elements, of which a work-group takes {@code span}.
   *
   * @param voxels that one element stands for
   * @param arguments after those that all kernels have. An array of objects stands for its
   *     elements.
   */
  private void run(String kernel, int count, int span, int voxels, Object... arguments) {
    grid.task.checkCancelled();
    Object[] all =
        Stream.concat(Stream.of(span, grid.size(), block), Arrays.stream(arguments))
            .flatMap(
                one -> one instanceof Object[] ? Arrays.stream((Object[]) one) : Stream.of(one))
            .toArray();
    program.run(kernel, Bins.count(count, span), span * voxels, all);
  }

  private static int[] each(IntUnaryOperator ofAxis) {
    return IntStream.range(0, 3).map(ofAxis).toArray();
  }

  /** Returns the sum of the values in a range that are not NaN. */
  private static double sum(float[] values, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += Float.isNaN(values[i]) ? 0 : values[i];
    }
    return sum;
  }
}
