package org.mhdm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/** Times {@code ./mhdm} from start to exit, as a user's shell would. */
final class Shell {
  private static final int REPEATS = 3;

  private final Path folder;

  /** Results and logs go into this folder. */
  Shell(Path folder) {
    this.folder = folder;
  }

  double deconvolve(Path file) throws IOException, InterruptedException {
    double millis =
        medianMillis("deconvolve", file.toString(), "-o", folder.toString(), "--overwrite");
    Path results = folder.resolve(file.getFileName().toString().replace(".tif", ""));
    Pictures.requireRestored(Files.readAllLines(results.resolve("residual.csv")).size() - 1);
    return millis;
  }

  /** One run in a heap of 2 GB. */
  double inSmallHeap(Path file) throws IOException, InterruptedException {
    ProcessBuilder launcher =
        launcher("deconvolve", file.toString(), "-o", folder.toString(), "--overwrite");
    launcher.environment().put("JAVA_TOOL_OPTIONS", "-Xmx2g");
    return millis(launcher);
  }

  /** The first run, which may have to build, is not counted. */
  private double medianMillis(String... arguments) throws IOException, InterruptedException {
    double[] millis = new double[1 + REPEATS];
    for (int i = 0; i < millis.length; i++) {
      millis[i] = millis(launcher(arguments));
    }
    return StatUtils.percentile(millis, 1, REPEATS, 50);
  }

  private ProcessBuilder launcher(String... arguments) {
    List<String> command = new ArrayList<>(Arrays.asList(arguments));
    command.add(0, "./mhdm");
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("shell.log").toFile());
  }

  private double millis(ProcessBuilder launcher) throws IOException, InterruptedException {
    long start = System.nanoTime();
    if (launcher.start().waitFor() != 0) {
      throw new IOException(
          launcher.command() + " failed: " + Files.readAllLines(folder.resolve("shell.log")));
    }
    return (System.nanoTime() - start) / 1e6;
  }
}
