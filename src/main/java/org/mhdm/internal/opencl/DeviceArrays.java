package org.mhdm.internal.opencl;

import java.util.ArrayList;
import java.util.List;

/** Allocates arrays on a device, and releases them together. */
public final class DeviceArrays implements AutoCloseable {
  private final Device device;
  private final List<DeviceArray> arrays = new ArrayList<>();

  public DeviceArrays(Device device) {
    this.device = device;
  }

  public DeviceArray allocate(long length) {
    arrays.add(new DeviceArray(device, length));
    return arrays.get(arrays.size() - 1);
  }

  public DeviceArray copyOf(float[] values) {
    return allocate(values.length).write(values);
  }

  @Override
  public void close() {
    arrays.forEach(DeviceArray::close);
    arrays.clear();
  }
}
