package org.mhdm.commands;

import java.io.File;
import org.mhdm.internal.imagej.FolderRequest;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.imagej.StatusProgress;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.reproduction.Reproduction;
import org.scijava.ItemIO;
import org.scijava.command.Command;
import org.scijava.plugin.Parameter;
import org.scijava.plugin.Plugin;

/** MHDM Reproduce Paper: runs the paper's two experiments on a folder of sharp images. */
@Plugin(type = Command.class, label = "MHDM Reproduce Paper", headless = true, visible = false)
@SuppressWarnings("UnusedVariable") // SciJava reads the outputs
public final class ReproducePaper implements Command {
  /** As in a macro, such as {@code input=/images output=/report}. */
  @Parameter(persist = false)
  private String options;

  /** The HTML report. {@code cases.csv} is beside it. */
  @Parameter(type = ItemIO.OUTPUT)
  private File report;

  @Override
  public void run() {
    FolderRequest request = new FolderRequest(MacroOptions.parse(options));
    Arguments arguments = request.experiments();
    report =
        StatusProgress.watch(
            arguments.settings(),
            task -> {
              new Reproduction(arguments).run(request.input(), request.output(), task);
              return request.output().resolve(Reproduction.REPORT).toFile();
            });
  }
}
