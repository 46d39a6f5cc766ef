package org.mhdm.internal.imagej.dialog;

import ij.IJ;
import ij.ImagePlus;
import ij.gui.ImageCanvas;
import ij.process.Blitter;
import ij.process.ColorProcessor;
import ij.process.FloatProcessor;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.imagej.Contrast;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.Luts;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Option;
import org.mhdm.model.Pages;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Restores a copy of what the user is looking at, with the very model that OK would fit. */
final class PreviewMaker {
  /** The most voxels that are restored in a channel: more can be panned over, but take longer. */
  private static final int MOST_VOXELS = 1 << 20;

  /** The least side that this limit leaves of a deep stack. */
  private static final int LEAST_SIDE = 128;

  /** Pixels restored around those shown, so that the cut's mirrored border stays out of sight. */
  private static final int MARGIN = 32;

  private final ImagePlus image;
  private Model model;
  private Rectangle fitted;

  /** The last restored block, so that a step through a volume's slices costs nothing. */
  private List<Object> restoredKey;

  private MemoryImage restored;
  private List<String> summary;

  PreviewMaker(ImagePlus image) {
    this.image = image;
  }

  /** Tells of the input's picture at once, and returns both pictures when they are ready. */
  Pictures make(Request request, Progress progress, Consumer<BufferedImage> early) {
    Task task = Pipeline.task(request.settings, progress);
    task.checkCancelled();
    ImageSource source = ImageSource.selected(image);
    if (!source.region().equals(request.selection)) {
      throw new CancellationException("The selection has changed.");
    }
    ImageInfo info = source.info();
    boolean volume =
        info.slices() > 1
            && !request.settings.get(Option.SLICE_BY_SLICE)
            && request.settings.get(Option.PAGES) == Pages.SLICES;
    Rectangle shown = shown(request, volume ? info.slices() : 1);
    BufferedImage before = render(source, request.frame, box(shown, request.slice, 1), request);
    early.accept(before);
    fit(source, request, task);
    Rectangle whole = new Rectangle(info.width(), info.height());
    Rectangle padded = new Rectangle(shown);
    padded.grow(MARGIN, MARGIN);
    Box block =
        box(
            model.tileable() ? padded.intersection(whole) : whole,
            volume ? 0 : request.slice,
            volume ? info.slices() : 1);
    restore(source, request.frame, block, task);
    BufferedImage after =
        render(restored, 0, box(shown, request.slice, 1).relativeTo(block), request);
    return new Pictures(before, after, summary);
  }

  private void fit(ImageSource source, Request request, Task task) {
    if (model == null
        || !model.settings().equals(request.settings)
        || !request.selection.equals(fitted)) {
      model = null;
      restoredKey = null;
      try (PixelSource kernel = Images.kernel(request.settings)) {
        model = Model.fit(Collections.singletonList(source), request.settings, kernel, task);
      }
      fitted = request.selection;
    }
  }

  private void restore(ImageSource source, int frame, Box block, Task task) {
    List<Object> key = Arrays.asList(frame, block);
    if (key.equals(restoredKey)) {
      return;
    }
    int channels = source.info().channels();
    MemoryImage copy =
        new MemoryImage(
            source.info().withSizes(block.size(0), block.size(1), block.size(2), channels, 1));
    for (int c = 0; c < channels; c++) {
      copy.write(c, 0, copy.info().box(), source.read(c, frame, block));
    }
    MemoryOutputs outputs = new MemoryOutputs();
    summary =
        Pipeline.apply("preview", copy, model, EnumSet.of(Product.RESTORED), outputs, task)
            .summary();
    restored = outputs.get(Product.RESTORED);
    restoredKey = key;
  }

  /** The middle of the visible part of the selection, seen from the selection's corner. */
  private static Rectangle shown(Request request, int depth) {
    Rectangle shown =
        request.selection.intersects(request.visible)
            ? request.selection.intersection(request.visible)
            : new Rectangle(request.selection);
    int side = Math.max(LEAST_SIDE, (int) Math.sqrt(MOST_VOXELS / (double) depth));
    shown.grow(Math.min(0, (side - shown.width) / 2), Math.min(0, (side - shown.height) / 2));
    shown.translate(-request.selection.x, -request.selection.y);
    return shown;
  }

  private static Box box(Rectangle area, int slice, int depth) {
    return new Box(area.x, area.y, slice, area.width, area.height, depth);
  }

  /** Adds up the channels in their colours, each stretched as a window of its own would be. */
  private static BufferedImage render(PixelSource source, int frame, Box box, Request request) {
    ImageInfo info = source.info();
    ColorProcessor sum = new ColorProcessor(box.size(0), box.size(1));
    for (int c = 0; c < info.channels(); c++) {
      if (request.channel == Request.ALL_CHANNELS || request.channel == c) {
        float[] values = source.read(c, frame, box).values();
        FloatProcessor plane =
            new FloatProcessor(box.size(0), box.size(1), values, Luts.of(info, c));
        double[] range =
            info.rgb() ? new double[] {0, 255} : Contrast.range(Collections.singletonList(values));
        plane.setMinAndMax(range[0], range[1]);
        sum.copyBits(plane.convertToRGB(), 0, 0, Blitter.ADD);
      }
    }
    return sum.getBufferedImage();
  }

  /** All that a preview depends on. */
  static final class Request {
    static final int ALL_CHANNELS = -1;

    final Settings settings;
    final Rectangle selection;
    final Rectangle visible;
    final int channel;
    final int slice;
    final int frame;

    Request(ImagePlus image, Settings settings) {
      this.settings = settings.with(Option.SCALES, false);
      selection = ImageSource.selection(image);
      ImageCanvas canvas = image.getCanvas();
      visible = canvas == null ? selection : new Rectangle(canvas.getSrcRect());
      boolean overlaid = image.getNChannels() == 1 || image.getCompositeMode() == IJ.COMPOSITE;
      channel = overlaid ? ALL_CHANNELS : image.getChannel() - 1;
      slice = image.getSlice() - 1;
      frame = image.getFrame() - 1;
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
      return Arrays.asList(settings, selection, visible, channel, slice, frame);
    }
  }

  /** A finished preview, with what was found. */
  static final class Pictures {
    final BufferedImage before;
    final BufferedImage after;
    final List<String> summary;

    Pictures(BufferedImage before, BufferedImage after, List<String> summary) {
      this.before = before;
      this.after = after;
      this.summary = summary;
    }
  }
}
