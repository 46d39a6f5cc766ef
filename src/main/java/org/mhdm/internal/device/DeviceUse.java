package org.mhdm.internal.device;

import java.util.List;
import java.util.function.Function;
import org.mhdm.internal.opencl.Device;
import org.mhdm.internal.opencl.DeviceException;
import org.mhdm.internal.opencl.Devices;
import org.mhdm.internal.task.Task;

/** One run's use of an OpenCL device. It ends at the first failure, and the processor goes on. */
public final class DeviceUse {
  /** The value of option {@code device} for the processor, and its name in a report. */
  public static final String PROCESSOR = "cpu";

  /** Null where none was asked for, and after a failure. */
  private Device device;

  /** The name of the device that was chosen, or null. */
  private String name;

  /** Why the device was given up, as a clause; or null. */
  private String failure;

  /** The pieces that the device has restored. */
  private int restored;

  /**
   * Chooses and checks a device. One that the task has already is taken as it is.
   *
   * @param choice a value of option {@code device}
   */
  public DeviceUse(String choice, Task task) {
    device = task.device();
    name = device == null ? null : device.name();
    if (device == null && !choice.equals(PROCESSOR)) {
      try {
        Device chosen = chosen(choice);
        name = chosen.name();
        task.report(0, "checking the device");
        DeviceCheck.require(chosen, task.quiet());
        device = chosen;
      } catch (DeviceException e) {
        failure = e.getMessage();
      }
    }
  }

  /** Returns the value of option {@code device} for one of {@link Devices#all}. */
  public static String choice(int index) {
    return "opencl:" + index;
  }

  /** Returns whether work still goes to a device. */
  public boolean isActive() {
    return device != null;
  }

  /**
   * Does some work with the device. If that fails, it is done again without, as all later work is.
   */
  public <T> T attempt(Function<Device, T> work) {
    if (device != null) {
      try {
        return work.apply(device);
      } catch (DeviceException e) {
        failure = e.getMessage();
        device = null;
      }
    }
    return work.apply(null);
  }

  /** Restores a piece as {@link #attempt} does. Only without a device may threads share this. */
  public <T> T restore(Task task, Function<Task, T> work) {
    T result = attempt(own -> work.apply(task.on(own)));
    if (device != null) {
      restored++;
    }
    return result;
  }

  /** Returns the name of the device if it has restored anything, and else {@link #PROCESSOR}. */
  public String name() {
    return restored > 0 ? name : PROCESSOR;
  }

  /** Returns the sentence on why the processor did work that was meant for a device, or null. */
  public String failure() {
    if (failure == null) {
      return null;
    }
    return (name == null ? "OpenCL" : "The device " + name)
        + (restored == 0 ? " was not used: " : " restored only a part of the image: ")
        + failure
        + (restored == 0 ? ". The processor did the work." : ". The processor did the rest.");
  }

  private static Device chosen(String choice) {
    List<Device> all = Devices.all();
    int index = choice.contains(":") ? Integer.parseInt(choice.replaceFirst(".*:", "")) : 0;
    if (index >= all.size()) {
      throw new DeviceException(
          "there is no device " + choice + ", since the last is " + choice(all.size() - 1));
    }
    return all.get(index);
  }
}
