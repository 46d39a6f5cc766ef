package org.mhdm.internal.cli;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.InvalidPathException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.pipeline.Memory;
import org.mhdm.internal.report.Version;
import org.mhdm.model.MhdmException;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * {@code mhdm}: picks the subcommand, and turns every failure into one message and an exit code.
 */
public final class Main {
  static final int FAILED = 1;
  private static final int BAD_USAGE = 2;

  private Main() {}

  public static void main(String[] args) {
    System.exit(run(terminal(System.out), terminal(System.err), args));
  }

  /** Runs {@code deconvolve} with another worker than this machine, and returns its exit code. */
  public static int deconvolveWith(Consumer<Batch> worker, String... args) {
    return run(
        Collections.singletonMap("deconvolve", new DeconvolveFiles(worker)),
        terminal(System.out),
        terminal(System.err),
        args);
  }

  /** Runs a command line, and returns its exit code. */
  static int run(PrintWriter out, PrintWriter err, String... args) {
    Map<String, Subcommand> subcommands = new LinkedHashMap<>();
    subcommands.put("deconvolve", new DeconvolveFiles());
    subcommands.put("beads", new Beads());
    subcommands.put("simulate", new Simulate());
    subcommands.put("compare", new CompareImages());
    subcommands.put("reproduce", new Reproduce());
    subcommands.put("validate", new Validate());
    subcommands.put("devices", new ListDevices());
    subcommands.put("imagej", new StartImageJ());
    subcommands.put("install", new Install());
    return run(subcommands, out, err, args);
  }

  private static int run(
      Map<String, Subcommand> subcommands, PrintWriter out, PrintWriter err, String... args) {
    CommandSpec root = standard(CommandSpec.create().name("mhdm"));
    root.usageMessage()
        .description("Blind deconvolution by multiscale hierarchical decomposition.");
    subcommands.forEach(
        (name, subcommand) -> root.addSubcommand(name, standard(subcommand.spec())));
    // A file's name may start with @, and is then still a name.
    CommandLine line = new CommandLine(root).setOut(out).setErr(err).setExpandAtFiles(false);
    try {
      ParseResult parsed =
          line.parseArgs(TypedPattern.restore(args, System.getProperty("sun.java.command", "")));
      if (CommandLine.printHelpIfRequested(parsed)) {
        return 0;
      }
      if (!parsed.hasSubcommand()) {
        line.usage(err);
        return BAD_USAGE;
      }
      return subcommands
          .get(parsed.subcommand().commandSpec().name())
          .run(parsed.subcommand(), out, err);
    } catch (ParameterException e) {
      err.println(
          "mhdm: "
              + e.getMessage()
              + " (see "
              + e.getCommandLine().getCommandSpec().qualifiedName()
              + " --help)");
      return BAD_USAGE;
    } catch (InvalidPathException e) {
      err.println("mhdm: " + Failures.naming(e).getMessage());
      return FAILED;
    } catch (MhdmException e) {
      err.println("mhdm: " + e.getMessage());
      return FAILED;
    } catch (OutOfMemoryError e) {
      err.println("mhdm: " + Memory.exhausted());
      return FAILED;
    }
  }

  /**
   * Returns a writer that hands on text and not bytes, since only the stream knows the console's
   * code page.
   */
  static PrintWriter terminal(PrintStream stream) {
    return new PrintWriter(
        new Writer() {
          @Override
          public void write(char[] text, int from, int length) {
            stream.print(new String(text, from, length));
          }

          @Override
          public void flush() {
            stream.flush();
          }

          @Override
          public void close() {
            stream.close();
          }
        },
        true);
  }

  private static CommandSpec standard(CommandSpec spec) {
    spec.addOption(
        OptionSpec.builder("-h", "--help").usageHelp(true).description("Show this help.").build());
    spec.addOption(
        OptionSpec.builder("--version").versionHelp(true).description("Show the version.").build());
    spec.usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(26);
    return spec.version(Version.NAME + " " + Version.NUMBER);
  }
}
