package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import java.awt.GraphicsEnvironment;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.dialog.HelpWindow;
import org.mhdm.model.MhdmException;

/** MHDM Help. */
public final class HelpEntry extends MenuCommand {
  public HelpEntry() {
    super("MHDM Help", null);
  }

  @Override
  protected Map<String, String> ask() {
    return Collections.emptyMap();
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    MacroOptions.requireNone(options);
    if (GraphicsEnvironment.isHeadless()) {
      throw new MhdmException("The help needs a display.");
    }
    HelpWindow.show();
    return Collections.emptyList();
  }
}
