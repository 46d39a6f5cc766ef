package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mhdm.commands.DeconvolveFolder;
import org.mhdm.internal.imagej.FolderRequest;
import org.mhdm.internal.imagej.dialog.Field;
import org.mhdm.internal.imagej.dialog.Form;
import org.mhdm.internal.imagej.dialog.Groups;
import org.mhdm.internal.imagej.screen.TableWindow;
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
    return Collections.emptyList();
  }
}
