package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mhdm.commands.DeconvolveFolder;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.imagej.BatchRows;
import org.mhdm.internal.imagej.FolderRequest;
import org.mhdm.internal.imagej.dialog.Field;
import org.mhdm.internal.imagej.dialog.Form;
import org.mhdm.internal.imagej.dialog.Groups;
import org.mhdm.internal.imagej.screen.TableWindow;
import org.mhdm.internal.imagej.screen.Windows;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;

/** MHDM Batch... */
public final class BatchEntry extends MenuCommand {
  private static final String TABLE = "MHDM Batch summary";

  public BatchEntry() {
    super("MHDM Batch...", null);
  }

  @Override
  protected Map<String, String> ask() {
    return Form.ask(
        () -> {
          List<Field> basic =
              new ArrayList<>(
                  Arrays.asList(
                      Field.folder(FolderRequest.INPUT), Field.folder(FolderRequest.OUTPUT)));
          basic.addAll(Field.of(FolderRequest.BATCH, parameter -> true));
          List<Option<?>> main =
              Arrays.asList(Option.STRENGTH, Option.CHANNELS, Option.UNCERTAINTY, Option.FORMAT);
          main.forEach(option -> basic.add(Groups.field(option)));
          return new Form(
                  title(),
                  basic,
                  Groups.fields(main),
                  options -> new FolderRequest(options).settings())
              .withIntroduction(
                  "Restores each image in a folder, and saves its results in a folder of their own. Files may be larger than memory.")
              .withMicroscope(null)
              .withSettingsLoader();
        });
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    ResultsTable summary =
        (ResultsTable) call(DeconvolveFolder.class, null, options).get("summary");
    TableWindow.show(summary, TABLE);
    Batch batch = BatchRows.batchOf(summary);
    TableWindow.onRow(
        TABLE,
        2,
        (table, row) -> {
          String result = table.getStringValue("result", row);
          new Thread(() -> attempt(() -> review(batch, result)), "MHDM review").start();
        });
    return Collections.emptyList();
  }

  /** Shows a result beside its input, by its folder within the output. */
  private static void review(Batch batch, String result) {
    if (result.isEmpty()) {
      throw new MhdmException("This file has no result. Its row says why.");
    }
    ImagePlus restored = BatchRows.restored(batch, result);
    ImagePlus input = BatchRows.input(batch, result);
    if (input != null) {
      input.setZ(input.getNSlices() / 2 + 1);
      input.show();
    }
    Windows.show(input, Collections.singletonList(restored), false);
    TableWindow.moveBelow(TABLE, restored);
  }
}
