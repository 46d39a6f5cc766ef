package org.mhdm.internal.imagej;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageCanvas;
import ij.gui.Plot;
import java.awt.Dimension;
import java.awt.Point;
import java.awt.Rectangle;
import java.awt.Window;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Shows results: the main one beside the input and as large, and the others small, in rows. */
public final class Windows {
  /** The longer side of a lesser result, in screen pixels: five fit across a laptop's screen. */
  private static final int THUMBNAIL = 220;

  /** A smaller image that opens without an input is enlarged to about this side. */
  private static final int LEAST_ALONE = 320;

  private static final int GAP = 6;
  private static final String LOG = "Log";
  private static final Dimension LOG_SIZE = new Dimension(860, 170);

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
      arrange(input == null || input.getWindow() == null ? null : input, results);
      Run run = Run.of(main);
      if (run != null && !run.report().warnings().isEmpty()) {
        Optional.ofNullable(WindowManager.getWindow(LOG)).ifPresent(Window::toFront);
      }
      IJ.selectWindow(main.getID());
    }
  }

  /** Moves a window to that side of another which has more room. The other may be null. */
  public static void placeBeside(Window fixed, Window moved) {
    if (fixed == null) {
      return;
    }
    Rectangle screen = GUI.getMaxWindowBounds(fixed);
    int right = fixed.getX() + fixed.getWidth() + GAP;
    int left = fixed.getX() - GAP - moved.getWidth();
    move(
        moved,
        screen.getMaxX() - right - moved.getWidth() > left - screen.x ? right : left,
        fixed.getY(),
        screen);
  }

  /** Writes to the Log. A Log that this opens goes to the screen's corner, clear of the results. */
  public static void log(List<String> lines) {
    boolean opens = WindowManager.getWindow(LOG) == null;
    lines.forEach(IJ::log);
    Window log = WindowManager.getWindow(LOG);
    if (opens && log != null) {
      log.setSize(LOG_SIZE);
      Rectangle screen = GUI.getMaxWindowBounds(log);
      move(log, screen.x + screen.width, screen.y + screen.height, screen);
    }
  }

  private static void arrange(ImagePlus input, List<ImagePlus> results) {
    ImagePlus main = results.get(0);
    List<Window> windows = results.stream().map(ImagePlus::getWindow).collect(Collectors.toList());
    Dimension shown = (input == null ? main : input).getCanvas().getSize();
    zoom(main, Math.max(Math.max(shown.width, shown.height), input == null ? LEAST_ALONE : 1));
    if (input != null) {
      main.setPosition(input.getChannel(), input.getSlice(), input.getFrame());
      windows.add(0, input.getWindow());
    }
    for (ImagePlus lesser : results.subList(1, results.size())) {
      if (lesser.getProperty(Plot.PROPERTY_KEY) == null) {
        zoom(lesser, THUMBNAIL);
        // A volume's PSF has its light in the middle, and a stack of steps its typical step.
        lesser.setPosition(1, lesser.getNSlices() / 2 + 1, lesser.getNFrames() / 2 + 1);
      }
    }
    flow(windows.get(0), windows.subList(1, windows.size()));
  }

  /** Lays the windows out like words after the first, which moves left only if it has to. */
  private static void flow(Window first, List<Window> others) {
    Rectangle screen = GUI.getMaxWindowBounds(first);
    Rectangle row = new Rectangle(first.getLocation(), first.getPreferredSize());
    if (row.getMaxX()
            + others.stream()
                .limit(2)
                .mapToInt(window -> GAP + window.getPreferredSize().width)
                .sum()
        > screen.getMaxX()) {
      row.x = screen.x;
      move(first, row.x, row.y, screen);
    }
    for (int i = 0; i < others.size(); i++) {
      Window window = others.get(i);
      Rectangle place =
          new Rectangle(new Point(row.x + row.width + GAP, row.y), window.getPreferredSize());
      if (i > 0 && place.getMaxX() > screen.getMaxX()) {
        row = new Rectangle(screen.x, row.y + row.height + GAP, 0, 0);
        place.setLocation(row.getLocation());
      }
      row.add(place);
      window.setSize(place.getSize());
      move(window, place.x, place.y, screen);
    }
  }

  private static void move(Window window, int x, int y, Rectangle screen) {
    window.setLocation(
        Math.max(screen.x, Math.min(x, screen.x + screen.width - window.getWidth())),
        Math.max(screen.y, Math.min(y, screen.y + screen.height - window.getHeight())));
  }

  private static void zoom(ImagePlus image, int longerSide) {
    double exact = longerSide / (double) Math.max(image.getWidth(), image.getHeight());
    // At a fractional enlargement ImageJ cuts off the last row and column.
    double zoom = exact > 1 ? Math.rint(exact) : exact;
    ImageCanvas canvas = image.getCanvas();
    canvas.setMagnification(zoom);
    canvas.setSize(
        (int) Math.ceil(zoom * image.getWidth()), (int) Math.ceil(zoom * image.getHeight()));
    image.getWindow().pack();
  }
}
