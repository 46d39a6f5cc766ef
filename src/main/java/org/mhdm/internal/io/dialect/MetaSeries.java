package org.mhdm.internal.io.dialect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.io.tiff.Colours;
import org.mhdm.internal.io.tiff.Numbers;
import org.mhdm.internal.io.tiff.Page;
import org.mhdm.internal.io.tiff.PageChain;
import org.mhdm.internal.io.tiff.PageStack;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.text.Dates;
import org.mhdm.internal.text.Times;
import org.mhdm.model.Modality;

/**
 * The pages of MetaMorph's and ImageXpress's TIFFs, each of which gives its wavelength and depth in
 * XML.
 */
final class MetaSeries {
  private static final Pattern PROPERTY =
      Pattern.compile("prop id=\"([^\"]{1,80})\" type=\"[^\"]{0,20}\" value=\"([^\"]{0,80})\"");

  private static final String TAKEN = "acquisition-time-local";

  /** In micrometres: a focus drive's reading wanders by less, and a step is more. */
  private static final double SAME_DEPTH = 0.04;

  /** Depths are those of a stack where no gap differs from their mean by this share of it. */
  private static final double EVEN = 0.5;

  /**
   * Light that is seen, in nanometres. A setting that has no wavelength gives 0 or a filter's
   * number.
   */
  private static final double SHORTEST = 350;

  private static final double LONGEST = 900;

  private final PageChain chain;

  /**
   * The properties of the first page of each channel, the channel's pages, and each page's depth.
   */
  private final List<Map<String, String>> firsts = new ArrayList<>();

  private final List<List<Integer>> channels = new ArrayList<>();
  private final double[] depths;

  MetaSeries(PageChain chain) throws IOException {
    this.chain = chain;
    depths = new double[chain.count()];
    Map<String, List<Integer>> byName = new HashMap<>();
    for (int page = 0; page < chain.count(); page++) {
      Map<String, String> own = properties(chain.get(page));
      depths[page] = number(own, "z-position");
      String name = own.get("wavelength") + " " + own.get("_IllumSetting_");
      if (!byName.containsKey(name)) {
        byName.put(name, new ArrayList<>());
        channels.add(byName.get(name));
        firsts.add(own);
      }
      byName.get(name).add(page);
    }
  }

  static Map<String, String> properties(Page page) throws IOException {
    Map<String, String> properties = new HashMap<>();
    Matcher property = PROPERTY.matcher(page.fields.text(Tag.DESCRIPTION));
    while (property.find()) {
      properties.put(property.group(1), property.group(2));
    }
    return properties;
  }

  /** Channels with as many pages are one image. */
  List<Dialect.Entry> images() {
    Map<Integer, List<Integer>> alike = new LinkedHashMap<>();
    for (int c = 0; c < channels.size(); c++) {
      alike.computeIfAbsent(channels.get(c).size(), count -> new ArrayList<>()).add(c);
    }
    return alike.values().stream()
        .<Dialect.Entry>map(some -> () -> open(some))
        .collect(Collectors.toList());
  }

  private PageStack open(List<Integer> some) throws IOException {
    List<Integer> pages = channels.get(some.get(0));
    List<List<Integer>> slices = slices(pages);
    double first = depths[pages.get(0)];
    double step =
        Math.abs(depths[pages.get(slices.get(slices.size() - 1).get(0))] - first)
            / (slices.size() - 1);
    // Without a focus drive the depth is always 0.
    boolean labelled = isGrid(slices, pages, step) && (slices.size() > 1 || Math.abs(first) > 0);
    int depth = labelled ? slices.size() : pages.size();
    Colours colours = Colours.of(chain.get(0));
    ImageInfo info =
        PageStack.arrange(colours, some.size(), depth, pages.size() / depth)
            .withAxesGuessed(!labelled)
            .withNotes(chain.get(0).fields.text(Tag.DESCRIPTION));
    PageStack.Pages ordered =
        index -> {
          int stack = index / some.size();
          int place = labelled ? slices.get(stack % depth).get(stack / depth) : stack;
          return chain.get(channels.get(some.get(index % some.size())).get(place));
        };
    ImageInfo described = describe(info, some, labelled ? step : Double.NaN);
    return new PageStack(
        described.withAcquisition(acquisition(info, ordered, colours.plane().channels())),
        colours,
        ordered,
        0);
  }

  /** Takes the pages in ImageJ's order, each of which holds so many channels. */
  private static Acquisition acquisition(ImageInfo info, PageStack.Pages pages, int samples)
      throws IOException {
    Map<String, String> first = properties(pages.get(0));
    String start = first.getOrDefault(TAKEN, "");
    Acquisition.Builder taken =
        new Acquisition.Builder(info).name(first.getOrDefault("stage-label", "")).date(start);
    for (int plane = 0; plane < info.planes(); plane++) {
      Map<String, String> own = properties(pages.get(plane / samples));
      taken.set(Quantity.X, plane, number(own, "stage-position-x"));
      taken.set(Quantity.Y, plane, number(own, "stage-position-y"));
      taken.set(Quantity.Z, plane, number(own, "z-position"));
      taken.set(Quantity.TIME, plane, Dates.secondsBetween(start, own.getOrDefault(TAKEN, "")));
      String[] exposure = own.getOrDefault("Exposure Time", "").split(" ", -1);
      if (exposure.length == 2) {
        taken.set(
            Quantity.EXPOSURE,
            plane,
            Numbers.parse(exposure[0], Double.NaN) * Times.seconds(exposure[1]));
      }
    }
    return taken.build();
  }

  /** For each depth in turn, the places among these pages that lie at it. */
  private List<List<Integer>> slices(List<Integer> pages) {
    List<List<Integer>> slices = new ArrayList<>();
    TreeMap<Double, List<Integer>> byDepth = new TreeMap<>();
    for (int place = 0; place < pages.size(); place++) {
      double depth = depths[pages.get(place)];
      Map.Entry<Double, List<Integer>> near = byDepth.ceilingEntry(depth - SAME_DEPTH);
      if (near != null && near.getKey() <= depth + SAME_DEPTH) {
        near.getValue().add(place);
      } else {
        slices.add(new ArrayList<>(Collections.singletonList(place)));
        byDepth.put(depth, slices.get(slices.size() - 1));
      }
    }
    return slices;
  }

  /** Whether the depths are evenly spaced, and each has as many pages. An autofocus's are not. */
  private boolean isGrid(List<List<Integer>> slices, List<Integer> pages, double step) {
    double[] levels =
        slices.stream().mapToDouble(slice -> depths[pages.get(slice.get(0))]).toArray();
    return slices.stream().allMatch(slice -> slice.size() == slices.get(0).size())
        && IntStream.range(1, levels.length)
            .allMatch(z -> Math.abs(Math.abs(levels[z] - levels[z - 1]) - step) <= EVEN * step);
  }

  private ImageInfo describe(ImageInfo sizes, List<Integer> some, double step) {
    Map<String, String> first = firsts.get(some.get(0));
    ImageInfo info =
        sizes.withOptics(
            new Optics(
                Modality.UNKNOWN,
                Numbers.positive(number(first, "_MagNA_"), Double.NaN),
                number(first, "_MagRI_") >= 1 ? number(first, "_MagRI_") : Double.NaN,
                some.stream()
                    .mapToDouble(c -> number(firsts.get(c), "wavelength"))
                    .map(length -> length >= SHORTEST && length <= LONGEST ? length : Double.NaN)
                    .toArray()));
    if (some.size() == info.channels()) {
      info =
          info.withChannelNames(
              some.stream()
                  .map(c -> firsts.get(c).getOrDefault("_IllumSetting_", ""))
                  .collect(Collectors.toList()));
    }
    return "on".equalsIgnoreCase(first.get("spatial-calibration-state"))
        ? MetaMorphDialect.calibrate(
            info,
            number(first, "spatial-calibration-x"),
            number(first, "spatial-calibration-y"),
            first.getOrDefault("spatial-calibration-units", ""),
            step)
        : info;
  }

  private static double number(Map<String, String> properties, String key) {
    return Numbers.parse(properties.getOrDefault(key, ""), Double.NaN);
  }
}
