package org.mhdm.internal.io.disk;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.mhdm.model.MhdmException;

/** Turns what the file system throws into a message that names the file and the cause. */
public final class Failures {
  private Failures() {}

  public static MhdmException reading(Path file, Exception cause) {
    return new MhdmException("Cannot read " + file + ": " + reason(cause), cause);
  }

  public static MhdmException writing(Path file, IOException cause) {
    return new MhdmException("Cannot write " + file + ": " + reason(cause), cause);
  }

  /** Explains why a text is no path on this system. */
  public static MhdmException naming(InvalidPathException cause) {
    String advice =
        cause.getReason().contains("unmappable")
            ? " A name with accents needs a locale such as LC_ALL=C.UTF-8."
            : cause.getInput().contains("\"")
                ? " Leave out the backslash before a closing quote."
                : "";
    return new MhdmException(
        "\"" + cause.getInput() + "\" cannot be a path here: " + cause.getReason() + "." + advice,
        cause);
  }

  /** Returns the refusal to replace a file or folder that holds something of the user's. */
  public static MhdmException wouldLose(Path place, Path own) {
    return new MhdmException(
        place
            + " cannot be replaced, since "
            + own
            + " would be lost. Move that away, or choose another output folder.");
  }

  /** Whether a file was refused as one that Bio-Formats can read. */
  public static boolean isForFiji(MhdmException refusal) {
    return refusal.getCause() instanceof ForFiji;
  }

  /** The series counts from 1, and 0 asks for the only one. */
  public static void requireSeries(int series, int count) throws IOException {
    if (series > count) {
      throw new IOException("it has no series " + series + ": it holds " + count);
    } else if (series == 0 && count > 1) {
      throw new IOException(
          "it holds "
              + count
              + " images (series), and one is needed here; MHDM Batch and the command line restore each");
    }
  }

  public static IOException needsFiji(String reason) {
    return new ForFiji(
        reason
            + "; restore it in Fiji, or add --fiji FOLDER so that the Bio-Formats of that Fiji reads it");
  }

  public static IOException incomplete(int found, int planes) {
    return new IOException("it is incomplete: it holds " + found + " of its " + planes + " planes");
  }

  /** Returns the sentence on an acquisition of which only so many frames or slices are whole. */
  public static String stoppedEarly(int whole, int planned, String things) {
    return "The acquisition ends early: only "
        + whole
        + " of its "
        + planned
        + " "
        + things
        + " are whole, and the rest were left out.";
  }

  public static String reason(Exception cause) {
    if (cause instanceof NoSuchFileException) {
      return "there is no such file or folder";
    } else if (cause instanceof AccessDeniedException) {
      return "permission denied";
    } else if (cause instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    } else if (cause instanceof FileSystemException
        && ((FileSystemException) cause).getReason() != null) {
      return ((FileSystemException) cause).getReason();
    } else if (cause instanceof EOFException || cause.getCause() instanceof EOFException) {
      return "the file is truncated";
    } else if (cause instanceof IOException || cause instanceof MhdmException) {
      return cause.getMessage() != null
          ? cause.getMessage()
          : "the system reported " + cause.getClass().getSimpleName();
    }
    // A decoder throws an unchecked exception where it meets bytes that its format does not allow.
    return "the file is damaged";
  }

  private static final class ForFiji extends IOException {
    private static final long serialVersionUID = 1L;

    ForFiji(String message) {
      super(message);
    }
  }
}
