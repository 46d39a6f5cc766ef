package org.mhdm;

import org.junit.jupiter.api.Assumptions;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.opencl.Devices;
import org.mhdm.internal.task.Task;

/** Where a test has the solver take its steps. */
public enum Hardware {
  JAVA,
  OPENCL;

  /**
   * Returns a task that runs here. Without an OpenCL device the test is skipped, or fails where the
   * variable MHDM_REQUIRE_OPENCL is set.
   */
  public Task task() {
    try {
      return Task.silent().on(this == JAVA ? null : Devices.all().get(0));
    } catch (DeviceException e) {
      Assumptions.assumeTrue(System.getenv("MHDM_REQUIRE_OPENCL") != null, e.getMessage());
      throw e;
    }
  }
}
