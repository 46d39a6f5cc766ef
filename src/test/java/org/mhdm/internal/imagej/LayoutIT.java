package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.ImageStack;
import ij.WindowManager;
import ij.gui.GUI;
import ij.process.ImageProcessor;
import ij.text.TextPanel;
import ij.text.TextWindow;
import java.awt.Frame;
import java.awt.Rectangle;
import java.awt.Window;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The result windows on a laptop's screen. */
@ExtendWith(InImageJ.class)
class LayoutIT {
  @Test
  void theScalesOpenClearOfEachOtherAndShowTheirContent() {
    Gui.macro(
        "run('MHDM Open Sample', 'sample=cell-stack'); run('Duplicate...', 'title=cell duplicate channels=1'); makeRectangle(20, 20, 72, 72); run('Crop');"
            + "close('cell-stack.tif'); selectImage('cell'); run('MHDM Deconvolve...', 'scales modality=widefield');");
    Window side = Gui.window("cell PSF xz");
    assertEquals(8, WindowManager.getImageCount());
    Rectangle screen = GUI.getMaxWindowBounds(IJ.getInstance());
    Gui.until(
        "windows that are clear of each other",
        () ->
            Gui.showing()
                .filter(one -> one instanceof Frame)
                .allMatch(
                    one ->
                        screen.contains(one.getBounds())
                            && one.getWidth() >= 270
                            && Gui.showing()
                                    .filter(
                                        other ->
                                            other instanceof Frame
                                                && other.getBounds().intersects(one.getBounds()))
                                    .count()
                                == 1));
    for (String title :
        Arrays.asList("cell PSF", "cell kernel iterates K_n", "cell kernel scales k_n")) {
      ImagePlus kernel = Gui.image(title);
      ImageProcessor plane = kernel.getProcessor().duplicate();
      plane.abs();
      if (plane.getStats().max > 0) {
        // The range holds for all slices, and a scale can be strongest out of focus.
        double shown = plane.getStats().max / kernel.getDisplayRangeMax();
        assertEquals(1, shown, title.contains("scales") ? 0.7 : 1e-9, title);
      } else {
        assertTrue(kernel.getOverlay().size() > 0, title + " is blank, and does not say why");
      }
      assertEquals(kernel.getNSlices() / 2 + 1, kernel.getZ(), title);
      assertTrue(kernel.getCanvas().getMagnification() >= 3, title);
      assertTrue(
          kernel.getCanvas().getSrcRect().contains(kernel.getWidth() / 2, kernel.getHeight() / 2));
    }
    Gui.macro("close('cell PSF');");
    Gui.until("the side view to close", () -> !side.isShowing());
  }

  @Test
  void theBatchTableShowsEachNameWhole() throws Exception {
    Path in = Gui.folder();
    String longest = "m - the one file among many whose name is longer than all the others.tif";
    for (int n = 0; n < 24; n++) {
      String name = n == 22 ? longest : (n < 22 ? "a" : "z") + n + ".tif";
      IJ.saveAsTiff(IJ.createImage("", "8-bit black", 8, 8, 1), in.resolve(name).toString());
    }
    Gui.macro("run('MHDM Batch...', 'input=[" + in + "] output=[" + Gui.folder() + "]');");
    TextPanel table = ((TextWindow) Gui.window("MHDM Batch summary")).getTextPanel();
    assertTrue(table.getColumnHeadings().startsWith("file\tverdict"), table.getColumnHeadings());
    java.lang.reflect.Field widths = TextPanel.class.getDeclaredField("iColWidth");
    widths.setAccessible(true);
    int width = ((int[]) widths.get(table))[0];
    assertTrue(width > 6 * longest.length() && width < table.getWidth(), "" + width);
  }

  @Test
  void channelsThatAreShownInGreyArePreviewedInGrey() {
    ImageStack stack = new ImageStack(96, 96);
    stack.addSlice(Pictures.spots(1, 96, 96));
    stack.addSlice(Pictures.spots(2, 96, 96));
    ImagePlus both = new ImagePlus("grey", stack);
    both.setDimensions(2, 1, 1);
    new CompositeImage(both, IJ.GRAYSCALE).show();
    Gui.assertGreyPreview(Gui.dialog("MHDM Deconvolve..."));
  }
}
