package org.mhdm.internal.opencl;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Scanner;

/**
 * The kernels of one source file, compiled for a device. Each takes the number of its launch's
 * first work-group as its first argument, and works with any size of work-group that is a power of
 * two up to {@link #MOST_ITEMS}.
 */
public final class Program {
  /** The most work-items in a work-group. The source gets it as a macro of this name. */
  public static final int MOST_ITEMS = 256;

  /**
   * The most voxels that one launch works on. A desktop's watchdog ends a kernel after about two
   * seconds, in which even a slow device passes over many times as many.
   */
  private static final int MOST_VOXELS = 1 << 24;

  private static final int CL_PROGRAM_BUILD_LOG = 0x1183;
  private static final int CL_KERNEL_WORK_GROUP_SIZE = 0x11B0;

  private final Device device;
  private final Driver driver;
  private final long handle;
  private final Map<String, Kernel> kernels = new HashMap<>();

  Program(Device device, Class<?> owner, String resource) {
    this.device = device;
    driver = device.driver;
    try (Scanner source = new Scanner(owner.getResourceAsStream(resource), "UTF-8")) {
      String[] text = {source.useDelimiter("\\A").next()};
      handle = driver.create("clCreateProgramWithSource", device.context(), 1, text, 0L);
    }
    long[] devices = {device.handle};
    if (driver.status("clBuildProgram", handle, 1, devices, "-DMOST_ITEMS=" + MOST_ITEMS, 0L, 0L)
        != 0) {
      String log =
          driver.text("clGetProgramBuildInfo", handle, device.handle, CL_PROGRAM_BUILD_LOG);
      throw new DeviceException(
          "the driver could not compile the kernels (" + log.replaceAll("\\s+", " ") + ")");
    }
  }

  /**
   * Queues a kernel, in as many launches as keep each of them short.
   *
   * @param voxels about how many each work-group works on
   * @param arguments after the first: an Integer, a Long, a Float, an array of up to four ints or
   *     floats for an int4 or a float4, a {@link DeviceArray}, or {@link LocalFloats}
   */
  public void run(String name, int groups, int voxels, Object... arguments) {
    synchronized (device) {
      Kernel kernel = kernels.computeIfAbsent(name, Kernel::new);
      for (int i = 0; i < arguments.length; i++) {
        kernel.set(i + 1, arguments[i]);
      }
      int most = Math.max(1, MOST_VOXELS / voxels);
      for (int first = 0; first < groups; first += most) {
        kernel.set(0, first);
        kernel.launch(Math.min(most, groups - first));
      }
    }
  }

  /** An argument that is an array in each work-group's local memory. */
  public static final class LocalFloats {
    private final long bytes;

    public LocalFloats(int count) {
      bytes = (long) Float.BYTES * count;
    }
  }

  private final class Kernel {
    private final long own;
    private final long items;

    Kernel(String name) {
      own = driver.create("clCreateKernel", handle, name);
      long most =
          driver.number("clGetKernelWorkGroupInfo", own, device.handle, CL_KERNEL_WORK_GROUP_SIZE);
      items = Long.highestOneBit(Math.min(MOST_ITEMS, most));
    }

    void set(int index, Object value) {
      if (value instanceof Integer) {
        set(index, Integer.BYTES, new int[] {(Integer) value});
      } else if (value instanceof Long) {
        set(index, Long.BYTES, new long[] {(Long) value});
      } else if (value instanceof Float) {
        set(index, Float.BYTES, new float[] {(Float) value});
      } else if (value instanceof int[]) {
        set(index, 4 * Integer.BYTES, Arrays.copyOf((int[]) value, 4));
      } else if (value instanceof float[]) {
        set(index, 4 * Float.BYTES, Arrays.copyOf((float[]) value, 4));
      } else if (value instanceof DeviceArray) {
        set(index, Long.BYTES, new long[] {((DeviceArray) value).handle()});
      } else {
        set(index, ((LocalFloats) value).bytes, 0L);
      }
    }

    private void set(int index, long bytes, Object pointer) {
      driver.call("clSetKernelArg", own, index, bytes, pointer);
    }

    void launch(int groups) {
      long[] all = {groups * items};
      long[] each = {items};
      driver.call("clEnqueueNDRangeKernel", device.queue(), own, 1, 0L, all, each, 0, 0L, 0L);
      // Windows' watchdog times whatever a driver has submitted together.
      driver.call("clFlush", device.queue());
    }
  }
}
