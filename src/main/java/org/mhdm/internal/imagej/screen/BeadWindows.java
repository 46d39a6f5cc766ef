package org.mhdm.internal.imagej.screen;

import ij.ImagePlus;
import ij.gui.OvalRoi;
import ij.measure.ResultsTable;
import java.awt.Rectangle;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;

/**
 * Shows measured beads: their table beside their image, in which a click on a row shows that bead.
 */
public final class BeadWindows {
  /** The radius of the circle around a bead, in pixels, where its width is not known or less. */
  private static final double LEAST_RADIUS = 8;

  /** That radius in the bead's widths. */
  private static final double RADIUS = 2;

  private BeadWindows() {}

  public static void show(ImagePlus image, ResultsTable beads, ImagePlus psf) {
    String title = Images.title(image.getTitle(), "beads");
    Rectangle place = Windows.showWithRoom(image, psf);
    TableWindow.show(beads, title, place);
    TableWindow.onRow(title, 1, (table, row) -> showBead(image, table, row));
  }

  private static void showBead(ImagePlus image, ResultsTable table, int row) {
    if (image.getWindow() == null) {
      return;
    }
    double x = table.getValue("x", row) + 0.5;
    double y = table.getValue("y", row) + 0.5;
    int slice = (int) Math.round(table.getValue("slice", row));
    if (image.getNSlices() > 1 || (image.getStackSize() == image.getNChannels() && slice == 1)) {
      image.setPosition((int) table.getValue("channel", row), slice, 1);
    } else {
      // The image's frames or channels were measured as slices.
      image.setPosition(
          image.getNFrames() > 1
              ? image.getStackIndex((int) table.getValue("channel", row), 1, slice)
              : slice);
    }
    double pixel =
        table.getStringValue("unit", row).equals("pixel")
            ? 1
            : ImageSource.whole(image).info().microns(0);
    double width = RADIUS * table.getValue("fwhm_x", row) / pixel;
    double radius = width > LEAST_RADIUS ? width : LEAST_RADIUS;
    image.setRoi(new OvalRoi(x - radius, y - radius, 2 * radius, 2 * radius));
    Rectangle visible = new Rectangle(image.getCanvas().getSrcRect());
    visible.setLocation(
        (int) Math.max(0, Math.min(image.getWidth() - visible.width, x - visible.width / 2.0)),
        (int) Math.max(0, Math.min(image.getHeight() - visible.height, y - visible.height / 2.0)));
    image.getCanvas().setSourceRect(visible);
    image.repaintWindow();
  }
}
