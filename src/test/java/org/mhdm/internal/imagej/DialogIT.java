package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.Prefs;
import ij.VirtualStack;
import ij.WindowManager;
import ij.gui.ImageCanvas;
import ij.plugin.frame.Recorder;
import ij.process.ColorProcessor;
import ij.process.ImageProcessor;
import java.awt.Component;
import java.awt.Dialog;
import java.awt.EventQueue;
import java.awt.Window;
import java.awt.event.KeyEvent;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import javax.swing.JButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JEditorPane;
import javax.swing.JFileChooser;
import javax.swing.JTextArea;
import javax.swing.JTextField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The built jar in a fresh ImageJ, driven through its menu and dialogs. */
@ExtendWith(InImageJ.class)
class DialogIT {
  private static final String COMMAND = "MHDM Deconvolve...";

  @Test
  void okAloneGivesEveryResultAndLeavesTheInput() {
    ImagePlus input = Pictures.open("cells.tif");
    float[] before = Pictures.values(input);
    Window dialog = Gui.dialog(COMMAND);
    assertFalse(((Dialog) dialog).isModal());
    Gui.accept(dialog, COMMAND);

    assertEquals(
        new TreeSet<>(
            Arrays.asList(
                "cells.tif",
                "cells restored",
                "cells PSF",
                "cells residual",
                "cells image scales u_n",
                "cells image iterates U_n",
                "cells kernel scales k_n",
                "cells kernel iterates K_n")),
        new TreeSet<>(Arrays.asList(WindowManager.getImageTitles())));
    assertArrayEquals(before, Pictures.values(input));
    assertFalse(input.changes || input.isLocked());
    ImagePlus restored = Gui.image("cells restored");
    assertTrue(restored.getRawStatistics().stdDev > 1.05 * input.getRawStatistics().stdDev);
    assertEquals(0.1, restored.getCalibration().pixelWidth);
    assertTrue(restored.getInfoProperty().contains("\"stop_reason\""));
    assertTrue(Gui.log().contains("FWHM"));
    ImagePlus scales = Gui.image("cells image scales u_n");
    assertEquals("u_1", scales.getStack().getSliceLabel(2));
    assertTrue(scales.getDisplayRangeMax() > 0);
    assertEquals(-scales.getDisplayRangeMax(), scales.getDisplayRangeMin());
    Gui.assertUncovered(input, restored);
  }

  @Test
  void theRecordedLineReplaysToTheSamePixels() {
    ImagePlus input = Pictures.open("cells [1].tif");
    Recorder recorder = Gui.record();
    Window dialog = Gui.dialog(COMMAND);
    Gui.set(dialog, "strength", "1,5");
    Gui.click(dialog, "Show scales");
    Gui.accept(dialog, COMMAND);
    String line = Gui.recorded(recorder, COMMAND);
    assertEquals(line, recorder.getText().trim());
    float[] pixels = Pictures.values(Gui.image("cells [1] restored"));

    String select = "selectImage(" + input.getID() + ");";
    Gui.macro(select + line + "rename('replayed');");
    Gui.macro("setBatchMode(true);" + select + line + "rename('batch'); setBatchMode('show');");
    Gui.macro(select + "run('" + COMMAND + "'); rename('defaults');");
    assertArrayEquals(pixels, Pictures.values(Gui.image("replayed")));
    assertArrayEquals(pixels, Pictures.values(Gui.image("batch")));
    assertFalse(
        Arrays.equals(pixels, Pictures.values(Gui.image("defaults"))),
        "Remembered settings leaked into a macro.");
  }

  @Test
  void thePreviewFollowsTheSettingsAndTheSelectionButTouchesNoPixel() {
    ImagePlus input = Pictures.open("cells.tif");
    float[] before = Pictures.values(input);
    Window dialog = Gui.dialog(COMMAND);
    int[] first = nextPreview(dialog, null);
    Gui.set(dialog, "strength", "3");
    int[] stronger = nextPreview(dialog, first);
    input.setRoi(10, 10, 70, 64);
    nextPreview(dialog, stronger);
    Gui.click(dialog, "Cancel");
    Gui.awaitEnd(COMMAND);
    assertArrayEquals(before, Pictures.values(input));
    assertEquals(1, WindowManager.getImageCount());
  }

  @Test
  void settingsAreRememberedInSightUntilReset() {
    ImagePlus input = Pictures.open("cells.tif");
    Window dialog = Gui.dialog(COMMAND);
    Gui.set(dialog, "noise", "2.5");
    Gui.click(dialog, "Show scales");
    Gui.accept(dialog, COMMAND);
    IJ.selectWindow(input.getID());

    dialog = Gui.dialog(COMMAND);
    assertEquals("2.5", Gui.text(dialog, "noise"));
    assertTrue(
        Gui.find(dialog, JTextField.class, field -> "noise".equals(field.getName())).isShowing());
    Gui.click(dialog, "Reset");
    assertEquals("", Gui.text(dialog, "noise"));
  }

  @Test
  void aBadValueIsNamedAndKeepsTheDialogOpen() {
    Pictures.open("cells.tif");
    Window dialog = Gui.dialog(COMMAND);
    Gui.set(dialog, "noise", "-3");
    Gui.click(dialog, "OK");
    assertTrue(dialog.isShowing());
    assertTrue(Gui.text(dialog, "message").startsWith("\"Noise\""));
  }

  @Test
  void loadTakesTheSettingsOfASavedResult() throws IOException {
    Path file = Gui.folder().resolve("saved.tif");
    ImagePlus input = Pictures.open("cells.tif");
    Gui.macro("run('" + COMMAND + "', 'strength=0.5 noise=2');");
    IJ.saveAsTiff(Gui.image("cells restored"), file.toString());
    IJ.selectWindow(input.getID());
    Window dialog = Gui.dialog(COMMAND);
    // Swing's chooser can be driven, unlike the system's.
    Prefs.useJFileChooser = true;
    EventQueue.invokeLater(
        Gui.find(dialog, JButton.class, button -> button.getText().equals("Load..."))::doClick);
    JFileChooser chooser =
        Gui.find(Gui.window("Load the settings"), JFileChooser.class, any -> true);
    Gui.onEventThread(
        () -> {
          chooser.setSelectedFile(file.toFile());
          chooser.approveSelection();
        });
    Gui.until("the settings", () -> Gui.text(dialog, "strength").equals("0.5"));
    assertEquals("2", Gui.text(dialog, "noise"));
  }

  @Test
  void escStopsARunAndLeavesNothing() {
    AtomicInteger reads = new AtomicInteger();
    AtomicBoolean pressed = new AtomicBoolean();
    ImagePlus input =
        new ImagePlus(
            "film",
            new VirtualStack(112, 96, 8) {
              @Override
              public ImageProcessor getProcessor(int n) {
                if (Thread.currentThread().getName().equals(COMMAND)) {
                  reads.incrementAndGet();
                  Gui.until("Esc", pressed::get);
                }
                return Pictures.spots(n, 112, 96);
              }
            });
    input.setDimensions(1, 1, 8);
    input.show();
    Gui.click(Gui.dialog(COMMAND), "OK");
    Gui.until("the run", () -> reads.get() > 0);
    ImageCanvas canvas = input.getCanvas();
    Gui.onEventThread(
        () ->
            canvas.getKeyListeners()[0].keyPressed(
                new KeyEvent(
                    canvas,
                    KeyEvent.KEY_PRESSED,
                    0,
                    0,
                    KeyEvent.VK_ESCAPE,
                    (char) KeyEvent.VK_ESCAPE)));
    pressed.set(true);
    Gui.awaitEnd(COMMAND);
    assertEquals(1, WindowManager.getImageCount());
    assertFalse(input.isLocked());
  }

  @Test
  void closingTheImageClosesItsDialog() {
    ImagePlus input = Pictures.open("cells.tif");
    Window dialog = Gui.dialog(COMMAND);
    Gui.onEventThread(input::close);
    Gui.awaitEnd(COMMAND);
    assertFalse(dialog.isShowing());
  }

  @Test
  void withoutAnImageAMessageSaysSo() {
    Window message = Gui.dialog(COMMAND);
    assertTrue(((Dialog) message).isModal());
    Gui.onEventThread(message::dispose);
    Gui.awaitEnd(COMMAND);
    assertEquals(0, WindowManager.getImageCount());
  }

  @Test
  void everyControlHasATooltipAndTheHelpExplainsIt() {
    Pictures.open("cells.tif");
    Window dialog = Gui.dialog(COMMAND);
    Gui.click(dialog, "Help");
    JEditorPane page = Gui.find(Gui.window("MHDM Help"), JEditorPane.class, any -> true);
    String help = Gui.fromEventThread(page::getText);
    List<Component> fields =
        Gui.descendants(dialog)
            .filter(one -> one instanceof JComboBox || "strength".equals(one.getName()))
            .filter(one -> !Arrays.asList("region", "preset").contains(one.getName()))
            .collect(Collectors.toList());
    assertTrue(fields.size() > 3);
    for (Component field : fields) {
      assertTrue(((JComponent) field).getToolTipText().contains(field.getName()));
      assertTrue(help.contains("<tt>" + field.getName() + "</tt>"), field.getName());
    }
  }

  /** Waits for a finished preview that looks different from the last. */
  private static int[] nextPreview(Window dialog, int[] last) {
    JComponent pane = Gui.find(dialog, JComponent.class, one -> "preview".equals(one.getName()));
    JTextArea status = Gui.find(dialog, JTextArea.class, one -> "notes".equals(one.getName()));
    return Gui.await(
        "a preview",
        () ->
            Gui.fromEventThread(
                () -> {
                  BufferedImage picture =
                      new BufferedImage(
                          pane.getWidth(), pane.getHeight(), BufferedImage.TYPE_INT_RGB);
                  pane.paint(picture.getGraphics());
                  int[] pixels = (int[]) new ColorProcessor(picture).getPixels();
                  return status.getText().contains("Stopped after") && !Arrays.equals(pixels, last)
                      ? pixels
                      : null;
                }));
  }
}
