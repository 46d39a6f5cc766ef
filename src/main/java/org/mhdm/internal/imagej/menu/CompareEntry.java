package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mhdm.commands.Compare;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.Tables;
import org.mhdm.internal.imagej.dialog.Field;
import org.mhdm.internal.imagej.dialog.Form;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.Comparison;

/** MHDM Compare..., which adds its rows to the Results table. */
public final class CompareEntry extends MenuCommand {
  private static final String REFERENCE = "reference";

  public CompareEntry() {
    super("MHDM Compare...");
  }

  @Override
  protected Map<String, String> ask() {
    String introduction =
        "Scores " + image().getTitle() + " against a sharp image of the same size.";
    return Form.ask(
        () -> {
          List<Field> basic = new ArrayList<>();
          basic.add(
              Field.image(REFERENCE, "Reference", "The sharp image: a window's title, or a file."));
          basic.addAll(
              Field.of(Comparison.PARAMETERS, parameter -> !Comparison.SEARCH.contains(parameter)));
          return new Form(
                  title(),
                  basic,
                  Field.of(Comparison.SEARCH, parameter -> true),
                  options -> {
                    MacroOptions.take(options, REFERENCE);
                    new Arguments(Comparison.PARAMETERS, options);
                  })
              .withIntroduction(introduction);
        });
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    ResultsTable results = ResultsTable.getResultsTable();
    Tables.append((ResultsTable) call(Compare.class, image(), options).get("scores"), results);
    results.show("Results");
    return Collections.emptyList();
  }
}
