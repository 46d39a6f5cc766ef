package org.mhdm.internal.cli;

import java.io.PrintWriter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/**
 * One verb of {@code mhdm}. Specs are built in code, which starts faster than reading annotations.
 */
interface Subcommand {
  /** Its description, parameters and options, without help and version. */
  CommandSpec spec();

  /** Does the work and returns the exit code. Progress and warnings go to {@code err}. */
  int run(ParseResult arguments, PrintWriter out, PrintWriter err);
}
