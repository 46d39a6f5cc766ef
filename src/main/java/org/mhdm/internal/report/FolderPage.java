package org.mhdm.internal.report;

import java.io.File;
import java.io.UnsupportedEncodingException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.verdict.Remark;

/**
 * A batch's {@code report.html}: a row for each file, the doubtful ones first. Its thumbnails stay
 * in the results' folders and are loaded lazily, so the page itself stays small.
 */
public final class FolderPage {
  /** By this title a later run knows the page as its own. */
  public static final String TITLE = "MHDM batch";

  /** The verdicts, from the one that most needs a look. A result of version 1.0.0 has none. */
  private static final List<String> ORDER =
      Arrays.asList("failed", "check", "unchanged", "", "good");

  private FolderPage() {}

  /**
   * Returns the page.
   *
   * @param rows those of {@code summary.csv}, each by its columns
   * @param pictured whether a result, by its folder within the output, has a page and a thumbnail
   */
  public static String html(List<Map<String, String>> rows, Predicate<String> pictured) {
    List<List<Map<String, String>>> files =
        new ArrayList<>(
            rows.stream()
                .collect(
                    Collectors.groupingBy(
                        row -> Arrays.asList(row.get("result"), row.get("file")),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values());
    files.sort(Comparator.comparingInt(file -> ORDER.indexOf(verdict(file))));
    HtmlPage page = new HtmlPage(TITLE);
    page.paragraph(
        tally(files)
            + " Each row shows the input beside its result, from above. A file's name leads to its own report.");
    Map<String, Long> groups =
        files.stream()
            .map(FolderPage::microscope)
            .filter(name -> !name.isEmpty())
            .collect(Collectors.groupingBy(name -> name, TreeMap::new, Collectors.counting()));
    page.list(
        groups.entrySet().stream()
            .map(
                group ->
                    "Microscope "
                        + group.getKey()
                        + ": "
                        + files(group.getValue())
                        + " with one PSF, stop and unit, which can be compared.")
            .collect(Collectors.toList()));
    for (List<Map<String, String>> file : files) {
      String result = file.get(0).get("result");
      String folder = !result.isEmpty() && pictured.test(result) ? link(result) : null;
      page.card(
          verdict(file),
          file.get(0).get("file").isEmpty() ? result : file.get(0).get("file"),
          folder == null ? null : folder + ResultPage.NAME,
          folder == null ? null : folder + Thumbnail.NAME,
          lines(file));
    }
    return page.html();
  }

  /** Returns the verdict of all channels. One that was only copied does not count. */
  private static String verdict(List<Map<String, String>> file) {
    Set<String> verdicts =
        file.stream()
            .map(
                row ->
                    row.get("verdict").equals("unchanged")
                            && !Remark.saysUnchanged(row.get("warnings"))
                        ? null
                        : row.get("verdict"))
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    return verdicts.isEmpty()
        ? "unchanged"
        : verdicts.size() == 1 ? verdicts.iterator().next() : "check";
  }

  private static String microscope(List<Map<String, String>> file) {
    return file.stream()
        .map(row -> row.get("microscope"))
        .filter(name -> !name.isEmpty())
        .findFirst()
        .orElse("");
  }

  private static List<String> lines(List<Map<String, String>> file) {
    Set<String> lines = new LinkedHashSet<>();
    if (!file.get(0).get("channel").isEmpty()) {
      lines.add(
          "In "
              + file.get(0).get("result")
              + (microscope(file).isEmpty()
                  ? ", with its own PSF."
                  : ", with microscope " + microscope(file) + "."));
    }
    for (Map<String, String> row : file) {
      String widths =
          Stream.of("fwhm_x", "fwhm_y", "fwhm_z")
              .map(row::get)
              .filter(width -> !width.isEmpty())
              .collect(Collectors.joining(" x "));
      if (!widths.isEmpty()) {
        lines.add(
            (file.size() > 1 ? "Channel " + row.get("channel") + ": " : "")
                + "FWHM "
                + widths
                + " "
                + row.get("unit")
                + (row.get("family").isEmpty() ? "" : ", " + row.get("family"))
                + (row.get("status").equals("wide PSF")
                    ? ", " + row.get("width_vs_median") + " times as wide as most"
                    : "")
                + ".");
      }
    }
    file.stream()
        .map(row -> Labels.withKeys(row.get("warnings")))
        .filter(text -> !text.isEmpty())
        .forEach(lines::add);
    return new ArrayList<>(lines);
  }

  private static String tally(List<List<Map<String, String>>> files) {
    Map<String, Long> counts =
        files.stream()
            .collect(
                Collectors.groupingBy(
                    FolderPage::verdict, LinkedHashMap::new, Collectors.counting()));
    counts.remove("");
    return files(files.size())
        + counts.entrySet().stream()
            .map(count -> count.getValue() + " " + count.getKey())
            .collect(Collectors.joining(", ", counts.isEmpty() ? "" : ": ", "."));
  }

  private static String files(long count) {
    return count + (count == 1 ? " file" : " files");
  }

  /** Returns the relative address of a folder, whose name may hold any character. */
  private static String link(String folder) {
    try {
      // The encoder of forms escapes all that an address could mistake, but writes a space as +.
      return URLEncoder.encode(folder.replace(File.separatorChar, '/') + "/", "UTF-8")
          .replace("+", "%20")
          .replace("%2F", "/");
    } catch (UnsupportedEncodingException e) {
      throw new AssertionError(e);
    }
  }
}
