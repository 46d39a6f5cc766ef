package org.mhdm.bench;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Objects;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Outputs;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Plan;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** The runs on a widefield stack that are timed within one warm JVM. */
final class StackTimes {
  private static final int REPEATS = 2;

  private final MemoryImage image;

  /** The last result on 1 thread, and on 2. */
  private final float[][] results = new float[2][];

  StackTimes(Path file) {
    try (PixelSource source = ImageFiles.open(file)) {
      image = new MemoryImage(source.info());
      source.copyTo(image);
    }
  }

  /** All that precedes the restoring: measuring, fitting the lens, and finding the stop. */
  double fit() {
    return millis(() -> model(2));
  }

  /**
   * The fastest run on 1 thread, on 2, and of two on 1 at once. They take turns, as the machine
   * drifts.
   */
  double[] runs() {
    Runnable[] runs = {
      () -> run(1), () -> run(2), () -> new Task(2, Progress.NONE).forEach(2, (worker, i) -> run(1))
    };
    double[] least = {Double.MAX_VALUE, Double.MAX_VALUE, Double.MAX_VALUE};
    for (int i = 0; i < REPEATS * runs.length; i++) {
      least[i % runs.length] = Math.min(least[i % runs.length], once(runs[i % runs.length]));
    }
    return least;
  }

  /** Of the last runs. */
  boolean samePixels() {
    return Arrays.equals(Objects.requireNonNull(results[0]), results[1]);
  }

  /** A frame that is restored with the model of an earlier one. */
  double furtherFrame() {
    Model model = model(2);
    return millis(() -> restore(model, 2));
  }

  /** The dialog's first picture after a change of strength. */
  double preview() {
    Task task = new Task(2, Progress.NONE);
    Plan plan = new Plan(model(2), image, EnumSet.of(Product.RESTORED));
    int depth = image.info().slices();
    int side = Plan.previewSide(depth);
    Interval part = Intervals.createMinSize(side, side, 0, side, side, depth);
    plan.preview(image, 0, 0, part, 1, task);
    return millis(() -> Objects.requireNonNull(plan.preview(image, 0, 0, part, 1.5, task)));
  }

  private Model model(int threads) {
    Model model =
        Model.fit(
            Collections.singletonList(image), Settings.DEFAULTS, new Task(threads, Progress.NONE));
    if (!model.findings().get(0).family().equals("widefield")) {
      throw new IllegalStateException("The benchmark's stack was not taken for a widefield one.");
    }
    return model;
  }

  private void run(int threads) {
    restore(model(threads), threads);
  }

  private void restore(Model model, int threads) {
    Outputs kept =
        (product, info) ->
            (channel, frame, interval, values) -> results[threads - 1] = values.values();
    Pipeline.apply(
        "stack",
        image,
        model,
        EnumSet.of(Product.RESTORED),
        kept,
        new Task(threads, Progress.NONE));
  }

  private static double millis(Runnable work) {
    return IntStream.range(0, REPEATS).mapToDouble(i -> once(work)).min().getAsDouble();
  }

  private static double once(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e6;
  }
}
