package org.mhdm.internal.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.dialect.ImageJDescription;
import org.mhdm.internal.io.ome.OmeDescription;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Times;
import org.mhdm.model.Format;

/** Finds what is known of an image and has no place in a file format. */
public final class FormatLimits {
  /** A value differs from that on a regular grid by less than this many micrometres or seconds. */
  private static final double EXACT = 1e-4;

  private FormatLimits() {}

  /** Returns a note for the user, or null if the format holds everything. */
  public static String note(Format format, ImageInfo image) {
    if (format == Format.OME_TIFF) {
      List<String> lost = lostInOmeTiff(image);
      return lost.isEmpty() ? null : sentence(lost);
    }
    List<String> lost = lostOnAGrid(format, image);
    return lost.isEmpty()
        ? null
        : sentence(lost) + " Set option format to ome-tiff to keep all of it.";
  }

  private static String sentence(List<String> lost) {
    return "The result's file format has no place for: " + String.join(", ", lost) + ".";
  }

  private static List<String> lostInOmeTiff(ImageInfo image) {
    List<String> lost = new ArrayList<>();
    if (Double.isNaN(image.microns(0)) && ImageJDescription.isCalibrated(image)) {
      lost.add("a voxel size without a unit of length");
    }
    if (image.frameInterval() > 0 && Double.isNaN(Times.seconds(image.timeUnit()))) {
      lost.add("a frame interval without a unit of time");
    }
    if (image.planes() > OmeDescription.MOST_PLANES
        && Arrays.stream(Quantity.values()).anyMatch(image.acquisition()::has)) {
      lost.add(
          "the times and positions of the planes after the first " + OmeDescription.MOST_PLANES);
    }
    return lost;
  }

  /** ImageJ's format and OME-Zarr hold an origin and a step along each axis. */
  private static List<String> lostOnAGrid(Format format, ImageInfo image) {
    Acquisition taken = image.acquisition();
    boolean zarr = format == Format.OME_ZARR;
    List<String> lost = new ArrayList<>();
    double interval = image.frameInterval() * Times.seconds(image.timeUnit());
    if (!isRegular(image, Quantity.TIME, zarr ? taken.value(Quantity.TIME, 0) : 0, 0, interval)) {
      lost.add("each plane's time");
    }
    double microns = Lengths.convert(1, image.unit(), Lengths.MICRON);
    if (!IntStream.range(0, 3)
        .allMatch(
            axis ->
                isRegular(
                    image,
                    Quantity.position(axis),
                    image.origin(axis) * microns,
                    axis == 2 ? image.sliceSpacing() * microns : 0,
                    0))) {
      lost.add("each plane's position");
    }
    if (taken.has(Quantity.EXPOSURE)) {
      lost.add("the exposures");
    }
    if (!taken.date().isEmpty()) {
      lost.add("the date");
    }
    if (!zarr && !taken.name().isEmpty()) {
      lost.add("the image's name");
    }
    taken.foldedAxes().forEach(axis -> lost.add("the further axis (" + axis.type() + ")"));
    return lost;
  }

  /** Returns whether each known value follows from that of the first plane and these steps. */
  private static boolean isRegular(
      ImageInfo image, Quantity quantity, double first, double perSlice, double perFrame) {
    return IntStream.range(0, image.planes())
        .allMatch(
            plane -> {
              int slice = image.sliceOf(plane);
              int frame = image.frameOf(plane);
              double value = image.acquisition().value(quantity, plane);
              return Double.isNaN(value)
                  || Math.abs(first + slice * perSlice + frame * perFrame - value) < EXACT;
            });
  }
}
