package org.mhdm.internal.imagej.screen;

import ij.ImagePlus;
import ij.gui.ImageCanvas;
import ij.gui.ImageRoi;
import ij.gui.Overlay;
import ij.gui.Roi;
import ij.process.ByteProcessor;
import java.awt.BorderLayout;
import java.awt.Checkbox;
import java.awt.Dimension;
import java.awt.Frame;
import java.awt.Label;
import java.awt.Panel;
import java.awt.Rectangle;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.Contrast;
import org.mhdm.internal.pipeline.Product;

/**
 * The window of one of the four stacks, or of a PSF. It gives the step on show its own display
 * range, which a line below the picture states. Its pixels are never changed.
 */
final class StepWindow {
  /** The name of the overlay's picture that shows a kernel logarithmically. */
  private static final String LOGARITHMIC = "logarithmic display";

  /** The least width of the line below the picture, in screen pixels. */
  private static final int LEAST_WIDTH = 230;

  /** The further pixels to each side that may be shown so that a kernel lies in the middle. */
  private static final int FURTHER = 4;

  final ImagePlus image;
  final Product product;
  final Checkbox logarithmic = new Checkbox("Log");

  private final int steps;
  private final Label range = new Label();

  /** Whether the steps lie along the frames, as they do for volumes, and not along the slices. */
  private final boolean alongFrames;

  /** The image has a window, and so many steps; a PSF has 1. */
  StepWindow(ImagePlus image, Product product, int steps, boolean volume) {
    this.image = image;
    this.product = product;
    this.steps = steps;
    alongFrames = volume;
    Panel line =
        new Panel(new BorderLayout()) {
          private static final long serialVersionUID = 1L;

          /** ImageJ's layout gives it this size, so it does not depend on the text. */
          @Override
          public Dimension getPreferredSize() {
            return new Dimension(
                Math.max(LEAST_WIDTH, getParent().getComponent(0).getWidth()),
                super.getPreferredSize().height);
          }
        };
    range.setName("range");
    line.add(range, BorderLayout.CENTER);
    if (product.isKernel()) {
      line.add(logarithmic, BorderLayout.LINE_END);
    }
    image.getWindow().add(line);
  }

  boolean isOpen() {
    return image.getWindow() != null && image.getCanvas() != null;
  }

  int step() {
    return ((alongFrames ? image.getFrame() : image.getSlice()) - 1) % steps;
  }

  /** Goes to a channel from 1 and a step from 0, in the same slice and time point. */
  void goTo(int channel, int step) {
    int change = step % steps - step();
    image.setPosition(
        channel,
        image.getSlice() + (alongFrames ? 0 : change),
        image.getFrame() + (alongFrames ? change : 0));
  }

  /** Goes to the middle slice of a volume. */
  void goToMiddle() {
    if (alongFrames) {
      image.setZ(middleSlice());
    }
  }

  /** Returns the middle slice of the step and channel on show. */
  Volume middle() {
    return plane(image.getChannel(), alongFrames ? middleSlice() : image.getSlice());
  }

  /** Sets the display range of each channel for the step on show, and states it. */
  void stretch() {
    GreyPicture shown = null;
    for (int c = 1; c <= image.getNChannels(); c++) {
      GreyPicture picture = picture(c);
      Contrast.setRange(image, c, new double[] {picture.black(), picture.white()});
      shown = c == image.getChannel() ? picture : shown;
    }
    Overlay overlay = image.getOverlay() == null ? new Overlay() : image.getOverlay();
    overlay.remove(LOGARITHMIC);
    if (logarithmic.getState()) {
      shown = shown.logarithmic();
      ByteProcessor greys = new ByteProcessor(image.getWidth(), image.getHeight());
      int[] values = shown.greys();
      IntStream.range(0, values.length).forEach(i -> greys.set(i, values[i]));
      Roi cover = new ImageRoi(0, 0, greys);
      cover.setName(LOGARITHMIC);
      overlay.add(cover);
    }
    // A blank scale keeps its words above the cover.
    Overlay ordered = new Overlay();
    Arrays.stream(overlay.toArray())
        .sorted(Comparator.comparing(roi -> !LOGARITHMIC.equals(roi.getName())))
        .forEach(ordered::add);
    image.setOverlay(ordered.size() == 0 ? null : ordered);
    range.setText((product.hasSteps() ? product.label(step()) + ": " : "") + shown.range());
    image.updateAndRepaintWindow();
  }

  /**
   * Shows a kernel as far as so many pixels from its centre, which lies in the middle of the
   * window.
   */
  void zoom(int reach) {
    Frame window = image.getWindow();
    Dimension room = Windows.canvasRoom(image, window.getBounds());
    int most = (Math.min(image.getWidth(), image.getHeight()) - 1) / 2;
    int half = Math.min(most, logarithmic.getState() ? Sections.WIDER * reach : reach);
    // ImageJ widens the view to the right and down until it fills the window. So a zoom is taken at
    // which an odd number of pixels nearly fills it both ways.
    double zoom =
        IntStream.rangeClosed(half, Math.min(most, half + FURTHER))
            .mapToObj(own -> Math.min(room.width, room.height) / (2.0 * own + 1))
            .min(
                Comparator.comparingDouble(
                    tried -> (Math.max(room.width, room.height) / tried - 1) % 2))
            .orElse(1.0);
    int across = Math.min((image.getWidth() - 1) / 2, (int) (room.width / zoom - 0.99) / 2);
    int down = Math.min((image.getHeight() - 1) / 2, (int) (room.height / zoom - 0.99) / 2);
    String title = window.getTitle();
    ImageCanvas canvas = image.getCanvas();
    canvas.setSourceRect(
        new Rectangle(
            image.getWidth() / 2 - across,
            image.getHeight() / 2 - down,
            2 * across + 1,
            2 * down + 1));
    canvas.setMagnification(zoom);
    canvas.setSize(
        (int) Math.ceil(zoom * (2 * across + 1)), (int) Math.ceil(zoom * (2 * down + 1)));
    if (!title.startsWith(image.getTitle())) {
      window.setTitle(title); // It was shortened to fit.
    }
    image.repaintWindow();
  }

  /**
   * Returns a channel's plane in the range that suits this step. A kernel's range holds for all its
   * slices.
   */
  private GreyPicture picture(int channel) {
    Volume plane = plane(channel, image.getSlice());
    boolean signed =
        step() > 0 && (product == Product.IMAGE_SCALES || product == Product.KERNEL_SCALES);
    if (!product.isKernel()) {
      return signed ? GreyPicture.signed(plane) : GreyPicture.stretched(plane);
    }
    double peak = 0;
    for (int z = 1; z <= (alongFrames ? image.getNSlices() : 1); z++) {
      peak = Math.max(peak, Sections.peak(alongFrames ? plane(channel, z) : plane));
    }
    return GreyPicture.of(plane, signed ? -peak : 0, peak);
  }

  private int middleSlice() {
    return image.getNSlices() / 2 + 1;
  }

  private Volume plane(int channel, int slice) {
    Object pixels =
        image.getImageStack().getPixels(image.getStackIndex(channel, slice, image.getFrame()));
    return new Volume((float[]) pixels, image.getWidth(), image.getHeight());
  }
}
