package org.mhdm.internal.imagej.screen;

import ij.IJ;
import ij.ImagePlus;
import ij.WindowManager;
import ij.gui.GUI;
import ij.gui.ImageCanvas;
import ij.gui.ImageWindow;
import ij.gui.Plot;
import java.awt.AWTEvent;
import java.awt.Dimension;
import java.awt.EventQueue;
import java.awt.Frame;
import java.awt.Insets;
import java.awt.Rectangle;
import java.awt.Toolkit;
import java.awt.Window;
import java.awt.event.AWTEventListener;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.mhdm.internal.imagej.Kernels;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.pipeline.Product;

/**
 * Shows results: the main one beside the input and as large, and the others smaller. No window
 * covers another, nor ImageJ's own or the Log.
 */
public final class Windows {
  /** A smaller main image is enlarged to about this side, and its input with it. */
  private static final int LEAST_SIDE = 320;

  private static final int GAP = 6;

  /** The screen pixels that a title bar takes for a character, and for its buttons. */
  private static final int CHARACTER = 8;

  private static final int BUTTONS = 90;

  /** How long to wait for the focus, which never comes while another program has it. */
  private static final int FOCUS_MILLISECONDS = 1000;

  private Windows() {}

  /**
   * Shows the images, and makes the first the current one. The input may be null.
   *
   * @param linked whether the four stacks are to move together. A script could be measuring in
   *     them.
   */
  public static void show(ImagePlus input, List<ImagePlus> results, boolean linked) {
    if (results.isEmpty()) {
      return;
    }
    for (int i = results.size() - 1; i >= 0; i--) {
      ImagePlus result = results.get(i);
      result.setTitle(unique(result.getTitle()));
      if (i > 0 && IJ.getInstance() != null) {
        showWithoutFocus(result);
      } else {
        result.show();
      }
    }
    ImagePlus main = results.get(0);
    if (main.getWindow() != null) {
      try {
        awaitFocus(main.getWindow());
        StepWindows steps = new StepWindows(results);
        arrange(input == null || input.getWindow() == null ? null : input, results);
        Run run = Run.of(main);
        steps.start(
            main.getChannel(),
            run == null ? 0 : run.report().channels().get(main.getChannel() - 1).scales() / 2,
            linked);
        if (run != null) {
          LogWindow.raise();
        }
        IJ.selectWindow(main.getID());
        awaitFocus(main.getWindow());
      } finally {
        results.stream()
            .map(ImagePlus::getWindow)
            .filter(Objects::nonNull)
            .forEach(window -> window.setFocusableWindowState(true));
      }
    }
  }

  /**
   * Shows a PSF as a lesser result of an image, and returns the place beside that image for a
   * table. It is null where the image has no window.
   */
  static Rectangle showWithRoom(ImagePlus image, ImagePlus psf) {
    psf.setTitle(unique(psf.getTitle()));
    psf.show();
    if (image.getWindow() == null || psf.getWindow() == null) {
      return null;
    }
    awaitFocus(psf.getWindow());
    Rectangle room = LogWindow.makeRoom(GUI.getMaxWindowBounds(image.getWindow()));
    Layout layout =
        Layout.of(
            room,
            2,
            new Dimension(image.getWidth(), image.getHeight()),
            Collections.nCopies(Kernels.isVolume(psf) ? 2 : 1, 1),
            0);
    fit(image, layout.main.get(0), image.getCanvas().getSrcRect(), Double.POSITIVE_INFINITY);
    StepWindows steps = new StepWindows(Collections.singletonList(psf));
    place(psf, psf, layout.lesser.iterator());
    steps.start(1, 0, true);
    return layout.main.get(1);
  }

  /** Brings a window to the front without making its image the current one. */
  static void raise(Window window) {
    window.setAutoRequestFocus(false);
    window.toFront();
    window.setAutoRequestFocus(true);
  }

  /**
   * ImageJ makes an image the current one when its window's focus arrives, which on a busy machine
   * is after a macro has gone on. Its windows show themselves while they are built, so this one is
   * caught by its first event. Under a macro ImageJ would then wait for the focus in vain.
   */
  private static void showWithoutFocus(ImagePlus image) {
    AWTEventListener hook =
        event -> {
          if (event.getSource() instanceof ImageWindow
              && image.equals(((ImageWindow) event.getSource()).getImagePlus())) {
            ((Window) event.getSource()).setAutoRequestFocus(false);
            ((Window) event.getSource()).setFocusableWindowState(false);
            image.setActivated();
          }
        };
    Toolkit.getDefaultToolkit().addAWTEventListener(hook, AWTEvent.HIERARCHY_EVENT_MASK);
    try {
      image.show();
    } finally {
      Toolkit.getDefaultToolkit().removeAWTEventListener(hook);
    }
  }

  /**
   * Until then the window manager may still move a new window, or its focus may outlast a macro's
   * next line.
   */
  static void awaitFocus(Window window) {
    long end = System.currentTimeMillis() + FOCUS_MILLISECONDS;
    while (!EventQueue.isDispatchThread()
        && window.isShowing()
        && !window.isActive()
        && System.currentTimeMillis() < end) {
      IJ.wait(5);
    }
  }

  /**
   * Moves a window to that side of another which has more room. The other makes way, or is null.
   */
  public static void placeBeside(Window fixed, Window moved) {
    if (fixed == null) {
      return;
    }
    Rectangle screen = GUI.getMaxWindowBounds(fixed);
    if (Math.max(fixed.getX() - screen.x, screen.getMaxX() - fixed.getBounds().getMaxX())
        < moved.getWidth()) {
      move(fixed, screen.x, fixed.getY(), screen);
    }
    int right = fixed.getX() + fixed.getWidth() + GAP;
    int left = fixed.getX() - GAP - moved.getWidth();
    move(
        moved,
        screen.getMaxX() - right - moved.getWidth() > left - screen.x ? right : left,
        fixed.getY(),
        screen);
  }

  /** Shrinks a window that is larger than its screen, and moves it wholly onto that. */
  public static void keepOnScreen(Window window) {
    Rectangle screen = GUI.getMaxWindowBounds(window);
    window.setSize(
        Math.min(window.getWidth(), screen.width), Math.min(window.getHeight(), screen.height));
    move(window, window.getX(), window.getY(), screen);
  }

  /** ImageJ's own way looks only at windows, and so not at the images of batch mode. */
  private static String unique(String title) {
    List<String> taken = Arrays.asList(WindowManager.getImageTitles());
    int dot = title.matches(".+\\.[A-Za-z]{3,4}") ? title.lastIndexOf('.') : title.length();
    String free = title;
    for (int n = 1; taken.contains(free); n++) {
      free = title.substring(0, dot) + "-" + n + title.substring(dot);
    }
    return free;
  }

  private static void arrange(ImagePlus input, List<ImagePlus> results) {
    ImagePlus main = results.get(0);
    List<ImagePlus> pair = input == null ? Arrays.asList(main) : Arrays.asList(input, main);
    List<ImagePlus> lesser = results.subList(1, results.size());
    List<Integer> spans = new ArrayList<>();
    for (ImagePlus image : lesser) {
      spans.add(isPlot(image) ? 2 : 1);
      if (Kernels.isVolume(image)) {
        spans.add(1);
      }
    }
    Rectangle room = LogWindow.makeRoom(GUI.getMaxWindowBounds(pair.get(0).getWindow()));
    Dimension shown = pair.get(0).getCanvas().getSize();
    double side = Math.max(Math.max(shown.width, shown.height), LEAST_SIDE);
    boolean stacks =
        lesser.stream()
            .map(Run::productOf)
            .anyMatch(product -> product != null && product.hasSteps());
    Layout layout =
        Layout.of(
            room,
            pair.size(),
            new Dimension(main.getWidth(), main.getHeight()),
            spans,
            stacks ? side : 0);
    if (input != null) {
      Run run = Run.of(main);
      if (run != null && run.position() <= main.getStackSize()) {
        main.setPosition(run.position());
      } else {
        main.setPosition(input.getChannel(), input.getSlice(), input.getFrame());
      }
      Rectangle visible = input.getCanvas().getSrcRect();
      fit(input, layout.main.get(0), visible, side / Math.max(visible.width, visible.height));
    }
    fit(
        main,
        layout.main.get(pair.size() - 1),
        whole(main),
        side / Math.max(main.getWidth(), main.getHeight()));
    shorten(main.getWindow(), main.getTitle(), main);
    Iterator<Rectangle> cells = layout.lesser.iterator();
    lesser.forEach(image -> place(image, main, cells));
  }

  /** Puts a lesser result in the next cell, at a plane and a zoom that show its content. */
  private static void place(ImagePlus image, ImagePlus main, Iterator<Rectangle> cells) {
    Rectangle cell = cells.next();
    Rectangle content = whole(image);
    if (Kernels.isOne(image)) {
      int core = Kernels.showCore(image);
      content =
          content.intersection(
              new Rectangle(
                  image.getWidth() / 2 - core / 2, image.getHeight() / 2 - core / 2, core, core));
      if (Kernels.isVolume(image)) {
        Frame side = new SideView(image, core, cells.next());
        shorten(side, side.getTitle(), main);
        side.setVisible(true);
      }
    } else if (Run.productOf(image) == Product.UNCERTAINTY) {
      image.setPosition(main.getChannel(), main.getSlice(), main.getFrame());
    } else if (main.getNSlices() > 1) {
      int slice = main.getSlice() > 1 ? main.getSlice() : fullestSlice(main);
      image.setPosition(main.getChannel(), slice, image.getNFrames() / 2 + 1);
    } else {
      image.setPosition(main.getChannel(), image.getNSlices() / 2 + 1, main.getFrame());
    }
    if (!isPlot(image)) {
      fit(image, cell, content, Double.POSITIVE_INFINITY);
    } else {
      Dimension room = canvasRoom(image, cell);
      ((Plot) image.getProperty(Plot.PROPERTY_KEY)).setSize(room.width, room.height);
      image.getWindow().setBounds(cell);
      image.getWindow().validate();
    }
    shorten(image.getWindow(), image.getTitle(), main);
    raise(image.getWindow());
  }

  /**
   * A narrow window's bar leaves out the image's name, so that what it shows can be read. Macros
   * and menus go by the image's title, which stays.
   */
  private static void shorten(Frame window, String title, ImagePlus main) {
    String name = main.getTitle().substring(0, main.getTitle().lastIndexOf(' ') + 1);
    if (title.startsWith(name)
        && CHARACTER * window.getTitle().length() > window.getWidth() - BUTTONS) {
      window.setTitle(title.substring(name.length()));
    }
  }

  /** From 1, the slice whose values vary most. */
  private static int fullestSlice(ImagePlus image) {
    int fullest = 1;
    double most = 0;
    for (int z = 1; z <= image.getNSlices(); z++) {
      int plane = image.getStackIndex(image.getChannel(), z, image.getFrame());
      double deviation = image.getImageStack().getProcessor(plane).getStats().stdDev;
      fullest = deviation > most ? z : fullest;
      most = Math.max(most, deviation);
    }
    return fullest;
  }

  /**
   * Shows so much of an image in a cell, with at most this zoom. The window takes the cell's width,
   * which its title needs.
   */
  private static void fit(ImagePlus image, Rectangle cell, Rectangle content, double most) {
    Dimension room = canvasRoom(image, cell);
    double exact =
        Math.min(
            most, Math.min(room.getWidth() / content.width, room.getHeight() / content.height));
    // Between these enlargements pixels would differ visibly in size.
    double zoom = exact > 1 ? Math.floor(2 * exact) / 2 : exact;
    Rectangle source = new Rectangle(content);
    if (Kernels.isOne(image)) {
      zoom = exact;
    } else {
      source.grow((int) (room.width / zoom - content.width) / 2, 0);
    }
    source = source.intersection(whole(image));
    ImageCanvas canvas = image.getCanvas();
    canvas.setSourceRect(source);
    canvas.setMagnification(zoom);
    canvas.setSize((int) Math.ceil(zoom * source.width), (int) Math.ceil(zoom * source.height));
    Window window = image.getWindow();
    window.setBounds(
        cell.x, cell.y, cell.width, Math.min(cell.height, window.getPreferredSize().height));
    window.validate();
    image.repaintWindow();
  }

  /** Returns the room for an image's picture, were its window to take a cell. */
  static Dimension canvasRoom(ImagePlus image, Rectangle cell) {
    Insets frame = image.getWindow().getInsets();
    int around =
        image.getWindow().getPreferredSize().height - image.getCanvas().getPreferredSize().height;
    return new Dimension(
        Math.max(1, cell.width - frame.left - frame.right - 2 * ImageWindow.HGAP),
        Math.max(1, cell.height - around));
  }

  private static boolean isPlot(ImagePlus image) {
    return image.getProperty(Plot.PROPERTY_KEY) != null;
  }

  private static Rectangle whole(ImagePlus image) {
    return new Rectangle(image.getWidth(), image.getHeight());
  }

  private static void move(Window window, int x, int y, Rectangle screen) {
    window.setLocation(
        Math.max(screen.x, Math.min(x, screen.x + screen.width - window.getWidth())),
        Math.max(screen.y, Math.min(y, screen.y + screen.height - window.getHeight())));
  }
}
