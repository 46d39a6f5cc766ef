package org.mhdm.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.html.Figure;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Closeup;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.task.Task;

/** Adds to a page how a channel's image and its PSF were built up. */
final class StepPictures {
  /** The most steps that are shown. Of more, some are left out evenly. */
  private static final int MOST = 12;

  /** A picture's width, in CSS pixels. */
  private static final int WIDTH = 170;

  private final HtmlPage page;
  private final ImageInfo image;
  private final Set<Integer> shown;

  StepPictures(HtmlPage page, ImageInfo image, int steps) {
    this.page = page;
    this.image = image;
    shown =
        IntStream.range(0, MOST)
            .mapToObj(i -> (int) Math.round(i * (steps - 1.0) / (MOST - 1)))
            .collect(Collectors.toSet());
  }

  /** The flag says whether the closeup is of the trial run on which the stop was chosen. */
  void addImageScales(Closeup closeup, boolean trial) {
    page.paragraph(
        "What each step adds to a part of the image"
            + (trial ? ", in the trial run on which the stop was chosen" : "")
            + ". From u_1 on, middle grey is zero.");
    add("input", GreyPicture.stretched(closeup.input()));
    List<Volume> iterates = closeup.iterates();
    add("u_0", GreyPicture.stretched(iterates.get(0)));
    for (int n = 1; n < iterates.size(); n++) {
      if (shown.contains(n)) {
        Volume scale = iterates.get(n).copy();
        scale.add(-1, iterates.get(n - 1));
        add("u_" + n, GreyPicture.signed(scale));
      }
    }
    add(
        "their sum U_" + (iterates.size() - 1),
        GreyPicture.stretched(iterates.get(iterates.size() - 1)));
    page.endRow();
  }

  /** Steps that leave the PSF as it was share a picture. */
  void addKernels(Restorer restorer, Task task) {
    page.paragraph("The PSF after each step, from above.");
    List<Volume> planes = new ArrayList<>();
    List<int[]> spans = new ArrayList<>();
    restorer.kernelIterates(
        task,
        (kernel, n) -> {
          Volume plane = Sections.lit(Sections.fromAbove(kernel));
          int last = planes.size() - 1;
          if (n > 0
              && spans.get(last)[1] == n - 1
              && Arrays.equals(plane.values(), planes.get(last).values())) {
            spans.get(last)[1] = n;
          } else if (shown.contains(n)) {
            planes.add(plane);
            spans.add(new int[] {n, n});
          }
        });
    for (int i = 0; i < planes.size(); i++) {
      int[] span = spans.get(i);
      DoubleSummaryStatistics range = Grids.stream(planes.get(i)).summaryStatistics();
      add(
          "K_" + span[0] + (span[1] > span[0] ? ", not changed up to K_" + span[1] : ""),
          GreyPicture.of(planes.get(i), Math.min(0, range.getMin()), range.getMax()));
    }
    page.endRow();
  }

  private void add(String caption, GreyPicture picture) {
    page.picture(
        caption,
        Figure.within(picture, WIDTH, WIDTH, image.shownSpacing(1) / image.shownSpacing(0))
            .withScaleBar(image, 1));
  }
}
