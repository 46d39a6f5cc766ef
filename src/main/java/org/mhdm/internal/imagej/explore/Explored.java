package org.mhdm.internal.imagej.explore;

import ij.ImagePlus;
import ij.io.FileInfo;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.List;
import org.mhdm.internal.image.PixelSink;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.saved.SavedResult;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;

/** A result whose scales can be explored: one that has just been made, or one in a folder. */
abstract class Explored {
  private static final String PROPERTY = Explored.class.getName();

  /** Returns the result that an image belongs to. Any other image is refused. */
  static Explored of(ImagePlus image) {
    if (image.getProperty(PROPERTY) instanceof Explored) {
      return (Explored) image.getProperty(PROPERTY);
    } else if (Run.of(image) != null) {
      return new ExploredRun(Run.of(image));
    } else if (folderOf(image) != null) {
      return new ExploredFolder(new SavedResult(folderOf(image)));
    }
    throw new MhdmException(
        "\""
            + image.getTitle()
            + "\" has not just been restored, and does not lie in a result's folder beside its run.json. Open it from there, or deconvolve its input again with the settings in its Info.");
  }

  /** Returns the result's folder that an image was opened from, or null. */
  static Path folderOf(ImagePlus image) {
    FileInfo file = image.getOriginalFileInfo();
    return file != null
            && file.directory != null
            && !file.directory.isEmpty()
            && SavedResult.isOne(Paths.get(file.directory))
        ? Paths.get(file.directory)
        : null;
  }

  /** Makes an image lead back to this result. */
  void mark(ImagePlus image) {
    image.setProperty(PROPERTY, this);
  }

  /** Gives a new image the place in space that the result has. */
  void place(ImagePlus image) {}

  /** Returns sentences on what a saved result is shown from and what it lacks; else nothing. */
  String sources() {
    return "";
  }

  /** Returns whether its scales are at hand. Otherwise their sum stands as the only one. */
  boolean hasSteps() {
    return true;
  }

  abstract Report report();

  /** Returns the number of scales of each channel. */
  abstract int steps();

  /** Returns a channel's frame of the input, or null where that is not at hand. */
  abstract Volume input(int channel, int frame);

  abstract List<Volume> imageScales(int channel, int frame, Task task);

  abstract List<Volume> kernelScales(int channel, Task task);

  /** Writes the sum of weight n times u_n, for every channel and frame. */
  abstract void mix(double[] weights, PixelSink sink, Task task);
}
