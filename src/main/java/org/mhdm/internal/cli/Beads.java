package org.mhdm.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import org.mhdm.internal.beads.BeadMeasurement;
import org.mhdm.internal.beads.BeadReport;
import org.mhdm.internal.beads.BeadSummary;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.NewFiles;
import org.mhdm.internal.report.ResultPage;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.task.Task;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code mhdm beads}. */
final class Beads implements Subcommand {
  private static final String BEADS = "beads.csv";
  private static final String SUMMARY = "beads-summary.csv";
  private static final String PSF = "psf.tif";

  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Flags.spec(
            "Measure the PSF, its aberrations and the shift between channels on beads.",
            "FILE",
            "A plane or z-stack of beads.");
    return Flags.addFiji(
        Flags.add(
            Flags.addOutput(
                spec,
                "The folder that takes "
                    + String.join(", ", BEADS, SUMMARY, PSF)
                    + " and "
                    + ResultPage.NAME
                    + "."),
            BeadMeasurement.PARAMETERS));
  }

  @Override
  public int run(ParseResult parsed, PrintWriter out, PrintWriter err) {
    Arguments arguments = Flags.read(parsed, BeadMeasurement.PARAMETERS);
    Path file = Flags.path(parsed, 0);
    try (PixelSource image = Flags.reader(parsed).read(file, 0);
        NewFiles files = new NewFiles(Flags.output(parsed), BEADS, SUMMARY, PSF, ResultPage.NAME)) {
      BeadMeasurement measured =
          new BeadMeasurement(
              String.valueOf(file.getFileName()),
              image,
              arguments,
              new Task(0, new ConsoleProgress(err)));
      BeadSummary summary = new BeadSummary(measured);
      files.write(BEADS, measured.beads().csv());
      files.write(SUMMARY, summary.table().csv());
      files.write(PSF, measured.psf());
      files.write(ResultPage.NAME, BeadReport.html(measured));
      files.commit();
      summary.lines().forEach(out::println);
    }
    return 0;
  }
}
