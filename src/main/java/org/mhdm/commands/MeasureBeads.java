package org.mhdm.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import org.mhdm.internal.beads.BeadMeasurement;
import org.mhdm.internal.beads.BeadReport;
import org.mhdm.internal.beads.BeadSummary;
import org.mhdm.internal.imagej.ImageSink;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.Kernels;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.Reports;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.imagej.Tables;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.study.Arguments;
import org.mhdm.model.Settings;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** MHDM Measure Beads: the widths of the beads in a whole image, and their mean as a PSF. */
@Plugin(type = Command.class, label = "MHDM Measure Beads", headless = true, visible = false)
@SuppressWarnings("UnusedVariable") // SciJava reads the outputs
public final class MeasureBeads implements Command {
  /** Never changed. */
  @Parameter(persist = false)
  private ImagePlus image;

  /** As in a macro, such as {@code bead_size=100 na=1.4 wavelength=520}. */
  @Parameter(required = false, persist = false)
  private String options = "";

  /** Each channel's mean bead, for option {@code psf}. */
  @Parameter(type = ItemIO.OUTPUT)
  private ImagePlus psf;

  /** A row for each bead and channel. */
  @Parameter(type = ItemIO.OUTPUT)
  private ResultsTable beads;

  /** A row for each channel. */
  @Parameter(type = ItemIO.OUTPUT)
  private ResultsTable summary;

  /** The summary in words, with its warnings, on several lines. */
  @Parameter(type = ItemIO.OUTPUT)
  private String text;

  @Override
  public void run() {
    Images.require(image, "image");
    Arguments arguments = new Arguments(BeadMeasurement.PARAMETERS, MacroOptions.parse(options));
    BeadMeasurement measured =
        StatusProgress.watch(
            Settings.DEFAULTS,
            task ->
                new BeadMeasurement(image.getTitle(), ImageSource.whole(image), arguments, task));
    psf = ImageSink.copy(Images.title(image.getTitle(), "mean bead"), measured.psf());
    Kernels.prepare(psf);
    Run.markAs(Product.PSF, psf);
    if (psf.getNSlices() > 1) {
      Kernels.markVolume(psf);
    }
    Reports.attach(psf, () -> BeadReport.html(measured));
    BeadSummary found = new BeadSummary(measured);
    beads = Tables.of(measured.beads());
    summary = Tables.of(found.table());
    text = String.join("\n", found.lines());
  }
}
