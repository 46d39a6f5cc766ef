package org.mhdm.commands;

import ij.IJ;
import ij.measure.ResultsTable;
import ij.util.Tools;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.Summary;
import org.mhdm.internal.imagej.FolderRequest;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.imagej.Tables;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** MHDM Batch: restores a folder's images. A file that fails is reported, and the rest go on. */
@Plugin(type = Command.class, label = "MHDM Batch", headless = true, visible = false)
@SuppressWarnings("UnusedVariable") // SciJava reads the outputs
public final class DeconvolveFolder implements Command {
  /** The columns of names, which are text even where they look like numbers. */
  private static final List<String> NAMES = Arrays.asList("file", "result");

  /** As in a macro, such as {@code input=[/my data] output=/results subfolders}. */
  @Parameter(persist = false)
  private String options;

  /** A row for each channel of each result, and one for each failure. */
  @Parameter(type = ItemIO.OUTPUT)
  private ResultsTable summary;

  /** The number of files that could not be restored. */
  @Parameter(type = ItemIO.OUTPUT)
  private int failures;

  @Override
  public void run() {
    FolderRequest request = new FolderRequest(MacroOptions.parse(options));
    Batch batch =
        new Batch(
            Collections.singletonList(request.input()),
            request.settings(),
            request.batchOptions(),
            IJ::log);
    List<Map<String, String>> rows =
        StatusProgress.watch(
            progress -> {
              batch.run(progress);
              return batch.summarise().rows();
            });
    summary = new ResultsTable();
    for (Map<String, String> row : rows) {
      Tables.addRow(
          summary,
          Summary.COLUMNS,
          Summary.COLUMNS.stream()
              .map(column -> cell(column, row.get(column)))
              .collect(Collectors.toList()));
    }
    failures = batch.failures();
    IJ.log("MHDM Batch: " + (batch.size() - failures) + " of " + batch.size() + " files are done.");
  }

  private static Object cell(String column, String text) {
    double number = NAMES.contains(column) ? Double.NaN : Tools.parseDouble(text);
    return Double.isNaN(number) ? text : (Object) number;
  }
}
