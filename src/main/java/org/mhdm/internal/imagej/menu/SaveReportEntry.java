package org.mhdm.internal.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import ij.io.SaveDialog;
import java.nio.file.Paths;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.Reports;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.model.MhdmException;

/** MHDM Save Report..., which writes the {@code report.html} of a result that is in a window. */
public final class SaveReportEntry extends MenuCommand {
  private static final String FILE = "file";

  public SaveReportEntry() {
    super("MHDM Save Report...");
  }

  @Override
  protected Map<String, String> ask() {
    Reports.of(image());
    SaveDialog dialog =
        new SaveDialog(title(), Images.title(image().getTitle(), "report"), ".html");
    return dialog.getFileName() == null
        ? null
        : Collections.singletonMap(FILE, dialog.getDirectory() + dialog.getFileName());
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    String file = MacroOptions.take(options, FILE);
    if (file == null || !file.matches("(?is).*\\.html?") || !options.isEmpty()) {
      throw new MhdmException("Give only option file, with a path that ends in .html.");
    }
    String html = Reports.of(image()).get();
    Disk.replace(Paths.get(file).toAbsolutePath(), made -> Disk.write(made, html), earlier -> {});
    IJ.showStatus("The report is in " + file);
    return Collections.emptyList();
  }
}
