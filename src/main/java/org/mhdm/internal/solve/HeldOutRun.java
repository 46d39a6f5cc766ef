package org.mhdm.internal.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.solve.step.Variance;
import org.mhdm.internal.task.Task;

/**
 * Takes a sample region through the steps without a ninth of its pixels, and measures how well each
 * step predicts those. All values are in working units.
 */
final class HeldOutRun {
  /** The distance between held-out pixels along x and along y. */
  private static final int PERIOD = 3;

  private final Volume data;
  private final Variance variance;
  private final Hierarchy hierarchy;

  /** The data with NaN in the held-out pixels. */
  private final Volume seen;

  /** 1 over the noise's standard deviation in each voxel, from the light that was seen near it. */
  private final float[] inverseDeviations;

  private Volume model;

  /** The last model minus the data, without the camera's fixed pattern. */
  private float[] lastErrors;

  /** Prepares step 0. The data have NaN where nothing was measured, and are not changed. */
  HeldOutRun(Problem problem, Volume data, Task task) {
    this.data = data;
    variance = problem.variance;
    BitSet lattice = heldOut(data);
    seen = without(lattice, data);
    hierarchy = begin(problem, data.copy(), lattice, seen, task);
    Volume sums = new Volume(data.shape());
    Volume counts = new Volume(data.shape());
    for (int i = 0; i < seen.values().length; i++) {
      counts.values()[i] = isSeen(i) ? 1 : 0;
      sums.values()[i] = isSeen(i) ? seen.values()[i] : 0;
    }
    float[] levels = Filters.smooth(sums, 2, 1, task).values();
    inverseDeviations = Filters.smooth(counts, 2, 1, task).values();
    for (int i = 0; i < levels.length; i++) {
      levels[i] /= inverseDeviations[i] + Float.MIN_NORMAL;
    }
    variance.inverseDeviations(levels, inverseDeviations);
  }

  /** Returns a hierarchy that ignores the held-out pixels of these data, which it overwrites. */
  static Hierarchy begin(Problem problem, Volume data, Task task) {
    BitSet lattice = heldOut(data);
    return begin(problem, data, lattice, without(lattice, data), task);
  }

  private static Hierarchy begin(
      Problem problem, Volume data, BitSet lattice, Volume seen, Task task) {
    Volume bins = Binning.means(seen, Binning.SIDE, task);
    BinnedSteps binned =
        new BinnedSteps(problem, bins, Binning.SIDE, new int[3], step -> null, task);
    return new Hierarchy(problem, data, lattice, binned, task);
  }

  /** Takes the next step, as {@link Hierarchy#step} does, and returns its errors. */
  StepErrors step(Blur blur) {
    hierarchy.step(blur);
    model = hierarchy.model();
    float[] errors = model.values().clone();
    Filters.addMultiple(data.values(), -1, errors);
    double residual = meanSquare(errors, this::isSeen);
    removeFixedPattern(errors);
    float[] change = errors.clone();
    Filters.addMultiple(lastErrors == null ? errors : lastErrors, -1, change);
    lastErrors = errors;
    return new StepErrors(
        residual,
        meanSquare(change, this::isSeen),
        meanSquare(errors, this::isTested),
        meanSquare(change, this::isTested),
        significance());
  }

  /** Returns the image U_n of the last step, in a new volume. */
  Volume image() {
    return hierarchy.image(1, new Volume(data.shape()));
  }

  /** Returns the {@link KernelStep} on a PSF's parameters that the last residual calls for. */
  double[][] kernelStep(List<Volume> derivatives) {
    float[] weights = new float[lastErrors.length];
    float[] residual = new float[weights.length];
    variance.inverseDeviations(model.values(), weights);
    for (int i = 0; i < weights.length; i++) {
      weights[i] = isSeen(i) ? weights[i] : 0;
      residual[i] = isSeen(i) ? -lastErrors[i] * weights[i] : 0;
    }
    List<Volume> images = new ArrayList<>();
    derivatives.forEach(derivative -> images.add(hierarchy.imageUnder(derivative)));
    return KernelStep.of(model, weights, residual, images);
  }

  /** Subtracts the part of the errors that each camera pixel likely has in every slice. */
  private void removeFixedPattern(float[] errors) {
    int area = data.length(0) * data.length(1);
    float[] pattern = new float[area];
    float[] counts = new float[area];
    for (int i = 0; i < errors.length; i++) {
      if (isSeen(i)) {
        pattern[i % area] += errors[i] * inverseDeviations[i];
        counts[i % area]++;
      }
    }
    variance.toPattern(pattern, counts);
    for (int i = 0; i < errors.length; i++) {
      errors[i] -= pattern[i % area] / inverseDeviations[i];
    }
  }

  /** Returns the last step's {@link StepErrors#significance}. */
  private double significance() {
    SimpleRegression regression = new SimpleRegression();
    for (int i = 0; i < lastErrors.length; i++) {
      if (isTested(i)) {
        regression.addData(model.values()[i], data.values()[i]);
      }
    }
    return regression.getR() * Math.sqrt((double) regression.getN());
  }

  private boolean isSeen(int index) {
    return !Float.isNaN(seen.values()[index]);
  }

  /** Returns whether a voxel was measured and is held out. */
  private boolean isTested(int index) {
    return !isSeen(index) && !Float.isNaN(data.values()[index]);
  }

  private static double meanSquare(float[] values, IntPredicate counted) {
    double sum = 0;
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if (counted.test(i)) {
        sum += values[i] * (double) values[i];
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  private static Volume without(BitSet lattice, Volume data) {
    Volume rest = data.copy();
    lattice.stream().forEach(i -> rest.values()[i] = Float.NaN);
    return rest;
  }

  /**
   * Returns the indices of a square lattice in each slice. It shifts along the diagonal from slice
   * to slice, so that a transposed image has the same pixels held out.
   */
  private static BitSet heldOut(Volume data) {
    BitSet lattice = new BitSet();
    for (int z = 0, at = 0; z < data.length(2); z++) {
      for (int y = 0; y < data.length(1); y++) {
        for (int x = 0; x < data.length(0); x++, at++) {
          if ((x + z) % PERIOD == 0 && (y + z) % PERIOD == 0) {
            lattice.set(at);
          }
        }
      }
    }
    return lattice;
  }
}
