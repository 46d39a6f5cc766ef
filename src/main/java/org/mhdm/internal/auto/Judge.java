package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Unchanged;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Evidence;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Option;

/** Decides whether a solution is handed out, and with which warnings. */
final class Judge {

  private Judge() {}

  static Restorer judge(Hypotheses hypotheses, PsfSelection sample, Task task) {
    ChannelStatistics statistics = sample.statistics;
    Solution solution = sample.best(hypotheses);
    boolean checked =
        sample.settings.isDefault(Option.NOISE) && sample.settings.isDefault(Option.STEPS);
    boolean wrong = checked && solution.misses();
    if (wrong && hypotheses.milder != null) {
      solution = sample.solve(hypotheses.milder.apply(solution.hypothesis));
    }
    Hypothesis blur = solution.hypothesis;
    int axes = solution.before.axes();
    if (checked && blur.fit != null && !blur.fit.isEvident() && solution.isOnlyNoise()) {
      return new Unchanged(
          Remark.unchanged(
              "The image shows nothing above its noise",
              "Check that this is the channel that was meant."),
          statistics.typicalNoise(),
          axes);
    } else if (checked && blur.isBlind() && axes == 2) {
      if (harmsPattern(solution, statistics)) {
        return new Unchanged(
            Remark.unchanged(
                "No blur that was tried explains this periodic specimen", "Give the PSF."),
            statistics.typicalNoise(),
            axes);
      } else if (wrong && !solution.misses()) {
        return new Unchanged(
            Remark.unchanged(
                "The likeliest blur is far too wide to explain the image, as with a specimen that is smooth by nature",
                hypotheses.giveTheBlur()),
            statistics.typicalNoise(),
            axes);
      }
    }
    if (checked && solution.isRefuted()) {
      return new Unchanged(
          Remark.unchanged(
              "With no blur at all, held-out pixels of the image are predicted far better than with this PSF",
              blur.isBlind()
                  ? hypotheses.giveTheBlur()
                  : "Check the PSF or the optics, and the voxel size."),
          statistics.typicalNoise(),
          axes);
    }
    return solution.restorer(
        remarks(hypotheses, solution, statistics, checked, wrong, task),
        wrong && hypotheses.milder == null,
        task);
  }

  /**
   * What is to be said of a result that is handed out.
   *
   * @param checked whether its residual is judged
   * @param wrong whether the likeliest PSF did not fit the data
   */
  private static List<Remark> remarks(
      Hypotheses hypotheses,
      Solution solution,
      ChannelStatistics statistics,
      boolean checked,
      boolean wrong,
      Task task) {
    Hypothesis blur = solution.hypothesis;
    int axes = solution.before.axes();
    List<Remark> remarks = new ArrayList<>(hypotheses.remarks);
    if (wrong) {
      remarks.add(
          Remark.harm(
              "The PSF does not fit the data: the residual is far above the noise. It was used more gently, but fine texture and intensities may be exaggerated.",
              "Check the PSF or the optics, or lower the strength."));
    } else if (checked && solution.hasStructure()) {
      remarks.add(
          Remark.harm(
              String.format(
                  Locale.ROOT,
                  "The residual is %.1f times the noise, so it holds structure that the PSF does not explain. Likely causes are a PSF that is wrong or varies, %sand data that were filtered or deconvolved before.",
                  solution.residual() / solution.noise,
                  axes > 2 ? "a stage or specimen that moved, " : ""),
              "Compare fine detail with the input, and use raw data."));
    }
    if (statistics.camera().correlation().isSmoothed()) {
      remarks.add(
          Remark.harm(
              "The image has no noise of its own in each pixel, so it seems to have been deconvolved or smoothed before. Restoring it again exaggerates.",
              "Use the raw data."));
    }
    if (blur.isBlind()
        && !(axes > 2 && solution.blur.isHazy())
        && Remark.warnings(blur.remarks).isEmpty()) {
      double[] fwhm =
          IntStream.range(0, 2)
              .mapToDouble(
                  axis -> blur.fit == null ? PsfPixels.fwhm(blur.psf, axis) : blur.fit.fwhm(axis))
              .toArray();
      remarks.addAll(
          new Evidence(
                  solution.before,
                  solution.after,
                  Sampling.slices(solution.after),
                  solution.noise,
                  fwhm,
                  task)
              .remarks(axes > 2 || blur.fit.isEvident(), hypotheses.wanted()));
    }
    return remarks;
  }

  /** A wave is only to be denoised, so its result must predict held-out pixels to the noise. */
  private static boolean harmsPattern(Solution solution, ChannelStatistics statistics) {
    return solution.hypothesis.fit.isWave()
        && solution.heldOutError()
            > Solution.ABOVE_NOISE * Math.sqrt(statistics.noise().meanVariance(solution.before));
  }
}
