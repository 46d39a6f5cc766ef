package org.mhdm.internal.report;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.mhdm.internal.html.Figure;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.html.KernelPictures;
import org.mhdm.internal.html.SvgChart;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.OpticsUsed;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.internal.verdict.Verdict;

/** A result's {@code report.html}: what was done and how it looks, in one file to hand on. */
public final class ResultPage {
  public static final String NAME = "report.html";

  /** The most CSS pixels of a projection's width and height. */
  private static final int LARGE = 540;

  /** The least width of a view from the side, which otherwise has that of the view from above. */
  private static final int NARROWEST = 200;

  private final Report report;
  private final Observations seen;
  private final ImageInfo image;
  private final HtmlPage page;

  private ResultPage(Report report) {
    this.report = report;
    seen = report.observations();
    image = report.image();
    page = new HtmlPage(report.name());
  }

  /** Takes the report of a finished run. */
  public static String html(Report report, Task task) {
    return new ResultPage(report).build(task);
  }

  private String build(Task task) {
    page.verdict(
        report.verdict(), meaning(), Labels.withKeys(report.warnings(), Collections.emptyMap()));
    page.list(Labels.withKeys(report.notes(), Collections.emptyMap()));
    page.paragraph(shown());
    for (int c = 0; c < image.channels() && seen.result(c) != null; c++) {
      Findings found = report.channels().get(c);
      page.heading(
          image.channels() == 1
              ? "Input and result"
              : image.channelTitle(c) + " (" + found.verdict() + ")");
      addProjections(c);
      if (found.verdict() != Verdict.UNCHANGED) {
        page.subheading("Point spread function (PSF)");
        page.paragraph(report.blur(c));
        KernelPictures.add(page, report.restorer(c).psf(task), image);
        addOptics(found.optics());
        page.subheading("Scale by scale");
        page.paragraph(report.ending(c));
        StepPictures steps = new StepPictures(page, image, found.scales());
        steps.addImageScales(
            found.closeup() != null ? found.closeup() : seen.closeup(c), found.closeup() != null);
        steps.addKernels(report.restorer(c), task);
        addResiduals(found);
      }
    }
    page.section("Methods", MethodsParagraph.of(report));
    return page.html();
  }

  private String meaning() {
    switch (report.verdict()) {
      case GOOD:
        return report.warnings().isEmpty()
            ? "The image was restored, and nothing speaks against the result."
            : "The image was restored. Read the warnings before you use the result.";
      case CHECK:
        return "Read these warnings before you use the result. Each ends with what to do.";
      default:
        return "The image was left as it was. The warning says why, and what to try.";
    }
  }

  /** Returns sentences on what the pictures show. */
  private String shown() {
    int cell = Projection.pixelsInCell(image);
    return "The image has "
        + image.width()
        + " x "
        + image.height()
        + (image.slices() > 1 ? " x " + image.slices() + " voxels." : " pixels.")
        + (image.frames() > 1
            ? " Frame "
                + (Observations.picturedFrame(image) + 1)
                + " of "
                + image.frames()
                + " is shown."
            : "")
        + (image.channels() > Observations.MOST_CHANNELS
            ? " The first " + Observations.MOST_CHANNELS + " channels are shown."
            : "")
        + (image.slices() > 1 ? " Views from above and from the side are maximum projections." : "")
        + (cell > 1
            ? " They are reduced to the maximum of each " + cell + " x " + cell + " pixels."
            : "")
        + " Each picture has its own display range, from black to white, which is stated below it.";
  }

  private void addProjections(int channel) {
    Map<String, Projection> both = new LinkedHashMap<>();
    both.put("Input", seen.input(channel));
    both.put("Result", seen.result(channel));
    int cell = Projection.pixelsInCell(image);
    double across = cell * image.shownSpacing(0);
    double tall = image.height() * image.shownSpacing(1) / (image.width() * image.shownSpacing(0));
    int width = (int) Math.max(NARROWEST, LARGE / Math.max(1, tall));
    both.forEach(
        (name, projection) ->
            page.picture(
                name + (image.slices() > 1 ? ", from above" : ""),
                Figure.within(
                        GreyPicture.stretched(projection.fromAbove),
                        LARGE,
                        LARGE,
                        cell * image.shownSpacing(1) / across)
                    .withScaleBar(image, cell)));
    page.endRow();
    if (image.slices() > 1) {
      double aspect = Projection.slicesInCell(image) * image.shownSpacing(2) / across;
      both.forEach(
          (name, projection) ->
              page.picture(
                  name + ", from the side",
                  Figure.within(GreyPicture.stretched(projection.fromTheSide), width, LARGE, aspect)
                      .withScaleBar(image, cell)));
      page.endRow();
    }
  }

  private void addOptics(OpticsUsed optics) {
    Table table = new Table(Arrays.asList("", "source"));
    OpticsLine.bySource(optics)
        .forEach((source, facts) -> facts.forEach(fact -> table.add(Arrays.asList(fact, source))));
    if (!table.rows().isEmpty()) {
      page.table("Optics", table);
    }
  }

  private void addResiduals(Findings found) {
    SvgChart chart =
        new SvgChart("step n", IntStream.range(0, found.scales()).asDoubleStream().toArray())
            .logarithmic()
            .with("residual", found.residuals())
            .with("noise", found.noise());
    boolean heldOut = found.heldOutErrors().length > 0;
    page.chart(
        "How much of the input is unexplained after each step. The residual should fall to about the noise."
            + (heldOut
                ? " The held-out error is the same on pixels that the solver did not see."
                : ""),
        heldOut ? chart.with("held-out error", found.heldOutErrors()) : chart);
  }
}
