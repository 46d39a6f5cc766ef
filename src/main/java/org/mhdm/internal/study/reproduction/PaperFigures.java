package org.mhdm.internal.study.reproduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mhdm.internal.html.Figure;
import org.mhdm.internal.html.GreyPicture;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.html.SvgChart;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.study.Comparison;
import org.mhdm.internal.study.Scores;
import org.mhdm.internal.study.Trial;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Method;
import org.mhdm.model.Option;

/** The paper's figures for one image, under its first two kernels and its first noise level. */
final class PaperFigures {
  /** Widths on the page: five pictures in a row, and six. */
  private static final int LARGE = 214;

  private static final int SMALL = 176;

  /** The pixels across the middle of a kernel that are shown. */
  private static final int KERNEL = 65;

  /** The guesses in a chart. Each needs its picture, for the SSIM. */
  private static final int GUESSES = 45;

  /** The paper's other pairs of lambda and mu. */
  private static final double[][] OTHER_WEIGHTS = {
    {2e-3, 6.3e5}, {1.4e-4, 1e3}, {2e-3, 1e3}, {2e3, 1e-3}
  };

  private final HtmlPage page;
  private final Task task;

  PaperFigures(HtmlPage page, Task task) {
    this.page = page;
    this.task = task;
  }

  /** The restorations, kernels and residuals, and the scores of the guesses. */
  void results(String name, Case problem, int guesses) {
    Trial paper = problem.atBestRatio(Method.PAPER, task);
    Trial auto = problem.auto(task);
    double best = problem.bestGuess(guesses, task);
    page.section(
        name + " under kernel " + problem.blur,
        HtmlPage.format("The noise variance is %.0e. Pictures run from 0 to 1.", problem.variance));
    picture("truth", problem.truth, 0, 1, LARGE);
    scored(Outcome.INPUT, problem.observed, problem);
    scored(Outcome.PAPER, paper.restored, problem);
    scored(
        HtmlPage.format("non-blind, width %.2f", best),
        problem.guess(best, task).restored,
        problem);
    scored(Outcome.AUTO, auto.restored, problem);
    page.chart(
        "The kernels along their middle row",
        new SvgChart(
                "pixels", IntStream.rangeClosed(-KERNEL / 2, KERNEL / 2).asDoubleStream().toArray())
            .with("true", profile(problem.kernel))
            .with(Outcome.PAPER, profile(paper.psf))
            .with(Outcome.AUTO, profile(auto.psf)));
    double[] residuals = Arrays.stream(paper.findings.residuals()).map(Math::log10).toArray();
    page.chart(
        "log10 of the root mean square residual",
        new SvgChart("step n", IntStream.range(0, residuals.length).asDoubleStream().toArray())
            .with(Outcome.PAPER, residuals)
            .with("noise level", Math.log10(problem.noise)));
    page.paragraph("Non-blind MHDM by its guessed Gaussian:");
    guessCharts(problem, problem.scores(paper), problem.scores(auto));
  }

  /** The scales, and the results of other regularisation parameters. */
  void decomposition(Case problem) {
    Trial paper = problem.atBestRatio(Method.PAPER, task);
    page.section(
        "The scales under kernel " + problem.blur,
        "Each picture has a range of its own, given below it. The first steps are flat where lambda and mu were raised to give 10 steps. First the image's scales:");
    stack("u", paper.stack(Product.IMAGE_SCALES, task), problem.truth.shape());
    page.paragraph("The kernel's scales, in its middle " + KERNEL + " pixels:");
    stack("k", paper.stack(Product.KERNEL_SCALES, task), KERNEL, KERNEL);
    page.paragraph("Their running sums:");
    stack("K", paper.stack(Product.KERNEL_ITERATES, task), KERNEL, KERNEL);
    page.section(
        "Other first regularisation parameters",
        "mu / lambda trades contrast between the image and the kernel, so the pictures look alike once each is scaled to its own range.");
    List<Trial> trials = new ArrayList<>();
    for (double[] weights : OTHER_WEIGHTS) {
      trials.add(
          new Trial(
              problem.observed,
              problem
                  .settings(Method.PAPER)
                  .with(Option.LAMBDA, weights[0])
                  .with(Option.MU, weights[1]),
              task));
    }
    trials.forEach(
        trial ->
            stretched(
                "lambda "
                    + trial.settings.text(Option.LAMBDA)
                    + ", mu "
                    + trial.settings.text(Option.MU),
                trial.restored,
                LARGE));
    page.paragraph("Their kernels:");
    trials.forEach(trial -> stretched("K", Grids.resize(trial.psf, KERNEL, KERNEL), LARGE));
  }

  private void guessCharts(Case problem, List<Double> paper, List<Double> auto) {
    double[] widths =
        IntStream.range(0, GUESSES).mapToDouble(i -> Case.width(i, GUESSES)).toArray();
    List<List<Double>> scores =
        Arrays.stream(widths)
            .mapToObj(width -> problem.scores(problem.guess(width, task)))
            .collect(Collectors.toList());
    List<Double> input = Comparison.scores(problem.observed, problem.truth, 1, null, null);
    for (int which : new int[] {Outcome.PSNR, Outcome.SSIM, Outcome.KERNEL_ERROR}) {
      SvgChart chart =
          new SvgChart("guessed width in pixels", widths)
              .with(
                  Outcome.NON_BLIND, scores.stream().mapToDouble(each -> each.get(which)).toArray())
              .with(Outcome.PAPER, paper.get(which))
              .with(Outcome.AUTO, auto.get(which));
      // Too wide a guess falls without limit.
      page.chart(
          Outcome.SCORES.get(which),
          input.get(which) == null
              ? chart
              : chart
                  .with(Outcome.INPUT, input.get(which))
                  .above(which == Outcome.PSNR ? input.get(which) - 6 : 0));
    }
  }

  private void scored(String name, Volume picture, Case problem) {
    picture(
        HtmlPage.format("%s: %.2f dB", name, Scores.psnr(picture, problem.truth, 1)),
        picture,
        0,
        1,
        LARGE);
  }

  private void stack(String symbol, Volume stack, int... size) {
    for (int step = 0; step < stack.length(2); step++) {
      stretched(
          symbol + "_" + step,
          Grids.resize(
              stack.crop(Grids.slice(stack, step)),
              Math.min(size[0], stack.length(0)),
              Math.min(size[1], stack.length(1))),
          SMALL);
    }
  }

  private void stretched(String name, Volume picture, int width) {
    DoubleSummaryStatistics range = Grids.stream(picture).summaryStatistics();
    picture(name, picture, range.getMin(), range.getMax(), width);
  }

  private static double[] profile(Volume kernel) {
    return Grids.stream(Grids.resize(kernel, KERNEL, 1)).toArray();
  }

  private void picture(String caption, Volume plane, double black, double white, int width) {
    page.picture(
        caption, Figure.within(GreyPicture.of(plane, black, white), width, Integer.MAX_VALUE, 1));
  }
}
