package org.mhdm.internal.cli;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.BatchOptions;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** {@code mhdm deconvolve}, on this machine or by a given worker such as a cluster. */
final class DeconvolveFiles implements Subcommand {
  /** Null for this machine. */
  private final Consumer<Batch> worker;

  DeconvolveFiles() {
    this(null);
  }

  DeconvolveFiles(Consumer<Batch> worker) {
    this.worker = worker;
  }

  @Override
  public CommandSpec spec() {
    CommandSpec spec = CommandSpec.create();
    spec.usageMessage()
        .description("Restore images and estimate their PSF. Run it again to resume.");
    spec.addPositional(
        PositionalParamSpec.builder()
            .paramLabel("FILE_OR_FOLDER")
            .arity("1..*")
            .required(true)
            .type(String[].class)
            .description("TIFF, OME-Zarr, PNG or JPEG images, or folders of them.")
            .build());
    Flags.addOutput(spec, "The folder that takes a folder of results for each image.");
    SettingsFlags.addTo(spec);
    Flags.addFiji(spec);
    spec.addOption(
        OptionSpec.builder(TypedPattern.FLAG)
            .type(String.class)
            .paramLabel("NAMES")
            .description("In folders, take only names like this, with * and ? as wildcards.")
            .build());
    addSwitch(spec, "--subfolders", "Also look in the folders within folders.");
    addSwitch(
        spec, "--shared-psf", "Estimate one PSF from several of the files, and use it for all.");
    addSwitch(
        spec,
        "--separate-psfs",
        "Fit each image of a folder alone, as files that are named one by one are.");
    addSwitch(
        spec, "--sequence", "Numbered files are the slices, channels and frames of one image.");
    spec.addOption(
        OptionSpec.builder("--series")
            .type(Integer.class)
            .paramLabel("N")
            .description("Only this image of a file that holds several, from 1.")
            .build());
    addSwitch(
        spec,
        "--gather",
        "Also copy the restored images into one folder, under their inputs' names.");
    addSwitch(spec, "--overwrite", "Replace results that are there already.");
    spec.addOption(
        OptionSpec.builder("--shard")
            .type(String.class)
            .paramLabel("I/N")
            .description("Take only the Ith of N shares of the files, counted from 1.")
            .build());
    return spec;
  }

  @Override
  public int run(ParseResult arguments, PrintWriter out, PrintWriter err) {
    System.setProperty("java.awt.headless", "true");
    BatchOptions options =
        new BatchOptions(Flags.output(arguments))
            .withReader(Flags.reader(arguments))
            .withPattern(arguments.matchedOptionValue(TypedPattern.FLAG, ""))
            .withSubfolders(arguments.matchedOptionValue("--subfolders", false))
            .withSequence(arguments.matchedOptionValue("--sequence", false))
            .withSeries(arguments.matchedOptionValue("--series", null))
            .withGather(arguments.matchedOptionValue("--gather", false))
            .withSharedPsf(arguments.matchedOptionValue("--shared-psf", false))
            .withSeparatePsfs(arguments.matchedOptionValue("--separate-psfs", false))
            .withOverwrite(arguments.matchedOptionValue("--overwrite", false))
            .withShard(arguments.matchedOptionValue("--shard", "1/1"));
    List<Path> inputs = new ArrayList<>();
    for (String input : arguments.matchedPositionalValue(0, new String[0])) {
      inputs.add(Paths.get(input));
    }
    Batch batch = new Batch(inputs, SettingsFlags.read(arguments), options, err::println);
    if (worker == null) {
      batch.run(new ConsoleProgress(err));
    } else {
      worker.accept(batch);
    }
    batch.gather();
    if (inputs.size() > 1 || batch.size() > 1 || Files.isDirectory(inputs.get(0))) {
      err.println(batch.tally(batch.summarise()));
    }
    return batch.isComplete() ? 0 : Main.FAILED;
  }

  private static void addSwitch(CommandSpec spec, String name, String help) {
    spec.addOption(OptionSpec.builder(name).type(boolean.class).description(help).build());
  }
}
