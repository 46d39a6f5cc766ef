package org.mhdm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.study.RichardsonLucy;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Settings;

/**
 * Times a widefield stack from the shell beside Richardson-Lucy, and prints the README's figures.
 */
public final class Headline {
  /** The iterations of Richardson-Lucy between two rows. */
  private static final int ITERATIONS = 50;

  private static final int MOST_ITERATIONS = 200;

  /** The PSF's size. Its cone reaches from any slice of the stack to any other. */
  private static final int[] PSF = {193, 193, 127};

  private static final double PHOTONS = 3000;

  /** This seed was not used in tuning. */
  private static final long SEED = 101;

  private Headline() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Stacks stack = Stacks.of(SEED, Stacks.psf(Stacks.WIDEFIELD, PSF), PHOTONS, 512, 512, 64);
    MemoryImage image = stack.image(Stacks.STEP);
    Path folder = Files.createDirectories(Paths.get("target", "benchmarks"));
    Path file = folder.resolve("headline.tif");
    Files.deleteIfExists(file);
    Scenes.save(image, file);
    System.out.printf(
        "| a widefield stack, 512 x 512 x 64 | seconds | gain in dB |%n|---|---|---|%n");
    double seconds = new Shell(folder).deconvolve(file) / 1000;
    MemoryOutputs outputs = new MemoryOutputs();
    Runs.run("", image, Settings.DEFAULTS, outputs, Task.silent());
    double gain = stack.gain(outputs.get(Product.RESTORED).volume(0, 0));
    row("`./mhdm deconvolve`, blind, from file to file", seconds, gain);
    richardsonLucy(stack, gain);
  }

  /** Iterates until it has reached a gain. The time that scoring takes is left out. */
  private static void richardsonLucy(Stacks stack, double wanted) {
    long start = System.nanoTime();
    RichardsonLucy baseline =
        new RichardsonLucy(
            Grids.rescale(stack.seen.copy(), 1, -Stacks.OFFSET), stack.psf, 0, Task.silent());
    double seconds = 0;
    double gain = Double.NEGATIVE_INFINITY;
    for (int done = ITERATIONS; gain < wanted && done <= MOST_ITERATIONS; done += ITERATIONS) {
      for (int n = 0; n < ITERATIONS; n++) {
        baseline.iterate();
      }
      seconds += (System.nanoTime() - start) / 1e9;
      gain = stack.gain(baseline.result());
      row("Richardson-Lucy with the true PSF, " + done + " iterations in memory", seconds, gain);
      start = System.nanoTime();
    }
  }

  private static void row(String work, double seconds, double gain) {
    System.out.printf(Locale.ROOT, "| %s | %.1f | %.1f |%n", work, seconds, gain);
  }
}
