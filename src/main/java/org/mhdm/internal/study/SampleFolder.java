package org.mhdm.internal.study;

import java.nio.file.Paths;
import java.util.LinkedHashMap;
import java.util.Map;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.io.NewFiles;
import org.mhdm.internal.task.Task;

/** Writes the sample images into a new folder, with subfolders for their truths and PSFs. */
public final class SampleFolder {
  private SampleFolder() {}

  /** The only argument is the folder. */
  public static void main(String[] args) {
    for (SampleImage sample : SampleImage.values()) {
      parts(sample)
          .forEach(
              (subfolder, image) -> {
                try (NewFiles files =
                    new NewFiles(Paths.get(args[0], subfolder), sample.fileName())) {
                  files.write(sample.fileName(), image);
                  files.commit();
                }
              });
    }
  }

  /** A sample's three images, by subfolder. */
  static Map<String, MemoryImage> parts(SampleImage sample) {
    Scene scene = sample.make(Task.silent());
    Map<String, MemoryImage> parts = new LinkedHashMap<>();
    parts.put("", scene.observed());
    parts.put("truth", scene.truth());
    parts.put("psf", scene.psf());
    return parts;
  }
}
