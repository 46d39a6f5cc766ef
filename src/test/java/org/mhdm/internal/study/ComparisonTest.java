package org.mhdm.internal.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.study.reproduction.Case;
import org.mhdm.internal.study.reproduction.GuessSweep;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.text.Table;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

class ComparisonTest {
  private static final Task TASK = Task.silent();

  /** The figures are scikit-image's, with Gaussian weights and population covariances. */
  @ParameterizedTest
  @CsvSource({"31,20,1,0.9441554833459964", "15,14,13,0.9452788140487213"})
  void ssimAgreesWithAnIndependentImplementation(int width, int height, int depth, double ssim) {
    Volume reference = new Volume(width, height, depth);
    Volume image = new Volume(width, height, depth);
    for (int i = 0; i < image.values().length; i++) {
      reference.values()[i] = i * i % 251;
      image.values()[i] = reference.values()[i] + i * 7 % 61;
    }
    assertEquals(ssim, Scores.ssim(image, reference, 255), 1e-7);
  }

  @Test
  void theTableHasPsnrAndTheErrorOfKernelsOfAnySizeAndSum() {
    Volume reference = Scenes.spots(1, 30, 30);
    MemoryImage psf = MemoryImage.of(new Volume(new float[] {0, 0, 6, 6}, 4, 1));
    MemoryImage point = MemoryImage.of(new Volume(new float[] {1}, 1, 1));
    Table table =
        new Comparison(Texts.of(Comparison.PARAMETERS, "range=200"), psf, point)
            .run(
                "=a,\"b",
                MemoryImage.of(Grids.rescale(reference.copy(), 1, 2)),
                MemoryImage.of(reference),
                TASK);
    assertEquals(40, (Double) table.rows().get(0).get(table.headings().indexOf("psnr")), 1e-9);
    assertEquals(
        Math.sqrt(0.5),
        (Double) table.rows().get(0).get(table.headings().indexOf("kernel_error")),
        1e-9);
    assertTrue(table.csv().contains("\n\"'=a,\"\"b\",1,1,200.0,40.0,"), table.csv());
  }

  @Test
  void noNeighbouringRatioBeatsTheBestAndTheRunTakesTenSteps() {
    Case problem = problem(2);
    Trial best = problem.atBestRatio(Method.PAPER, TASK);
    assertTrue(best.findings.scales() >= 10);
    for (double factor : new double[] {0.95, 1.05}) {
      Settings other =
          best.settings
              .with(Option.MU, best.settings.get(Option.MU) * factor)
              .with(Option.LAMBDA, best.settings.get(Option.LAMBDA) / factor);
      assertTrue(
          problem.scores(new Trial(problem.observed, other, TASK)).get(0)
              < problem.scores(best).get(0));
    }
  }

  @Test
  void theSweepByParsevalScoresAGuessAsARealRunDoes() {
    Case problem = problem(3);
    GuessSweep sweep =
        new GuessSweep(problem.observed, problem.truth, problem.settings(Method.PAPER), TASK);
    for (double width : new double[] {1, 1.7, 2, 2.3}) {
      assertEquals(problem.scores(problem.guess(width, TASK)).get(0), sweep.psnr(width), 1e-3);
    }
    assertEquals(2, problem.bestGuess(100, TASK), 0.5);
  }

  @Test
  void whatCannotBeComparedIsRefused() {
    MemoryImage image = MemoryImage.of(Scenes.spots(1, 30, 30));
    Arguments none = Texts.of(Comparison.PARAMETERS, "");
    Texts.assertRefused(
        "one size",
        () ->
            new Comparison(none, null, null)
                .run("a", image, MemoryImage.of(new Volume(30, 31)), TASK));
    Texts.assertRefused("reference_psf", () -> new Comparison(none, image, null));
    Texts.assertRefused(
        "without best_ratio",
        () -> new Comparison(Texts.of(Comparison.PARAMETERS, "mu=3"), null, null));
    Texts.assertRefused("no option", () -> Texts.of(Comparison.PARAMETERS, "colour=3"));
  }

  private static Case problem(int blur) {
    return new Case(
        Grids.rescale(Scenes.spots(4, 90, 75), 1 / 2000.0, 0.05), blur, 4e-5, 0, 1, TASK);
  }
}
