package org.mhdm.internal.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.step.Variance;
import org.mhdm.internal.task.Task;

/**
 * A sample region that is restored without some of its pixels, and how well each step predicts
 * those. They lie on a lattice. Where neighbours share their noise, each is the middle of a patch
 * that is left out. All is in working units.
 */
final class Fold {

  private final Volume data;
  private final Variance variance;
  private final BitSet heldOut = new BitSet();
  private final BitSet tested = new BitSet();

  /** The inverse deviations, by the level of the pixels that were seen. */
  private final float[] inverseDeviations;

  private final Volume seen;
  private final Task task;
  private Hierarchy hierarchy;
  private Volume model;

  /** The model less the data and the fixed pattern. */
  private float[] lastErrors;

  private Volume lastImage;

  /**
   * @param data is not changed
   * @param reach the pixels to each side, along x and y, that are left out with a tested one
   * @param shift tells this lattice from the other folds'
   */
  Fold(Volume data, Variance variance, int[] reach, int shift, Task task) {
    this.data = data;
    this.variance = variance;
    this.task = task;
    choose(reach, shift);
    seen = data.copy();
    heldOut.stream().forEach(i -> seen.values()[i] = Float.NaN);
    Volume sums = new Volume(data.shape());
    Volume counts = new Volume(data.shape());
    for (int i = 0; i < seen.values().length; i++) {
      counts.values()[i] = Float.isNaN(seen.values()[i]) ? 0 : 1;
      sums.values()[i] = Float.isNaN(seen.values()[i]) ? 0 : seen.values()[i];
    }
    int passes = 1 + Math.max(reach[0], reach[1]);
    float[] levels = Filters.smooth(sums, 2, passes, task).values();
    inverseDeviations = Filters.smooth(counts, 2, passes, task).values();
    for (int i = 0; i < levels.length; i++) {
      levels[i] /= inverseDeviations[i] + Float.MIN_NORMAL;
    }
    variance.inverseDeviations(levels, inverseDeviations);
  }

  /** The pixels between one tested pixel and the next along an axis. */
  static int period(int reach) {
    return 3 + 4 * reach;
  }

  /** Begins the steps. */
  Fold start(Blur blur, Lambdas lambdas, boolean open) {
    Volume bins = Binning.means(seen, Binning.SIDE, task);
    Problem problem = new Problem(blur, lambdas, variance, open);
    BinnedSteps binned =
        new BinnedSteps(problem, bins, Binning.SIDE, new int[3], step -> null, task);
    hierarchy = new Hierarchy(problem, data.copy(), heldOut, binned, task);
    return this;
  }

  /** Takes a step, as {@link Hierarchy#step} does, and adds what it did to the sums. */
  void step(Blur blur, StepErrors sums) {
    hierarchy.step(blur);
    model = hierarchy.model();
    float[] errors = model.values().clone();
    int area = data.length(0) * data.length(1);
    float[] pattern = new float[area];
    float[] counts = new float[area];
    for (int i = 0; i < errors.length; i++) {
      float residual = errors[i] - data.values()[i];
      errors[i] = residual * inverseDeviations[i];
      if (!Float.isNaN(seen.values()[i])) {
        sums.residual.accept(residual * (double) residual);
        pattern[i % area] += errors[i];
        counts[i % area]++;
      }
    }
    variance.toPattern(pattern, counts);
    for (int i = 0; i < errors.length; i++) {
      errors[i] = (errors[i] - pattern[i % area]) / inverseDeviations[i];
      if (lastErrors != null && !Float.isNaN(seen.values()[i])) {
        sums.residualChange.accept((errors[i] - lastErrors[i]) * (errors[i] - lastErrors[i]));
      }
    }
    for (int i = tested.nextSetBit(0); i >= 0; i = tested.nextSetBit(i + 1)) {
      sums.relative.accept(Math.pow(errors[i] * inverseDeviations[i], 2));
      sums.heldOut.accept(errors[i] * (double) errors[i]);
      if (lastErrors != null) {
        double change = errors[i] - lastErrors[i];
        sums.modelChange.accept(change * change);
        sums.changeSquared.accept(Math.pow(change, 4));
        sums.errorChange.accept(Math.pow(change * (errors[i] + lastErrors[i]), 2));
      }
    }
    lastErrors = errors;
    Volume image = hierarchy.image(1, new Volume(data.shape()));
    for (int i = 0; i < errors.length && lastImage != null; i++) {
      if (!Float.isNaN(data.values()[i])) {
        double change = image.values()[i] - lastImage.values()[i];
        sums.imageChange.accept(change * change);
      }
    }
    lastImage = image;
  }

  /** What the last step's residual asks of a PSF's parameters, as {@link KernelStep} gives it. */
  double[][] kernelStep(List<Volume> derivatives) {
    float[] weights = new float[lastErrors.length];
    float[] residual = new float[weights.length];
    variance.inverseDeviations(model.values(), weights);
    for (int i = 0; i < weights.length; i++) {
      boolean used = !Float.isNaN(seen.values()[i]);
      weights[i] = used ? weights[i] : 0;
      residual[i] = used ? -lastErrors[i] * weights[i] : 0;
    }
    List<Volume> images = new ArrayList<>();
    derivatives.forEach(derivative -> images.add(hierarchy.imageUnder(derivative)));
    return KernelStep.of(model, weights, residual, images);
  }

  /** U_n after the last step. */
  Volume image() {
    return lastImage;
  }

  /**
   * Each slice's lattice is shifted against the last one's along the diagonal, so that a transposed
   * image has the same pixels held out.
   */
  private void choose(int[] reach, int shift) {
    for (int z = 0, at = 0; z < data.length(2); z++) {
      for (int y = 0; y < data.length(1); y++) {
        int dy = offset(y, reach[1], z + shift);
        for (int x = 0; x < data.length(0); x++, at++) {
          int dx = offset(x, reach[0], z + shift);
          if (dx <= reach[0] && dy <= reach[1]) {
            heldOut.set(at);
            tested.set(at, dx == 0 && dy == 0 && !Float.isNaN(data.values()[at]));
          }
        }
      }
    }
  }

  /** How far past a tested pixel a position lies, from -reach on. */
  private static int offset(int position, int reach, int shift) {
    return (position + shift * (1 + 2 * reach)) % period(reach) - reach;
  }
}
