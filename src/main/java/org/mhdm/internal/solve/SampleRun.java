package org.mhdm.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.task.Task;

/**
 * The steps on a sample region, which are taken when they are first asked for and then remembered.
 * Before each step at full size but the first, a lens's pupil is refined against the residual.
 */
final class SampleRun {
  /** The factor on the held-out error's mean square beyond which a step has done harm. */
  private static final double HARMFUL_RISE = 1.05;

  final Problem problem;

  /** In working units. */
  final Volume data;

  private final HeldOutRun run;
  private final Task task;
  private final List<StepErrors> errors = new ArrayList<>();
  private final List<Volume> images = new ArrayList<>();
  private final List<Lens> lenses = new ArrayList<>();
  private final List<Double> aberrationErrors = new ArrayList<>();
  private Blur blur;
  private RefinedPsf pupil;

  /** The pupil before its last change, or null. */
  private RefinedPsf before;

  private boolean refining;

  /**
   * Prepares step 0.
   *
   * @param data in working units. It is not changed.
   * @param pupil null where the PSF is to stay as it is
   */
  SampleRun(Problem problem, Volume data, RefinedPsf pupil, Task task) {
    this.problem = problem;
    this.data = data;
    this.pupil = pupil;
    this.task = task;
    run = new HeldOutRun(problem, data, task);
    blur = problem.blur;
    refining = pupil != null && pupil.isFree();
  }

  StepErrors errors(int step) {
    takeUpTo(step);
    return errors.get(step);
  }

  /** Returns the image U_n, which must not be changed. */
  Volume image(int step) {
    takeUpTo(step);
    return images.get(step);
  }

  /** Returns the blur with the PSFs of all steps so far. */
  Blur blur() {
    return blur;
  }

  /** Returns the lens of a step, or of the last one that was taken; null where there is no lens. */
  Lens lens(int step) {
    return lenses.get(Math.min(step, lenses.size() - 1));
  }

  /** Returns the {@link RefinedPsf#error} of that {@link #lens}; 0 where there is none. */
  double aberrationError(int step) {
    return aberrationErrors.get(Math.min(step, lenses.size() - 1));
  }

  /** Ends the refinement: further steps keep the last PSF. */
  void holdPupil() {
    refining = false;
  }

  private void takeUpTo(int step) {
    for (int next = errors.size(); next <= step; next++) {
      task.report(next / (double) problem.lambdas.count(), "Choosing the steps");
      if (refining && next > problem.lambdas.binned()) {
        refine(next);
      }
      lenses.add(pupil == null ? null : pupil.lens());
      aberrationErrors.add(pupil == null ? 0 : pupil.error());
      errors.add(run.step(blur));
      images.add(run.image());
    }
  }

  /**
   * Changes the pupil before a step. If the last change has raised the held-out error, it is taken
   * back and the refinement ends, since it has fitted something other than an aberration.
   */
  private void refine(int next) {
    if (before != null
        && errors.get(next - 1).heldOut > HARMFUL_RISE * errors.get(next - 2).heldOut) {
      pupil = before;
      refining = false;
    } else {
      double[][] asked = run.kernelStep(pupil.derivatives(task));
      before = pupil;
      pupil = pupil.moved(asked[0], asked[1], task);
    }
    blur = blur.changedAt(next, pupil.change());
  }
}
