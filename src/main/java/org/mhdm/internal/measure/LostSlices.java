package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;

/**
 * Slices that are blank, or that had far less or more light than those beside them. A specimen
 * comes and goes gradually along z, since the lens blurs it.
 */
final class LostSlices {
  private static final int FEWEST_SLICES = 6;

  /** The least step in log contrast to and from a run of such slices. */
  private static final double STEP = 0.3;

  /** So many times the steps around it, and the usual one. */
  private static final double ABRUPT = 4;

  /** A run that reaches a face, or shows another pattern, holds at most this share of contrast. */
  private static final double EMPTY = 0.15;

  /** The least correlation with the slice before at which a slice differs only in its light. */
  private static final double ALIKE = 0.8;

  private final SliceLevels levels;
  private final double[] steps;
  private final double usual;

  private LostSlices(SliceLevels levels) {
    this.levels = levels;
    steps = SliceLevels.differences(levels.logContrasts, 1);
    usual = Arrays.stream(steps).map(Math::abs).sorted().toArray()[steps.length / 2];
  }

  static BitSet of(SliceLevels levels) {
    BitSet lost = new BitSet();
    for (int z = 0; z < levels.means.length; z++) {
      lost.set(
          z, levels.patterns[z].length > 3 && dot(levels.patterns[z], levels.patterns[z]) == 0);
    }
    if (levels.means.length >= FEWEST_SLICES) {
      new LostSlices(levels).mark(lost);
    }
    return lost;
  }

  private void mark(BitSet lost) {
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

  /** Whether the step after a slice is far larger than the next one on its sound side. */
  private boolean isAbrupt(int z, int side) {
    double beside = z + side < 0 || z + side >= steps.length ? 0 : Math.abs(steps[z + side]);
    return Math.abs(steps[z]) > Math.max(STEP, ABRUPT * Math.max(usual, beside));
  }

  private boolean isLost(int from, int to) {
    boolean inside = from > 0 && to <= steps.length;
    float[] sound = levels.patterns[from > 0 ? from - 1 : to];
    boolean empty = true;
    boolean alike = inside ? steps[from - 1] * steps[to - 1] < 0 && to - from <= 3 : to - from == 1;
    for (int z = from; z < to; z++) {
      float[] own = levels.patterns[z];
      empty &= dot(own, own) < EMPTY * EMPTY * dot(sound, sound);
      alike &= dot(own, sound) > ALIKE * Math.sqrt(dot(own, own) * dot(sound, sound));
    }
    return empty || alike;
  }

  private static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }
}
