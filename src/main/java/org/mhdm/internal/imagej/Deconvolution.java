package org.mhdm.internal.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.process.LUT;
import java.awt.Color;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.pipeline.Memory;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Outputs;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.ResidualPlot;
import org.mhdm.internal.study.Parameter;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Syntax;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.OutputType;
import org.mhdm.model.Settings;

/** Deconvolves an ImageJ image, or its selection, into ImageJ images that are not yet shown. */
public final class Deconvolution {
  /** What is restored of an image that has a selection. */
  public enum Extent {
    SELECTION,
    WHOLE
  }

  public static final Parameter<Extent> REGION =
      new Parameter<>(
          "region",
          Syntax.choice(Extent.class),
          "selection",
          "Restore",
          "Only the rectangle around the selection, or the whole image.");

  private final Map<Product, ImagePlus> images = new EnumMap<>(Product.class);
  private final Run run;
  private final ImagePlus plot;

  /** Removes {@link #REGION} from the options, and tells whether it asks for the whole image. */
  public static boolean takeRegion(Map<String, String> options) {
    String text = options.remove(REGION.key());
    return text != null && Syntax.choice(Extent.class).read(REGION.key(), text) == Extent.WHOLE;
  }

  /** The kernel is the picture that the settings name as PSF or phase, or null. */
  public Deconvolution(
      ImagePlus image, boolean whole, PixelSource kernel, Settings settings, Task task) {
    ImageSource input = whole ? ImageSource.whole(image) : ImageSource.selected(image);
    if (input.hasFunction() && settings.get(Option.OUTPUT_TYPE) == OutputType.INPUT) {
      throw new MhdmException(
          "Option output_type must be float for an image with a calibration function.");
    }
    // The pipeline would refuse it too, but only after the fit.
    double bytes = Memory.bytes(input.info());
    Memory.require(
        bytes,
        Memory.available(bytes),
        "MHDM Batch can stream this image from file to file, but a window for the result");
    Map<Product, ImageSink> sinks = new EnumMap<>(Product.class);
    if (!image.lockSilently()) {
      throw new MhdmException("\"" + image.getTitle() + "\" is in use by another command.");
    }
    try {
      Model model =
          Model.fit(Collections.singletonList(input), settings, kernel, task.part(0, Pipeline.FIT));
      Outputs outputs =
          (product, info) -> sinks.computeIfAbsent(product, key -> new ImageSink(info));
      run =
          new Run(
              image,
              input,
              model,
              Pipeline.apply(
                  image.getTitle(),
                  input,
                  model,
                  Product.of(settings),
                  outputs.withPictures(),
                  task.part(Pipeline.FIT, 1)));
    } finally {
      image.unlock();
    }
    sinks.forEach(
        (product, sink) ->
            images.put(product, sink.image(Images.title(image.getTitle(), product.title()))));
    images.forEach((product, result) -> finish(product, result, image, input));
    plot =
        ResidualPlot.of(Images.title(image.getTitle(), "residual"), run.report().channels())
            .getImagePlus();
    run.mark(plot);
    task.checkCancelled();
  }

  /** Null for a product that was not asked for. */
  public ImagePlus image(Product product) {
    return images.get(product);
  }

  public ImagePlus plot() {
    return plot;
  }

  public Report report() {
    return run.report();
  }

  private void finish(Product product, ImagePlus result, ImagePlus original, ImageSource input) {
    run.mark(result);
    Run.markAs(product, result);
    boolean signed = product == Product.IMAGE_SCALES || product == Product.KERNEL_SCALES;
    if (signed && !result.isComposite()) {
      result.setLut(LUT.createLutFromColor(Color.WHITE));
    }
    if (product == Product.KERNEL_SCALES) {
      Kernels.prepareScales(result, images.get(Product.PSF).getNSlices());
    } else if (product.isKernel()) {
      Kernels.prepare(result);
    } else if (signed) {
      Contrast.centre(result, images.get(Product.RESTORED).getNSlices());
    } else if (product == Product.UNCERTAINTY) {
      Contrast.stretchFromZero(result);
    }
    if (result.isComposite() && (signed || original.isComposite())) {
      // Overlaid colours have no middle grey for zero.
      result.setDisplayMode(signed ? IJ.GRAYSCALE : original.getDisplayMode());
    }
    if (!product.isKernel()) {
      input.placeInSpace(result);
    }
    if (product == Product.PSF && result.getNSlices() > 1) {
      Kernels.markVolume(result);
    }
    if (product == Product.RESTORED) {
      result.setProperties(original.getPropertiesAsArray());
      result.setProperty("Info", run.report().info());
      Estimates.attach(run.report(), input.region(), result);
    }
  }
}
