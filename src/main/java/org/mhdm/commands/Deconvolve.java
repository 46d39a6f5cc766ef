package org.mhdm.commands;

import ij.ImagePlus;
import java.io.File;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.Img;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.imglib.ImgAxes;
import org.mhdm.internal.image.imglib.ImgSource;
import org.mhdm.internal.image.imglib.Imgs;
import org.mhdm.internal.imagej.Deconvolution;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.model.Family;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/**
 * MHDM Deconvolve: restores an image or the rectangle around its selection, a file, or an ImgLib2
 * image. The typed inputs are the main options; one that is null is left to {@code options}.
 */
@Plugin(type = Command.class, label = "MHDM Deconvolve", headless = true, visible = false)
@SuppressWarnings("UnusedVariable") // SciJava reads the outputs
public final class Deconvolve implements Command {
  /**
   * Never changed. It is passed over where {@code file} or {@code img} is given, since Fiji fills
   * it in.
   */
  @Parameter(label = "Image", required = false, persist = false)
  private ImagePlus image;

  @Parameter(
      label = "File",
      description = "An image file, in place of an open image.",
      required = false,
      persist = false,
      autoFill = false)
  private File file;

  /**
   * Never changed. An {@code ImgPlus} or a {@code Dataset} names its axes; those of any other are
   * x, y and then, as far as it has them, z, channel and time.
   */
  @Parameter(label = "ImgLib2 image", required = false, persist = false, autoFill = false)
  private RandomAccessibleInterval<? extends RealType<?>> img;

  @Parameter(
      label = "Strength",
      description = "Below 1 is gentler and smoother; above 1 is sharper and noisier.",
      required = false,
      persist = false)
  private Double strength;

  @Parameter(
      label = "Kind of blur",
      description = "The shape of PSF to fit. With auto, the data choose.",
      required = false,
      persist = false)
  private Family family;

  @Parameter(
      label = "Noise",
      description =
          "Standard deviation of the noise, in the image's own units. Estimated if not given.",
      required = false,
      persist = false)
  private Double noise;

  @Parameter(
      label = "Show scales",
      description = "Also give the four stacks that build up the image and the PSF scale by scale.",
      required = false,
      persist = false)
  private Boolean scales;

  @Parameter(
      label = "Uncertainty map",
      description =
          "Also give a map of the standard deviation that the noise leaves in each voxel. Restoring then takes five times as long.",
      required = false,
      persist = false)
  private Boolean uncertainty;

  @Parameter(
      label = "Slice by slice",
      description =
          "Restore each slice of a z-stack as a plane, with one PSF for all, and not as a volume.",
      required = false,
      persist = false)
  private Boolean sliceBySlice;

  @Parameter(
      label = "Microscope",
      description = "A hint: the kind of microscope.",
      required = false,
      persist = false)
  private Modality modality;

  @Parameter(
      label = "Numerical aperture",
      description = "A hint: the objective's numerical aperture.",
      required = false,
      persist = false)
  private Double na;

  @Parameter(
      label = "Emission (nm)",
      description =
          "A hint: the emission wavelength in nanometres, for all channels or for each, as in 460/520.",
      required = false,
      persist = false)
  private String wavelength;

  @Parameter(
      label = "Immersion index",
      description = "A hint: the immersion medium's refractive index.",
      required = false,
      persist = false)
  private Double immersion;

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

  /** Null without option {@code uncertainty}. */
  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus uncertaintyMap;

  /** Null without option {@code scales}, as are the next three. */
  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus imageScales;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus imageIterates;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus kernelScales;

  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus kernelIterates;

  /** Only with {@code img}: the result with that input's axes, and the PSF. */
  @Parameter(type = ItemIO.OUTPUT)
  private Img<FloatType> restoredImg;

  @Parameter(type = ItemIO.OUTPUT)
  private Img<FloatType> psfImg;

  /** Only with {@code img} and option {@code uncertainty}: the map with that input's axes. */
  @Parameter(type = ItemIO.OUTPUT)
  private Img<FloatType> uncertaintyImg;

  /** The text of {@code run.json}. */
  @Parameter(type = ItemIO.OUTPUT)
  private String report;

  @Override
  public void run() {
    if (file != null && img != null) {
      throw new MhdmException("Give either the input file or the input img.");
    }
    Map<String, String> values = MacroOptions.parse(options);
    boolean whole = Deconvolution.takeRegion(values);
    Settings settings = settings(values);
    try (PixelSource kernel =
        knownPsf == null ? Images.kernel(settings) : ImageSource.whole(knownPsf)) {
      if (img != null) {
        restoreImg(settings, kernel);
      } else {
        restore(file == null ? image : Images.read(file.toPath()), whole, settings, kernel);
      }
    }
  }

  private void restore(ImagePlus input, boolean whole, Settings settings, PixelSource kernel) {
    Images.require(input, "image");
    Deconvolution done =
        StatusProgress.watch(
            settings, task -> new Deconvolution(input, whole, kernel, settings, task));
    restored = done.image(Product.RESTORED);
    residualPlot = done.plot();
    psf = done.image(Product.PSF);
    uncertaintyMap = done.image(Product.UNCERTAINTY);
    imageScales = done.image(Product.IMAGE_SCALES);
    imageIterates = done.image(Product.IMAGE_ITERATES);
    kernelScales = done.image(Product.KERNEL_SCALES);
    kernelIterates = done.image(Product.KERNEL_ITERATES);
    report = done.report().json();
  }

  private void restoreImg(Settings settings, PixelSource kernel) {
    ImgAxes axes = new ImgAxes(img);
    restore(
        Images.copy(axes.name(), new ImgSource(img, axes, axes.info())), true, settings, kernel);
    restoredImg = withAxes(restored, axes);
    uncertaintyImg = uncertaintyMap == null ? null : withAxes(uncertaintyMap, axes);
    PixelSource kernels = ImageSource.whole(psf);
    psfImg =
        Imgs.img(
            kernels.info(), 2, (c, frame) -> kernels.read(c, frame, kernels.info().interval()));
  }

  private static Img<FloatType> withAxes(ImagePlus result, ImgAxes axes) {
    Img<FloatType> copy = axes.createAlike();
    PixelSource pixels = ImageSource.whole(result);
    pixels.copyTo(new ImgSource(copy, axes, pixels.info()));
    return copy;
  }

  /** The typed inputs by their options' keys. */
  private Map<String, Object> typed() {
    Map<String, Object> typed = new LinkedHashMap<>();
    typed.put(Option.STRENGTH.key(), strength);
    typed.put(Option.FAMILY.key(), family);
    typed.put(Option.NOISE.key(), noise);
    typed.put(Option.SCALES.key(), scales);
    typed.put(Option.UNCERTAINTY.key(), uncertainty);
    typed.put(Option.SLICE_BY_SLICE.key(), sliceBySlice);
    typed.put(Option.MODALITY.key(), modality);
    typed.put(Option.NA.key(), na);
    typed.put(Option.WAVELENGTH.key(), wavelength);
    typed.put(Option.IMMERSION.key(), immersion);
    typed.values().removeIf(value -> value == null || "".equals(value));
    return typed;
  }

  private Settings settings(Map<String, String> values) {
    typed()
        .forEach(
            (key, value) -> {
              if (values.put(key, value.toString().toLowerCase(Locale.ROOT)) != null) {
                throw new MhdmException(
                    "Option " + key + " is given twice: as an input, and in options.");
              }
            });
    Settings settings = MacroOptions.settings(values);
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
