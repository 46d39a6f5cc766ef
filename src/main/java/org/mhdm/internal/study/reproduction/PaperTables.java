package org.mhdm.internal.study.reproduction;

import static org.mhdm.internal.study.reproduction.Outcome.AUTO;
import static org.mhdm.internal.study.reproduction.Outcome.INPUT;
import static org.mhdm.internal.study.reproduction.Outcome.KERNEL_ERROR;
import static org.mhdm.internal.study.reproduction.Outcome.NON_BLIND;
import static org.mhdm.internal.study.reproduction.Outcome.PAPER;
import static org.mhdm.internal.study.reproduction.Outcome.PSNR;
import static org.mhdm.internal.study.reproduction.Outcome.SINGLE_STEP;
import static org.mhdm.internal.study.reproduction.Outcome.SSIM;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.mhdm.internal.html.HtmlPage;
import org.mhdm.internal.text.Table;

/** The tables of the paper's two experiments. */
final class PaperTables {

  /** The mean PSNR of blind MHDM that the paper prints for its 16 images, by kernel. */
  private static final double[] PRINTED = {19.28, 21.36, 21.78};

  private final HtmlPage page;
  private final List<Outcome> outcomes;

  PaperTables(HtmlPage page, List<Outcome> outcomes) {
    this.page = page;
    this.outcomes = outcomes;
  }

  void overview() {
    page.section(
        "All methods",
        "Means, with standard deviations in brackets. paper and single-step are at the mu / lambda with the highest PSNR, and non-blind at the guessed width with the highest PSNR. These three are thus tuned against the truth, and are told the noise level. auto is told only that the borders are periodic.");
    scoreTables(Outcome.METHODS, outcome -> true);
  }

  void againstNonBlind() {
    page.section(
        "Experiment 1: blind against non-blind MHDM",
        "The mean ratio of a method's score to that of the best guess.");
    Map<String, Function<List<Outcome>, String>> columns = new LinkedHashMap<>();
    for (int which : new int[] {PSNR, SSIM}) {
      for (String method : Arrays.asList(PAPER, AUTO, INPUT)) {
        columns.put(
            (which == PSNR ? "PSNR, " : "SSIM, ") + method,
            group ->
                HtmlPage.format(
                    "%.3f",
                    statistics(
                            group,
                            outcome ->
                                outcome.score(method, which) / outcome.score(NON_BLIND, which))
                        .getMean()));
      }
    }
    page.table("Ratios to non-blind MHDM", grouped(columns, outcome -> true));
  }

  void againstSingleStep() {
    page.section(
        "Experiment 2: MHDM against the single-step method",
        "Each takes at least 10 steps. The first tables of this report hold all cases. These leave out the paper's outliers, where the two squared residuals at the stop differ by more than a tenth of the threshold: "
            + outcomes.stream().filter(outcome -> outcome.outlier).count()
            + " of "
            + outcomes.size()
            + " cases.");
    scoreTables(Arrays.asList(INPUT, PAPER, SINGLE_STEP, AUTO), outcome -> !outcome.outlier);
    Table table = new Table(Arrays.asList("image", PAPER, SINGLE_STEP));
    outcomes.stream()
        .collect(
            Collectors.groupingBy(
                outcome -> outcome.image, LinkedHashMap::new, Collectors.toList()))
        .forEach(
            (image, group) ->
                table.add(
                    Arrays.asList(
                        image,
                        spread(group, outcome -> Math.log10(outcome.paperRatio), 2),
                        spread(group, outcome -> Math.log10(outcome.singleStepRatio), 2))));
    page.table("log10 of the best mu / lambda", table);
  }

  void againstPrinted() {
    page.section(
        "Beside the printed figures",
        "The mean PSNR of method paper in dB. The last column is what the paper prints for its own 16 images, and applies to no others.");
    Table table =
        new Table(
            Arrays.asList(
                "kernel",
                "default mu / lambda",
                "best mu / lambda",
                "best, kernel half a pixel off-centre",
                "printed"));
    for (int blur = 1; blur <= Case.KERNELS; blur++) {
      List<Outcome> group = groups(outcome -> true).get("kernel " + blur);
      List<Object> row = new ArrayList<>(Collections.singletonList(blur));
      Stream.of(Outcome.UNTUNED, PAPER, Outcome.OFF_CENTRE)
          .forEach(
              run ->
                  row.add(
                      HtmlPage.format(
                          "%.2f",
                          statistics(group, outcome -> outcome.score(run, PSNR)).getMean())));
      row.add(PRINTED[blur - 1]);
      table.add(row);
    }
    page.table("Method paper", table);
  }

  private void scoreTables(List<String> methods, Predicate<Outcome> kept) {
    for (int which : new int[] {PSNR, SSIM, KERNEL_ERROR}) {
      Map<String, Function<List<Outcome>, String>> columns = new LinkedHashMap<>();
      methods.stream()
          .filter(method -> which != KERNEL_ERROR || !method.equals(INPUT))
          .forEach(
              method ->
                  columns.put(
                      method,
                      group ->
                          spread(
                              group,
                              outcome -> outcome.score(method, which),
                              which == PSNR ? 2 : 3)));
      page.table(Outcome.SCORES.get(which), grouped(columns, kept));
    }
  }

  private Table grouped(
      Map<String, Function<List<Outcome>, String>> columns, Predicate<Outcome> kept) {
    Table table =
        new Table(
            Stream.concat(Stream.of("", "cases"), columns.keySet().stream())
                .collect(Collectors.toList()));
    groups(kept)
        .forEach(
            (name, group) -> {
              List<Object> row = new ArrayList<>(Arrays.asList(name, group.size()));
              columns
                  .values()
                  .forEach(column -> row.add(group.isEmpty() ? null : column.apply(group)));
              table.add(row);
            });
    return table;
  }

  /** By noise level, by kernel, and all together. */
  private Map<String, List<Outcome>> groups(Predicate<Outcome> kept) {
    Map<String, Predicate<Outcome>> rules = new LinkedHashMap<>();
    Case.VARIANCES.forEach(
        variance ->
            rules.put(
                HtmlPage.format("noise variance %.0e", variance),
                outcome -> outcome.variance == variance));
    IntStream.rangeClosed(1, Case.KERNELS)
        .forEach(blur -> rules.put("kernel " + blur, outcome -> outcome.blur == blur));
    rules.put("all", outcome -> true);
    Map<String, List<Outcome>> groups = new LinkedHashMap<>();
    rules.forEach(
        (name, rule) ->
            groups.put(
                name, outcomes.stream().filter(kept.and(rule)).collect(Collectors.toList())));
    return groups;
  }

  private static String spread(List<Outcome> group, ToDoubleFunction<Outcome> value, int decimals) {
    SummaryStatistics statistics = statistics(group, value);
    return HtmlPage.format(
        "%." + decimals + "f (%." + decimals + "f)",
        statistics.getMean(),
        statistics.getStandardDeviation());
  }

  private static SummaryStatistics statistics(
      List<Outcome> group, ToDoubleFunction<Outcome> value) {
    SummaryStatistics statistics = new SummaryStatistics();
    group.stream().mapToDouble(value).forEach(statistics::addValue);
    return statistics;
  }
}
