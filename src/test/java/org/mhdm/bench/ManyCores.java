package org.mhdm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.Locale;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.BatchOptions;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/**
 * Prints the speed-ups that {@link LoopModel} predicts for whole runs, from file to file. It needs
 * a machine with 24 GB.
 */
public final class ManyCores {
  private static final int[] CORES = {16, 32};
  private static final int STACKS = 100;

  private final Path output;

  private ManyCores(Path output) {
    this.output = output;
  }

  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Paths.get("target", "benchmarks"));
    ManyCores runs = new ManyCores(folder.resolve("many-cores"));
    Path stacks = Files.createDirectories(folder.resolve("stacks"));
    for (int seed = 0; seed < STACKS; seed++) {
      Pictures.widefield(stacks, seed, 128, 24);
    }
    Path stack = Pictures.widefield(folder, 1, 512, 32);
    // These runs also compile the code.
    runs.restore(Pictures.timeLapse(folder, 512, 10), new Task(2, Progress.NONE));
    runs.restore(stack, new Task(2, Progress.NONE));
    double one = runs.restore(stack, new Task(1, Progress.NONE));
    System.out.printf(
        Locale.ROOT,
        "On 2 cores, a stack of 512 x 512 x 32: measured %.2f, predicted %.2f.%n%n"
            + "| predicted speed-up | 16 cores | 32 cores |%n|---|---|---|%n",
        one / runs.restore(stack, new Task(2, Progress.NONE)),
        runs.predict(stack, 2));
    runs.row("a widefield stack, 2048 x 2048 x 32", Pictures.widefield(folder, 1, 2048, 32));
    runs.row("200 frames of 512 x 512", Pictures.timeLapse(folder, 512, 200));
    runs.row("a folder of 100 widefield stacks, 128 x 128 x 24", stacks);
  }

  private void row(String work, Path input) {
    System.out.print("| " + work + " |");
    for (int cores : CORES) {
      System.out.printf(Locale.ROOT, " %.1f |", predict(input, cores));
    }
    System.out.println();
  }

  private double predict(Path input, int cores) {
    LoopModel model = new LoopModel(cores);
    return model.speedUp(() -> restore(input, new Task(cores, Progress.NONE, model)));
  }

  /** Restores a file or a folder, and returns the nanoseconds that it took. */
  private double restore(Path input, Task task) {
    long start = System.nanoTime();
    BatchOptions options = new BatchOptions(output).withOverwrite(true);
    Batch batch =
        new Batch(Collections.singletonList(input), Settings.DEFAULTS, options, line -> {});
    batch.run(task);
    if (!batch.tally(batch.summarise()).startsWith(batch.size() + " of ")) {
      throw new IllegalStateException("The benchmark's images were not all restored.");
    }
    return System.nanoTime() - start;
  }
}
