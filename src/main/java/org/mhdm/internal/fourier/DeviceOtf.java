package org.mhdm.internal.fourier;

import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceArray;
import org.mhdm.internal.opencl.DeviceArrays;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.opencl.Program;

/** An {@link Otf} on an OpenCL device, whose kernels are in {@code transforms.cl}. */
public final class DeviceOtf {
  /** The radices of the stages, in the order in which they are split off a length. */
  private static final int[] RADICES = {4, 2, 3, 5};

  /** The bytes of local memory that are left to the driver. */
  private static final int RESERVED_BYTES = 1024;

  /** The complex points that a work-group takes, unless it needs more. More leave a core idle. */
  private static final int USUAL_POINTS = 2048;

  /** The neighbouring columns whose points fill a device's cache line of 128 bytes. */
  private static final int COALESCED = 16;

  // The modes of the kernel "filter".
  private static final int STORE = 0;
  private static final int CONVOLVE = 1;
  private static final int CORRELATE = 2;
  private static final int DIVIDE = 3;

  private final Device device;
  private final Program program;
  private final int[] grid;

  /** The frequencies along x that are kept. The others are their complex conjugates. */
  private final int kept;

  private final DeviceArray spectrum;
  private final DeviceArray otf;
  private final DeviceArray[] tables = new DeviceArray[3];

  /** Allocates the OTF of a periodic grid among other arrays. It has no values yet. */
  public DeviceOtf(Device device, DeviceArrays arrays, int[] grid) {
    this.device = device;
    this.grid = grid.clone();
    kept = grid[0] / 2 + 1;
    for (int axis = 0; axis < 3; axis++) {
      if (Planner.largestPrimeFactor(grid[axis]) > 5) {
        throw new DeviceException(
            "with periodic borders it takes only lengths whose prime factors are 2, 3 and 5, and not "
                + grid[axis]);
      }
      tables[axis] = arrays.copyOf(table(grid[axis], axis > 0));
    }
    program = device.program(DeviceOtf.class, "transforms.cl");
    spectrum = arrays.allocate(floats(grid));
    otf = arrays.allocate(floats(grid));
  }

  /** Returns the length of each of the two large arrays that it holds. */
  public static long floats(int[] grid) {
    return 2L * (grid[0] / 2 + 1) * grid[1] * grid[2];
  }

  /** Returns the longest line that a device's local memory holds. */
  public static int longestLine(Device device) {
    return (int) Math.min(1 << 20, (device.localMemory() - RESERVED_BYTES) / (2 * Float.BYTES));
  }

  /** Becomes the OTF of a PSF that is centred at index size / 2, and overwrites a grid's array. */
  public void replace(Volume psf, DeviceArray scratch) {
    try (DeviceArrays own = new DeviceArrays(device)) {
      int[] size = {psf.length(0), psf.length(1), psf.length(2)};
      program.run(
          "wrap", grid[1] * grid[2], grid[0], scratch, grid, own.copyOf(psf.values()), size);
      apply(scratch, grid[2], 0, STORE, new float[4], 0);
    }
  }

  /** As {@link Otf#convolve}. */
  public void convolve(DeviceArray values, int slices) {
    apply(values, grid[2], slices, CONVOLVE, new float[4], 0);
  }

  /** As {@link Otf#correlate}. */
  public void correlate(DeviceArray values, int slices) {
    apply(values, slices, grid[2], CORRELATE, new float[4], 0);
  }

  /** As {@link Otf#divide}. */
  public void divide(DeviceArray values, double gain, double constant, double[] laplacian) {
    float[] factors = {
      (float) laplacian[0], (float) laplacian[1], (float) laplacian[lastAxis()], (float) gain
    };
    apply(values, grid[2], grid[2], DIVIDE, factors, (float) constant);
  }

  /** Returns the axis along which the kernel {@code filter} transforms: z, or y in a plane. */
  private int lastAxis() {
    return grid[2] > 1 ? 2 : 1;
  }

  /**
   * @param given the first slices, beyond which all values count as 0
   * @param wanted the first slices, beyond which the values are left as they are
   */
  private void apply(
      DeviceArray values, int given, int wanted, int mode, float[] factors, float constant) {
    boolean stack = lastAxis() == 2;
    alongX("rowsForward", values, given);
    alongY(stack ? given : 0, true);
    int length = grid[lastAxis()];
    int stride = stack ? kept * grid[1] : kept;
    int lines = columnsAtOnce(length);
    program.run(
        "filter",
        Bins.count(stride, lines),
        lines * length,
        spectrum,
        otf,
        tables[lastAxis()],
        radices(length),
        length,
        stride,
        lines,
        stack ? given : length,
        stack ? wanted : wanted * length,
        mode,
        1f / Volume.count(grid),
        tables[0],
        tables[1],
        kept,
        factors,
        constant,
        new Program.LocalFloats(2 * lines * length));
    alongY(stack ? wanted : 0, false);
    alongX("rowsBack", values, wanted);
  }

  private void alongX(String kernel, DeviceArray values, int slices) {
    int lines = Math.max(1, Math.min(USUAL_POINTS, longestLine(device)) / grid[0]);
    int rows = slices * grid[1];
    program.run(
        kernel,
        Bins.count(rows, 2 * lines),
        2 * lines * grid[0],
        values,
        spectrum,
        tables[0],
        radices(grid[0]),
        grid[0],
        rows,
        lines,
        new Program.LocalFloats(2 * lines * grid[0]));
  }

  private void alongY(int slices, boolean forward) {
    int lines = columnsAtOnce(grid[1]);
    program.run(
        "columns",
        slices * Bins.count(kept, lines),
        lines * grid[1],
        spectrum,
        tables[1],
        radices(grid[1]),
        grid[1],
        kept,
        lines,
        forward ? 1 : 0,
        new Program.LocalFloats(2 * lines * grid[1]));
  }

  private int columnsAtOnce(int length) {
    int wanted = Math.max(COALESCED, Math.min(Program.MOST_ITEMS, USUAL_POINTS / length));
    return Integer.highestOneBit(Math.max(1, Math.min(wanted, longestLine(device) / length)));
  }

  /** Returns the radix of each stage in four bits, with the first stage in the lowest. */
  private static long radices(int length) {
    long packed = 0;
    int shift = 0;
    int rest = length;
    for (int radix : RADICES) {
      for (; rest % radix == 0; rest /= radix, shift += 4) {
        packed |= (long) radix << shift;
      }
    }
    return packed;
  }

  /**
   * Returns an axis's table, as {@code transforms.cl} describes it.
   *
   * @param reversed whether the frequencies are stored as the forward transform leaves them
   */
  private static float[] table(int length, boolean reversed) {
    float[] table = new float[4 * length];
    for (int k = 0; k < length; k++) {
      int place = 0;
      int span = length;
      int digits = k;
      for (long left = radices(length); left != 0; left >>>= 4) {
        int radix = (int) (left & 15);
        span /= radix;
        place += digits % radix * span;
        digits /= radix;
      }
      table[4 * k] = (float) Math.cos(2 * Math.PI * k / length);
      table[4 * k + 1] = (float) -Math.sin(2 * Math.PI * k / length);
      table[4 * (reversed ? place : k) + 2] = (float) Basis.laplacian(k / (double) length);
      table[4 * k + 3] = (float) place;
    }
    return table;
  }
}
