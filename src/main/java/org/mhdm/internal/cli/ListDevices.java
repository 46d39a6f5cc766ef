package org.mhdm.internal.cli;

import java.io.PrintWriter;
import java.util.List;
import org.mhdm.internal.device.DeviceUse;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.opencl.Devices;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code mhdm devices}. */
final class ListDevices implements Subcommand {
  @Override
  public CommandSpec spec() {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage().description("List the OpenCL devices for --device, the fastest first.");
    return spec;
  }

  @Override
  public int run(ParseResult parsed, PrintWriter out, PrintWriter err) {
    try {
      List<Device> devices = Devices.all();
      for (int i = 0; i < devices.size(); i++) {
        Device device = devices.get(i);
        out.println(
            DeviceUse.choice(i)
                + "  "
                + device.name()
                + (device.isGraphicsCard() ? ", graphics card, " : ", no graphics card, ")
                + (device.memory() >> 20)
                + " MB");
      }
    } catch (DeviceException e) {
      err.println("mhdm: There are no devices to list: " + e.getMessage() + ".");
    }
    return 0;
  }
}
