package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.ImagePlus;
import ij.ImageStack;
import ij.process.ImageProcessor;
import java.awt.Color;
import java.awt.Component;
import java.awt.Window;
import java.util.Random;
import java.util.stream.IntStream;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the dialog says and offers, and where the results go. */
@ExtendWith(InImageJ.class)
class GuidanceIT {
  private static final String COMMAND = "MHDM Deconvolve...";

  @Test
  void aBoxDrawnForThePreviewDoesNotCropTheResultUnlessAsked() {
    ImagePlus input = Pictures.open("cells.tif");
    Window dialog = Gui.dialog(COMMAND);
    input.setRoi(10, 10, 70, 64);
    awaitText(dialog, "intent", "all of cells.tif: one plane");
    Gui.set(dialog, "region", "selection");
    awaitText(dialog, "intent", "the selected 70 x 64 pixels");
    Gui.set(dialog, "region", "whole");
    Gui.accept(dialog, COMMAND);
    assertEquals(input.getWidth(), Gui.image("cells restored").getWidth());
  }

  @Test
  void onAResultTheOriginalIsOfferedAndIsNotItsOwnPsf() {
    Pictures.open("cells.tif");
    Gui.accept(Gui.dialog(COMMAND), COMMAND);
    Window dialog = Gui.dialog(COMMAND);
    awaitText(dialog, "intent", "all of cells.tif");
    JComboBox<?> psf = Gui.find(dialog, JComboBox.class, list -> "psf".equals(list.getName()));
    assertTrue(
        IntStream.range(0, psf.getItemCount())
            .noneMatch(i -> psf.getItemAt(i).equals("cells.tif")));
    Gui.click(dialog, "Use the result");
    Gui.until("the first dialog is closed", () -> !dialog.isShowing());
    awaitText(Gui.window("MHDM Deconvolve"), "offer", "Restoring twice");
  }

  @Test
  void theVerdictHasItsRemedyAndAdvancedFollowsTheMethod() {
    Pictures.open("cells.tif");
    Window dialog = Gui.dialog(COMMAND);
    Gui.click(dialog, "Advanced");
    Component tau = Gui.find(dialog, Component.class, one -> "tau".equals(one.getName()));
    Component status = Gui.find(dialog, Component.class, one -> "status".equals(one.getName()));
    awaitText(dialog, "status", "Good.");
    Color good = status.getBackground();
    assertFalse(tau.isShowing());
    Gui.set(dialog, "method", "paper");
    awaitText(dialog, "status", "(under Advanced) to auto");
    assertNotEquals(good, status.getBackground());
    assertTrue(tau.isShowing());
    assertEquals("1.0005", Gui.text(dialog, "tau"));
  }

  @Test
  void aStackShowsItsMicroscopeItsSharpestSliceAndItsSide() {
    ImageStack slices = new ImageStack(96, 80);
    for (int z = 0; z < 8; z++) {
      ImageProcessor slice = Pictures.spots(1, 96, 80).convertToFloat();
      slice.blurGaussian(0.1 + Math.abs(z - 5));
      slices.addSlice(slice);
    }
    ImagePlus input = new ImagePlus("stack", slices);
    input.getCalibration().setUnit("um");
    input.getCalibration().pixelWidth = 0.2;
    input.getCalibration().pixelHeight = 0.2;
    input.getCalibration().pixelDepth = 0.25;
    input.setProperty("Info", "EmWavelength = 520\nModality = Widefield Fluorescence");
    input.show();
    Window dialog = Gui.dialog(COMMAND);
    awaitText(dialog, "intent", "widefield volume, 8 slices");
    assertEquals("520 0.25", Gui.text(dialog, "wavelength") + " " + Gui.text(dialog, "z_step"));
    JComponent preview = Gui.find(dialog, JComponent.class, one -> "preview".equals(one.getName()));
    Gui.until(
        "the side",
        () ->
            "Preview, slice 6, with xz".equals(preview.getAccessibleContext().getAccessibleName()));
    Gui.set(dialog, "preset", "60x/1.4 oil");
    awaitText(dialog, "sampling", "needs pixels of 0.09");
    Gui.set(dialog, "preset", "our own");
    Gui.click(dialog, "Save");
    Gui.click(dialog, "Reset");
    Gui.set(dialog, "preset", "20x/0.75 air");
    awaitText(dialog, "sampling", "suffices for");
    Gui.set(dialog, "preset", "our own");
    assertEquals("1.4", Gui.text(dialog, "na"));
    Gui.set(dialog, "pages", "frames");
    awaitText(dialog, "intent", "time-lapse, 8 frames");
    Gui.accept(dialog, COMMAND);
    assertEquals(
        "8 6",
        Gui.image("stack restored").getNFrames() + " " + Gui.image("stack restored").getFrame());
  }

  @Test
  void anOpenQuestionOfHazeIsSettledWithOneClick() {
    Random random = new Random(1);
    ImageStack slices = new ImageStack(48, 48);
    for (int z = 0; z < 6; z++) {
      float[] pixels = new float[48 * 48];
      for (int i = 0; i < pixels.length; i++) {
        int row = i / 48;
        double blob =
            12
                * Math.exp(
                    -Math.pow(Math.hypot(i % 48 - 24, row - 24) / 8, 2)
                        - Math.pow((z - 2.5) / 5, 2));
        pixels[i] = (float) (100 + blob + 3 * random.nextGaussian());
      }
      slices.addSlice(null, pixels);
    }
    new ImagePlus("stack", slices).show();
    Window dialog = Gui.dialog(COMMAND);
    awaitText(dialog, "status", "Which microscope was it?");
    Component kinds = Gui.find(dialog, Component.class, one -> "kinds".equals(one.getName()));
    assertTrue(kinds.isShowing());
    Gui.click(dialog, "widefield");
    awaitText(dialog, "intent", "widefield volume");
    awaitText(dialog, "notes", "widefield (given)");
    assertEquals(
        "widefield",
        Gui.find(dialog, JComboBox.class, one -> "modality".equals(one.getName()))
            .getSelectedItem());
    assertFalse(kinds.isShowing());
  }

  @Test
  void aLargeInputAndItsResultStayUncovered() {
    ImagePlus input = new ImagePlus("large", Pictures.spots(1, 700, 700));
    input.show();
    Gui.macro("run('" + COMMAND + "', 'scales');");
    Gui.assertUncovered(input, Gui.image("large restored"));
  }

  private static void awaitText(Window dialog, String name, String part) {
    Gui.until(part, () -> Gui.text(dialog, name).contains(part));
  }
}
