package org.mhdm.internal.imagej.screen;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.FloatProcessor;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Frame;
import java.awt.Graphics;
import java.awt.Image;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.image.Volume;

/**
 * A stack's PSF from the side, in its true proportions. It is no image to ImageJ, so it never
 * becomes a macro's current one, and it closes with the PSF's window.
 */
@SuppressWarnings("serial") // never serialised
final class SideView extends Frame {

  /** The view is so many times as wide as the core, which leaves room for a cone. */
  private static final int CORES = 3;

  private static final int FEWEST_SLICES = 5;
  private static final int CAPTION = 18;

  private final ImagePlus psf;
  private final int core;

  /** Of a PSF that has a window, and whose core is so many pixels wide. */
  SideView(ImagePlus psf, int core, Rectangle place) {
    super(psf.getTitle() + " xz");
    this.psf = psf;
    this.core = core;
    setBackground(Color.BLACK);
    setAutoRequestFocus(false);
    setBounds(place);
    WindowAdapter closer =
        new WindowAdapter() {
          @Override
          public void windowClosing(WindowEvent event) {
            dispose();
          }

          @Override
          public void windowClosed(WindowEvent event) {
            if (!(event.getWindow() instanceof SideView)) {
              dispose();
            }
          }
        };
    addWindowListener(closer);
    psf.getWindow().addWindowListener(closer);
  }

  /** The channels lie side by side. */
  @Override
  public void paint(Graphics pen) {
    ImageStack stack = psf.getWindow() == null ? null : psf.getImageStack();
    if (stack == null || stack.getSize() < psf.getNSlices() * psf.getNChannels()) {
      return;
    }
    pen.clearRect(0, 0, getWidth(), getHeight());
    Insets frame = getInsets();
    int width = (getWidth() - frame.left - frame.right) / psf.getNChannels();
    int height = getHeight() - frame.top - frame.bottom - CAPTION;
    double aspect = psf.getCalibration().pixelDepth / psf.getCalibration().pixelWidth;
    double zoom =
        Math.min(
            width / (double) Math.min(psf.getWidth(), CORES * core),
            height / (FEWEST_SLICES * aspect));
    for (int c = 0; c < psf.getNChannels(); c++) {
      Graphics pane = pen.create(frame.left + c * width, frame.top, width, height);
      pane.drawImage(
          section(stack, c),
          (int) (width / 2.0 - zoom * ((psf.getWidth() >> 1) + 0.5)),
          (int) (height / 2.0 - zoom * aspect * ((psf.getNSlices() >> 1) + 0.5)),
          (int) (zoom * psf.getWidth()),
          (int) (zoom * aspect * psf.getNSlices()),
          null);
      pane.dispose();
    }
    pen.setColor(Color.WHITE);
    pen.drawString("xz, logarithmic", frame.left + 4, frame.top + height + CAPTION - 5);
  }

  private Image section(ImageStack stack, int channel) {
    FloatProcessor section = new FloatProcessor(psf.getWidth(), psf.getNSlices());
    for (int z = 0; z < psf.getNSlices(); z++) {
      ImageProcessor plane = stack.getProcessor(psf.getStackIndex(channel + 1, z + 1, 1));
      for (int x = 0; x < psf.getWidth(); x++) {
        section.setf(x, z, plane.getf(x, psf.getHeight() / 2));
      }
    }
    Volume plane = new Volume((float[]) section.getPixels(), psf.getWidth(), psf.getNSlices());
    return GreyPicture.of(plane, 0, Sections.peak(plane)).logarithmic().image();
  }
}
