package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import ij.measure.ResultsTable;
import java.awt.Window;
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
import org.mhdm.model.Option;

/** MHDM Batch... */
public final class BatchEntry extends MenuCommand {
  private static final String TABLE = "MHDM Batch summary";

  /** Enough for the verdict, its cause and the file. */
  private static final int WIDTH = 900;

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
          basic.add(Groups.field(Option.STRENGTH));
          return new Form(
                  title(),
                  basic,
                  Groups.fields(Collections.singletonList(Option.STRENGTH)),
                  options -> new FolderRequest(options).settings())
              .withIntroduction(
                  "Restores each image in a folder, and saves its results in a folder of their own. Files may be larger than memory.")
              .withSettingsLoader();
        });
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    ResultsTable summary =
        (ResultsTable) call(DeconvolveFolder.class, null, options).get("summary");
    summary.show(TABLE);
    Window window = WindowManager.getWindow(TABLE);
    if (window != null) {
      window.setSize(Math.max(window.getWidth(), WIDTH), window.getHeight());
    }
    return Collections.emptyList();
  }
}
