package org.mhdm.internal.image;

import java.util.BitSet;
import java.util.function.IntToDoubleFunction;

/** Linear interpolation along one axis, from bins to pixels. Immutable. */
public final class Interpolation {
  /** For each pixel, the bins on both sides of it and the second one's share. */
  private final int[] before;

  private final int[] after;
  private final float[] shares;
  private final int bins;

  /**
   * @param place a pixel's, in bins from the first one's centre
   * @param periodic whether the bins wrap around, or the last one goes on
   */
  public Interpolation(int pixels, IntToDoubleFunction place, int bins, boolean periodic) {
    this.bins = bins;
    before = new int[pixels];
    after = new int[pixels];
    shares = new float[pixels];
    for (int i = 0; i < pixels; i++) {
      double at = place.applyAsDouble(i);
      at = periodic ? at : Math.max(0, Math.min(bins - 1, at));
      int first = (int) Math.floor(at);
      before[i] = Math.floorMod(first, bins);
      after[i] = Math.floorMod(first + 1, bins);
      shares[i] = (float) (at - first);
    }
  }

  /** Adds a pixel's mix of the lines on both sides of it. */
  public void addTo(float[] row, float[][] lines, int pixel) {
    Filters.addMultiple(lines[before[pixel]], 1 - shares[pixel], row);
    Filters.addMultiple(lines[after[pixel]], shares[pixel], row);
  }

  /**
   * Returns four numbers for each pixel: its two bins, the second one's share, and the bins' count.
   */
  public float[] table() {
    float[] table = new float[4 * shares.length];
    for (int i = 0; i < shares.length; i++) {
      table[4 * i] = (float) before[i];
      table[4 * i + 1] = (float) after[i];
      table[4 * i + 2] = shares[i];
      table[4 * i + 3] = (float) bins;
    }
    return table;
  }

  /** The bin at or before a pixel. */
  public int bin(int pixel) {
    return before[pixel];
  }

  /** The bins that any of these pixels reads. */
  public int[] bins(int from, int to) {
    BitSet read = new BitSet();
    for (int i = from; i < to; i++) {
      read.set(before[i]);
      read.set(after[i]);
    }
    return read.stream().toArray();
  }

  /** The pixels of the row of bins that begins at this index. */
  public float[] of(float[] values, int start) {
    float[] line = new float[shares.length];
    for (int i = 0; i < line.length; i++) {
      line[i] = (1 - shares[i]) * values[start + before[i]] + shares[i] * values[start + after[i]];
    }
    return line;
  }
}
