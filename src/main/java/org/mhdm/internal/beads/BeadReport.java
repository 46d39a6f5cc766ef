package org.mhdm.internal.beads;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.html.KernelPictures;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.optics.known.Bead;
import org.mhdm.internal.report.Labels;
import org.mhdm.internal.report.Version;
import org.mhdm.internal.text.Rounding;
import org.mhdm.internal.text.Table;
import org.mhdm.internal.verdict.Remark;

/** The {@code report.html} of a {@link BeadMeasurement}. */
public final class BeadReport {
  private static final List<String> ROWS = Arrays.asList("top", "middle", "bottom");

  private BeadReport() {}

  public static String html(BeadMeasurement measured) {
    BeadSummary summary = new BeadSummary(measured);
    HtmlPage page = new HtmlPage("Beads in " + measured.name);
    List<Remark> remarks = summary.remarks();
    page.verdict(
        Remark.verdict(remarks),
        Remark.warnings(remarks).isEmpty()
            ? "Nothing speaks against this measurement."
            : "Read these warnings first.",
        Labels.withKeys(Remark.warnings(remarks), BeadMeasurement.labels()));
    page.list(Labels.withKeys(Remark.notes(remarks), BeadMeasurement.labels()));
    MemoryImage psf = measured.psf();
    for (int c = 0; c < measured.channels.size(); c++) {
      ChannelBeads channel = measured.channels.get(c);
      page.section(
          measured.image.channelTitle(c),
          channel.single.size()
              + " of "
              + channel.all.size()
              + " beads were used. "
              + summary.aberrations(channel));
      if (!channel.single.isEmpty()) {
        page.table("Lengths (" + measured.unit() + ")", lengths(summary.lengths(channel)));
        KernelPictures.add(page, psf.volume(c, 0), measured.image);
        page.table(
            "FWHM over the field (" + measured.unit() + "), with the number of beads",
            zones(measured, summary, channel));
      }
    }
    page.section(
        "Method",
        "Beads were measured with "
            + Version.NAME
            + " "
            + Version.NUMBER
            + ". A Gaussian was fitted to the core of each bead, above its local background, and the medians of the full widths at half maximum (FWHM) are given."
            + (measured.diameter > 0
                ? " The variance of a solid ball of "
                    + Rounding.text(1000 * measured.diameter)
                    + " nm was subtracted for the beads' own size."
                : "")
            + " The PSF is the mean of the single beads, aligned on their centres.");
    page.table(
        "All beads. x and y are in pixels from 0, and slices are counted from 1.",
        measured.beads());
    return page.html();
  }

  private static Table lengths(Map<String, List<Double>> lengths) {
    Table table = new Table(Arrays.asList("", "x", "y", "z"));
    lengths.forEach(
        (name, along) -> {
          if (along.get(0) != null) {
            table.add(Arrays.asList(name, along.get(0), along.get(1), along.get(2)));
          }
        });
    return table;
  }

  private static Table zones(BeadMeasurement measured, BeadSummary summary, ChannelBeads channel) {
    Table table = new Table(Arrays.asList("", "left", "middle", "right"));
    for (int row = 0; row < BeadSummary.ZONES; row++) {
      List<Object> cells = new ArrayList<>(Collections.singletonList(ROWS.get(row)));
      for (int column = 0; column < BeadSummary.ZONES; column++) {
        List<Bead> beads = summary.zone(channel, row * BeadSummary.ZONES + column);
        cells.add(
            beads.isEmpty()
                ? null
                : IntStream.range(0, measured.axes())
                        .mapToObj(
                            axis ->
                                Rounding.text(
                                    measured.length(
                                        ChannelBeads.widths(beads, axis).getPercentile(50), axis)))
                        .collect(Collectors.joining(" × "))
                    + " ("
                    + beads.size()
                    + ")");
      }
      table.add(cells);
    }
    return table;
  }
}
