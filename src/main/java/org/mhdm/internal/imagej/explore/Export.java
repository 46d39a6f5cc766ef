package org.mhdm.internal.imagej.explore;

import ij.ImagePlus;
import java.util.Map;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.imagej.ImageSink;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.model.MhdmException;

/** A mix of a run's scales as a new image. */
public final class Export {
  private Export() {}

  /** The mix that these options give, of the run that made the image. */
  public static ImagePlus of(ImagePlus result, Map<String, String> options) {
    Explored run = Explored.of(result);
    if (!run.hasSteps()) {
      throw new MhdmException(
          "This result was saved without option scales, so it has no steps to export. Deconvolve its input again with that option.");
    }
    Mix mix = Mix.of(run.steps(), options);
    ImageSink sink = new ImageSink(run.report().image().withType(PixelType.FLOAT));
    ImagePlus image =
        StatusProgress.watch(
            run.report().settings(),
            task -> {
              run.mix(mix.weights(), sink, task);
              return sink.image(
                  Images.title(run.report().name(), mix.isPlain() ? "step " + mix.step() : "mix"));
            });
    run.place(image);
    image.setProperty(
        "Info",
        run.report().info() + "Mix of the scales: " + MacroOptions.format(mix.options()) + "\n");
    run.mark(image);
    return image;
  }
}
