package org.mhdm.bench;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs every benchmark from the project's root, and prints the table of docs/speed.md. */
public final class Ratios {
  private static final int THREADS = 2;
  private static final int ITERATIONS = 5;
  private static final double NANOS_IN_A_MILLI = 1e6;

  private Ratios() {}

  public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
    Headline.main(args);
    System.out.printf(
        "%nJava %s on %s, %d processors.%n%n| work | beside | measured | ratio | target |%n|---|---|---|---|---|%n",
        System.getProperty("java.version"),
        System.getProperty("os.name"),
        Runtime.getRuntime().availableProcessors());
    paper();
    step();
    Path folder = Files.createDirectories(Paths.get("target", "benchmarks"));
    Path stack = Pictures.widefield(folder, 1, 512, 64);
    stack(stack);
    files(folder, stack);
  }

  static void stack(Path file) throws InterruptedException {
    atMost(
        12,
        "peak heap of a widefield stack, 512 x 512 x 64, untiled",
        PeakHeap.megabytes(file),
        "its size in 32 bits",
        64,
        "MB");
    StackTimes stacks = new StackTimes(file);
    double[] runs = stacks.runs();
    double whole = runs[1];
    atMost(1 / 3.0, "the stack's blind fit and stop", stacks.fit(), "its whole run", whole, "ms");
    atMost(0.5, "each further frame of it", stacks.furtherFrame(), "its whole run", whole, "ms");
    atMost(
        0.1,
        "its preview after a change of strength",
        stacks.preview(),
        "its whole run",
        whole,
        "ms");
    atLeast(
        0.95,
        "the gain of 2 threads, with " + (stacks.samePixels() ? "the same" : "OTHER") + " pixels",
        runs[0] / whole,
        "that of two 1-thread runs at once",
        2 * runs[0] / runs[2],
        "times");
  }

  private static void paper() throws RunnerException {
    double single = millis("FftBenchmark.singlePrecision", 2048, THREADS);
    double twice = millis("FftBenchmark.doublePrecision", 2048, THREADS);
    for (String borders : new String[] {"Mirrored", "Periodic"}) {
      double run = millis("RunBenchmark.paper" + borders, 2048, THREADS);
      String work =
          "`paper`, 2048 x 2048, "
              + RunBenchmark.PAPER_STEPS
              + " steps, "
              + borders.toLowerCase(Locale.ROOT);
      atMost(3, work, run, "JTransforms there and back, float", single, "ms");
      atMost(3, work, run, "JTransforms there and back, double", twice, "ms");
    }
  }

  private static void step() throws RunnerException {
    double quintic = NANOS_IN_A_MILLI * millis("StepBenchmark.quintic", 0, 1);
    double cubic = NANOS_IN_A_MILLI * millis("StepBenchmark.cubic", 0, 1);
    atLeast(
        100, "the quintic by Laguerre's method, one frequency", quintic, "the cubic", cubic, "ns");
  }

  private static void files(Path folder, Path stack) throws IOException, InterruptedException {
    Shell shell = new Shell(folder);
    String alone = "| `./mhdm deconvolve`, %s | | %s ms | | |%n";
    System.out.printf(
        alone, "512 x 512", number(shell.deconvolve(Pictures.file(folder, 512, 512))));
    System.out.printf(
        alone, "4096 x 4096", number(shell.deconvolve(Pictures.file(folder, 4096, 4096))));
    atMost(
        12,
        "`./mhdm deconvolve` in a 2 GB heap, 1620 x 1620 x 64",
        shell.inSmallHeap(Pictures.widefield(folder, 1, 1620, 64)),
        "the stack",
        shell.inSmallHeap(stack),
        "ms");
  }

  /**
   * The fastest of a benchmark's iterations, in a fresh JVM that has no flag but its heap's size.
   */
  private static double millis(String benchmark, int side, int threads) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(Pattern.quote(benchmark) + "$")
                .param("side", Integer.toString(side))
                .param("threads", Integer.toString(threads))
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MILLISECONDS)
                .forks(1)
                .jvmArgs("-Xms2g", "-Xmx2g")
                .warmupIterations(ITERATIONS)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(ITERATIONS)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT)
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getMin();
  }

  private static void atMost(
      double target, String work, double measured, String beside, double base, String unit) {
    row(
        work,
        measured,
        beside,
        base,
        unit,
        "at most " + number(target) + (measured <= target * base ? "" : ", missed"));
  }

  private static void atLeast(
      double target, String work, double measured, String beside, double base, String unit) {
    row(
        work,
        measured,
        beside,
        base,
        unit,
        "at least " + number(target) + (measured >= target * base ? "" : ", missed"));
  }

  private static void row(
      String work, double measured, String beside, double base, String unit, String target) {
    System.out.printf(
        "| %s | %s | %s / %s %s | %s | %s |%n",
        work, beside, number(measured), number(base), unit, number(measured / base), target);
  }

  /** Three significant digits. */
  private static String number(double value) {
    return new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
