package org.mhdm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;
import org.mhdm.Runs;
import org.mhdm.Scenes;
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
  private static final int ITERATIONS = 50;
  private static final double PHOTONS = 3000;

  private Headline() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    org.mhdm.Stacks stack =
        org.mhdm.Stacks.of(
            Long.getLong("seed", 101), org.mhdm.Stacks.WIDEFIELD, PHOTONS, 512, 512, 64);
    MemoryImage image = stack.image(org.mhdm.Stacks.STEP);
    Path folder = Files.createDirectories(Paths.get("target", "benchmarks"));
    Path file = folder.resolve("headline.tif");
    Files.deleteIfExists(file);
    Scenes.save(image, file);
    System.out.printf(
        "| a widefield stack, 512 x 512 x 64 | seconds | gain in dB |%n|---|---|---|%n");
    double seconds = new Shell(folder).deconvolve(file) / 1000;
    MemoryOutputs outputs = new MemoryOutputs();
    Runs.run("", image, Settings.DEFAULTS, outputs, Task.silent());
    row(
        "`./mhdm deconvolve`, blind, from file to file",
        seconds,
        stack.gain(outputs.get(Product.RESTORED).volume(0, 0)));

    long start = System.nanoTime();
    RichardsonLucy baseline =
        new RichardsonLucy(
            Grids.rescale(stack.seen.copy(), 1, -org.mhdm.Stacks.OFFSET),
            stack.psf,
            0,
            Task.silent());
    for (int n = 0; n < ITERATIONS; n++) {
      baseline.iterate();
    }
    row(
        ITERATIONS + " iterations of Richardson-Lucy with the true PSF, in memory",
        (System.nanoTime() - start) / 1e9,
        stack.gain(baseline.result()));
  }

  private static void row(String work, double seconds, double gain) {
    System.out.printf(Locale.ROOT, "| %s | %.1f | %.1f |%n", work, seconds, gain);
  }
}
