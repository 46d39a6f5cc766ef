package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import org.mhdm.internal.measure.noise.Sampling;

/**
 * Slices that are blank, that had far less or more light than those beside them, or that show
 * another depth. A specimen comes and goes gradually along z, since the lens blurs it.
 */
final class LostSlices {

  /** The least step in log contrast to and from a run of such slices. */
  private static final double STEP = 0.3;

  /** So many times the steps around it, and the usual one. */
  private static final double ABRUPT = 4;

  /** A run that reaches a face, or shows another pattern, holds at most this share of contrast. */
  private static final double EMPTY = 0.15;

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
    if (levels.means.length >= Sampling.FEWEST_SLICES) {
      LostSlices search = new LostSlices(levels);
      search.mark(lost);
      search.markStrays(lost);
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

  /** A stray slice is far less like its neighbours than those are like their own. */
  private void markStrays(BitSet lost) {
    int last = steps.length;
    double[] unlike = new double[last];
    Arrays.setAll(unlike, z -> unlikeness(z, z + 1));
    double typical = Arrays.stream(unlike).sorted().toArray()[last / 2];
    for (int z = 0; z <= last; z++) {
      double own = Math.min(unlike[Math.max(z - 1, 0)], unlike[Math.min(z, last - 1)]);
      double around = z > 0 && z < last ? unlikeness(z - 1, z + 1) : 0;
      around = Math.max(around, z >= 2 ? unlike[z - 2] : 0);
      around = Math.max(around, z + 1 < last ? unlike[z + 1] : 0);
      if (own > ABRUPT * ABRUPT * Math.max(around, typical)) {
        lost.set(z);
      }
    }
  }

  /**
   * One less the correlation of two slices' coarse structure; NaN where one has none, or too few
   * cells to tell.
   */
  private double unlikeness(int one, int other) {
    float[] a = levels.patterns[one];
    float[] b = levels.patterns[other];
    return a.length < Sampling.FEWEST_SLICES
        ? Double.NaN
        : 1 - dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) + Math.ulp(1f);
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
      alike &= dot(own, sound) > SliceLevels.ALIKE * Math.sqrt(dot(own, own) * dot(sound, sound));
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
