package org.mhdm.internal.imagej.explore;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.ArrayList;
import java.util.List;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.pipeline.Memory;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.pipeline.StepAxis;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.saved.SavedResult;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;

/**
 * A saved result, whose scales are read from its stacks. Without those its result and its PSF stand
 * as the only scales. Its input is the open image of that name and size, if there is one.
 */
final class ExploredFolder extends Explored {
  private final SavedResult saved;
  private final boolean stacks;

  ExploredFolder(SavedResult saved) {
    this.saved = saved;
    stacks = saved.has(Product.IMAGE_SCALES) && saved.has(Product.KERNEL_SCALES);
  }

  @Override
  String sources() {
    return (stacks
            ? ""
            : "It was saved without \""
                + Option.SCALES.label()
                + "\", so only its last step is shown. ")
        + (original() != null
            ? "The open window " + report().name() + " is taken for the input. "
            : "Open " + report().name() + " to see the input too. ");
  }

  @Override
  boolean hasSteps() {
    return stacks;
  }

  @Override
  Report report() {
    return saved.report();
  }

  @Override
  int steps() {
    return stacks ? report().channels().stream().mapToInt(Findings::scales).max().orElse(1) : 1;
  }

  @Override
  Volume input(int channel, int frame) {
    PixelSource input = original();
    return input == null ? null : input.read(channel, frame, input.info().interval());
  }

  /** The output scale is taken out, so that they compare with the input. */
  @Override
  List<Volume> imageScales(int channel, int frame, Task task) {
    double bytes =
        Float.BYTES * (double) Intervals.numElements(report().image().interval()) * steps();
    Memory.require(bytes, Memory.available(bytes), "Showing the scales");
    List<Volume> scales =
        read(
            stacks ? Product.IMAGE_SCALES : Product.RESTORED,
            report().image(),
            channel,
            frame,
            task);
    scales.forEach(
        scale -> Grids.rescale(scale, 1 / report().settings().get(Option.OUTPUT_SCALE), 0));
    return scales;
  }

  @Override
  List<Volume> kernelScales(int channel, Task task) {
    try (PixelSource psf = saved.open(Product.PSF)) {
      return read(stacks ? Product.KERNEL_SCALES : Product.PSF, psf.info(), channel, 0, task);
    }
  }

  @Override
  void mix(double[] weights, PixelSink sink, Task task) {
    ImageInfo image = report().image();
    for (int frame = 0; frame < image.frames(); frame++) {
      for (int c = 0; c < image.channels(); c++) {
        task.report(frame / (double) image.frames(), "mixing the scales");
        Volume mix = new Volume(image.interval());
        List<Volume> scales = imageScales(c, frame, task);
        for (int step = 0; step < weights.length; step++) {
          mix.add(weights[step], scales.get(step));
        }
        sink.write(c, frame, image.interval(), mix);
      }
    }
  }

  private List<Volume> read(Product product, ImageInfo picture, int channel, int frame, Task task) {
    StepAxis axis = new StepAxis(picture, steps());
    List<Volume> scales = new ArrayList<>();
    try (PixelSource stack = saved.open(product)) {
      if (stack.info().planes() != picture.planes() * steps()
          || stack.info().width() != picture.width()
          || stack.info().height() != picture.height()) {
        throw new MhdmException(
            saved.file(product) + " does not have the size that its run.json gives.");
      }
      for (int step = 0; step < steps(); step++) {
        task.checkCancelled();
        scales.add(axis.read(stack, step, channel, frame));
      }
    }
    return scales;
  }

  private PixelSource original() {
    ImagePlus open = WindowManager.getImage(report().name());
    if (open == null) {
      return null;
    }
    Input input = new Input(ImageSource.whole(open), report().settings());
    ImageInfo image = report().image();
    return Intervals.equals(input.info().interval(), image.interval())
            && input.info().channels() == image.channels()
            && input.info().frames() == image.frames()
        ? input
        : null;
  }
}
