package org.mhdm.internal.batch;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.mhdm.model.MhdmException;

/** Small operations on files. */
final class Disk {
  private Disk() {}

  static String read(Path file) throws IOException {
    return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
  }

  static void write(Path file, String text) throws IOException {
    Files.write(file, text.getBytes(StandardCharsets.UTF_8));
  }

  /** A folder's entries, in an order that is the same on every system. */
  static List<Path> list(Path folder) throws IOException {
    List<Path> entries = new ArrayList<>();
    try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
      stream.forEach(entries::add);
    }
    entries.sort(Comparator.comparing(Path::toString));
    return entries;
  }

  /** Deletes a file or folder if it is there. Links are removed, never followed. */
  static void delete(Path path) throws IOException {
    if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
      for (Path entry : list(path)) {
        delete(entry);
      }
    }
    Files.deleteIfExists(path);
  }

  /** The failure in words, since most of Java's file exceptions give only a path. */
  static MhdmException failure(Path path, String what, IOException e) {
    String cause = e.getMessage();
    if (e instanceof AccessDeniedException) {
      cause = "Permission denied";
    } else if (e instanceof NoSuchFileException) {
      cause = "No such file or folder";
    } else if (e instanceof FileAlreadyExistsException) {
      cause = e.getMessage() + " is in the way";
    } else if (e instanceof FileSystemException && ((FileSystemException) e).getReason() != null) {
      cause = ((FileSystemException) e).getReason();
    }
    return new MhdmException(path + " " + what + ": " + cause + ".", e);
  }
}
