package org.mhdm.internal.cli;

import java.io.PrintWriter;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.reproduction.Reproduction;
import org.mhdm.internal.task.Task;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/** {@code mhdm reproduce}. */
final class Reproduce implements Subcommand {
  @Override
  public CommandSpec spec() {
    CommandSpec spec =
        Flags.spec(
            "Run the paper's two experiments on sharp images.",
            "IMAGE_FOLDER",
            "A folder of grey or RGB planes.");
    return Flags.add(
        Flags.addOutput(
            spec,
            "The folder that takes " + Reproduction.CASES + " and " + Reproduction.REPORT + "."),
        Reproduction.PARAMETERS);
  }

  @Override
  public int run(ParseResult parsed, PrintWriter out, PrintWriter err) {
    System.setProperty("java.awt.headless", "true");
    Arguments arguments = Flags.read(parsed, Reproduction.PARAMETERS);
    Task task = Pipeline.task(arguments.settings(), new ConsoleProgress(err));
    new Reproduction(arguments).run(Flags.path(parsed, 0), Flags.output(parsed), task);
    err.println("The report is " + Flags.output(parsed).resolve(Reproduction.REPORT));
    return 0;
  }
}
