package org.mhdm.internal.imagej;

import ij.ImagePlus;
import java.util.function.Supplier;
import org.mhdm.model.MhdmException;

/** Lets a result's window lead to the text of its {@code report.html}. */
public final class Reports {
  private static final String PROPERTY = Reports.class.getName();

  private final Supplier<String> html;

  private Reports(Supplier<String> html) {
    this.html = html;
  }

  public static void attach(ImagePlus result, Supplier<String> html) {
    result.setProperty(PROPERTY, new Reports(html));
  }

  /** Returns what makes an image's report. An image without one is refused. */
  public static Supplier<String> of(ImagePlus result) {
    Object report = result.getProperty(PROPERTY);
    if (!(report instanceof Reports)) {
      throw new MhdmException(
          "\""
              + result.getTitle()
              + "\" is not a result that MHDM Deconvolve or MHDM Measure Beads has just made. A result of MHDM Batch has its report.html in its folder.");
    }
    return ((Reports) report).html;
  }
}
