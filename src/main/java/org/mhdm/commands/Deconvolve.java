package org.mhdm.commands;

import ij.ImagePlus;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.imagej.Deconvolution;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.psf.KnownKernel;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** MHDM Deconvolve: restores an image, or the rectangle around its selection. */
@Plugin(type = Command.class, label = "MHDM Deconvolve", headless = true)
@SuppressWarnings("UnusedVariable") // SciJava reads the outputs
public final class Deconvolve implements Command {
  /** Never changed. */
  @Parameter(persist = false)
  private ImagePlus image;

  /** As in a macro, such as {@code strength=1.5 scales}. */
  @Parameter(required = false, persist = false)
  private String options = "";

  /** A known PSF that is neither a file nor a window, in place of option {@code psf}. */
  @Parameter(required = false, persist = false, autoFill = false)
  private ImagePlus knownPsf;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus restored;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus residualPlot;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus psf;

  /** Null without option {@code scales}, as are the next three. */
  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus imageScales;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus imageIterates;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus kernelScales;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus kernelIterates;

  /** The text of {@code run.json}. */
  @Parameter(type = ItemIO.OUTPUT)
  private String report;

  @Override
  public void run() {
    Images.require(image, "image");
    Settings settings = settings();
    try (PixelSource kernel =
        knownPsf == null ? Images.kernel(settings) : ImageSource.whole(knownPsf)) {
      Deconvolution done =
          StatusProgress.watch(settings, task -> new Deconvolution(image, kernel, settings, task));
      restored = done.image(Product.RESTORED);
      residualPlot = done.plot();
      psf = done.image(Product.PSF);
      imageScales = done.image(Product.IMAGE_SCALES);
      imageIterates = done.image(Product.IMAGE_ITERATES);
      kernelScales = done.image(Product.KERNEL_SCALES);
      kernelIterates = done.image(Product.KERNEL_ITERATES);
      report = done.report().json();
    }
  }

  private Settings settings() {
    Settings settings = MacroOptions.settings(MacroOptions.parse(options));
    if (knownPsf == null) {
      return settings;
    }
    if (KnownKernel.named(settings) != null) {
      throw new MhdmException("Give either the input knownPsf, or option psf or phase.");
    }
    return settings.with(
        Option.PSF, knownPsf.getTitle().isEmpty() ? "knownPsf" : knownPsf.getTitle());
  }
}
