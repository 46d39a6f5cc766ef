package org.mhdm.internal.opencl;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.Hardware;
import org.mhdm.internal.fourier.DeviceOtf;
import org.mhdm.internal.io.disk.Disk;

/** A driver is used for the first time in a process of its own, with an empty cache of kernels. */
@Timeout(300)
class SignalHandlersTest {

  @TempDir Path root;

  @Test
  @EnabledOnOs(OS.LINUX)
  void javaKeepsItsHandlersWhenTheDriverCompiles() throws IOException, InterruptedException {
    Hardware.OPENCL.task();
    ProcessBuilder builder =
        new ProcessBuilder(
            Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            SignalHandlersTest.class.getName());
    builder.environment().put("POCL_CACHE_DIR", root.toString());
    Path log = root.resolve("log");
    int status = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start().waitFor();
    assertEquals(0, status, Disk.read(log));
  }

  /** Compiles kernels, and then halts busy threads for a collection, which Java does by faults. */
  public static void main(String[] arguments) throws InterruptedException {
    Devices.all().get(0).program(DeviceOtf.class, "transforms.cl");
    AtomicLong count = new AtomicLong();
    for (int i = 0; i < 4; i++) {
      Thread busy =
          new Thread(
              () -> {
                while (count.get() >= 0) {
                  count.incrementAndGet();
                }
              });
      busy.setDaemon(true);
      busy.start();
    }
    for (int i = 0; i < 20; i++) {
      Thread.sleep(20);
      System.gc();
    }
  }
}
