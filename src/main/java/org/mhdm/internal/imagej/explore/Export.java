package org.mhdm.internal.imagej.explore;

import ij.ImagePlus;
import java.util.Map;
import org.mhdm.internal.imagej.ImageSink;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.pipeline.Decomposed;
import org.mhdm.model.MhdmException;

/** A mix of a run's scales as a new image. */
public final class Export {
  private Export() {}

  /** The mix that these options give, of the run that made the image. */
  public static ImagePlus of(ImagePlus result, Map<String, String> options) {
    Run run = runOf(result);
    Mix mix = Mix.of(run.model().steps(), options);
    Decomposed scales = new Decomposed(run.input(), run.model());
    ImageSink sink = new ImageSink(scales.mixInfo());
    ImagePlus image =
        StatusProgress.watch(
            run.model().settings(),
            task -> {
              scales.mix(mix.weights(), sink, task);
              return sink.image(
                  Images.title(run.report().name(), mix.isPlain() ? "step " + mix.step() : "mix"));
            });
    run.input().placeInSpace(image);
    image.setProperty(
        "Info",
        run.report().info() + "Mix of the scales: " + MacroOptions.format(mix.options()) + "\n");
    run.mark(image);
    return image;
  }

  static Run runOf(ImagePlus result) {
    Run run = Run.of(result);
    if (run == null) {
      throw new MhdmException(
          "\""
              + result.getTitle()
              + "\" is not a result of MHDM Deconvolve in this session. For a saved result, deconvolve its input again with the settings in its run.json.");
    }
    return run;
  }
}
