package org.mhdm.internal.io.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The hidden folder beside a file or folder, in which its replacement is made. One process at a
 * time has it, by a lock that the system releases when that process dies.
 */
public final class WorkFolder implements AutoCloseable {
  /** Refuses to let an earlier file or folder go. */
  public interface Check {
    void of(Path earlier) throws IOException;
  }

  private static final String LOCK = "lock";

  /** The earlier folder, between the two moves that replace it. */
  private static final String REPLACED = "replaced";

  private static final long POLL_MILLISECONDS = 200;

  /** A name of more bytes leaves no room for the hidden folder's additions. */
  private static final int LONGEST_NAME = 240;

  private static final int SHORTENED_NAME = 48;

  /** The folders that this process has. Closing a second channel to a lock would release it. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path place;
  private final Path real;
  private final FileChannel lock;

  private WorkFolder(Path place, Path real, FileChannel lock) {
    this.place = place;
    this.real = real;
    this.lock = lock;
  }

  /** Returns the work folder of a place, which is {@code .NAME.partial}. */
  public static Path of(Path place) {
    String name = place.getFileName().toString();
    if (name.getBytes(StandardCharsets.UTF_8).length > LONGEST_NAME) {
      name =
          name.substring(0, name.offsetByCodePoints(0, SHORTENED_NAME))
              + Integer.toHexString(name.hashCode());
    }
    return place.resolveSibling("." + name + ".partial");
  }

  /**
   * Waits until no other run has a place's work folder, and clears away what a killed run left.
   *
   * @param waiting is called several times a second meanwhile, and may throw to give up
   */
  public static WorkFolder take(Path place, Runnable waiting) {
    try {
      WorkFolder taken;
      while ((taken = tryToTake(place)) == null) {
        waiting.run();
        Thread.sleep(POLL_MILLISECONDS);
      }
      try {
        clear(place);
      } catch (IOException e) {
        taken.release();
        throw e;
      }
      return taken;
    } catch (IOException e) {
      throw Failures.writing(place, e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    }
  }

  /**
   * Forces to disk what was made in a place's work folder, and moves it into that place. After a
   * failure the place is as it was.
   *
   * @param check is given what is in the place. A folder is given again once it has been moved
   *     aside, where nothing more can be saved into it.
   */
  public static void moveIntoPlace(Path made, Path place, Check check) throws IOException {
    Disk.force(made);
    Path replaced = of(place).resolve(REPLACED);
    try {
      if (Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
        check.of(place);
        Disk.requireClosed(place);
        if (Files.isDirectory(made)) {
          // A folder cannot be moved onto another.
          Files.move(place, replaced, StandardCopyOption.ATOMIC_MOVE);
          check.of(replaced);
        }
      }
      Files.move(made, place, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      moveBack(place);
    }
    Disk.forceEntries(place.toAbsolutePath().getParent());
  }

  /** Removes the folder with all that was not moved into place. */
  @Override
  public void close() {
    try {
      try {
        clear(place);
        Files.deleteIfExists(of(place).resolve(LOCK));
        // A run that has opened the lock already sees by this byte that it was deleted.
        lock.write(ByteBuffer.allocate(1));
      } finally {
        release();
      }
      // This fails only where another run has taken the folder since.
      of(place).toFile().delete();
    } catch (IOException e) {
      throw Failures.writing(of(place), e);
    }
  }

  /** Returns null while another run has the folder, or is just removing it. */
  private static WorkFolder tryToTake(Path place) throws IOException {
    Path folder = of(place);
    Path real =
        Disk.folder(folder.toAbsolutePath().getParent()).toRealPath().resolve(folder.getFileName());
    if (!HELD.add(real)) {
      return null;
    }
    FileChannel channel = null;
    boolean taken = false;
    try {
      if (Files.isRegularFile(folder)) {
        Files.delete(folder); // Up to version 1.2.0, a file was made under this very name.
      }
      Files.createDirectories(folder);
      channel =
          FileChannel.open(
              folder.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      taken = tryLock(channel) && channel.size() == 0;
      return taken ? new WorkFolder(place, real, channel) : null;
    } catch (NoSuchFileException e) {
      return null;
    } finally {
      if (!taken) {
        new WorkFolder(place, real, channel).release();
      }
    }
  }

  private static boolean tryLock(FileChannel channel) {
    try {
      return channel.tryLock() != null;
    } catch (IOException e) {
      return true; // Some clusters' file systems have no locks.
    }
  }

  private void release() throws IOException {
    try {
      if (lock != null) {
        lock.close();
      }
    } finally {
      HELD.remove(real);
    }
  }

  private static void clear(Path place) throws IOException {
    moveBack(place);
    for (Path entry :
        Files.isDirectory(of(place)) ? Disk.list(of(place)) : Collections.<Path>emptyList()) {
      if (!entry.endsWith(LOCK)) {
        Disk.delete(entry);
      }
    }
  }

  /** Puts back an earlier folder whose replacement did not arrive. */
  private static void moveBack(Path place) throws IOException {
    Path replaced = of(place).resolve(REPLACED);
    if (Files.exists(replaced, LinkOption.NOFOLLOW_LINKS)
        && !Files.exists(place, LinkOption.NOFOLLOW_LINKS)) {
      Files.move(replaced, place, StandardCopyOption.ATOMIC_MOVE);
    }
  }
}
