package org.mhdm.internal.imagej.dialog;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.ImageCanvas;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.Deconvolution;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Plan;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Restores a copy of what the user is looking at, with the very model that OK would fit. */
final class PreviewMaker {
  /** The pixels along x and y, and the slices, in which the sharpest is looked for. */
  private static final int FOCUS_SIDE = 512;

  private static final int FOCUS_SLICES = 64;

  private final ImagePlus image;
  private ImageSource source;
  private Model model;
  private Plan plan;
  private int frame;

  /** The last restored part by channel, so that a step through a volume's slices costs nothing. */
  private final Map<Integer, Volume> restored = new HashMap<>();

  private Interval restoredPart;

  PreviewMaker(ImagePlus image) {
    this.image = image;
  }

  /** The slice with the steepest slopes above the noise, counted from 0; -1 without slices. */
  static int sharpest(PixelSource image) {
    ImageInfo info = image.info();
    Interval middle = Grids.middle(info.interval(), FOCUS_SIDE, FOCUS_SIDE, info.slices());
    int best = -1;
    double most = 0;
    for (int z = 0;
        z < info.slices() && info.slices() > 1;
        z += 1 + (info.slices() - 1) / FOCUS_SLICES) {
      double slopes = 0;
      for (int c = 0; c < info.channels(); c++) {
        Volume slice = image.read(c, 0, Grids.slices(middle, z, 1));
        float[] values = Filters.smooth(slice, 2, 3, Task.silent()).values();
        for (int i = (int) middle.dimension(0); i < values.length; i++) {
          double slope = values[i] - values[i - (int) middle.dimension(0)];
          slopes += Double.isNaN(slope) ? 0 : slope * slope;
        }
      }
      best = slopes > most ? z : best;
      most = Math.max(most, slopes);
    }
    return best;
  }

  /** Gives the input's picture at once, with null, and then with the result's as that improves. */
  Report make(
      Request request, Progress progress, BiConsumer<PreviewPane.View, PreviewPane.View> show) {
    Task task = Pipeline.task(request.settings, progress);
    task.checkCancelled();
    if (source == null || !source.region().equals(request.region)) {
      source = ImageSource.part(image, request.region);
      model = null;
    }
    Input input = new Input(source, request.settings);
    ImageInfo info = input.info();
    int stack = request.plane / info.channels();
    int slice = request.slice >= 0 && info.slices() > 1 ? request.slice : stack % info.slices();
    int wanted = stack / info.slices();
    boolean volume = info.slices() > 1 && !request.settings.get(Option.SLICE_BY_SLICE);
    Rectangle area = shown(request, volume ? info.slices() : 1);
    Interval part =
        Intervals.createMinSize(
            area.x,
            area.y,
            volume ? 0 : slice,
            area.width,
            area.height,
            volume ? info.slices() : 1);
    boolean overlaid =
        info.rgb() || (request.overlaid && info.channels() == source.info().channels());
    int[] channels =
        overlaid
            ? IntStream.range(0, info.channels()).toArray()
            : new int[] {request.plane % info.channels()};
    Map<Integer, Volume> pixels = each(channels, c -> input.read(c, wanted, part));
    Painter painter =
        new Painter(
            request.grey
                ? info.withLuts(
                    Collections.nCopies(info.channels(), ChannelColours.lut(ChannelColours.WHITE)))
                : info,
            pixels,
            part,
            slice);
    PreviewPane.View before = painter.paint(pixels);
    show.accept(before, null);
    if (model == null || !model.settings().equals(request.settings)) {
      if (model != null
          && wanted == frame
          && model
              .settings()
              .with(Option.STRENGTH, request.settings.get(Option.STRENGTH))
              .equals(request.settings)) {
        double factor =
            request.settings.get(Option.STRENGTH) / model.settings().get(Option.STRENGTH);
        Map<Integer, Volume> sketches =
            each(channels, c -> plan.preview(source, c, wanted, part, factor, task));
        show.accept(before, sketches.containsValue(null) ? null : painter.paint(sketches));
      }
      try (PixelSource kernel = Images.kernel(request.settings)) {
        model = Model.fit(Collections.singletonList(source), request.settings, kernel, task);
      }
      plan = new Plan(model, source, EnumSet.of(Product.RESTORED));
      restoredPart = null;
    }
    if (restoredPart == null || wanted != frame || !Intervals.equals(part, restoredPart)) {
      frame = wanted;
      restoredPart = part;
      restored.clear();
    }
    show.accept(
        before,
        painter.paint(
            each(
                channels,
                c ->
                    restored.computeIfAbsent(
                        c, key -> plan.preview(source, c, wanted, part, 1, task)))));
    return new Report(image.getTitle(), info, request.settings, model.findings());
  }

  private static Map<Integer, Volume> each(int[] channels, IntFunction<Volume> pixels) {
    Map<Integer, Volume> all = new TreeMap<>();
    Arrays.stream(channels).forEach(c -> all.put(c, pixels.apply(c)));
    return all;
  }

  /** The middle of what is aimed at, seen from the corner of what is restored. */
  private static Rectangle shown(Request request, int depth) {
    Rectangle shown =
        request.selection.intersects(request.visible)
            ? request.selection.intersection(request.visible)
            : new Rectangle(request.selection);
    int side = Plan.previewSide(depth);
    shown.grow(Math.min(0, (side - shown.width) / 2), Math.min(0, (side - shown.height) / 2));
    shown.translate(-request.region.x, -request.region.y);
    return shown;
  }

  /** All that a preview depends on. */
  static final class Request {
    final Settings settings;

    /** What OK would restore, which holds the selection. */
    final Rectangle region;

    final Rectangle selection;
    final Rectangle visible;
    final boolean overlaid;

    /** Whether the window shows channels in grey, whatever their colours. */
    final boolean grey;

    /** The plane on show in the image, and a slice that takes the place of its own, or -1. */
    final int plane;

    final int slice;

    Request(ImagePlus image, Map<String, String> options, int plane, int slice) {
      selection = ImageSource.selection(image);
      region =
          Deconvolution.takeRegion(options)
              ? new Rectangle(image.getWidth(), image.getHeight())
              : selection;
      settings =
          MacroOptions.settings(options).with(Option.SCALES, false).with(Option.UNCERTAINTY, false);
      ImageCanvas canvas = image.getCanvas();
      visible = canvas == null ? selection : new Rectangle(canvas.getSrcRect());
      overlaid = image.getCompositeMode() == IJ.COMPOSITE;
      grey = image.getCompositeMode() == IJ.GRAYSCALE;
      this.plane = plane;
      this.slice = slice;
    }

    @Override
    public boolean equals(Object other) {
      return other instanceof Request && parts().equals(((Request) other).parts());
    }

    @Override
    public int hashCode() {
      return parts().hashCode();
    }

    private List<Object> parts() {
      return Arrays.asList(settings, region, selection, visible, overlaid, grey, plane, slice);
    }
  }
}
