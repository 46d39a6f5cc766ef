package org.mhdm.internal.opencl;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** The OpenCL devices of this machine. */
public final class Devices {
  private static final long CL_DEVICE_TYPE_ALL = 0xFFFFFFFFL;

  /** The most platforms, and the most devices of each, that are listed. */
  private static final int MOST = 64;

  /** Null until they are asked for. */
  private static List<Device> found;

  private Devices() {}

  /**
   * Returns the devices, of which there is at least one, with the likely fastest first.
   *
   * @throws DeviceException where there is none
   */
  public static synchronized List<Device> all() {
    if (found == null) {
      found = Collections.unmodifiableList(find(Driver.get()));
    }
    if (found.isEmpty()) {
      throw new DeviceException("no OpenCL device was found");
    }
    return found;
  }

  /** A driver that finds nothing gives an error code, and leaves the count at 0. */
  private static List<Device> find(Driver driver) {
    List<Device> devices = new ArrayList<>();
    long[] platforms = new long[MOST];
    int[] count = new int[1];
    driver.status("clGetPlatformIDs", MOST, platforms, count);
    for (long platform : Arrays.copyOf(platforms, Math.min(MOST, count[0]))) {
      long[] handles = new long[MOST];
      int[] own = new int[1];
      driver.status("clGetDeviceIDs", platform, CL_DEVICE_TYPE_ALL, MOST, handles, own);
      for (long handle : Arrays.copyOf(handles, Math.min(MOST, own[0]))) {
        devices.add(new Device(driver, handle));
      }
    }
    devices.sort(
        Comparator.comparing(Device::isGraphicsCard)
            .thenComparing(device -> device.hasOwnMemory)
            .thenComparingLong(device -> device.speed)
            .reversed());
    return devices;
  }
}
