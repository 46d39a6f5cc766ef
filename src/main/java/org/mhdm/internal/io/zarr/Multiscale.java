package org.mhdm.internal.io.zarr;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Times;

/** An OME-Zarr image's finest level, and what its metadata says of the axes and the channels. */
final class Multiscale {
  /** The places of x, y and z, and then these two. */
  static final int CHANNEL = 3;

  static final int TIME = 4;

  private static final String PLACES = "xyzct";

  /** Stands for the unit of a time scale that has none. */
  private static final String NO_TIME_UNIT = "a.u.";

  final ZarrArray array;
  final ImageInfo info;

  /** The array's axis in each place, or -1. */
  final int[] axes = {-1, -1, -1, -1, -1};

  private final Coordinates coordinates;

  private final String imageName;

  Multiscale(Path folder) throws IOException {
    Json attributes = ZarrImages.attributes(folder);
    Json about = attributes.get("multiscales").at(0);
    imageName = about.get("name").text();
    // The specification lists the finest level first, and not every writer does.
    Json level =
        about.get("datasets").list().stream()
            .min(Comparator.comparingDouble(one -> new Coordinates(about, one).voxelVolume()))
            .orElseThrow(
                () ->
                    new IOException(
                        "it is incomplete: "
                            + folder.getFileName()
                            + " lists no level of an image"));
    array = new ZarrArray(ZarrImages.inside(folder, level.get("path").text()));
    coordinates = new Coordinates(about, level);
    place(coordinates.axes);
    Numbers.size((double) size(2) * size(CHANNEL) * size(TIME), "planes");
    ImageInfo sizes =
        new ImageInfo(size(0), size(1), size(2), size(CHANNEL), size(TIME))
            .withType(array.codecs.samples.type())
            .withChunk(chunk(0), chunk(1), chunk(2))
            .withNotes(ZarrImages.allAttributes(folder).get(ZarrWriter.RECORD).indented());
    info = withChannels(calibrated(sizes), attributes.get("omero").get("channels").list());
  }

  /** Before version 0.3 there were always five axes. */
  private void place(List<Json> listed) throws IOException {
    int count = array.shape.length;
    if (listed.isEmpty() ? count != axes.length : listed.size() != count) {
      throw new IOException("it names " + listed.size() + " axes for an array of " + count);
    }
    int spaces = 0;
    for (int axis = count - 1; axis >= 0; axis--) {
      Json entry = listed.isEmpty() ? Json.ABSENT : listed.get(axis);
      String name = entry.get("name").text(entry.text()).toLowerCase(Locale.ROOT);
      String type = entry.get("type").text();
      int place =
          listed.isEmpty() ? count - 1 - axis : name.length() == 1 ? PLACES.indexOf(name) : -1;
      if (type.equals("space")) {
        place = place >= 0 && place < CHANNEL ? place : Math.min(spaces, 2);
        spaces++;
      } else if (type.equals("time")) {
        place = TIME;
      } else if (place < 0 || !type.isEmpty()) {
        place = CHANNEL;
      }
      if (axes[place] < 0 || size(place) == 1) {
        axes[place] = axis;
      } else if (array.shape[axis] > 1) {
        throw new IOException(
            "its axis \"" + name + "\" is one too many beside x, y, z, channel and time");
      }
    }
    if (axes[0] < 0 || axes[1] < 0) {
      throw new IOException("it lacks the axes x and y");
    }
  }

  /**
   * A scale without a unit is kept unless it is 1, and along y and z is taken to have that of x.
   */
  private ImageInfo calibrated(ImageInfo sizes) {
    double seconds = Times.seconds(unit(TIME));
    ImageInfo timed =
        seconds > 0 || scale(TIME) == 1
            ? sizes.withFrameInterval(Numbers.positive(scale(TIME) * seconds, 0), "sec")
            : sizes.withFrameInterval(Numbers.positive(scale(TIME), 0), NO_TIME_UNIT);
    double width = length(0, scale(0));
    boolean hasUnit = Lengths.microns(unit(0)) > 0;
    boolean plain = !hasUnit && scale(0) == 1 && scale(1) == 1 && scale(2) == 1;
    boolean hasStep = axes[2] >= 0 && (Lengths.microns(unit(2)) > 0 ? hasUnit : scale(2) != 1);
    return plain || !(width > 0 && Double.isFinite(width))
        ? timed
        : timed.withCalibration(
            width,
            Numbers.positive(length(1, scale(1)), width),
            hasStep ? length(2, scale(2)) : Double.NaN,
            hasUnit ? Lengths.MICRON : "");
  }

  /**
   * Adds the name and any translation, which win, to what is known of an image with these sizes.
   */
  Acquisition acquisition(ImageInfo sizes, Acquisition known) {
    Acquisition.Builder taken = new Acquisition.Builder(sizes).addAll(known);
    if (known.name().isEmpty()) {
      taken.name(imageName);
    }
    if (IntStream.range(0, 3).anyMatch(place -> translation(place) != 0)) {
      IntStream.range(0, 3)
          .filter(place -> axes[place] >= 0)
          .forEach(place -> taken.origin(place, length(place, translation(place))));
    }
    double start = translation(TIME) * Times.seconds(unit(TIME));
    for (int plane = 0;
        Math.abs(start) > 0 && !known.has(Quantity.TIME) && plane < sizes.planes();
        plane++) {
      taken.set(Quantity.TIME, plane, start + sizes.frameOf(plane) * sizes.frameInterval());
    }
    return taken.build();
  }

  /** Returns a length along x, y or z in micrometres, or as it stands if x has no unit. */
  private double length(int place, double stated) {
    return Lengths.microns(unit(0)) > 0
        ? Lengths.convert(
            stated, unit(Lengths.microns(unit(place)) > 0 ? place : 0), Lengths.MICRON)
        : stated;
  }

  private static ImageInfo withChannels(ImageInfo info, List<Json> channels) {
    if (channels.size() != info.channels()) {
      return info;
    }
    List<byte[]> luts = new ArrayList<>();
    for (Json channel : channels) {
      String colour = channel.get("color").text().replace("#", "");
      luts.add(
          colour.matches("\\p{XDigit}{6}")
              ? ChannelColours.lut(Integer.parseInt(colour, 16))
              : ChannelColours.lut(info, luts.size()));
    }
    return info.withLuts(luts)
        .withChannelNames(
            channels.stream()
                .map(channel -> channel.get("label").text())
                .collect(Collectors.toList()));
  }

  private double scale(int place) {
    return coordinates.scale(axes[place]);
  }

  private double translation(int place) {
    return coordinates.translation(axes[place]);
  }

  private String unit(int place) {
    return coordinates.unit(axes[place]);
  }

  int size(int place) {
    return axes[place] < 0 ? 1 : array.shape[axes[place]];
  }

  int chunk(int place) {
    return axes[place] < 0 ? 1 : array.chunk[axes[place]];
  }
}
