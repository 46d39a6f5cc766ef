package org.mhdm.internal.opencl;

import java.nio.ByteBuffer;

/** An array of floats in a device's memory. Its values are undefined until they are written. */
public final class DeviceArray {
  private static final long CL_MEM_READ_WRITE = 1;
  private static final int BLOCKING = 1;

  private final Device device;
  private final long bytes;

  /** 0 once it is released. */
  private long handle;

  DeviceArray(Device device, long length) {
    this.device = device;
    bytes = Float.BYTES * length;
    device.reserve(bytes);
    try {
      handle =
          device.driver.create("clCreateBuffer", device.context(), CL_MEM_READ_WRITE, bytes, 0L);
    } catch (DeviceException e) {
      device.reserve(-bytes);
      throw e;
    }
  }

  /** Overwrites its first values, once the kernels before have ended. */
  DeviceArray write(float[] values) {
    transfer(values, true);
    return this;
  }

  /** Fills an array with its first values, once the kernels before have ended, and returns that. */
  public float[] read(float[] values) {
    transfer(values, false);
    return values;
  }

  /** Releases its memory, once the kernels that use it have ended. */
  void close() {
    if (handle != 0) {
      // A device that has failed may fail here too, which must not hide the first failure.
      device.driver.status("clReleaseMemObject", handle);
      device.reserve(-bytes);
      handle = 0;
    }
  }

  long handle() {
    return handle;
  }

  private void transfer(float[] values, boolean writing) {
    synchronized (device) {
      ByteBuffer passage = device.transfer();
      for (int from = 0, count; from < values.length; from += count) {
        count = Math.min(passage.capacity() / Float.BYTES, values.length - from);
        if (writing) {
          passage.asFloatBuffer().put(values, from, count);
        }
        device.driver.call(
            writing ? "clEnqueueWriteBuffer" : "clEnqueueReadBuffer",
            device.queue(),
            handle,
            BLOCKING,
            (long) Float.BYTES * from,
            (long) Float.BYTES * count,
            passage,
            0,
            0L,
            0L);
        if (!writing) {
          passage.asFloatBuffer().get(values, from, count);
        }
      }
    }
  }
}
