package org.mhdm.internal.io.zarr;

import static org.mhdm.internal.io.zarr.ZarrAttributes.object;
import static org.mhdm.internal.io.zarr.ZarrAttributes.tree;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.text.Lengths;
import org.mhdm.internal.text.Times;

/**
 * Writes an image as OME-Zarr 0.4, with five axes and a pyramid that halves x and y. It holds only
 * a few chunks of each level at a time.
 */
public final class ZarrWriter {
  /** The attribute that holds the run's record. */
  static final String RECORD = "mhdm";

  /** A chunk's side in a plane and in a stack, and its slices: 1 to 2 MB in 32 bits. */
  private static final int PLANE_SIDE = 512;

  private static final int STACK_SIDE = 256;
  private static final int DEPTH = 8;

  private final Path folder;
  private final ImageInfo info;
  private final PixelSource pixels;
  private final int[] chunk;
  private final int levels;

  /** Each channel's finite values. */
  private final DoubleSummaryStatistics[] ranges;

  /** The pixels have the info's sizes, and values that its type can hold. */
  public ZarrWriter(Path folder, ImageInfo info, PixelSource pixels) {
    this.folder = folder;
    this.info = info;
    this.pixels = pixels;
    int side = info.slices() > 1 ? STACK_SIDE : PLANE_SIDE;
    chunk =
        new int[] {
          Math.min(side, info.width()),
          Math.min(side, info.height()),
          Math.min(DEPTH, info.slices())
        };
    int count = 2;
    while (Math.max(size(count - 1).dimension(0), size(count - 1).dimension(1)) > STACK_SIDE) {
      count++;
    }
    levels = count;
    ranges =
        Stream.generate(DoubleSummaryStatistics::new)
            .limit(info.channels())
            .toArray(DoubleSummaryStatistics[]::new);
  }

  /** Takes the name for an image that has none of its own, and the text of a {@code run.json}. */
  public void write(String name, String record) throws IOException {
    for (int stack = 0; stack < info.channels() * info.frames(); stack++) {
      for (int z = 0; z < info.slices(); z += chunk[2]) {
        writeChunk(
            levels - 1,
            new int[] {stack / info.channels(), stack % info.channels(), z / chunk[2], 0, 0});
      }
    }
    for (int level = 0; level < levels; level++) {
      Interval size = size(level);
      JsonObject array =
          object(
              "zarr_format",
              2,
              "dtype",
              type(),
              "order",
              "C",
              "fill_value",
              0,
              "filters",
              null,
              "dimension_separator",
              "/");
      array.add(
          "shape",
          tree(
              Arrays.asList(
                  info.frames(),
                  info.channels(),
                  (int) size.dimension(2),
                  (int) size.dimension(1),
                  (int) size.dimension(0))));
      array.add("chunks", tree(Arrays.asList(1, 1, chunk[2], chunk[1], chunk[0])));
      array.add("compressor", object("id", "zlib", "level", Deflater.BEST_SPEED));
      ZarrAttributes.save(folder.resolve(level + "/.zarray"), array);
    }
    ZarrAttributes.saveGroup(
        folder,
        object(
            "multiscales",
            Arrays.asList(
                multiscale(info.acquisition().name().isEmpty() ? name : info.acquisition().name())),
            "omero",
            object("version", ZarrAttributes.VERSION, "channels", channels()),
            RECORD,
            JsonParser.parseString(record)));
  }

  /**
   * Writes the chunk at this frame, channel, and place along z, y and x, and all the finer ones
   * that it is made of. Returns its pixels, or null where it lies outside the image.
   */
  private Volume writeChunk(int level, int[] place) throws IOException {
    Interval interval =
        Intervals.intersect(
            Intervals.createMinSize(
                (long) place[4] * chunk[0],
                (long) place[3] * chunk[1],
                (long) place[2] * chunk[2],
                chunk[0],
                chunk[1],
                chunk[2]),
            size(level));
    if (Intervals.isEmpty(interval)) {
      return null;
    }
    Volume block;
    if (level == 0) {
      block = pixels.read(place[1], place[0], interval);
      Grids.stream(block).filter(Double::isFinite).forEach(ranges[place[1]]);
    } else {
      block = new Volume(interval);
      for (int quarter = 0; quarter < 4; quarter++) {
        int[] finer = {
          place[0], place[1], place[2], 2 * place[3] + quarter / 2, 2 * place[4] + quarter % 2
        };
        Volume part = writeChunk(level - 1, finer);
        if (part != null) {
          halve(part, block, quarter % 2 * chunk[0] / 2, quarter / 2 * chunk[1] / 2);
        }
      }
    }
    Path file =
        folder.resolve(
            Arrays.stream(place)
                .mapToObj(String::valueOf)
                .collect(Collectors.joining("/", level + "/", "")));
    Files.createDirectories(file.getParent());
    Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    try (OutputStream out =
        new DeflaterOutputStream(Files.newOutputStream(file), deflater, 1 << 16)) {
      out.write(encode(block));
    } finally {
      deflater.end();
    }
    return block;
  }

  /** Stores the means of two by two pixels from this corner on. An odd last row stands alone. */
  private static void halve(Volume fine, Volume coarse, int left, int top) {
    int width = fine.length(0);
    int height = fine.length(1);
    float[] values = fine.values();
    for (int z = 0; z < fine.length(2); z++) {
      for (int y = 0; y < height; y += 2) {
        int row = (z * height + y) * width;
        int next = y + 1 < height ? row + width : row;
        int to = (z * coarse.length(1) + top + y / 2) * coarse.length(0) + left;
        for (int x = 0; x < width; x += 2) {
          int right = Math.min(x + 1, width - 1);
          coarse.values()[to + x / 2] =
              values[row + x] / 4
                  + values[row + right] / 4
                  + values[next + x] / 4
                  + values[next + right] / 4;
        }
      }
    }
  }

  /** A chunk at the border is filled up with zeros. */
  private byte[] encode(Volume block) {
    Volume whole = new Volume(chunk);
    whole.paste(block, block);
    int size = type().charAt(2) - '0';
    ByteBuffer bytes =
        ByteBuffer.allocate(size * whole.values().length).order(ByteOrder.LITTLE_ENDIAN);
    for (float value : whole.values()) {
      if (size == 4) {
        bytes.putFloat(value);
      } else if (size == 2) {
        bytes.putShort((short) Math.round(value));
      } else {
        bytes.put((byte) Math.round(value));
      }
    }
    return bytes.array();
  }

  private String type() {
    PixelType type = info.type();
    return type == PixelType.FLOAT
        ? "<f4"
        : (type.max() > 255 ? "<" : "|")
            + (type.min() < 0 ? "i" : "u")
            + (type.max() > 255 ? 2 : 1);
  }

  private Interval size(int level) {
    return Intervals.createMinSize(
        0,
        0,
        0,
        ((info.width() - 1) >> level) + 1,
        ((info.height() - 1) >> level) + 1,
        info.slices());
  }

  /** A coarser pixel's centre lies among its finer ones. */
  private JsonObject multiscale(String name) {
    double seconds = Times.seconds(info.timeUnit());
    double start = info.acquisition().value(Quantity.TIME, 0);
    boolean timed =
        info.frameInterval() * seconds > 0 || (info.frames() == 1 && Math.abs(start) > 0);
    double microns = Lengths.convert(1, info.unit(), Lengths.MICRON);
    String length = Double.isNaN(info.microns(0)) ? null : "micrometer";
    String[] units = {
      timed ? "second" : null,
      null,
      info.hasZStep() || Math.abs(info.origin(2)) > 0 ? length : null,
      length,
      length
    };
    double[] scales = {
      Numbers.positive(info.frameInterval() * (timed ? seconds : 1), 1),
      1,
      info.hasZStep() ? info.spacing(2) * microns : 1,
      info.spacing(1) * microns,
      info.spacing(0) * microns
    };
    double[] origin = {
      timed ? start : 0,
      0,
      info.origin(2) * microns,
      info.origin(1) * microns,
      info.origin(0) * microns
    };
    List<JsonObject> axes = new ArrayList<>();
    for (int axis = 0; axis < scales.length; axis++) {
      axes.add(
          object(
              "name",
              "tczyx".substring(axis, axis + 1),
              "type",
              axis == 0 ? "time" : axis == 1 ? "channel" : "space"));
      if (units[axis] != null) {
        axes.get(axis).addProperty("unit", units[axis]);
      }
    }
    List<JsonObject> datasets = new ArrayList<>();
    for (int level = 0; level < levels; level++) {
      double[] own = scales.clone();
      double[] shift = Arrays.stream(origin).map(at -> Double.isNaN(at) ? 0 : at).toArray();
      for (int axis = 3; axis < scales.length; axis++) {
        own[axis] *= 1 << level;
        shift[axis] += (own[axis] - scales[axis]) / 2;
      }
      datasets.add(
          object(
              "path",
              String.valueOf(level),
              "coordinateTransformations",
              Arrays.asList(
                  object("type", "scale", "scale", own),
                  object("type", "translation", "translation", shift))));
    }
    JsonObject multiscale =
        object(
            "version",
            ZarrAttributes.VERSION,
            "name",
            name,
            "type",
            "mean",
            "axes",
            axes,
            "datasets",
            datasets);
    multiscale.add(
        "metadata",
        object("description", "Each level is the mean of 2 x 2 pixels of the one before."));
    return multiscale;
  }

  private List<JsonObject> channels() {
    List<JsonObject> channels = new ArrayList<>();
    for (int c = 0; c < info.channels(); c++) {
      double min = ranges[c].getCount() > 0 ? ranges[c].getMin() : 0;
      double max = ranges[c].getMax() > min ? ranges[c].getMax() : min + 1;
      JsonObject channel =
          object("active", true, "color", String.format("%06X", ChannelColours.of(info, c)));
      channel.add("window", object("min", min, "max", max, "start", min, "end", max));
      if (!info.channelName(c).isEmpty()) {
        channel.addProperty("label", info.channelName(c));
      }
      channels.add(channel);
    }
    return channels;
  }
}
