package org.mhdm.internal.batch;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.mhdm.internal.report.ResultPage;

/** Gives each of a batch's files a result folder that no other has, and that the system allows. */
final class FolderNames {
  /** Windows takes these for devices, whatever extension follows. */
  private static final Pattern DEVICE =
      Pattern.compile("(?i)^(CON|PRN|AUX|NUL|(COM|LPT)[0-9\u00b9\u00b2\u00b3])(?= *(\\.|$))");

  private final boolean windows;

  /**
   * The names that no result may have, as keys: those of subfolders and of the batch's own files.
   */
  private final Set<String> reserved = new HashSet<>(Arrays.asList(Summary.NAME, ResultPage.NAME));

  FolderNames(boolean gathering, boolean windows) {
    this.windows = windows;
    if (gathering) {
      reserved.add(Gathering.FOLDER);
    }
  }

  /**
   * Returns each file's folder within the output, given its subfolder. It has the file's name less
   * its extension. Files that would share that take their extension too, then their folder's name,
   * and last a number. Names that differ only in case count as one.
   */
  Map<Path, Path> of(Map<Path, Path> subfolders) {
    for (Path subfolder : subfolders.values()) {
      for (Path parent = subfolder; parent != null; parent = parent.getParent()) {
        reserved.add(key(parent));
      }
    }
    Map<Path, Path> folders = new LinkedHashMap<>();
    subfolders.forEach(
        (file, subfolder) -> folders.put(file, subfolder.resolve(allowed(stem(file)))));
    rename(folders, file -> name(file).replaceFirst("(?<=[^.])\\.(?=[^.]*$)", "-"));
    rename(folders, file -> name(file.toAbsolutePath().normalize().getParent()) + "-" + stem(file));
    Set<String> taken = new HashSet<>(reserved);
    folders.replaceAll(
        (file, folder) -> {
          Path free = folder;
          for (int n = 2; !taken.add(key(free)); n++) {
            free = folder.resolveSibling(name(folder) + "-" + n);
          }
          return free;
        });
    return folders;
  }

  private void rename(Map<Path, Path> folders, Function<Path, String> longer) {
    Map<String, Integer> counts = new HashMap<>();
    folders.values().forEach(folder -> counts.merge(key(folder), 1, Integer::sum));
    folders.replaceAll(
        (file, folder) ->
            counts.get(key(folder)) > 1 || reserved.contains(key(folder))
                ? folder.resolveSibling(allowed(longer.apply(file)))
                : folder);
  }

  /** On Windows a name may not end in a space or a dot, or be a device's. */
  private String allowed(String name) {
    if (!windows) {
      return name;
    }
    String trimmed = name.replaceFirst("[ .]+$", "");
    return trimmed.isEmpty() ? "_" : DEVICE.matcher(trimmed).replaceFirst("$1_");
  }

  private static String stem(Path file) {
    return name(file).replaceFirst("(?<=[^.])\\.[^.]*$", "");
  }

  private static String name(Path path) {
    Path last = path.toAbsolutePath().normalize().getFileName();
    return last == null ? "root" : last.toString();
  }

  private static String key(Path folder) {
    return folder.toString().toLowerCase(Locale.ROOT);
  }
}
