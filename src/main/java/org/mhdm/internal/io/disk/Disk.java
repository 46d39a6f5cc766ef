package org.mhdm.internal.io.disk;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.regex.Pattern;
import org.mhdm.model.MhdmException;

/** Small operations on files. */
public final class Disk {
  /** Writes a file. */
  public interface Writing {
    void to(Path file) throws IOException;
  }

  public static final boolean ON_WINDOWS = File.separatorChar == '\\';

  private static final Pattern SYSTEM_FILE =
      Pattern.compile(
          "(?is)\\.DS_Store|\\._.*|Icon\r|(eh)?thumbs\\.db|desktop\\.ini|\\.directory|@eaDir");

  private Disk() {}

  public static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  public static void write(Path file, String text) throws IOException {
    Files.write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Writes in a {@link WorkFolder} and then moves into place, so that a file is whole or as it was.
   */
  @SuppressWarnings("try") // the work folder is only held
  public static void replace(Path file, Writing content, WorkFolder.Check check) {
    try (WorkFolder held = WorkFolder.take(file, () -> {})) {
      Path made = WorkFolder.of(file).resolve("new");
      content.to(made);
      WorkFolder.moveIntoPlace(made, file, check);
    } catch (IOException e) {
      throw Failures.writing(file, e);
    }
  }

  /** Makes a folder unless it is there, perhaps as a link, and returns it. */
  public static Path folder(Path folder) throws IOException {
    return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
  }

  /** Returns once a file, or all that a folder holds, is on the disk. */
  public static void force(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      for (Path entry : list(path)) {
        force(entry);
      }
      forceEntries(path);
    } else {
      try (FileChannel file = FileChannel.open(path, StandardOpenOption.WRITE)) {
        file.force(true);
      }
    }
  }

  /** Forces a folder's list of names to disk. Windows and some network file systems cannot. */
  static void forceEntries(Path folder) {
    try (FileChannel entries = FileChannel.open(folder)) {
      entries.force(true);
    } catch (IOException e) {
      // The files themselves have been forced.
    }
  }

  /** Refuses a file, or a folder with a file, that Windows would not let go since it is open. */
  public static void requireClosed(Path path) throws IOException {
    if (ON_WINDOWS && Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        requireClosed(entry);
      }
    } else if (ON_WINDOWS && !path.toFile().renameTo(path.toFile())) {
      throw new MhdmException(
          path
              + " cannot be replaced, since it is open in another program or protected. Close it, and run this again.");
    }
  }

  /** Returns whether a file manager makes such a file, in any folder that it shows. */
  private static boolean isSystemFile(Path file) {
    return SYSTEM_FILE.matcher(file.getFileName().toString()).matches();
  }

  /** Copies a file or folder with the files' times, but not their permissions or system files. */
  public static void copy(Path from, Path to) throws IOException {
    if (Files.isDirectory(from)) {
      Files.createDirectory(to);
      for (Path entry : contents(from)) {
        copy(entry, to.resolve(entry.getFileName()));
      }
    } else {
      try (OutputStream copy = Files.newOutputStream(to, StandardOpenOption.CREATE_NEW)) {
        Files.copy(from, copy);
      }
      Files.setLastModifiedTime(to, Files.getLastModifiedTime(from));
    }
  }

  /**
   * Returns when a file, or any of a folder's {@link #contents}, was last changed, in milliseconds.
   */
  public static long lastChange(Path path) throws IOException {
    if (!Files.isDirectory(path)) {
      return Files.getLastModifiedTime(path).toMillis();
    }
    long last = Long.MIN_VALUE;
    for (Path entry : contents(path)) {
      last = Math.max(last, lastChange(entry));
    }
    return last;
  }

  /** A folder's entries without the system files. */
  public static List<Path> contents(Path folder) throws IOException {
    List<Path> entries = list(folder);
    entries.removeIf(Disk::isSystemFile);
    return entries;
  }

  /** The size and the last change of a file, or of all the files in a folder, on two lines. */
  public static String state(Path path) throws IOException {
    long[] state = {0, Long.MIN_VALUE};
    Files.walkFileTree(
        path,
        EnumSet.of(FileVisitOption.FOLLOW_LINKS),
        Integer.MAX_VALUE,
        new SimpleFileVisitor<Path>() {
          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes about) {
            state[0] += about.size();
            state[1] = Math.max(state[1], about.lastModifiedTime().toMillis());
            return FileVisitResult.CONTINUE;
          }
        });
    return state[0] + "\n" + state[1] + "\n";
  }

  /** A folder's entries, in an order that is the same on every system. */
  public static List<Path> list(Path folder) throws IOException {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      stream.forEach(entries::add);
    }
    entries.sort(Comparator.comparing(Path::toString));
    return entries;
  }

  /** Deletes a file or folder if it is there. Links are removed, never followed. */
  public static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        delete(entry);
      }
    }
    if (ON_WINDOWS && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      // Explorer marks a folder that has a desktop.ini as read-only, and it then cannot be deleted.
      Files.setAttribute(path, "dos:readonly", false, LinkOption.NOFOLLOW_LINKS);
    }
    Files.deleteIfExists(path);
  }
}
