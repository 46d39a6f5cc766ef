package org.mhdm.internal.imagej;

import ij.ImagePlus;
import ij.io.FileInfo;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.io.ome.InfoOptics;
import org.mhdm.internal.io.ome.OmeMetadata;
import org.mhdm.internal.text.Lengths;
import org.mhdm.model.MhdmException;

/**
 * What a window's file knows and ImageJ does not, so that an image is the same from a window as
 * from its file. Whatever the user has set in the window stands.
 */
final class Provenance {
  /** The description that a window was made from by this project. */
  static final String PROPERTY = ImageInfo.class.getName();

  private static final Pattern SERIES = Pattern.compile("(?m)^ Series (\\d{1,9}) Name = ");

  /** What each open window's file said when it was first read. */
  private static final Map<FileInfo, Header> HEADERS =
      Collections.synchronizedMap(new WeakHashMap<>());

  ImageInfo info;

  /** The window's plane for each of the image's, or null where they are in order. */
  int[] order;

  /** Adds to what the window says of itself. */
  Provenance(ImagePlus image, ImageInfo own) {
    info = own;
    FileInfo file = image.getOriginalFileInfo();
    Object made = image.getProperty(PROPERTY);
    if (made instanceof ImageInfo) {
      adopt((ImageInfo) made);
      info =
          info.withAxesGuessed(info.axesGuessed() && ((ImageInfo) made).axesGuessed())
              .withOmission(((ImageInfo) made).omission().orElse(null));
    } else if (series(image) >= 0) {
      adopt(described(file.description, series(image), own));
    } else if (file != null
        && file.fileFormat == FileInfo.TIFF
        && file.directory != null
        && !own.rgb()) {
      reread(image, file);
    }
    info = InfoOptics.addTo(info);
  }

  /**
   * Whether the window has all that its file says: it was opened from one, or made by this project.
   */
  static boolean hasOrigin(ImagePlus image) {
    FileInfo file = image.getOriginalFileInfo();
    return image.getProperty(PROPERTY) != null
        || series(image) >= 0
        || (file != null && file.directory != null && !file.directory.isEmpty());
  }

  /**
   * The window's series in the OME-XML that Bio-Formats attached, or -1. A duplicate may keep the
   * XML without that number, which its Info then gives.
   */
  private static int series(ImagePlus image) {
    FileInfo file = image.getOriginalFileInfo();
    if (file == null || file.description == null || !file.description.contains("<OME")) {
      return -1;
    } else if (image.getProperty("Series") instanceof Integer) {
      return (Integer) image.getProperty("Series");
    }
    Matcher named = SERIES.matcher(String.valueOf(image.getInfoProperty()));
    int first = named.find() ? Integer.parseInt(named.group(1)) : -1;
    return named.find() ? -1 : first;
  }

  /**
   * Adds what Bio-Formats' OME-XML says. A part of the file's planes has no known times and places.
   */
  private static ImageInfo described(String xml, int series, ImageInfo window) {
    try {
      OmeMetadata said = OmeMetadata.of(xml, series);
      ImageInfo info = said.addMicroscopeTo(window);
      return said.hasAxesOf(window) ? info.withAcquisition(said.acquisition(window)) : info;
    } catch (IOException e) {
      return window; // The Info is the fallback.
    }
  }

  /**
   * Takes the optics, the acquisition, and the word that a z step of 1, which ImageJ also assumes,
   * is true. The window's frame interval stands unless the frames are unevenly spaced.
   */
  private void adopt(ImageInfo known) {
    if (known.channels() == info.channels()) {
      info = info.withOptics(known.optics());
    }
    info = info.withDeconvolved(known.deconvolved());
    if (known.hasZStep() && known.microns(2) == info.microns(2)) {
      info = info.withZStep(info.sliceSpacing());
    }
    if (known.planes() == info.planes()
        && known.slices() == info.slices()
        && known.frames() == info.frames()) {
      ImageInfo timed = info.withAcquisition(known.acquisition());
      info =
          timed.frameInterval() > 0 && info.frameInterval() > 0
              ? timed.withFrameInterval(info.frameInterval(), info.timeUnit())
              : timed;
    }
  }

  private void reread(ImagePlus image, FileInfo file) {
    Header header = HEADERS.computeIfAbsent(file, Header::of);
    if (header == null) {
      return; // The window needs no file.
    }
    ImageInfo known = header.info;
    int[] pages = header.pages;
    if (known.width() != image.getWidth() || known.height() != image.getHeight()) {
      return;
    }
    boolean allPages =
        Arrays.stream(pages).filter(page -> page < image.getStackSize()).distinct().count()
            == pages.length;
    boolean unlabelled =
        info.axesGuessed()
            && info.channels() == 1
            && !String.valueOf(file.description).startsWith("ImageJ");
    if (unlabelled && allPages && known.planes() == pages.length) {
      order = pages;
      info =
          info.withSizes(
                  info.width(), info.height(), known.slices(), known.channels(), known.frames())
              .withAxesGuessed(known.axesGuessed())
              .withLabels(known.labels())
              .withOmission(known.omission().orElse(null))
              .withFrameInterval(known.frameInterval(), known.timeUnit());
      info = known.luts().isEmpty() ? info : info.withLuts(known.luts());
    }
    Calibration shown = image.getCalibration();
    double unit = Lengths.microns(shown.getUnit());
    if (shown.pixelWidth == file.pixelWidth
        && Double.compare(unit, Lengths.microns(String.valueOf(file.unit))) == 0) {
      double step =
          shown.pixelDepth != file.pixelDepth
              ? Lengths.convert(shown.pixelDepth, shown.getZUnit(), known.unit())
              : known.hasZStep() ? known.sliceSpacing() : Double.NaN;
      info = info.withCalibration(known.pixelWidth(), known.pixelHeight(), step, known.unit());
    }
    adopt(known);
  }

  private static final class Header {
    final ImageInfo info;
    final int[] pages;

    private Header(PixelSource source) {
      info = source.info();
      pages = ImageFiles.pageNumbers(source);
    }

    /** Null where the file cannot be read. */
    static Header of(FileInfo file) {
      try (PixelSource source = ImageFiles.open(Paths.get(file.directory, file.fileName))) {
        return new Header(source);
      } catch (MhdmException | InvalidPathException e) {
        return null;
      }
    }
  }
}
