package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Finds the slices of a stack that were not properly recorded: those that are blank, that had far
 * less or more light than their neighbours, or that show another depth. They stand out because the
 * lens blurs a real specimen, which therefore changes only gradually along z.
 */
final class LostSlices {

  /**
   * In a stack with fewer slices, only constant slices are found, since there are too few to tell
   * what a usual step between slices is.
   */
  private static final int FEWEST_SLICES = 6;

  /**
   * A slice whose cells all have the same mean counts as blank only if it has at least this many
   * cells.
   */
  private static final int FEWEST_CELLS_FOR_BLANK = 4;

  /** The least step in the natural log of the contrast into and out of a run of lost slices. */
  private static final double LEAST_STEP = 0.3;

  /**
   * A step in log contrast is abrupt if it is this many times both the stack's median step and the
   * next step outside the run. Less would take a specimen's own steep change along z for a fault.
   */
  private static final double STEP_RATIO = 4;

  /**
   * A run between abrupt steps is lost, whatever its length, if each slice has less than this share
   * of the contrast of the slice beside the run.
   */
  private static final double EMPTY_CONTRAST = 0.15;

  /**
   * A slice whose cells correlate by more than this with those of the slice beside its run shows
   * the same structure, and differs only in its illumination.
   */
  private static final double SAME_PATTERN = 0.75;

  /**
   * The most consecutive slices inside a stack that count as lost for being too dim or too bright,
   * without being empty.
   */
  private static final int LONGEST_MISLIT_RUN = 3;

  /**
   * A slice is from another depth if its {@link #unlikeness} to both neighbours is this many times
   * that among the slices around it, and this many times the stack's median.
   */
  private static final double STRAY_RATIO = 16;

  /**
   * Slices with fewer cells are not searched for one from another depth, since they are often
   * mislit by chance.
   */
  private static final int FEWEST_CELLS_TO_CORRELATE = 6;

  private final SliceLevels levels;

  /** Element z is the change in log contrast from slice z to slice z + 1. */
  private final double[] steps;

  private final double medianStep;

  private LostSlices(SliceLevels levels) {
    this.levels = levels;
    steps = SliceLevels.differences(levels.logContrasts, 1);
    medianStep = Arrays.stream(steps).map(Math::abs).sorted().toArray()[steps.length / 2];
  }

  /** Returns the indices of the lost slices. */
  static BitSet of(SliceLevels levels) {
    BitSet lost = new BitSet();
    for (int z = 0; z < levels.means.length; z++) {
      lost.set(
          z,
          levels.centredCells[z].length >= FEWEST_CELLS_FOR_BLANK
              && dot(levels.centredCells[z], levels.centredCells[z]) == 0);
    }
    if (levels.means.length >= FEWEST_SLICES) {
      LostSlices search = new LostSlices(levels);
      search.markAbruptRuns(lost);
      search.markStrays(lost);
    }
    return lost;
  }

  /**
   * Marks each run of slices that is bounded by abrupt steps in contrast, or by one such step and
   * an end of the stack, and that {@link #isLost} confirms.
   */
  private void markAbruptRuns(BitSet lost) {
    int depth = steps.length + 1;
    for (int from = 0; from < depth; from++) {
      for (int to = from + 1; to <= depth && (from == 0 || isAbrupt(from - 1, -1)); to++) {
        if (to == depth ? from > 0 : isAbrupt(to - 1, 1)) {
          if (isLost(from, to)) {
            lost.set(from, to);
            from = to;
          }
          break;
        }
      }
    }
  }

  /**
   * Marks the slices from another depth: those that are far less like their neighbours than the
   * neighbours are like each other and like the slices beyond them.
   */
  private void markStrays(BitSet lost) {
    int last = steps.length;
    double[] unlike = new double[last];
    Arrays.setAll(unlike, z -> unlikeness(z, z + 1));
    double medianUnlikeness = Arrays.stream(unlike).sorted().toArray()[last / 2];
    for (int z = 0; z <= last; z++) {
      double own = Math.min(unlike[Math.max(z - 1, 0)], unlike[Math.min(z, last - 1)]);
      double around = z > 0 && z < last ? unlikeness(z - 1, z + 1) : 0;
      around = Math.max(around, z >= 2 ? unlike[z - 2] : 0);
      around = Math.max(around, z + 1 < last ? unlike[z + 1] : 0);
      if (own > STRAY_RATIO * Math.max(around, medianUnlikeness)) {
        lost.set(z);
      }
    }
  }

  /**
   * Returns 1 minus the correlation of two slices' cells, or NaN if a slice is constant or has too
   * few cells.
   */
  private double unlikeness(int one, int other) {
    float[] a = levels.centredCells[one];
    float[] b = levels.centredCells[other];
    return a.length < FEWEST_CELLS_TO_CORRELATE
        ? Double.NaN
        : 1 - dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) + Math.ulp(1f);
  }

  /**
   * Returns whether the step in log contrast from slice z to slice z + 1 is abrupt.
   *
   * @param side -1 to compare it with the step before, or 1 with the step after
   */
  private boolean isAbrupt(int z, int side) {
    double beside = z + side < 0 || z + side >= steps.length ? 0 : Math.abs(steps[z + side]);
    return Math.abs(steps[z]) > Math.max(LEAST_STEP, STEP_RATIO * Math.max(medianStep, beside));
  }

  /**
   * Returns whether the slices from {@code from} up to, but without, {@code to} are lost. They are
   * if they are nearly empty, or if the run is short and shows the same structure as the slice
   * beside it under a different illumination.
   */
  private boolean isLost(int from, int to) {
    boolean inside = from > 0 && to <= steps.length;
    float[] beside = levels.centredCells[from > 0 ? from - 1 : to];
    boolean empty = true;
    boolean mislit =
        inside
            ? steps[from - 1] * steps[to - 1] < 0 && to - from <= LONGEST_MISLIT_RUN
            : to - from == 1;
    for (int z = from; z < to; z++) {
      float[] own = levels.centredCells[z];
      empty &= dot(own, own) < EMPTY_CONTRAST * EMPTY_CONTRAST * dot(beside, beside);
      mislit &= dot(own, beside) > SAME_PATTERN * Math.sqrt(dot(own, own) * dot(beside, beside));
    }
    return empty || mislit;
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }
}
