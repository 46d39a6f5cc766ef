package org.mhdm.internal.solve;

import java.util.Arrays;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;

/**
 * What the blocks of one plane or volume share: its background, and a cache of the binned steps of
 * the block that was restored last.
 */
public final class TileContext {
  /** The background: the pixel value where there is no light, in the image's units. */
  final double level;

  /**
   * For each binned step and slice, the offset that is added to the background, in working units;
   * null where each block fits its own offsets.
   */
  private final float[][] bySlice;

  private Interval place;
  private int steps;
  private BinnedSteps.Outcome outcome;

  TileContext(double level, float[][] bySlice) {
    this.level = level;
    this.bySlice = bySlice;
  }

  /**
   * Returns a binned step's offsets to the background in these slices, or null where there are
   * none.
   */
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

  /**
   * Returns the cached binned steps, or null unless they are of this block and as many as these
   * lambdas have.
   */
  synchronized BinnedSteps.Outcome kept(Interval block, Lambdas lambdas) {
    if (outcome != null && !(Intervals.equals(block, place) && steps == lambdas.binned())) {
      // The cached steps are dropped, to free their memory for the new block's.
      outcome = null;
    }
    return outcome;
  }
}
