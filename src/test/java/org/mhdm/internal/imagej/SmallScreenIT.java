package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.gui.GUI;
import java.awt.Rectangle;
import java.awt.Window;
import javax.swing.JButton;
import javax.swing.JComponent;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The windows in the room that a screen of 1920 x 1080 has at 200% scaling. */
@ExtendWith(InImageJ.class)
class SmallScreenIT {
  @Test
  void aStacksDialogShrinksItsPreviewAndKeepsItsFields() {
    Gui.macro("run('MHDM Open Sample', 'sample=cell-stack');");
    Window dialog = Gui.dialog("MHDM Deconvolve...");
    assertUsable(dialog);
    Gui.click(dialog, "Advanced");
    assertUsable(dialog);
    assertWhole(named(dialog, "channels"));
    assertWhole(named(dialog, "z_step"));
    assertTrue(named(dialog, "preview").getHeight() > 150);
  }

  @Test
  void theBatchDialogAndTheHelpFit() {
    Window dialog = Gui.dialog("MHDM Batch...");
    Gui.click(dialog, "Advanced");
    assertUsable(dialog);
    assertWhole(named(dialog, "input"));
    Gui.click(dialog, "Help");
    awaitOnScreen(Gui.window("MHDM Help"));
  }

  private static void assertUsable(Window dialog) {
    awaitOnScreen(dialog);
    assertWhole(Gui.find(dialog, JButton.class, button -> "OK".equals(button.getText())));
  }

  private static void awaitOnScreen(Window window) {
    Gui.until(
        "a window that is wholly on the screen",
        () -> GUI.getMaxWindowBounds(window).contains(window.getBounds()));
  }

  private static void assertWhole(JComponent part) {
    Gui.until(
        "all of " + part,
        () -> part.getHeight() > 0 && part.getVisibleRect().equals(new Rectangle(part.getSize())));
  }

  private static JComponent named(Window dialog, String name) {
    return Gui.find(dialog, JComponent.class, part -> name.equals(part.getName()));
  }
}
