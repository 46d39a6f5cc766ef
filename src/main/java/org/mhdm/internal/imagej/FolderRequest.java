package org.mhdm.internal.imagej;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mhdm.internal.batch.BatchOptions;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.optics.known.KnownKernel;
import org.mhdm.internal.study.Arguments;
import org.mhdm.internal.study.Parameter;
import org.mhdm.internal.study.reproduction.Reproduction;
import org.mhdm.internal.text.Syntax;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The options of a command that reads one folder and writes to another. */
public final class FolderRequest {
  public static final Parameter<String> INPUT =
      new Parameter<>(
          "input",
          Syntax.name(),
          null,
          "Input folder",
          "The folder of TIFF, OME-Zarr, PNG or JPEG images, or in Fiji of any that Bio-Formats reads.");
  public static final Parameter<String> OUTPUT =
      new Parameter<>(
          "output",
          Syntax.name(),
          null,
          "Output folder",
          "The folder that takes the results. It is made if it does not exist.");

  private static final Parameter<String> PATTERN =
      new Parameter<>(
          "pattern",
          Syntax.name(),
          null,
          "Only names like",
          "Take only names like this, with * and ? as wildcards, such as *_GFP.tif.");
  private static final Parameter<Boolean> SUBFOLDERS =
      flag("subfolders", "Include subfolders", "Also look in the folders within the folder.");
  private static final Parameter<Boolean> SHARED_PSF =
      flag(
          "shared_psf",
          "One PSF for all files",
          "Estimate one PSF from several of the files, and use it for all.");
  private static final Parameter<Boolean> SEPARATE_PSFS =
      flag(
          "separate_psfs",
          "A PSF for each file",
          "Fit each image alone. Otherwise those that were taken alike share a PSF, which makes them comparable.");
  private static final Parameter<Boolean> OVERWRITE =
      flag(
          "overwrite",
          "Replace earlier results",
          "Replace results that are there already. Without it, an interrupted batch resumes.");

  private static final Parameter<Boolean> SEQUENCE =
      flag(
          "sequence",
          "A file for each slice or channel",
          "Numbered files are the slices, channels and frames of one image.");
  private static final Parameter<Integer> SERIES =
      new Parameter<>(
          "series",
          Syntax.whole(1, Integer.MAX_VALUE),
          null,
          "Only series",
          "Only this image of a file that holds several, from 1. Each is restored if not given.");

  private static final Parameter<Boolean> GATHER =
      flag(
          "gather",
          "Gather the restored images in one folder",
          "Also copy them into the folder all-restored, under their inputs' names.");

  /** What a batch takes beside the folders and the settings. */
  public static final List<Parameter<?>> BATCH =
      Collections.unmodifiableList(
          Arrays.asList(
              PATTERN, SUBFOLDERS, SEQUENCE, SERIES, SHARED_PSF, SEPARATE_PSFS, GATHER, OVERWRITE));

  private final Path input;
  private final Path output;
  private final Map<String, String> others;

  public FolderRequest(Map<String, String> options) {
    others = new LinkedHashMap<>(options);
    try {
      input = Paths.get(MacroOptions.take(others, INPUT.key()));
      output = Paths.get(MacroOptions.take(others, OUTPUT.key()));
    } catch (InvalidPathException e) {
      throw Failures.naming(e);
    }
    if (!Files.exists(input)) {
      throw new MhdmException("Option input: there is no folder " + input + ".");
    }
  }

  public Path input() {
    return input;
  }

  public Path output() {
    return output;
  }

  /** The other options, as those of the paper's experiments. */
  public Arguments experiments() {
    return new Arguments(Reproduction.PARAMETERS, others);
  }

  /** The other options, as the settings of a batch. */
  public Settings settings() {
    Map<String, String> values = new LinkedHashMap<>(others);
    BATCH.forEach(parameter -> values.remove(parameter.key()));
    Settings settings = MacroOptions.settings(values);
    String kernel = KnownKernel.named(settings);
    if (kernel != null && !new File(kernel).exists()) {
      throw new MhdmException(
          "A batch takes its PSF from a file, and \"" + kernel + "\" is none. Save it first.");
    }
    return settings;
  }

  public BatchOptions batchOptions() {
    Map<String, String> values = new LinkedHashMap<>(others);
    Option.all().forEach(option -> values.remove(option.key()));
    Arguments arguments = new Arguments(BATCH, values);
    return new BatchOptions(output)
        .withPattern(Objects.toString(arguments.get(PATTERN), ""))
        .withSubfolders(arguments.get(SUBFOLDERS))
        .withSequence(arguments.get(SEQUENCE))
        .withSeries(arguments.get(SERIES))
        .withReader(Images.reader())
        .withGather(arguments.get(GATHER))
        .withSharedPsf(arguments.get(SHARED_PSF))
        .withSeparatePsfs(arguments.get(SEPARATE_PSFS))
        .withOverwrite(arguments.get(OVERWRITE));
  }

  private static Parameter<Boolean> flag(String key, String label, String help) {
    return new Parameter<>(key, Syntax.flag(), "false", label, help);
  }
}
