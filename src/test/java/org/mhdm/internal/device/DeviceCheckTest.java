package org.mhdm.internal.device;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.junit.jupiter.api.Test;
import org.mhdm.Hardware;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.task.Task;

class DeviceCheckTest {
  private final Device device = Hardware.OPENCL.task().device();

  @Test
  void aDeviceGivesJavasResultAndKeepsNoMemory() {
    Device own = device.limitedTo(Long.MAX_VALUE);
    DeviceCheck.require(own, Task.silent());
    assertEquals(0, own.allocated());
  }

  @Test
  void theDriverLeavesJavaItsDivisionByZero() {
    DeviceCheck.require(device, Task.silent());
    int zero = (int) device.limitedTo(0).memory();
    assertThrows(ArithmeticException.class, () -> assertEquals(0, 1 / zero));
  }

  @Test
  void aDeviceThatRunsOutOfMemoryFailsAndKeepsNone() {
    Device small = device.limitedTo(50_000);
    assertThrows(DeviceException.class, () -> DeviceCheck.require(small, Task.silent()));
    assertEquals(0, small.allocated());
  }
}
