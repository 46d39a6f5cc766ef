package org.mhdm.internal.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Boundary;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/**
 * Measures the default method on generated images: its gains, its photometry, and what its verdict
 * is worth.
 */
public final class Validation {
  /**
   * A case is harmed if it loses more than the first, and helped if it gains more than the second.
   */
  private static final double HARMED = -0.5;

  private static final double HELPED = 1;

  /** In photons. */
  private static final double READ_NOISE = 2;

  private static final int CASES = 360;

  /** A restored image with what was found in it. */
  static final class Result {
    final Volume pixels;
    final Findings findings;

    Result(Volume pixels, Findings findings) {
      this.pixels = pixels;
      this.findings = findings;
    }
  }

  private Validation() {}

  /** The mean gains for each kind of microscope, beside Richardson-Lucy's. */
  public static Table gains(long seed, Task task) {
    return Gains.table(seed, task);
  }

  /** The light that is found in spots, over their true light. */
  public static Table photometry(long seed, Task task) {
    return Photometry.table(new Random(seed), task);
  }

  /** A row for each generated case, with its gain, its verdict and its worst warning. */
  public static Table cases(long seed, Task task) {
    List<List<Object>> rows = new ArrayList<>(Collections.nCopies(CASES, null));
    AtomicInteger done = new AtomicInteger();
    Task quiet = new Task(1, Progress.NONE);
    task.forEach(
        CASES,
        (worker, i) -> {
          rows.set(i, new GeneratedCase(i, new Random(seed * CASES + i), quiet).row(quiet));
          task.report(done.incrementAndGet() / (double) CASES, "judging");
        });
    Table table = new Table(GeneratedCase.HEADINGS);
    rows.forEach(table::add);
    return table;
  }

  /** How many of the harmed, the helped and the other cases got each verdict. */
  public static Table verdicts(Table cases) {
    int gain = cases.headings().indexOf("gain_db");
    int verdict = cases.headings().indexOf("verdict");
    int[][] counts = new int[3][Verdict.values().length];
    for (List<Object> row : cases.rows()) {
      double decibels = (Double) row.get(gain);
      counts[decibels < HARMED ? 0 : decibels > HELPED ? 2 : 1][
          Arrays.asList(Verdict.GOOD, Verdict.CHECK, Verdict.UNCHANGED)
              .indexOf(row.get(verdict))]++;
    }
    Table table = new Table(Arrays.asList("gain_db", "good", "check", "unchanged"));
    String[] names = {"below " + HARMED, "between", "above " + HELPED};
    for (int k = 0; k < names.length; k++) {
      table.add(Arrays.asList(names[k], counts[k][0], counts[k][1], counts[k][2]));
    }
    return table;
  }

  static String name(Enum<?> value) {
    return value.name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }

  /** What a camera makes of a specimen whose values are photons. */
  static Volume record(Volume truth, Volume psf, Random random, Task task) {
    return withNoise(Degrade.blur(truth, psf, Boundary.MIRROR, task), random);
  }

  /** Adds a camera's noise to an image in photons, and returns that. */
  static Volume withNoise(Volume seen, Random random) {

    Degrade.addPhotonNoise(seen, 1, random);
    Degrade.addGaussianNoise(seen, READ_NOISE, random);
    return seen;
  }

  /** With default settings, and with this PSF unless it is null. */
  static Result restore(Volume seen, Volume psf, Task task) {
    return restore(
        seen,
        psf,
        psf == null ? Settings.DEFAULTS : Settings.DEFAULTS.with(Option.PSF, "truth"),
        task);
  }

  static Result restore(Volume seen, Volume psf, Settings settings, Task task) {
    MemoryImage image = MemoryImage.of(seen);
    Task quiet = task.part(0, 0);
    Model model =
        Model.fit(
            Collections.singletonList(image),
            settings,
            psf == null ? null : MemoryImage.of(psf),
            quiet);
    MemoryOutputs outputs = new MemoryOutputs();
    Pipeline.apply("generated", image, model, EnumSet.of(Product.RESTORED), outputs, quiet);
    return new Result(outputs.get(Product.RESTORED).volume(0, 0), model.findings().get(0));
  }
}
