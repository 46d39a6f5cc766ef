package org.mhdm.internal.pipeline;

import java.util.Collections;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** The PSFs and kernel stacks of all channels, centred in one size that holds the largest. */
final class KernelProducts {
  private final Model model;
  private final ImageInfo info;

  KernelProducts(Model model, ImageInfo image, Task task) {
    this.model = model;
    int[] size = {1, 1, 1};
    for (int c = 0; c < image.channels(); c++) {
      Volume psf = model.restorer(c).psf(task);
      for (int axis = 0; axis < 3; axis++) {
        size[axis] = Math.max(size[axis], psf.length(axis));
      }
    }
    info =
        image
            .withSizes(size[0], size[1], size[2], image.channels(), 1)
            .withLabels(Collections.emptyList())
            .withAcquisition(Acquisition.NONE);
  }

  ImageInfo info() {
    return info;
  }

  /** Writes those of the kernel's products that have a sink. */
  void write(Map<Product, PixelSink> sinks, Task task) {
    for (int c = 0; c < info.channels(); c++) {
      if (sinks.containsKey(Product.PSF)) {
        sinks.get(Product.PSF).write(c, 0, info.interval(), centred(model.restorer(c).psf(task)));
      }
      if (sinks.containsKey(Product.KERNEL_SCALES) || sinks.containsKey(Product.KERNEL_ITERATES)) {
        StepWriter writer =
            new StepWriter(
                stack(sinks.get(Product.KERNEL_SCALES), c),
                stack(sinks.get(Product.KERNEL_ITERATES), c));
        model.restorer(c).kernelIterates(task, writer);
        writer.fillTo(model.steps());
      }
    }
  }

  private ObjIntConsumer<Volume> stack(PixelSink sink, int channel) {
    StepAxis axis = new StepAxis(info, model.steps());
    return sink == null
        ? StepWriter.NONE
        : (kernel, step) ->
            axis.sink(sink, step).write(channel, 0, info.interval(), centred(kernel));
  }

  private Volume centred(Volume kernel) {
    if (kernel.values().length == Intervals.numElements(info.interval())) {
      return kernel;
    }
    return Grids.resize(kernel, new Volume(info.interval()).shape());
  }
}
