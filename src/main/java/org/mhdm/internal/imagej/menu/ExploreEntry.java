package org.mhdm.internal.imagej.menu;

import ij.ImagePlus;
import ij.WindowManager;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.mhdm.commands.MixScales;
import org.mhdm.internal.imagej.Run;
import org.mhdm.internal.imagej.explore.Explorer;
import org.mhdm.internal.report.Version;

/** MHDM Explore Scales...: from the menu the explorer, and from a macro its export. */
public final class ExploreEntry extends MenuCommand {
  private static final String NAME = "MHDM Explore Scales...";

  public ExploreEntry() {
    super(NAME);
  }

  private ExploreEntry(ImagePlus result) {
    super(NAME, result);
  }

  @Override
  protected Map<String, String> ask() {
    ImagePlus result = image();
    if (!Explorer.canOpen(result)
        && !String.valueOf(result.getInfoProperty()).contains(Version.NAME)) {
      // An image that has not been restored yet is restored first, as by OK in the dialog.
      new DeconvolveEntry().perform(Collections.emptyMap());
      result = WindowManager.getCurrentImage();
      if (result == null || Run.of(result) == null) {
        return null;
      }
    }
    Explorer.open(result, new ExploreEntry(result)::perform);
    return null;
  }

  @Override
  protected List<ImagePlus> execute(Map<String, String> options) {
    return images(call(MixScales.class, image(), options));
  }
}
