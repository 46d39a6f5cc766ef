package org.mhdm.internal.solve;

import java.util.Arrays;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.solve.step.LineSearches;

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

  /** Null where each run does its own line searches, and nothing repeats them. */
  private final LineSearches searches;

  private Interval place;
  private int steps;
  private BinnedSteps.Outcome outcome;

  TileContext(double level, float[][] bySlice) {
    this(level, bySlice, null);
  }

  private TileContext(double level, float[][] bySlice, LineSearches searches) {
    this.searches = searches;
    this.level = level;
    this.bySlice = bySlice;
  }

  /** Returns the pixel value where there is no light, in the image's units. */
  public double level() {
    return level;
  }

  /**
   * Returns the same background for one run, whose line searches are recorded. This context drops
   * its cached steps, since their memory is needed for the new ones.
   */
  public synchronized TileContext recording() {
    outcome = null;
    return new TileContext(level, bySlice, new LineSearches());
  }

  /**
   * Returns the same background for one run on other values, which repeats the line searches of the
   * finished run that this context was {@link #recording}.
   */
  public synchronized TileContext repeating() {
    outcome = null;
    return new TileContext(level, bySlice, searches.forRepeating());
  }

  /** Returns the line searches for a run in this context. */
  LineSearches searches() {
    return searches == null ? new LineSearches() : searches;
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
