package org.mhdm.internal.batch;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.pipeline.SharedModel;
import org.mhdm.internal.report.Clipping;
import org.mhdm.internal.report.FolderPage;
import org.mhdm.internal.report.RunFile;
import org.mhdm.internal.report.Thumbnail;
import org.mhdm.internal.text.Csv;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.MhdmException;

/** A row for each channel of each result, from its {@code run.json}, and one for each failure. */
public final class Summary {
  public static final List<String> COLUMNS =
      Collections.unmodifiableList(
          Arrays.asList(
              "file",
              "result",
              "status",
              "channel",
              "family",
              "fwhm_x",
              "fwhm_y",
              "fwhm_z",
              "unit",
              "width_vs_median",
              "noise",
              "steps",
              "warnings",
              "verdict",
              "psf",
              "microscope"));

  static final String NAME = "summary.csv";

  /** A PSF this many times the batch's median is flagged: well beyond how the estimate scatters. */
  private static final double WIDE = 1.5;

  /** Enough for the table's first three headings, and for the page's title. */
  private static final int HEADING_BYTES = 128;

  private static final String UNCHANGED = Verdict.UNCHANGED.toString();

  private final List<Map<String, String>> rows = new ArrayList<>();

  /**
   * The number of each shared microscope, from 1, by the exact width and stop of any of its
   * channels.
   */
  private final Map<String, Integer> microscopes = new HashMap<>();

  private double scaleToFit = Double.POSITIVE_INFINITY;

  /** The table of these result folders and failed jobs. */
  Summary(Path output, List<Path> results, Map<Job, String> failures) {
    for (Path folder : results) {
      String result = output.relativize(folder).toString();
      try {
        addResult(
            result,
            JsonParser.parseString(Disk.read(folder.resolve(RunFile.NAME))).getAsJsonObject());
      } catch (IOException | RuntimeException e) {
        add("", result, "unreadable").put("warnings", "Its " + RunFile.NAME + " is damaged.");
      }
    }
    compareWidths();
    failures.forEach((job, why) -> add(job.name(), "", "failed").put("warnings", why));
  }

  /** Each maps every one of {@link #COLUMNS} to its text, which is empty where there is none. */
  public List<Map<String, String>> rows() {
    return Collections.unmodifiableList(rows);
  }

  /** The results, by their folders within the output, in which no channel was restored. */
  Set<String> unchanged() {
    Set<String> results = rows.stream().map(row -> row.get("result")).collect(Collectors.toSet());
    rows.stream()
        .filter(row -> !row.get("verdict").equals(UNCHANGED))
        .forEach(row -> results.remove(row.get("result")));
    return results;
  }

  /** The results, by their folders within the output, in which a channel has the verdict check. */
  Set<String> toCheck() {
    return rows.stream()
        .filter(row -> row.get("verdict").equals(Verdict.CHECK.toString()))
        .map(row -> row.get("result"))
        .collect(Collectors.toSet());
  }

  /** Writes it whole or not at all, with the byte-order mark by which spreadsheets know UTF-8. */
  void write(Path file) {
    StringBuilder csv = new StringBuilder("\uFEFF").append(String.join(",", COLUMNS)).append('\n');
    rows.forEach(
        row ->
            csv.append(row.values().stream().map(Csv::cell).collect(Collectors.joining(",")))
                .append('\n'));
    Disk.replace(
        file,
        made -> Disk.write(made, csv.toString()),
        earlier -> requireOwn(earlier, "\\W*file\\W+result\\W+status", "summary"));
  }

  /** Writes the page of thumbnails into the output folder, whole or not at all. */
  void writePage(Path file) {
    String html =
        FolderPage.html(
            rows, result -> Files.exists(file.resolveSibling(result).resolve(Thumbnail.NAME)));
    Disk.replace(
        file,
        made -> Disk.write(made, html),
        earlier -> requireOwn(earlier, ".*<title>" + FolderPage.TITLE + "<", "report of a batch"));
  }

  /**
   * Returns the greatest output scale with which no result would be clipped; infinite if none was.
   */
  double scaleToFit() {
    return scaleToFit;
  }

  /**
   * Refuses to replace a file that begins otherwise. A spreadsheet may have saved the table anew.
   */
  private static void requireOwn(Path earlier, String beginning, String what) throws IOException {
    byte[] start = new byte[HEADING_BYTES];
    try (InputStream table = Files.newInputStream(earlier)) {
      if (table.read(start) > 0
          && !new String(start, StandardCharsets.UTF_8).matches("(?s)" + beginning + ".*")) {
        throw new MhdmException(
            earlier
                + " is not MHDM's "
                + what
                + ", and is left as it is. Move it away, and run this again.");
      }
    }
  }

  private void addResult(String result, JsonObject run) {
    JsonArray channels = run.getAsJsonArray("channels");
    List<Map<String, String>> sharing = new ArrayList<>();
    List<String> fits = new ArrayList<>();
    for (int c = 0; c < channels.size(); c++) {
      JsonObject channel = channels.get(c).getAsJsonObject();
      Map<String, String> row =
          add(run.getAsJsonObject("input").get("name").getAsString(), result, "done");
      row.put("channel", String.valueOf(c + 1));
      // Version 1.0.0 gave no verdict.
      boolean unchanged = channel.get("stop").getAsString().equals("nothing_to_restore");
      row.put(
          "verdict",
          channel.has("verdict")
              ? channel.get("verdict").getAsString()
              : unchanged ? UNCHANGED : "");
      row.put("status", row.get("verdict").equals(UNCHANGED) ? UNCHANGED : "done");
      row.put(
          "family", channel.get("family").isJsonNull() ? "" : channel.get("family").getAsString());
      JsonArray widths = channel.getAsJsonArray("fwhm");
      for (int axis = 0; axis < widths.size(); axis++) {
        row.put("fwhm_" + "xyz".charAt(axis), number(widths.get(axis)));
      }
      row.put("unit", channel.get("fwhm_unit").getAsString());
      row.put("noise", number(channel.get("noise")));
      row.put("steps", channel.get("scales").getAsString());
      boolean shared =
          channel.has(SharedModel.SHARES_PSF)
              ? channel.get(SharedModel.SHARES_PSF).getAsDouble() > 0
              : channel.has("fitted_on_files");
      row.put("psf", shared ? "shared" : "own");
      if (shared) {
        sharing.add(row);
        fits.add(
            c + " " + channel.get("fwhm") + channel.get("last_weight") + channel.get("scales"));
      }
      if (channel.has(Clipping.SCALE_TO_FIT)) {
        scaleToFit = Math.min(scaleToFit, channel.get(Clipping.SCALE_TO_FIT).getAsDouble());
      }
      List<String> warnings = new ArrayList<>();
      for (JsonElement warning : run.getAsJsonArray("warnings")) {
        String text = warning.getAsString();
        if (!text.startsWith("Channel ") || text.startsWith("Channel " + (c + 1) + ":")) {
          warnings.add(text);
        }
      }
      row.put("warnings", String.join(" ", warnings));
    }
    numberMicroscope(sharing, fits);
  }

  /**
   * Gives a file's channels that share a PSF the number of the microscope that one of their fits
   * has.
   */
  private void numberMicroscope(List<Map<String, String>> sharing, List<String> fits) {
    int next = microscopes.values().stream().max(Integer::compare).orElse(0) + 1;
    int number =
        fits.stream().map(microscopes::get).filter(Objects::nonNull).findFirst().orElse(next);
    fits.forEach(fit -> microscopes.put(fit, number));
    sharing.forEach(row -> row.put("microscope", String.valueOf(number)));
  }

  private Map<String, String> add(String file, String result, String status) {
    Map<String, String> row = new LinkedHashMap<>();
    COLUMNS.forEach(column -> row.put(column, ""));
    row.put("file", file);
    row.put("result", result);
    row.put("status", status);
    row.put("verdict", "failed");
    rows.add(row);
    return row;
  }

  /** Sets each lateral width against the median of those of the same channel and unit. */
  private void compareWidths() {
    Map<String, List<Map<String, String>>> groups = new HashMap<>();
    for (Map<String, String> row : rows) {
      if (width(row) > 0) {
        groups
            .computeIfAbsent(row.get("channel") + row.get("unit"), key -> new ArrayList<>())
            .add(row);
      }
    }
    for (List<Map<String, String>> group : groups.values()) {
      double median =
          group.stream().mapToDouble(Summary::width).sorted().toArray()[(group.size() - 1) / 2];
      for (Map<String, String> row : group) {
        row.put("width_vs_median", Rounding.text(width(row) / median));
        row.put("status", width(row) >= WIDE * median ? "wide PSF" : row.get("status"));
      }
    }
  }

  private static double width(Map<String, String> row) {
    return row.get("fwhm_x").isEmpty() || row.get("fwhm_y").isEmpty()
        ? 0
        : Math.sqrt(Double.parseDouble(row.get("fwhm_x")) * Double.parseDouble(row.get("fwhm_y")));
  }

  private static String number(JsonElement value) {
    return value.isJsonNull() ? "" : Rounding.text(value.getAsDouble());
  }
}
