package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.mhdm.commands.Deconvolve;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.imagej.dialog.DeconvolveDialog;
import org.mhdm.internal.imagej.screen.LogWindow;
import org.mhdm.internal.report.Labels;

/** MHDM Deconvolve... */
public final class DeconvolveEntry extends MenuCommand {
  public DeconvolveEntry() {
    super("MHDM Deconvolve...");
  }

  /** On a result, the dialog offers the image that it came from. */
  @Override
  protected Map<String, String> ask() {
    ImagePlus chosen = image();
    Run run = Run.of(chosen);
    ImagePlus original = run == null ? null : run.original();
    if (original != null) {
      AtomicBoolean declined = new AtomicBoolean();
      Map<String, String> options =
          DeconvolveDialog.ask(title(), original, () -> declined.set(true));
      if (!declined.get()) {
        use(original);
        return options;
      }
    }
    return DeconvolveDialog.ask(title(), chosen, null);
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    List<ImagePlus> results = images(call(Deconvolve.class, image(), options));
    List<String> lines = Run.of(results.get(0)).summary();
    if (wasAsked()) {
      lines.replaceAll(Labels::in);
    }
    LogWindow.write(lines);
    return results;
  }
}
