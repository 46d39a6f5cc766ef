package org.mhdm.internal.batch;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.mhdm.internal.io.ResultFile;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.internal.io.zarr.PlateWriter;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.model.Format;
import org.mhdm.model.MhdmException;

/**
 * Copies a batch's restored images into one folder, under their inputs' names, and its plates too.
 */
final class Gathering {
  static final String FOLDER = "all-restored";

  /** Marks the folder as one whose files may be replaced, and are no inputs. */
  private static final String MARK = ".gathered";

  private final Path output;
  private final Consumer<String> log;
  private final Set<String> taken = new HashSet<>();

  Gathering(Path output, Consumer<String> log) {
    this.output = output;
    this.log = log;
    Path folder = output.resolve(FOLDER);
    try {
      if (!Disk.contents(Disk.folder(folder)).isEmpty() && !isOne(folder)) {
        throw new MhdmException(
            folder + " is in the way of option gather. Choose another output folder.");
      }
      if (!isOne(folder)) {
        Disk.write(folder.resolve(MARK), "");
      }
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  static boolean isOne(Path folder) {
    return Files.exists(folder.resolve(MARK));
  }

  /** Copies the restored image of a result folder, unless its copy is as recent. */
  void add(Path results) {
    ResultFile result = restored(results);
    Path restored = result.path();
    String name = freeName(output.relativize(results));
    Path copy = output.resolve(FOLDER).resolve(name + result.extension());
    try {
      long made = Disk.lastChange(restored);
      long gathered = lastChange(copy);
      if (gathered < made) {
        replace(copy, fresh -> Disk.copy(restored, fresh));
      } else if (gathered > made) {
        log.accept(copy + " was changed since it was gathered, and is left as it is.");
      }
      for (Format other : Format.values()) {
        Path earlier = new ResultFile(copy.getParent(), name, other).path();
        if (Files.exists(earlier) && !earlier.equals(copy) && Disk.lastChange(earlier) < made) {
          log.accept(
              earlier
                  + " is older than the result in "
                  + results
                  + ", which is now gathered as "
                  + copy.getFileName()
                  + ".");
        }
      }
    } catch (IOException e) {
      throw Failures.writing(copy, e);
    }
  }

  /**
   * Joins the restored fields of a plate, unless that was done since the last was restored.
   *
   * @param name the plate's own within the output
   * @param results the result folder of each field, by its path within the plate
   */
  void addPlate(Path source, Path name, Map<String, Path> results) {
    String stem =
        freeName(
            name.resolveSibling(
                name.getFileName().toString().replaceFirst("(?i)(?<=.)\\.ome$", "")));
    Path plate = new ResultFile(output.resolve(FOLDER), stem, Format.OME_ZARR).path();
    Map<String, Path> fields = new HashMap<>();
    results.forEach((field, folder) -> fields.put(field, restored(folder).path()));
    try {
      long gathered = lastChange(plate);
      for (Map.Entry<String, Path> field : fields.entrySet()) {
        if (!Files.exists(plate.resolve(field.getKey()))
            || Disk.lastChange(field.getValue()) > gathered) {
          replace(plate, fresh -> new PlateWriter(source, fields).write(fresh, stem));
          return;
        }
      }
    } catch (IOException e) {
      throw Failures.writing(plate, e);
    }
  }

  /** Returns when a copy was last changed. One that is not there is older than any result. */
  private static long lastChange(Path copy) throws IOException {
    return Files.exists(copy) ? Disk.lastChange(copy) : Long.MIN_VALUE;
  }

  private static ResultFile restored(Path results) {
    return ResultFile.find(results, Product.RESTORED.stem())
        .orElseThrow(() -> new MhdmException(results + " has no restored image to gather."));
  }

  private String freeName(Path withinOutput) {
    StringBuilder name =
        new StringBuilder(withinOutput.toString().replace(File.separatorChar, '-'));
    while (!taken.add(name.toString().toLowerCase(Locale.ROOT))) {
      name.append("-2");
    }
    return name.toString();
  }

  /** Replaces a copy, unless it is an OME-Zarr to which something was added. */
  private static void replace(Path copy, Disk.Writing content) {
    Path[] made = new Path[1];
    Disk.replace(
        copy,
        fresh -> {
          made[0] = fresh;
          content.to(fresh);
        },
        earlier -> requireAllIn(made[0], earlier, copy, Paths.get("")));
  }

  /** Refuses a part of an earlier folder that the new one lacks. Levels and chunks are numbered. */
  private static void requireAllIn(Path fresh, Path earlier, Path copy, Path part)
      throws IOException {
    if (!Files.exists(fresh.resolve(part))) {
      if (!part.getFileName().toString().matches("\\d+")
          || Files.exists(earlier.resolve(part).resolve(".zgroup"))) {
        throw Failures.wouldLose(copy, part);
      }
    } else if (Files.isDirectory(earlier.resolve(part))) {
      for (Path entry : Disk.contents(earlier.resolve(part))) {
        requireAllIn(fresh, earlier, copy, part.resolve(entry.getFileName()));
      }
    }
  }
}
