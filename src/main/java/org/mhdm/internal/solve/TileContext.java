package org.mhdm.internal.solve;

import java.util.Arrays;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * What the blocks of one plane or volume share: its background, and the last one's binned steps.
 */
public final class TileContext {
  /** The level of no light. */
  final double level;

  /**
   * By binned step and slice, what is added to it in working units; null to fit that to each block.
   */
  private final float[][] bySlice;

  private Interval place;
  private int steps;
  private BinnedSteps.Outcome outcome;

  TileContext(double level, float[][] bySlice) {
    this.level = level;
    this.bySlice = bySlice;
  }

  /** What a binned step adds to the background in these slices, or null. */
  float[] at(int step, Interval slices) {
    return bySlice == null
        ? null
        : Arrays.copyOfRange(
            bySlice[Math.min(step, bySlice.length - 1)],
            (int) slices.min(2),
            (int) slices.max(2) + 1);
  }

  synchronized void keep(Interval block, Lambdas lambdas, BinnedSteps.Outcome own) {
    place = new FinalInterval(block);
    steps = lambdas.binned();
    outcome = own;
  }

  /** Null unless the last block lay at this place, and took as many binned steps. */
  synchronized BinnedSteps.Outcome kept(Interval block, Lambdas lambdas) {
    if (outcome != null && !(Intervals.equals(block, place) && steps == lambdas.binned())) {
      // Its memory is needed for the new one.
      outcome = null;
    }
    return outcome;
  }
}
