package org.mhdm.internal.cli;

import java.io.PrintWriter;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.study.Validation;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.model.Settings;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** {@code mhdm validate}. */
final class Validate implements Subcommand {
  @Override
  public CommandSpec spec() {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage()
        .description(
            "Measure the gains, the photometry and the verdict of method auto on generated images, and print them as CSV.");
    spec.addOption(
        OptionSpec.builder("--seed")
            .type(long.class)
            .defaultValue("1")
            .paramLabel("N")
            .description("Draws other images.")
            .build());
    spec.addOption(
        OptionSpec.builder("--cases")
            .type(boolean.class)
            .description("Also print each case.")
            .build());
    spec.addOption(
        OptionSpec.builder("--gains")
            .type(boolean.class)
            .description("Print only the gains, beside those of Richardson-Lucy.")
            .build());
    return spec;
  }

  @Override
  public int run(ParseResult parsed, PrintWriter out, PrintWriter err) {
    long seed = parsed.matchedOptionValue("--seed", 1L);
    Task task = Pipeline.task(Settings.DEFAULTS, new ConsoleProgress(err));
    boolean only = parsed.hasMatchedOption("--gains");
    out.println(Validation.gains(seed, task.part(0, only ? 1 : 0.2)).csv());
    if (only) {
      return 0;
    }
    out.println(Validation.photometry(seed, task.part(0.2, 0.4)).csv());
    Table cases = Validation.cases(seed, task.part(0.4, 1));
    out.println(Validation.verdicts(cases).csv());
    if (parsed.hasMatchedOption("--cases")) {
      out.println(cases.csv());
    }
    return 0;
  }
}
