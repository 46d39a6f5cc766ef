package org.mhdm.internal.measure;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Extrapolates a block's saturated pixels, which form flat plateaus whose sharp edges would ring
 * when restored. It continues the slopes around a plateau by thin-plate (biharmonic) interpolation.
 * The light that this adds is subtracted from the result again, so none is invented.
 */
final class Saturated {

  /**
   * Saturated pixels further than this many pixels from their plateau's edge are left as they are,
   * which bounds the time.
   */
  private static final int DEPTH = 8;

  /**
   * The passes of successive over-relaxation. They need not converge: it is enough to round the
   * plateau's edge, which is what would ring.
   */
  private static final int PASSES = 64;

  /**
   * The factor on each update of the relaxation. Above 1 it converges sooner, and from 2 on not at
   * all.
   */
  private static final float OVER_RELAXATION = 1.67f;

  private final Volume block;

  /** The indices of the saturated pixels that are extrapolated. */
  private final int[] indices;

  /** How far each pixel of {@link #indices} was raised. */
  private final float[] added;

  /**
   * Raises the saturated pixels of a block in place.
   *
   * @param level the value of a saturated pixel, or NaN to change nothing
   */
  Saturated(Volume block, float level, Task task) {
    this.block = block;
    float[] values = block.values();
    indices =
        IntStream.range(0, Float.isNaN(level) ? 0 : values.length)
            .filter(at -> values[at] == level && isNearEdge(at))
            .toArray();
    for (int pass = 0; pass < PASSES; pass++) {
      task.checkCancelled();
      for (int k = 0; k < indices.length; k++) {
        int at = indices[pass % 2 == 0 ? k : indices.length - 1 - k];
        values[at] =
            Math.max(level, values[at] + OVER_RELAXATION * (thinPlateValue(at) - values[at]));
      }
    }
    added = new float[indices.length];
    for (int k = 0; k < indices.length; k++) {
      added[k] = values[indices[k]] - level;
    }
  }

  /** Subtracts from a restored block what was added to its saturated pixels. */
  void finishResult(Volume result) {
    for (int k = 0; k < indices.length; k++) {
      result.values()[indices[k]] -= added[k];
    }
  }

  /** Sets the bits of the pixels that were raised by more than {@code least}. */
  void mark(BitSet mask, double least) {
    IntStream.range(0, indices.length)
        .filter(k -> added[k] > least)
        .forEach(k -> mask.set(indices[k]));
  }

  /**
   * Returns whether a saturated pixel is within {@link #DEPTH} of its plateau's edge, along x or y.
   */
  private boolean isNearEdge(int at) {
    int x = at % block.length(0);
    int y = at / block.length(0) % block.length(1);
    for (int d = 1; d <= DEPTH; d++) {
      if (sumOfFour(at, x, y, d, 0) != sumOfFour(at, x, y, 0, 0)) {
        return true;
      }
    }
    return false;
  }

  /** Returns the value at which the biharmonic operator along x and y is 0 at this pixel. */
  private float thinPlateValue(int at) {
    int x = at % block.length(0);
    int y = at / block.length(0) % block.length(1);
    return (8 * sumOfFour(at, x, y, 1, 0)
            - 2 * sumOfFour(at, x, y, 1, 1)
            - sumOfFour(at, x, y, 2, 0))
        / 20;
  }

  /**
   * Returns the sum of the four pixels at the offset (dx, dy) and its rotations by quarter turns.
   */
  private float sumOfFour(int at, int x, int y, int dx, int dy) {
    return (valueAt(at, x, y, dx, dy) + valueAt(at, x, y, -dx, -dy))
        + (valueAt(at, x, y, -dy, dx) + valueAt(at, x, y, dy, -dx));
  }

  /** Returns the pixel at an offset in the same slice, clamped to the borders. */
  private float valueAt(int at, int x, int y, int dx, int dy) {
    int column = Math.max(0, Math.min(block.length(0) - 1, x + dx));
    int row = Math.max(0, Math.min(block.length(1) - 1, y + dy));
    return block.values()[at + (row - y) * block.length(0) + column - x];
  }
}
