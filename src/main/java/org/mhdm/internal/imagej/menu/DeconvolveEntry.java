package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import java.util.List;
import java.util.Map;
import org.mhdm.commands.Deconvolve;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.imagej.Windows;
import org.mhdm.internal.imagej.dialog.DeconvolveDialog;

/** MHDM Deconvolve... */
public final class DeconvolveEntry extends MenuCommand {
  public DeconvolveEntry() {
    super("MHDM Deconvolve...");
  }

  @Override
  protected Map<String, String> ask() {
    return DeconvolveDialog.ask(title(), image());
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    List<ImagePlus> results = images(call(Deconvolve.class, image(), options));
    Windows.log(Run.of(results.get(0)).summary());
    return results;
  }
}
