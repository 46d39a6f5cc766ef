package org.mhdm.internal.study.reproduction;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.io.NewFiles;
import org.mhdm.internal.report.Version;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.Comparison;
import org.mhdm.internal.study.Parameter;
import org.mhdm.internal.study.Simulation;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Syntax;
import org.mhdm.internal.text.Table;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;

/** Runs the paper's two experiments on a folder of sharp images. */
public final class Reproduction {
  public static final String CASES = "cases.csv";
  public static final String REPORT = "report.html";

  private static final Parameter<Integer> GUESSES =
      new Parameter<>(
          "guesses",
          Syntax.whole(2, 100_000),
          "1000",
          "Guesses",
          "How many widths from 1 to 12 pixels non-blind MHDM tries.");
  private static final Parameter<String> EXAMPLE =
      new Parameter<>(
          "example",
          Syntax.name(),
          null,
          "Example",
          "The name of the file that the figures show. The first if not given.");

  public static final List<Parameter<?>> PARAMETERS =
      Collections.unmodifiableList(
          Arrays.asList(Simulation.SEED, GUESSES, EXAMPLE, Parameter.of(Option.THREADS)));

  /**
   * A side must hold the widest kernel. Above the most, a run takes hours and its report is huge.
   */
  private static final int LEAST_SIDE = 64;

  private static final int MOST_SIDE = 4096;

  /** The shares of red, green and blue in grey, as the paper has them. */
  private static final double[] LUMA = {0.2989, 0.5870, 0.1140};

  /** The tables' share of the progress bar. The figures take the rest. */
  private static final double TABLES = 0.95;

  private final Arguments arguments;

  public Reproduction(Arguments arguments) {
    this.arguments = arguments;
  }

  /** Writes {@link #CASES} and {@link #REPORT}. Every image is checked before the work starts. */
  public void run(Path folder, Path output, Task task) {
    List<Path> files = images(folder);
    Path example =
        arguments.get(EXAMPLE) == null ? files.get(0) : folder.resolve(arguments.get(EXAMPLE));
    if (!files.contains(example)) {
      throw new MhdmException(
          "Option example names " + example + ", which is not among the images.");
    }
    files.forEach(Reproduction::grey);
    try (NewFiles results = new NewFiles(output, CASES, REPORT)) {
      List<Outcome> outcomes = new ArrayList<>();
      for (int i = 0; i < files.size(); i++) {
        task.report(TABLES * i / files.size(), name(files.get(i)));
        outcomes.addAll(outcomes(files.get(i), task));
      }
      task.report(TABLES, "drawing the figures");
      results.write(CASES, cases(outcomes).csv());
      results.write(REPORT, report(outcomes, example, task));
      results.commit();
    }
  }

  private List<Outcome> outcomes(Path file, Task task) {
    Volume truth = grey(file);
    Outcome[] outcomes = new Outcome[Case.KERNELS * Case.VARIANCES.size()];
    try {
      Arrays.setAll(
          outcomes,
          i ->
              new Outcome(
                  name(file),
                  problem(
                      file, truth, 1 + i / Case.VARIANCES.size(), i % Case.VARIANCES.size(), task),
                  arguments.get(GUESSES),
                  task));
    } catch (MhdmException e) {
      throw new MhdmException(file + ": " + e.getMessage(), e);
    }
    return Arrays.asList(outcomes);
  }

  /** A case's noise depends on its own name and not on the other files. */
  private Case problem(Path file, Volume truth, int blur, int level, Task task) {
    long seed =
        Arrays.asList(name(file), blur, level, arguments.get(Simulation.SEED)).hashCode()
            * 0x9E3779B97F4A7C15L;
    return new Case(truth, blur, Case.VARIANCES.get(level), 0, seed, task);
  }

  private static Table cases(List<Outcome> outcomes) {
    Table table =
        new Table(
            Arrays.asList("image", "blur", "noise", "method", "psnr", "ssim", "kernel_error"));
    for (Outcome outcome : outcomes) {
      for (String method : Outcome.METHODS) {
        table.add(
            Arrays.asList(
                outcome.image,
                outcome.blur,
                outcome.variance,
                method,
                outcome.score(method, Outcome.PSNR),
                outcome.score(method, Outcome.SSIM),
                outcome.score(method, Outcome.KERNEL_ERROR)));
      }
    }
    return table;
  }

  private String report(List<Outcome> outcomes, Path example, Task task) {
    HtmlPage page = new HtmlPage("The experiments of the MHDM paper");
    page.paragraph(
        "After "
            + Version.CITATION
            + ". "
            + HtmlPage.format(
                "Made by %s %s with seed %d and %d guessed widths, on %d cases. ",
                Version.NAME,
                Version.NUMBER,
                arguments.get(Simulation.SEED),
                arguments.get(GUESSES),
                outcomes.size())
            + "Each image, in grey from 0 to 1, is blurred periodically, given Gaussian noise and clipped. With Gs for a Gaussian of deviation s pixels, the kernels are G8, (5 G4 + G5 + G1 + G3) / 8 and G2.");
    PaperTables tables = new PaperTables(page, outcomes);
    tables.overview();
    tables.againstNonBlind();
    tables.againstSingleStep();
    tables.againstPrinted();
    Volume truth = grey(example);
    Case mixed = problem(example, truth, 2, 0, task);
    PaperFigures figures = new PaperFigures(page, task);
    figures.results(name(example), problem(example, truth, 1, 0, task), arguments.get(GUESSES));
    figures.results(name(example), mixed, arguments.get(GUESSES));
    figures.decomposition(mixed);
    return page.html();
  }

  private static List<Path> images(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      List<Path> files =
          entries
              .filter(
                  file ->
                      Files.isRegularFile(file)
                          && name(file).matches("(?is)[^.].*\\.(tiff?|png|jpe?g)"))
              .sorted()
              .collect(Collectors.toList());
      if (files.isEmpty()) {
        throw new MhdmException(folder + " has no TIFF, PNG or JPEG images.");
      }
      return files;
    } catch (IOException e) {
      throw new MhdmException(folder + " is not a folder that can be read.", e);
    }
  }

  /** The image in grey from 0 to 1: 8 bits over 255, and larger values over their maximum. */
  private static Volume grey(Path file) {
    try (PixelSource image = ImageFiles.open(file)) {
      ImageInfo info = image.info();
      if (info.slices() * info.frames() > 1
          || (info.channels() > 1 && !info.rgb())
          || Math.min(info.width(), info.height()) < LEAST_SIDE
          || Math.max(info.width(), info.height()) > MOST_SIDE) {
        throw new MhdmException(
            file
                + " must be one grey or RGB plane, with sides of "
                + LEAST_SIDE
                + " to "
                + MOST_SIDE
                + " pixels.");
      }
      Volume grey = new Volume(info.interval());
      for (int c = 0; c < info.channels(); c++) {
        float[] colour =
            Comparison.finite(image.read(c, 0, info.interval()), "image " + file).values();
        for (int i = 0; i < colour.length; i++) {
          grey.values()[i] += (float) (info.rgb() ? LUMA[c] * colour[i] : colour[i]);
        }
      }
      DoubleSummaryStatistics range = Grids.stream(grey).summaryStatistics();
      if (range.getMin() < 0 || range.getMin() == range.getMax()) {
        throw new MhdmException(file + " is constant or has values below 0.");
      }
      return Grids.rescale(
          grey,
          1 / (info.type() == PixelType.UINT8 ? info.type().max() : Math.max(1, range.getMax())),
          0);
    }
  }

  private static String name(Path file) {
    return file.getFileName().toString();
  }
}
