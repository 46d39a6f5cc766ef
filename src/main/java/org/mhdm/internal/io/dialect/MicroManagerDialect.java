package org.mhdm.internal.io.dialect;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.tiff.Colours;
import org.mhdm.internal.io.tiff.Directory;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.PageChain;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.io.tiff.TiffFile;
import org.mhdm.internal.text.Lengths;

/**
 * A Micro-Manager stack without OME-XML, or an NDTiff set. Its pages lie in the order of arrival,
 * and each has JSON that gives its position, frame, slice and channel.
 */
final class MicroManagerDialect implements Dialect {
  /** The summary of the acquisition follows this number, at one of these places in the file. */
  private static final int SUMMARY = 2_355_492;

  private static final int[] SUMMARY_AT = {32, 20, 16};

  /** NDTiff gives a page's place here, and leaves the older index keys at 0. */
  private static final Pattern AXES = Pattern.compile("\"Axes\"\\s*:\\s*(\\{[^{}]*\\})");

  /** NDTiff goes on in a numbered file after each 4 GB. */
  private static final Pattern PART = Pattern.compile("(?s)(.*NDTiffStack)(_\\d{1,6})?\\.tif");

  private static final String[] FOCUS = {"ZPositionUm", "ZPosition_um_Intended"};

  /** A number in a page's tags, with or without quotes. */
  private static final Pattern NUMBER = Pattern.compile("\\s*:\\s*\"?([-+\\d.eE]{1,32})");

  @Override
  public boolean recognises(Directory first) throws IOException {
    String tags = first.text(Tag.MICRO_MANAGER);
    return AXES.matcher(tags).find() || (first.next() != 0 && tags.contains("\"ChannelIndex\""));
  }

  @Override
  public List<Entry> list(TiffFile file) throws IOException {
    List<String> names = new ArrayList<>();
    Map<String, List<Plane>> positions = new TreeMap<>();
    List<Path> parts = parts(file.path());
    for (Path part : parts) {
      try (TiffFile open = new TiffFile(part)) {
        PageChain chain = PageChain.only(open);
        for (int page = 0; page < chain.count(); page++) {
          Plane plane =
              new Plane(part, page, chain.get(page).fields.text(Tag.MICRO_MANAGER), names);
          positions.computeIfAbsent(plane.position, key -> new ArrayList<>()).add(plane);
        }
      }
    }
    List<Entry> all = new ArrayList<>();
    positions
        .values()
        .forEach(planes -> all.add(Entry.spread(parts, () -> open(file, planes, names))));
    return all;
  }

  private static List<Path> parts(Path file) throws IOException {
    Matcher named = PART.matcher(String.valueOf(file.getFileName()));
    List<Path> parts = new ArrayList<>();
    for (Path next = named.matches() ? file.resolveSibling(named.group(1) + ".tif") : file;
        named.matches() && Files.isRegularFile(next);
        next = file.resolveSibling(named.group(1) + "_" + parts.size() + ".tif")) {
      parts.add(next);
    }
    return parts.contains(file) ? parts : Collections.singletonList(file);
  }

  private static PageStack open(TiffFile file, List<Plane> planes, List<String> names)
      throws IOException {
    int[] channels = planes.stream().mapToInt(plane -> plane.channel).distinct().sorted().toArray();
    IntSummaryStatistics depths =
        planes.stream().mapToInt(plane -> plane.slice).summaryStatistics();
    int slices = Numbers.size(1.0 + depths.getMax() - depths.getMin(), "slices");
    int[] times = planes.stream().mapToInt(plane -> plane.frame).distinct().sorted().toArray();
    JsonObject summary = summary(file);
    int planned = Math.max(times.length, index(summary, "Frames"));
    Numbers.size((double) channels.length * slices * times.length, "planes");
    BitSet there = new BitSet();
    planes.forEach(
        p ->
            there.set(
                (Arrays.binarySearch(times, p.frame) * slices + p.slice - depths.getMin())
                        * channels.length
                    + Arrays.binarySearch(channels, p.channel)));
    if (there.cardinality() < planes.size()) {
      throw Failures.incomplete(there.cardinality(), planes.size());
    }
    WholePart whole = new WholePart(channels.length, slices, planned, there);
    planes.sort(
        Comparator.<Plane>comparingInt(p -> p.frame)
            .thenComparingInt(p -> p.slice)
            .thenComparingInt(p -> p.channel));
    Parts pages = new Parts(planes);
    try {
      Colours colours = Colours.asMeasured(pages.get(0));
      ImageInfo info =
          PageStack.arrange(colours, channels.length, whole.slices, whole.frames)
              .withOmission(whole.omission);
      if (!names.isEmpty() && info.channels() == channels.length) {
        info =
            info.withChannelNames(
                Arrays.stream(channels)
                    .mapToObj(c -> c >= 0 && c < names.size() ? names.get(c) : "")
                    .collect(Collectors.toList()));
      }
      JsonObject first = json(pages.get(0).fields.text(Tag.MICRO_MANAGER));
      JsonObject top =
          json(pages.get(channels.length * (whole.slices - 1)).fields.text(Tag.MICRO_MANAGER));
      double pixel =
          Numbers.positive(
              number(first, "PixelSizeUm", "PixelSize_um"), number(summary, "PixelSize_um"));

      double step =
          Numbers.positive(
              Math.abs(number(summary, "z-step_um")),
              Math.abs(number(top, FOCUS) - number(first, FOCUS)) / (whole.slices - 1));
      Acquisition.Builder taken =
          new Acquisition.Builder(info)
              .name(text(first, "PositionName"))
              .date(text(summary, "Time"))
              .date(text(summary, "StartTime"));
      int samples = colours.plane().channels();
      for (int plane = 0; plane < info.planes(); plane++) {
        planes.get(plane / samples).addTo(taken, plane);
      }
      info = pixel > 0 ? info.withCalibration(pixel, pixel, step, Lengths.MICRON) : info;
      return new PageStack(info.withAcquisition(taken.build()), colours, pages, 0);
    } catch (IOException | RuntimeException e) {
      pages.close();
      throw e;
    }
  }

  private static JsonObject summary(TiffFile file) throws IOException {
    for (int at : SUMMARY_AT) {
      ByteBuffer head = file.read(at, 8);
      if (head.getInt(0) == SUMMARY) {
        return json(new String(file.read(at + 8L, head.getInt(4)).array(), StandardCharsets.UTF_8));
      }
    }
    return new JsonObject();
  }

  private static JsonObject json(String text) throws IOException {
    try {
      return JsonParser.parseString(text.trim()).getAsJsonObject();
    } catch (JsonParseException | IllegalStateException e) {
      throw new IOException(
          "Micro-Manager's description of one of its pages is missing or damaged", e);
    }
  }

  /** The first of these keys that has a number, or NaN. */
  private static double number(JsonObject tags, String... keys) {
    return Arrays.stream(keys)
        .map(tags::get)
        .filter(value -> value != null && value.isJsonPrimitive())
        .mapToDouble(value -> Numbers.parse(value.getAsString(), Double.NaN))
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }

  /** The same in the text of a page's tags, which is too long to be parsed for each page. */
  private static double number(String tags, String... keys) {
    for (String key : keys) {
      int at = tags.indexOf('"' + key + '"');
      Matcher value = NUMBER.matcher(tags);
      if (at >= 0 && value.region(at + key.length() + 2, tags.length()).lookingAt()) {
        return Numbers.parse(value.group(1), Double.NaN);
      }
    }
    return Double.NaN;
  }

  private static String text(JsonObject tags, String key) {
    JsonElement value = tags.get(key);
    return value != null && value.isJsonPrimitive() ? value.getAsString() : "";
  }

  private static int index(JsonObject tags, String... keys) {
    double index = number(tags, keys);
    return Double.isNaN(index) ? 0 : (int) index;
  }

  /** A page, and its place in the acquisition. */
  private static final class Plane {
    final Path file;
    final int page;
    final int channel;
    final int slice;
    final int frame;

    /** Its values along all other axes, in an order that sorts as numbers do. */
    final String position;

    private final Map<Quantity, Double> values = new EnumMap<>(Quantity.class);

    /** A channel that has a name is added to those that are known. */
    Plane(Path file, int page, String tags, List<String> names) throws IOException {
      this.file = file;
      this.page = page;
      Matcher axes = AXES.matcher(tags);
      boolean named = axes.find();
      JsonObject place = json(named ? axes.group(1) : tags);
      slice = index(place, "z", "SliceIndex", "Slice");
      frame = index(place, "time", "FrameIndex", "Frame");
      JsonElement name = named ? place.get("channel") : null;
      if (name != null && name.isJsonPrimitive() && name.getAsJsonPrimitive().isString()) {
        if (!names.contains(name.getAsString())) {
          names.add(name.getAsString());
        }
        channel = names.indexOf(name.getAsString());
      } else {
        channel = index(place, "channel", "ChannelIndex", "Channel");
      }
      Set<String> others =
          new TreeSet<>(
              named
                  ? place.keySet()
                  : Collections.singleton(
                      place.has("PositionIndex") ? "PositionIndex" : "Position"));
      others.removeAll(Arrays.asList("channel", "z", "time"));
      position =
          others.stream()
              .map(key -> String.format("%20s", place.get(key)))
              .collect(Collectors.joining());
      values.put(Quantity.X, number(tags, "XPositionUm", "XPosition_um_Intended"));
      values.put(Quantity.Y, number(tags, "YPositionUm", "YPosition_um_Intended"));
      values.put(Quantity.Z, number(tags, FOCUS));
      values.put(Quantity.TIME, number(tags, "ElapsedTime-ms") / 1000);
      values.put(Quantity.EXPOSURE, number(tags, "Exposure-ms", "Exposure") / 1000);
    }

    void addTo(Acquisition.Builder taken, int plane) {
      values.forEach((quantity, value) -> taken.set(quantity, plane, value));
    }
  }

  /** The planes' pages, with one of their files open at a time. */
  private static final class Parts implements PageStack.Pages {
    private final List<Plane> planes;
    private TiffFile open;
    private PageChain chain;
    private Page first;

    Parts(List<Plane> planes) {
      this.planes = planes;
    }

    @Override
    public Page get(int index) throws IOException {
      Plane plane = planes.get(index);
      if (open == null || !open.path().equals(plane.file)) {
        close();
        open = new TiffFile(plane.file);
        chain = PageChain.only(open);
      }
      Page page = chain.get(plane.page);
      first = first == null ? page : first;
      if (!page.sameShape(first)) {
        throw new IOException("its planes differ in size or type");
      }
      return page;
    }

    @Override
    public void close() throws IOException {
      if (open != null) {
        open.close();
        open = null;
      }
    }
  }
}
