package org.mhdm.commands;

import ij.macro.Interpreter;
import ij.measure.ResultsTable;
import ij.util.Tools;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.Summary;
import org.mhdm.internal.imagej.BatchRows;
import org.mhdm.internal.imagej.FolderRequest;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.imagej.Tables;
import org.mhdm.internal.imagej.screen.LogWindow;
import org.mhdm.internal.report.Labels;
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

  private static final String CAUSE = "cause";
  private static final AtomicReference<List<Map<String, String>>> LAST =
      new AtomicReference<>(Collections.emptyList());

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
            line ->
                LogWindow.write(
                    Collections.singletonList(
                        Interpreter.getInstance() == null ? Labels.in(line) : line)));
    Summary done =
        StatusProgress.watch(
            progress -> {
              batch.run(progress);
              batch.gather();
              return batch.summarise();
            });
    List<String> columns = new ArrayList<>(Arrays.asList("file", "verdict", CAUSE));
    for (String column : Summary.COLUMNS) {
      if (!columns.contains(column)) {
        columns.add(column);
      }
    }
    summary = new ResultsTable();
    for (Map<String, String> row : done.rows()) {
      Tables.addRow(
          summary,
          columns,
          columns.stream()
              .map(column -> cell(column, text(row, column)))
              .collect(Collectors.toList()));
    }
    BatchRows.attach(summary, batch);
    failures = batch.failures();
    LAST.set(done.rows());
    LogWindow.write(
        Collections.singletonList(
            "MHDM Batch: "
                + batch.tally(done)
                + " To review them, double-click a row of the table, or open report.html in the output folder."));
  }

  /**
   * The rows of the last batch's table, for a macro's {@code call}. Headless, no table is shown.
   */
  public static String rows() {
    return String.valueOf(LAST.get().size());
  }

  /** A cell of that table, by its row from 0 and its heading; empty where there is none. */
  public static String get(String row, String column) {
    int index = (int) Tools.parseDouble(row, -1);
    List<Map<String, String>> rows = LAST.get();
    return index < 0 || index >= rows.size() ? "" : text(rows.get(index), column);
  }

  /** The cause is the start of the worst warning. */
  private static String text(Map<String, String> row, String column) {
    return column.equals(CAUSE)
        ? row.get("warnings")
            .replaceFirst("^(Channel \\d+|Cannot read .*?): ", "")
            .replaceFirst("(?s)(\\. |, so |; ).*", "")
            .replaceFirst("^(.{60,80}) .+", "$1...")
        : row.getOrDefault(column, "");
  }

  private static Object cell(String column, String text) {
    double number = NAMES.contains(column) ? Double.NaN : Tools.parseDouble(text);
    return Double.isNaN(number) ? text : (Object) number;
  }
}
