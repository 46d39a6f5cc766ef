package org.mhdm.internal.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.model.MhdmException;

/**
 * Files that do not exist yet. They are written in a hidden folder, and appear once all are whole.
 */
public final class NewFiles implements AutoCloseable {
  private final Path folder;
  private final Path hidden;
  private final List<String> names;

  /** Refuses at once if one of the files exists, or if the folder cannot be written. */
  public NewFiles(Path folder, String... names) {
    this.folder = folder;
    this.names = Arrays.asList(names);
    requireAbsent();
    try {
      hidden = Files.createTempDirectory(Files.createDirectories(folder), ".partial-");
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  public void write(String name, MemoryImage image) {
    try (TiffWriter writer = TiffWriter.create(hidden.resolve(name), image.info())) {
      image.copyTo(writer);
    }
  }

  public void write(String name, String text) {
    try {
      Disk.write(hidden.resolve(name), text);
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  public void commit() {
    try {
      Disk.force(hidden);
      requireAbsent();
      for (String name : names) {
        Files.move(hidden.resolve(name), folder.resolve(name));
      }
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  /** Removes whatever was not committed. */
  @Override
  public void close() {
    try {
      Disk.delete(hidden);
    } catch (IOException e) {
      throw Failures.writing(folder, e);
    }
  }

  private void requireAbsent() {
    for (String name : names) {
      if (Files.exists(folder.resolve(name))) {
        throw new MhdmException(
            folder.resolve(name) + " exists already. Remove it, or choose another output folder.");
      }
    }
  }
}
