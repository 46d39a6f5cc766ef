package org.mhdm.internal.saved;

import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.io.zarr.ZarrImages;
import org.mhdm.internal.report.RunFile;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

/**
 * The settings of an earlier run, from its {@code run.json} or from the record in a restored image.
 */
public final class SavedSettings {
  private static final Pattern START = Pattern.compile("^\\{\\s*\"format\"", Pattern.MULTILINE);

  private SavedSettings() {}

  public static Settings read(Path file) {
    if (!file.toString().matches("(?is).*\\.tiff?") && !ZarrImages.isOne(file)) {
      return RunFile.readSettings(file);
    }
    String info;
    try (PixelSource image = ImageFiles.open(file)) {
      info = image.info().notes();
    }
    // A result that was restored again holds both runs.
    int start = -1;
    for (Matcher run = START.matcher(info); run.find(); ) {
      start = run.start();
    }
    try {
      if (start < 0) {
        throw new MhdmException("It holds no settings, so it is not an image that MHDM restored.");
      }
      return RunFile.settings(
          info.substring(
              start, info.lastIndexOf('}') > start ? info.lastIndexOf('}') + 1 : info.length()));
    } catch (MhdmException e) {
      throw new MhdmException(file + ": " + e.getMessage(), e);
    }
  }
}
