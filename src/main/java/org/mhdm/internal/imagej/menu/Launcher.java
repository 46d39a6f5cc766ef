package org.mhdm.internal.imagej.menu;

import ij.IJ;
import ij.macro.Interpreter;
import ij.plugin.PlugIn;
import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.report.Version;

/**
 * What the menu calls. ImageJ says nothing when a command's libraries are missing, so this class
 * needs none, and looks for them first.
 */
public final class Launcher implements PlugIn {
  /** Each library, and one of its classes. */
  private static final String[][] LIBRARIES = {
    {"scijava-common", "org.scijava.command.Command"},
    {"parsington", "org.scijava.parsington.ExpressionParser"},
    {"imglib2", "net.imglib2.Interval"}
  };

  /** The argument is the start of the entry's class name. */
  @Override
  public void run(String entry) {
    List<String> missing = new ArrayList<>();
    for (String[] library : LIBRARIES) {
      if (getClass().getClassLoader().getResource(library[1].replace('.', '/') + ".class")
          == null) {
        missing.add(library[0]);
      }
    }
    if (!missing.isEmpty()) {
      refuse(
          "MHDM needs libraries that Fiji has and this ImageJ lacks: "
              + String.join(", ", missing)
              + ".\nUnpack MHDM_Deconvolution-"
              + Version.NUMBER
              + "-imagej.zip in ImageJ's folder, and restart ImageJ.");
      return;
    }
    try {
      Class.forName(getClass().getName().replace("Launcher", entry + "Entry"))
          .asSubclass(PlugIn.class)
          .getConstructor()
          .newInstance()
          .run("");
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private static void refuse(String message) {
    if (Interpreter.getInstance() == null && IJ.getInstance() != null) {
      IJ.showMessage("MHDM", message);
    } else {
      IJ.log("MHDM: Error: " + message);
      Interpreter.abort();
    }
  }
}
