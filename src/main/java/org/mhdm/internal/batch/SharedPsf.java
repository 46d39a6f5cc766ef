package org.mhdm.internal.batch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

/** The files that one PSF for a whole batch is estimated from. Every shard chooses the same. */
final class SharedPsf {
  /**
   * Files that are looked at, spread evenly over the batch. A fit samples no more blocks than this.
   */
  private static final int MOST_FILES = 16;

  private final List<Path> files;

  /** Chooses among readable files of the commonest kind. The others are reported in their turn. */
  SharedPsf(List<Path> all) {
    Map<String, List<Path>> kinds = new LinkedHashMap<>();
    MhdmException failure = null;
    int count = Math.min(MOST_FILES, all.size());
    for (int i = 0; i < count; i++) {
      Path file = all.get((int) ((long) i * all.size() / count));
      try (PixelSource image = ImageFiles.open(file)) {
        kinds.computeIfAbsent(kind(image.info()), kind -> new ArrayList<>()).add(file);
      } catch (MhdmException e) {
        failure = e;
      }
    }
    if (kinds.isEmpty()) {
      throw new MhdmException(
          "No file gave a PSF to share. " + (failure == null ? "" : failure.getMessage()));
    }
    files = kinds.values().stream().max(Comparator.comparingInt(List::size)).get();
  }

  String identity() {
    StringBuilder identity = new StringBuilder("shared\n");
    files.forEach(file -> identity.append(Job.identity(file)));
    return identity.toString();
  }

  Model fit(Settings settings, Task task) {
    List<PixelSource> images = new ArrayList<>();
    try {
      files.forEach(file -> images.add(ImageFiles.open(file)));
      return Job.fit(images, settings, task);
    } finally {
      images.forEach(PixelSource::close);
    }
  }

  private static String kind(ImageInfo info) {
    return info.box()
        + " "
        + info.channels()
        + " "
        + Report.rounded(info.pixelWidth())
        + info.unit()
        + (info.slices() > 1 ? Report.rounded(info.sliceSpacing()) : "");
  }
}
