package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import ij.measure.ResultsTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.mhdm.commands.MeasureBeads;
import org.mhdm.internal.beads.BeadMeasurement;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.dialog.Field;
import org.mhdm.internal.imagej.dialog.Form;
import org.mhdm.internal.imagej.dialog.Groups;
import org.mhdm.internal.imagej.screen.BeadWindows;
import org.mhdm.internal.imagej.screen.LogWindow;
import org.mhdm.internal.report.Labels;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.Parameter;

/** MHDM Measure Beads... */
public final class BeadsEntry extends MenuCommand {
  private ResultsTable beads;

  public BeadsEntry() {
    super("MHDM Measure Beads...");
  }

  @Override
  protected Map<String, String> ask() {
    ImagePlus image = image();
    return Form.ask(
        () -> {
          Predicate<Parameter<?>> rare =
              parameter ->
                  !parameter.equals(BeadMeasurement.BEAD_SIZE)
                      && Groups.MICROSCOPE.stream()
                          .noneMatch(option -> option.key().equals(parameter.key()));
          return new Form(
                  title(),
                  Collections.singletonList(Field.of(BeadMeasurement.BEAD_SIZE)),
                  Field.of(BeadMeasurement.PARAMETERS, rare),
                  options -> new Arguments(BeadMeasurement.PARAMETERS, options))
              .withIntroduction(
                  "Measures the beads in all of "
                      + image.getTitle()
                      + ", and averages them to a PSF. With the optics, their widths are compared with theory.")
              .withMicroscope(ImageSource.whole(image));
        });
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    Map<String, Object> outputs = call(MeasureBeads.class, image(), options);
    beads = (ResultsTable) outputs.get("beads");
    List<String> lines =
        new ArrayList<>(Collections.singletonList("MHDM Measure Beads: " + image().getTitle()));
    Map<String, String> labels = BeadMeasurement.labels();
    for (String line : ((String) outputs.get("text")).split("\n", -1)) {
      lines.add("  " + (wasAsked() ? Labels.in(Labels.in(line, labels)) : line));
    }
    // The Log shows its last lines, so that is where the widths and the warnings go.
    lines
        .subList(1, lines.size())
        .sort(Comparator.comparing(line -> line.matches("(?s)  (Warning|.*FWHM of the beads).*")));
    LogWindow.write(lines);
    return images(outputs);
  }

  @Override
  protected void show(List<ImagePlus> results) {
    BeadWindows.show(image(), beads, results.get(0));
  }
}
