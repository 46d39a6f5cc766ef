package org.mhdm.internal.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * Decides which images of a batch share a PSF. By default those do that were taken alike and lie in
 * one named folder, plate or file. Files that are named one by one are fitted alone.
 */
final class Sharing {
  private final List<Path> inputs;
  private final List<Origin> files;
  private final Settings settings;
  private final boolean byDefault;
  private final Function<Origin, String> recorded;

  /** Null unless the user has asked that all images share a PSF. */
  private final Experiment all;

  /** The experiments within each named input, which are found when it is first asked for. */
  private final Map<Path, Experiments> byInput = new HashMap<>();

  private final Map<String, Experiment> byIdentity = new HashMap<>();

  /** The images that have joined, by their experiment's identity. That is empty for none. */
  private final Map<String, List<Origin>> joined = new LinkedHashMap<>();

  /** The function is that of {@link Experiments#Experiments}. */
  Sharing(
      List<Path> inputs,
      List<Origin> files,
      Settings settings,
      BatchOptions options,
      Function<Origin, String> recorded) {
    if (options.sharedPsf && options.separatePsfs) {
      throw new MhdmException(
          "Options shared_psf and separate_psfs contradict each other. Give one of them.");
    }
    this.inputs = inputs;
    this.files = files;
    this.settings = settings;
    this.recorded = recorded;
    byDefault = !options.separatePsfs && settings.get(Option.METHOD) == Method.AUTO;
    all = options.sharedPsf ? Experiment.ofAll(files) : null;
  }

  /**
   * Adds an image to its experiment, and returns that one's identity, or an empty text for none.
   */
  String join(Origin image) {
    Experiment experiment = all != null ? all : byDefault ? takenAlike(image) : null;
    String identity = experiment == null ? "" : experiment.identity();
    byIdentity.put(identity, experiment);
    joined.computeIfAbsent(identity, key -> new ArrayList<>()).add(image);
    return identity;
  }

  /** Returns the model of the experiment with this identity, or null for an empty one. */
  SharedModel fit(String identity, Task task) {
    return identity.isEmpty() ? null : byIdentity.get(identity).fit(settings, task);
  }

  /** Returns a line for the log on each experiment, and one on the images that are fitted alone. */
  List<String> announcements() {
    List<String> lines = new ArrayList<>();
    joined.forEach(
        (identity, images) -> {
          String subject =
              images.get(0).name()
                  + (images.size() > 1 ? " and " + (images.size() - 1) + " more" : "");
          if (!identity.isEmpty()) {
            lines.add(
                subject
                    + ": One PSF, stop and unit for "
                    + (all != null
                        ? "all files."
                        : "all images that were taken alike. Option separate_psfs fits each alone."));
          } else if (images.size() + joined.size() > 2) {
            lines.add(subject + ": Each is fitted alone, so the results are not comparable.");
          }
        });
    return lines;
  }

  private Experiment takenAlike(Origin image) {
    Path input = inputOf(image);
    if (!Inputs.isFolder(input) && !image.isOneOfSeveral()) {
      return null;
    }
    return byInput
        .computeIfAbsent(
            input,
            key ->
                new Experiments(
                    files.stream()
                        .filter(file -> inputOf(file).equals(key))
                        .collect(Collectors.toList()),
                    settings,
                    recorded))
        .of(image);
  }

  /** Returns the first of the named files and folders that leads to an image. */
  private Path inputOf(Origin image) {
    return inputs.stream().filter(image.file()::startsWith).findFirst().orElse(image.file());
  }
}
