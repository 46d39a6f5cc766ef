package org.mhdm.commands;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.Map;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.imagej.Tables;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.Comparison;
import org.mhdm.internal.text.Table;
import org.mhdm.model.Settings;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** MHDM Compare: scores a whole image against a reference. */
@Plugin(type = Command.class, label = "MHDM Compare", headless = true, visible = false)
@SuppressWarnings("UnusedVariable") // SciJava reads the outputs
public final class Compare implements Command {
  private static final String REFERENCE = "reference";

  @Parameter(persist = false)
  private ImagePlus image;

  /** The sharp image, in place of option {@code reference}, which names a window or a file. */
  @Parameter(required = false, persist = false, autoFill = false)
  private ImagePlus reference;

  /** As in a macro, such as {@code reference=[cells truth] best_ratio}. */
  @Parameter(required = false, persist = false)
  private String options = "";

  /** A row for each channel and frame. */
  @Parameter(type = ItemIO.OUTPUT)
  private ResultsTable scores;

  @Override
  public void run() {
    Images.require(image, "image");
    Map<String, String> values = MacroOptions.parse(options);
    String named = reference == null ? MacroOptions.take(values, REFERENCE) : null;
    Arguments arguments = new Arguments(Comparison.PARAMETERS, values);
    try (PixelSource truth =
            reference == null ? Images.open(REFERENCE, named) : ImageSource.whole(reference);
        PixelSource psf = Images.open(Comparison.PSF.key(), arguments.get(Comparison.PSF));
        PixelSource truePsf =
            Images.open(Comparison.REFERENCE_PSF.key(), arguments.get(Comparison.REFERENCE_PSF))) {
      Table table =
          StatusProgress.watch(
              Settings.DEFAULTS,
              task ->
                  new Comparison(arguments, psf, truePsf)
                      .run(image.getTitle(), ImageSource.whole(image), truth, task));
      scores = Tables.of(table);
    }
  }
}
