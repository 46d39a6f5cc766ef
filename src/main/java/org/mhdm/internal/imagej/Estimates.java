package org.mhdm.internal.imagej;

import ij.ImagePlus;
import java.awt.Rectangle;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.report.Version;

/**
 * Puts what a run found among the restored image's properties, where a macro reads it with {@code
 * Property.get}: {@code mhdm.c2.noise} for channel 2, and {@code mhdm.noise} for the first.
 */
final class Estimates {
  private static final String PREFIX = "mhdm.";

  private Estimates() {}

  static void attach(Report report, Rectangle region, ImagePlus restored) {
    String[] inherited = restored.getPropertiesAsArray();
    for (int i = 0; inherited != null && i < inherited.length; i += 2) {
      if (inherited[i].startsWith(PREFIX)) {
        restored.setProp(inherited[i], null);
      }
    }
    restored.setProp(PREFIX + "version", Version.NUMBER);
    restored.setProp(PREFIX + "options", MacroOptions.format(report.settings().changes()));
    restored.setProp(
        PREFIX + "region", region.x + " " + region.y + " " + region.width + " " + region.height);
    restored.setProp(PREFIX + "unit", report.unit());
    restored.setProp(PREFIX + "warnings", String.join(" ", report.warnings()));
    restored.setProp(PREFIX + "notes", String.join(" ", report.notes()));
    attach(report, 0, PREFIX, restored);
    restored.setProp(PREFIX + "verdict", report.verdict().toString());
    for (int c = 0; c < report.channels().size(); c++) {
      attach(report, c, PREFIX + "c" + (c + 1) + ".", restored);
    }
  }

  private static void attach(Report report, int channel, String prefix, ImagePlus restored) {
    Findings found = report.channels().get(channel);
    Map<String, Object> values = new LinkedHashMap<>(found.estimates());
    values.put("verdict", found.verdict());
    values.put("family", found.family());
    values.put("noise", found.noise());
    values.put("scales", found.scales());
    values.put("stop_step", found.stopStep());
    values.put("stop", found.stop().name().toLowerCase(Locale.ROOT));
    putAxes(values, "fwhm_", report.fwhm(channel));
    putAxes(values, "fwhm_uncertainty_", report.fwhmUncertainty(channel));
    values.forEach((key, value) -> restored.setProp(prefix + key, value.toString()));
  }

  private static void putAxes(Map<String, Object> values, String name, double[] lengths) {
    for (int axis = 0; axis < lengths.length; axis++) {
      values.put(name + "xyz".charAt(axis), lengths[axis]);
    }
  }
}
