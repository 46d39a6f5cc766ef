package org.mhdm.internal.measure;

import java.util.BitSet;
import org.mhdm.internal.image.Volume;

/**
 * Fills pixels that were not measured with values from the pixels around them, for computations
 * that need a value everywhere.
 */
public final class Inpainting {
  private final Volume block;

  /** The indices that the last call of {@link #neighbours} found. */
  private final int[] around = new int[6];

  private Inpainting(Volume block) {
    this.block = block;
  }

  /**
   * Fills the missing pixels in place, from the edge of each gap inwards, a layer at a time. Each
   * takes the mean of its known neighbours. A block without any known pixel becomes 0.
   */
  static void overMask(BitSet missing, Volume block) {
    missing.stream().forEach(i -> block.values()[i] = 0);
    new Inpainting(block).fill(missing);
  }

  /** Fills a block's NaN pixels in place from the pixels around them, and returns the block. */
  public static Volume overNaN(Volume block) {
    BitSet missing = new BitSet();
    for (int i = 0; i < block.values().length; i++) {
      if (Float.isNaN(block.values()[i])) {
        missing.set(i);
      }
    }
    overMask(missing, block);
    return block;
  }

  private void fill(BitSet missing) {
    BitSet unknown = (BitSet) missing.clone();
    BitSet unqueued = (BitSet) missing.clone();
    int[] queue = new int[missing.cardinality()];
    int end = 0;
    for (int i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      if (average(i, unknown)) {
        queue[end++] = i;
        unqueued.clear(i);
      }
    }
    for (int start = 0; start < end; ) {
      int layerEnd = end;
      for (int k = start; k < layerEnd; k++) {
        unknown.clear(queue[k]);
      }
      for (; start < layerEnd; start++) {
        for (int n = neighbours(queue[start]) - 1; n >= 0; n--) {
          if (unqueued.get(around[n])) {
            unqueued.clear(around[n]);
            queue[end++] = around[n];
          }
        }
      }
      for (int k = layerEnd; k < end; k++) {
        average(queue[k], unknown);
      }
    }
  }

  /** Sets a pixel to the mean of its known neighbours, and returns whether it has any. */
  private boolean average(int at, BitSet unknown) {
    double sum = 0;
    int known = 0;
    for (int n = neighbours(at) - 1; n >= 0; n--) {
      if (!unknown.get(around[n])) {
        sum += block.values()[around[n]];
        known++;
      }
    }
    block.values()[at] = (float) (sum / Math.max(known, 1));
    return known > 0;
  }

  /**
   * Writes the indices of a pixel's neighbours along each axis into {@link #around}, and returns
   * their number.
   */
  private int neighbours(int at) {
    int found = 0;
    int stride = 1;
    for (int axis = 0; axis < block.axes(); axis++) {
      int position = at / stride % block.length(axis);
      if (position > 0) {
        around[found++] = at - stride;
      }
      if (position < block.length(axis) - 1) {
        around[found++] = at + stride;
      }
      stride *= block.length(axis);
    }
    return found;
  }
}
