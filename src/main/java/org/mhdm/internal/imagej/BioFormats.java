package org.mhdm.internal.imagej;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.Arrays;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageReader;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.model.MhdmException;

/** Hands the files that the project cannot read itself to Bio-Formats, where Fiji has it. */
public final class BioFormats implements ImageReader {
  private static final long serialVersionUID = 1L;

  private static final String[] ON = {"Quiet", "Windowless", "Virtual", "OpenAllSeries"};

  /** The importer starts from what the user last chose in its dialog. */
  private static final String[] OFF = {
    "GroupFiles",
    "Concatenate",
    "SplitChannels",
    "SplitFocalPlanes",
    "SplitTimepoints",
    "Crop",
    "SpecifyRanges",
    "SwapDimensions",
    "ShowOMEXML",
    "ShowROIs",
    "Autoscale"
  };

  @Override
  public int count(Path file) {
    try {
      return OWN.count(file);
    } catch (MhdmException refusal) {
      ImagePlus[] all = open(file, refusal);
      close(all);
      return all.length;
    }
  }

  @Override
  public PixelSource read(Path file, int series) {
    try {
      return OWN.read(file, series);
    } catch (MhdmException refusal) {
      ImagePlus[] all = open(file, refusal);
      try {
        Failures.requireSeries(series, all.length);
        return ImageSource.whole(all[Math.max(0, series - 1)]).closing(() -> close(all));
      } catch (IOException | RuntimeException e) {
        close(all);
        throw Failures.reading(file, e);
      }
    }
  }

  private static ImagePlus[] open(Path file, MhdmException refusal) {
    if (!Failures.isForFiji(refusal)) {
      throw refusal;
    }
    try {
      Class<?> type = IJ.getClassLoader().loadClass("loci.plugins.in.ImporterOptions");
      Object options = type.getConstructor().newInstance();
      type.getMethod("setId", String.class).invoke(options, file.toAbsolutePath().toString());
      type.getMethod("setStackOrder", String.class).invoke(options, "XYCZT");
      for (String name : ON) {
        type.getMethod("set" + name, boolean.class).invoke(options, true);
      }
      for (String name : OFF) {
        type.getMethod("set" + name, boolean.class).invoke(options, false);
      }
      ImagePlus[] all =
          (ImagePlus[])
              IJ.getClassLoader()
                  .loadClass("loci.plugins.BF")
                  .getMethod("openImagePlus", type)
                  .invoke(null, options);
      if (all == null || all.length == 0) {
        throw new MhdmException("Cannot read " + file + ": Bio-Formats found no image in it");
      }
      return all;
    } catch (InvocationTargetException e) {
      throw new MhdmException(
          "Cannot read " + file + ": Bio-Formats says: " + e.getCause().getMessage(), e);
    } catch (ReflectiveOperationException e) {
      throw new MhdmException(refusal.getMessage(), e);
    }
  }

  /** The file is closed with the last of its images. */
  private static void close(ImagePlus[] all) {
    Arrays.stream(all).forEach(ImagePlus::close);
  }
}
