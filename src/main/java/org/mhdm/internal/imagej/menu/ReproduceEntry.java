package org.mhdm.internal.imagej.menu;

import ij.IJ;
import ij.ImagePlus;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mhdm.commands.ReproducePaper;
import org.mhdm.internal.imagej.FolderRequest;
import org.mhdm.internal.imagej.dialog.Field;
import org.mhdm.internal.imagej.dialog.Form;
import org.mhdm.internal.study.reproduction.Reproduction;

/** MHDM Reproduce Paper... */
public final class ReproduceEntry extends MenuCommand {
  public ReproduceEntry() {
    super("MHDM Reproduce Paper...", null);
  }

  @Override
  protected Map<String, String> ask() {
    return Form.ask(
        () ->
            new Form(
                    title(),
                    Arrays.asList(
                        Field.folder(FolderRequest.INPUT), Field.folder(FolderRequest.OUTPUT)),
                    Field.of(Reproduction.PARAMETERS, parameter -> true),
                    options -> new FolderRequest(options).experiments())
                .withIntroduction(
                    "Blurs each sharp image in a folder as the paper does, restores it by each method, and writes a report."));
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    IJ.log(title() + ": The report is " + call(ReproducePaper.class, null, options).get("report"));
    return Collections.emptyList();
  }
}
