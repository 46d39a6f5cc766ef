package org.mhdm;

import java.util.Collections;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Outputs;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Settings;

/** A whole run in one call, for tests and benchmarks. */
public final class Runs {
  private Runs() {}

  /** Fits and restores an image, and gives the products that the settings ask for. */
  public static Report run(
      String name, PixelSource image, Settings settings, Outputs outputs, Task task) {
    return run(name, image, null, settings, outputs, task);
  }

  /** The same, with the picture that option psf or phase names, or null. */
  public static Report run(
      String name,
      PixelSource image,
      PixelSource kernel,
      Settings settings,
      Outputs outputs,
      Task task) {
    Model model =
        Model.fit(Collections.singletonList(image), settings, kernel, task.part(0, Pipeline.FIT));
    return Pipeline.apply(
        name, image, model, Product.of(settings), outputs, task.part(Pipeline.FIT, 1));
  }
}
