package org.mhdm.internal.solve;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.RefinedPsf;
import org.mhdm.internal.task.Task;

/**
 * The folds of a sample region on their way through the steps, which are taken as they are asked
 * for. After each one at full size, a lens's pupil is refined against the first fold's residual.
 */
final class SampleRun {
  private final List<Fold> folds;
  private final Lambdas lambdas;
  private final Task task;
  private final List<StepErrors> steps = new ArrayList<>();
  private final List<Lens> lenses = new ArrayList<>();
  private Blur blur;
  private RefinedPsf pupil;
  private boolean refining;

  /**
   * @param folds which have been started with this blur and these lambdas
   * @param pupil null where the blur is to stay as it is
   */
  SampleRun(List<Fold> folds, Blur blur, RefinedPsf pupil, Lambdas lambdas, Task task) {
    this.folds = folds;
    this.blur = blur;
    this.pupil = pupil;
    refining = pupil != null;
    this.lambdas = lambdas;
    this.task = task;
  }

  StepErrors at(int step) {
    while (steps.size() <= step) {
      int next = steps.size();
      task.report(next / (double) lambdas.count(), "Choosing the steps");
      if (refining && next > lambdas.binned()) {
        double[][] asked = folds.get(0).kernelStep(pupil.derivatives(task));
        pupil = pupil.moved(asked[0], asked[1], task);
        blur = blur.changedAt(next, pupil.change());
      }
      lenses.add(pupil == null ? null : pupil.lens());
      StepErrors errors = new StepErrors();
      folds.forEach(fold -> fold.step(blur, errors));
      errors.image = folds.get(0).image();
      steps.add(errors);
    }
    return steps.get(step);
  }

  /** With the PSFs of all steps so far. */
  Blur blur() {
    return blur;
  }

  /** The lens of a step, or of the last one that was taken; null where none is refined. */
  Lens lens(int step) {
    return lenses.get(Math.min(step, lenses.size() - 1));
  }

  /** Ends the refinement: further steps keep the last PSF. */
  void holdPupil() {
    refining = false;
  }
}
