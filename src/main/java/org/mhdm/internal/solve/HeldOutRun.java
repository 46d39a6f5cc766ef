package org.mhdm.internal.solve;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.mhdm.internal.image.Bins;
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
  private final Task task;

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
    this.task = task;
    variance = problem.variance;
    BitSet lattice = heldOut(data);
    seen = without(lattice, data);
    hierarchy = begin(problem, data.copy(), lattice, seen, task);
    Volume sums = new Volume(data.shape());
    Volume counts = new Volume(data.shape());
    task.forBlocks(
        seen.values().length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            counts.values()[i] = isSeen(i) ? 1 : 0;
            sums.values()[i] = isSeen(i) ? seen.values()[i] : 0;
          }
        });
    float[] levels = Filters.smooth(sums, 2, 1, task).values();
    inverseDeviations = Filters.smooth(counts, 2, 1, task).values();
    for (int i = 0; i < levels.length; i++) {
      levels[i] /= inverseDeviations[i] + Float.MIN_NORMAL;
    }
    variance.inverseDeviations(levels, 0, inverseDeviations);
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
    float[] errors = new float[model.values().length];
    double[] residual = task.sums(errors.length, (from, to) -> subtractData(errors, from, to));
    removeFixedPattern(errors);
    float[] before = lastErrors == null ? errors : lastErrors;
    lastErrors = errors;
    double[] squares = task.sums(errors.length, (from, to) -> squares(before, from, to));
    double seenCount = Math.max(1, residual[1]);
    double testedCount = Math.max(1, squares[3]);
    return new StepErrors(
        residual[0] / seenCount,
        squares[0] / seenCount,
        squares[1] / testedCount,
        squares[2] / testedCount,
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
    variance.inverseDeviations(model.values(), 0, weights);
    task.forBlocks(
        weights.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            weights[i] = isSeen(i) ? weights[i] : 0;
            residual[i] = isSeen(i) ? -lastErrors[i] * weights[i] : 0;
          }
        });
    List<Volume> images = new ArrayList<>();
    derivatives.forEach(derivative -> images.add(hierarchy.imageUnder(derivative)));
    return KernelStep.of(model, weights, residual, images, task);
  }

  /**
   * Fills a range with the model minus the data, and returns the sum of squares and the count of
   * its seen voxels.
   */
  private double[] subtractData(float[] errors, int from, int to) {
    double sum = 0;
    int count = 0;
    for (int i = from; i < to; i++) {
      errors[i] = model.values()[i] - data.values()[i];
      if (isSeen(i)) {
        sum += errors[i] * (double) errors[i];
        count++;
      }
    }
    return new double[] {sum, count};
  }

  /**
   * Returns a range's sums of squares: of the errors' change in seen voxels, and of the errors and
   * their change in tested ones. The count of the tested ones comes last.
   */
  private double[] squares(float[] before, int from, int to) {
    double[] sums = new double[4];
    for (int i = from; i < to; i++) {
      double change = lastErrors[i] - before[i];
      if (isSeen(i)) {
        sums[0] += change * change;
      } else if (isTested(i)) {
        sums[1] += lastErrors[i] * (double) lastErrors[i];
        sums[2] += change * change;
        sums[3]++;
      }
    }
    return sums;
  }

  /** Subtracts the part of the errors that each camera pixel likely has in every slice. */
  private void removeFixedPattern(float[] errors) {
    int width = data.length(0);
    int area = width * data.length(1);
    task.forEach(
        data.length(1),
        (worker, y) -> {
          float[] pattern = new float[width];
          float[] counts = new float[width];
          for (int row = y * width; row < errors.length; row += area) {
            for (int x = 0; x < width; x++) {
              if (isSeen(row + x)) {
                pattern[x] += errors[row + x] * inverseDeviations[row + x];
                counts[x]++;
              }
            }
          }
          variance.toPattern(pattern, counts);
          for (int row = y * width; row < errors.length; row += area) {
            for (int x = 0; x < width; x++) {
              errors[row + x] -= pattern[x] / inverseDeviations[row + x];
            }
          }
        });
  }

  /** Returns the last step's {@link StepErrors#significance}. */
  private double significance() {
    SimpleRegression all = new SimpleRegression();
    task
        .map(
            Bins.count(lastErrors.length, Task.BLOCK),
            block -> {
              SimpleRegression own = new SimpleRegression();
              for (int i = block * Task.BLOCK;
                  i < Math.min(lastErrors.length, (block + 1) * Task.BLOCK);
                  i++) {
                if (isTested(i)) {
                  own.addData(model.values()[i], data.values()[i]);
                }
              }
              return own;
            })
        .stream()
        .filter(own -> own.getN() > 0)
        .forEach(all::append);
    return all.getR() * Math.sqrt((double) all.getN());
  }

  private boolean isSeen(int index) {
    return !Float.isNaN(seen.values()[index]);
  }

  /** Returns whether a voxel was measured and is held out. */
  private boolean isTested(int index) {
    return !isSeen(index) && !Float.isNaN(data.values()[index]);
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
