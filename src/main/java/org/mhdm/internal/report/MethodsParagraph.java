package org.mhdm.internal.report;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** A run in words that can be pasted into a publication. */
public final class MethodsParagraph {

  private MethodsParagraph() {}

  public static String of(Report report) {
    Settings settings = report.settings();
    List<String> changes = new ArrayList<>();
    // The method is named anyway, and the other two leave the pixels as they are.
    settings
        .with(Option.METHOD, null)
        .with(Option.SCALES, null)
        .with(Option.THREADS, null)
        .changes()
        .forEach((key, value) -> changes.add(key + " = " + value));
    return "The image was deconvolved with "
        + Version.NAME
        + " "
        + Version.NUMBER
        + ", which builds on the multiscale hierarchical decomposition method ("
        + Version.CITATION
        + "), using method \""
        + settings.text(Option.METHOD)
        + "\" with "
        + (changes.isEmpty() ? "" : String.join(", ", changes) + " and otherwise ")
        + "default settings. "
        + String.join(" ", report.summary());
  }
}
