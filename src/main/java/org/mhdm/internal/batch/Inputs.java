package org.mhdm.internal.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.zarr.ZarrImages;
import org.mhdm.internal.saved.SavedResult;
import org.mhdm.model.MhdmException;

/** Finds a batch's files, and gives each a result folder that no other has. */
final class Inputs {
  /** So many of the files that were passed over are named. */
  private static final int NAMED = 5;

  private final BatchOptions options;

  /** Null for every file that is named like an image. */
  private final Pattern names;

  private final List<String> passedOver = new ArrayList<>();

  /** Each file's subfolder within the input folder, which the output mirrors. */
  private final Map<Path, Path> subfolders = new LinkedHashMap<>();

  private final Set<Path> seen = new HashSet<>();

  private Inputs(BatchOptions options) {
    this.options = options;
    names =
        options.pattern == null
            ? null
            : Pattern.compile(
                regex(options.pattern),
                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE | Pattern.DOTALL);
  }

  /** Each image with its result folder's path within the output, in the same order on every run. */
  static Map<Origin, Path> find(List<Path> inputs, BatchOptions options, Consumer<String> log) {
    Inputs found = new Inputs(options);
    for (Path input : inputs) {
      if (!isFolder(input)) {
        found.add(input, Paths.get(""));
      } else if (!found.search(input, Paths.get("")) && inputs.size() == 1) {
        throw new MhdmException(
            input
                + " holds no "
                + (options.pattern == null ? "image" : "file like " + options.pattern)
                + (options.subfolders ? "." : ". Option subfolders looks deeper.")
                + (found.passedOver.isEmpty() ? "" : " " + found.passedOver()));
      }
    }
    if (!found.passedOver.isEmpty()) {
      log.accept(found.passedOver());
    }
    Map<Path, Origin> origins = found.origins(log);
    Map<Origin, Path> folders = new LinkedHashMap<>();
    new FolderNames(options.gather, Disk.ON_WINDOWS)
        .of(found.subfolders)
        .forEach((file, folder) -> folders.put(origins.get(file), folder));
    return folders;
  }

  private String passedOver() {
    int more = passedOver.size() - NAMED;
    return "Passed over, as not named like images: "
        + String.join(", ", passedOver.subList(0, Math.min(NAMED, passedOver.size())))
        + (more > 0 ? " and " + more + " more" : "")
        + ". Option pattern takes any name.";
  }

  /** By the path that names their results. A sequence takes the place of its files. */
  private Map<Path, Origin> origins(Consumer<String> log) {
    Map<Path, Origin> origins = new HashMap<>();
    subfolders
        .keySet()
        .forEach(file -> origins.put(file, new Origin(options.reader, file, options.series)));
    List<Sequence> sequences = Sequence.among(subfolders.keySet());
    if (!options.sequence) {
      sequences.stream()
          .filter(Sequence::isLikely)
          .findFirst()
          .ifPresent(
              likely ->
                  log.accept(
                      "Hint: "
                          + likely.files().size()
                          + " files look like the slices, channels or frames of one image, "
                          + likely.name()
                          + ". Option sequence restores them as one."));
      return origins;
    }
    subfolders
        .keySet()
        .retainAll(
            sequences.stream()
                .flatMap(sequence -> sequence.files().stream())
                .map(Paths::get)
                .collect(Collectors.toSet()));
    for (Sequence sequence : sequences) {
      List<String> files = sequence.files();
      if (files.size() > 1) {
        Path first = Paths.get(files.get(0));
        Path subfolder = subfolders.get(first);
        files.forEach(file -> subfolders.remove(Paths.get(file)));
        // Below a file, where no real one can be.
        Path key = first.resolve(sequence.name());
        subfolders.put(key, subfolder);
        origins.put(key, new Origin(options.reader, sequence));
      }
    }
    return origins;
  }

  /** An OME-Zarr is a folder too, but counts as a file. */
  static boolean isFolder(Path path) {
    return Files.isDirectory(path) && !ZarrImages.isOne(path);
  }

  private void add(Path file, Path subfolder) {
    if (seen.add(file.toAbsolutePath().normalize())) {
      subfolders.put(file, subfolder);
    }
  }

  /** Passes over hidden files, results, and folders that a link leads to again. */
  private boolean search(Path folder, Path subfolder) {
    int before = subfolders.size();
    try {
      for (Path entry :
          seen.add(folder.toRealPath()) ? Disk.contents(folder) : new ArrayList<Path>()) {
        String name = entry.getFileName().toString();
        if (name.startsWith(".")) {
          continue;
        }
        if (!isFolder(entry)) {
          if (names == null && !options.reader.isNamedLikeAnImage(entry)) {
            passedOver.add(name);
          } else if ((names == null || names.matcher(name).matches())
              && !(options.sequence && name.matches("(?i).*_thumb.*"))) {
            add(entry, subfolder);
          }
        } else if (options.sequence && FileName.PLANE_FOLDER.matcher(name).matches()) {
          search(entry, subfolder);
        } else if (options.subfolders && !SavedResult.isOne(entry) && !Gathering.isOne(entry)) {
          search(entry, subfolder.resolve(entry.getFileName()));
        }
      }
    } catch (IOException e) {
      throw Failures.reading(folder, e);
    }
    return subfolders.size() > before;
  }

  /** Only * and ? are special, since brackets are common in the names of images. */
  private static String regex(String pattern) {
    StringBuilder regex = new StringBuilder();
    for (String part : pattern.replaceAll("\\*+", "*").split("(?<=[*?])|(?=[*?])", -1)) {
      regex.append(part.equals("*") ? ".*" : part.equals("?") ? "." : Pattern.quote(part));
    }
    return regex.toString();
  }
}
