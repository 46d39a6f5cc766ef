package org.mhdm.internal.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.gui.Plot;
import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.List;

/** Shows results: the main one beside the input and as large, and the others small, in rows. */
public final class Windows {
  /** The longer side of a lesser result, in screen pixels: five fit across a laptop's screen. */
  private static final int THUMBNAIL = 220;

  private static final int GAP = 6;

  private Windows() {}

  /** Shows the images, and makes the first the current one. The input may be null. */
  public static void show(ImagePlus input, List<ImagePlus> results) {
    if (results.isEmpty()) {
      return;
    }
    for (int i = results.size() - 1; i >= 0; i--) {
      ImagePlus result = results.get(i);
      result.setTitle(WindowManager.makeUniqueName(result.getTitle()));
      result.show();
    }
    ImagePlus main = results.get(0);
    if (main.getWindow() != null) {
      if (input != null && input.getWindow() != null) {
        arrange(input.getWindow(), results);
      }
      IJ.selectWindow(main.getID());
    }
  }

  private static void arrange(ImageWindow input, List<ImagePlus> results) {
    Rectangle screen = GUI.getMaxWindowBounds(input);
    Rectangle row = input.getBounds();
    for (int i = 0; i < results.size(); i++) {
      ImagePlus result = results.get(i);
      ImageWindow window = result.getWindow();
      if (window == null) {
        continue;
      }
      if (result.getProperty(Plot.PROPERTY_KEY) == null) {
        Dimension shown = input.getCanvas().getSize();
        zoom(result, i == 0 ? Math.max(shown.width, shown.height) : THUMBNAIL);
      }
      result.setPosition(
          i == 0 ? input.getImagePlus().getChannel() : 1,
          i == 0 ? input.getImagePlus().getSlice() : firstSlice(result),
          i == 0 ? input.getImagePlus().getFrame() : 1);
      Rectangle place =
          new Rectangle(row.x + row.width + GAP, row.y, window.getWidth(), window.getHeight());
      if (i > 0 && place.getMaxX() > screen.getMaxX()) {
        row = new Rectangle(screen.x, row.y + row.height + GAP, 0, 0);
        place.setLocation(row.getLocation());
      }
      row.add(place);
      window.setLocation(
          Math.max(screen.x, Math.min(place.x, screen.x + screen.width - place.width)),
          Math.max(screen.y, Math.min(place.y, screen.y + screen.height - place.height)));
    }
  }

  /** The middle one: a volume's PSF has its light there, and a stack of steps its typical step. */
  private static int firstSlice(ImagePlus result) {
    return result.getNSlices() / 2 + 1;
  }

  private static void zoom(ImagePlus image, int longerSide) {
    double zoom = longerSide / (double) Math.max(image.getWidth(), image.getHeight());
    ImageCanvas canvas = image.getCanvas();
    canvas.setMagnification(zoom);
    canvas.setSize(
        (int) Math.ceil(zoom * image.getWidth()), (int) Math.ceil(zoom * image.getHeight()));
    image.getWindow().pack();
  }
}
