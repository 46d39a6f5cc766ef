package org.mhdm.internal.study.reproduction;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mhdm.internal.study.Canvas;
import org.mhdm.internal.study.Comparison;
import org.mhdm.internal.study.Trial;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Method;
import org.mhdm.model.Option;

/** The scores of every method on one case. */
final class Outcome {
  static final String INPUT = "input";
  static final String PAPER = "paper";
  static final String SINGLE_STEP = "single-step";
  static final String NON_BLIND = "non-blind";
  static final String AUTO = "auto";
  static final List<String> METHODS =
      Collections.unmodifiableList(Arrays.asList(INPUT, PAPER, SINGLE_STEP, NON_BLIND, AUTO));

  /** Two further runs of method paper: at its default ratio, and under an off-centre kernel. */
  static final String UNTUNED = "untuned";

  static final String OFF_CENTRE = "off-centre";

  /** The places in a list of scores. */
  static final int PSNR = 0;

  static final int SSIM = 1;
  static final int KERNEL_ERROR = 2;
  static final List<String> SCORES =
      Collections.unmodifiableList(Arrays.asList("PSNR in dB", "SSIM", "Kernel error"));

  /**
   * The paper's outliers: the two squared residuals differ by more than this share of the
   * threshold.
   */
  private static final double OUTLIER = 0.1;

  final String image;
  final int blur;
  final double variance;
  final double paperRatio;
  final double singleStepRatio;
  final boolean outlier;
  private final Map<String, List<Double>> scores = new HashMap<>();

  Outcome(String image, Case problem, int guesses, Task task) {
    this.image = image;
    blur = problem.blur;
    variance = problem.variance;
    Trial paper = problem.atBestRatio(Method.PAPER, task);
    Trial single = problem.atBestRatio(Method.SINGLE_STEP, task);
    paperRatio = paper.ratio();
    singleStepRatio = single.ratio();
    outlier =
        Math.abs(Canvas.square(paper.residual()) - Canvas.square(single.residual()))
            > OUTLIER * Option.TAU.defaultValue() * Canvas.square(problem.noise);
    scores.put(INPUT, Comparison.scores(problem.observed, problem.truth, 1, null, null));
    scores.put(PAPER, problem.scores(paper));
    scores.put(SINGLE_STEP, problem.scores(single));
    scores.put(NON_BLIND, problem.scores(problem.guess(problem.bestGuess(guesses, task), task)));
    scores.put(AUTO, problem.scores(problem.auto(task)));
    scores.put(
        UNTUNED, problem.scores(new Trial(problem.observed, problem.settings(Method.PAPER), task)));
    Case shifted = problem.offCentre(task);
    scores.put(OFF_CENTRE, shifted.scores(shifted.atBestRatio(Method.PAPER, task)));
  }

  /** Null for the input's kernel error. */
  Double score(String method, int which) {
    return scores.get(method).get(which);
  }
}
