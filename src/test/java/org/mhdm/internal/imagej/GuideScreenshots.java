package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.process.ColorProcessor;
import java.awt.AWTException;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.Rectangle;
import java.awt.RenderingHints;
import java.awt.Robot;
import java.awt.Toolkit;
import java.awt.Window;
import java.awt.image.BufferedImage;
import java.io.File;
import java.io.IOException;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import javax.imageio.ImageIO;
import javax.swing.JTabbedPane;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** Follows the user guide and photographs it. Only {@code docs/images/make} runs this. */
@ExtendWith(InImageJ.class)
class GuideScreenshots {
  private static final String DECONVOLVE = "MHDM Deconvolve...";
  private static final String EXPLORE = "MHDM Explore Scales...";

  @Test
  void firstResult() throws Exception {
    Gui.onEventThread(() -> IJ.getInstance().setLocation(0, 0));
    Gui.accept(Gui.dialog("MHDM Open Sample"), "MHDM Open Sample");
    Window dialog = previewed();
    save("dialog", dialog::getBounds);

    Gui.accept(dialog, DECONVOLVE);
    save("results", () -> new Rectangle(Toolkit.getDefaultToolkit().getScreenSize()));
    saveBeforeAndAfter("filaments.tif", "filaments restored", "filaments PSF");

    Window explorer = Gui.dialog(EXPLORE);
    save("explorer", explorer::getBounds);
    JTabbedPane tabs = Gui.find(explorer, JTabbedPane.class, any -> true);
    Gui.onEventThread(() -> tabs.setSelectedIndex(1));
    save("trust", explorer::getBounds);
  }

  @Test
  void stack() throws Exception {
    Gui.macro("run('MHDM Open Sample', 'sample=cell-stack');");
    Window dialog = previewed();
    Gui.set(dialog, "modality", "widefield");
    Gui.set(dialog, "na", "1.3");
    Gui.set(dialog, "immersion", "1.515");
    Gui.set(dialog, "wavelength", "460/600");
    save("stack", dialog::getBounds);
    Gui.click(dialog, "Reset");
    Gui.accept(dialog, DECONVOLVE);
    saveFromAboveAndBeside("cell-stack.tif", "cell-stack restored");
  }

  /** For each stack its present slice, above the section through its middle row. */
  private static void saveFromAboveAndBeside(String... titles) throws IOException {
    String[] captions = {"Widefield input", "Restored, with no PSF and no optics given"};
    ImagePlus first = Gui.image(titles[0]);
    int side = 400;
    int depth =
        (int)
            (side
                * first.getNSlices()
                * first.getCalibration().pixelDepth
                / first.getCalibration().getX(first.getWidth()));
    BufferedImage sheet =
        new BufferedImage(2 * side + 4, side + 4 + depth, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = pen(sheet);
    for (int i = 0; i < titles.length; i++) {
      ImagePlus stack = Gui.image(titles[i]);
      stack.updateImage();
      pen.drawImage(stack.getImage(), i * (side + 4), 0, side, side, null);
      ColorProcessor section = new ColorProcessor(stack.getWidth(), stack.getNSlices());
      for (int z = 0; z < stack.getNSlices(); z++) {
        stack.setPosition(1, z + 1, 1);
        stack.updateImage();
        ColorProcessor slice = new ColorProcessor(stack.getImage());
        System.arraycopy(
            slice.getPixels(),
            stack.getHeight() / 2 * stack.getWidth(),
            section.getPixels(),
            z * stack.getWidth(),
            stack.getWidth());
      }
      pen.drawImage(section.getBufferedImage(), i * (side + 4), side + 4, side, depth, null);
      pen.drawString(captions[i], i * (side + 4) + 8, 20);
      pen.drawString("xz", i * (side + 4) + 8, side + 24);
    }
    write("before-after-stack", sheet);
  }

  private static Graphics2D pen(BufferedImage sheet) {
    Graphics2D pen = sheet.createGraphics();
    pen.fillRect(0, 0, sheet.getWidth(), sheet.getHeight());
    pen.setFont(new Font(Font.SANS_SERIF, Font.BOLD, 16));
    pen.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    return pen;
  }

  private static Window previewed() {
    Window dialog = Gui.dialog(DECONVOLVE);
    Gui.until("the preview", () -> Gui.text(dialog, "notes").contains("Stopped after"));
    Gui.onEventThread(dialog::toFront);
    return dialog;
  }

  /** Saves a part of the screen, once the plugin's threads rest and it has stopped changing. */
  private static void save(String name, Supplier<Rectangle> area) throws AWTException, IOException {
    Robot robot = new Robot();
    robot.mouseMove(Integer.MAX_VALUE, Integer.MAX_VALUE);
    AtomicReference<Object> last = new AtomicReference<>();
    AtomicInteger still = new AtomicInteger();
    Gui.until(
        "a still screen",
        () -> {
          robot.waitForIdle();
          int[] pixels =
              (int[]) new ColorProcessor(robot.createScreenCapture(area.get())).getPixels();
          boolean busy =
              Thread.getAllStackTraces().keySet().stream()
                  .anyMatch(
                      thread ->
                          thread.getName().startsWith("MHDM")
                              && thread.getState() == Thread.State.RUNNABLE);
          still.set(
              Arrays.equals(pixels, (int[]) last.getAndSet(pixels)) && !busy ? still.get() + 1 : 0);
          return still.get() > 10;
        });
    write(name, robot.createScreenCapture(area.get()));
  }

  /** The images side by side and equally high, each with the display range that it opened with. */
  private static void saveBeforeAndAfter(String... titles) throws IOException {
    String[] captions = {"Input", "Restored, with no PSF given", "Estimated PSF (enlarged)"};
    int side = Gui.image(titles[0]).getHeight();
    BufferedImage sheet =
        new BufferedImage(titles.length * (side + 4) - 4, side, BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = pen(sheet);
    for (int i = 0; i < titles.length; i++) {
      pen.drawImage(Gui.image(titles[i]).getImage(), i * (side + 4), 0, side, side, null);
      pen.drawString(captions[i], i * (side + 4) + 8, side - 10);
    }
    write("before-after", sheet);
  }

  private static void write(String name, BufferedImage picture) throws IOException {
    assertTrue(ImageIO.write(picture, "png", new File("docs/images", name + ".png")));
  }
}
