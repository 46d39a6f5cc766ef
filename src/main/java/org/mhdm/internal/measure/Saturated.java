package org.mhdm.internal.measure;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * Rounds off a block's saturated plateaus, as a thin plate would continue the slopes around them.
 * The light that this supposes is taken out of the result again, so none is invented.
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
  private static final float OVER_RELAXATION = 1.6735137f;

  private final Volume block;
  private final int[] places;
  private final float[] added;

  /** Raises pixels at this level in place; NaN raises none. */
  Saturated(Volume block, float level, Task task) {
    this.block = block;
    float[] values = block.values();
    places =
        IntStream.range(0, Float.isNaN(level) ? 0 : values.length)
            .filter(at -> values[at] == level && isNearRim(at))
            .toArray();
    for (int pass = 0; pass < PASSES; pass++) {
      task.checkCancelled();
      for (int k = 0; k < places.length; k++) {
        int at = places[pass % 2 == 0 ? k : places.length - 1 - k];
        values[at] = Math.max(level, values[at] + OVER_RELAXATION * (plate(at) - values[at]));
      }
    }
    added = new float[places.length];
    for (int k = 0; k < places.length; k++) {
      added[k] = values[places[k]] - level;
    }
  }

  void putBack(Volume result) {
    for (int k = 0; k < places.length; k++) {
      result.values()[places[k]] -= added[k];
    }
  }

  /** Marks the pixels that were raised by more than this. Where only noise was clipped, none is. */
  void mark(BitSet mask, double least) {
    IntStream.range(0, places.length)
        .filter(k -> added[k] > least)
        .forEach(k -> mask.set(places[k]));
  }

  private boolean isNearRim(int at) {
    int x = at % block.length(0);
    int y = at / block.length(0) % block.length(1);
    for (int d = 1; d <= DEPTH; d++) {
      if (cross(at, x, y, d, 0) != cross(at, x, y, 0, 0)) {
        return true;
      }
    }
    return false;
  }

  /** The value at which the biharmonic operator vanishes here, within the plane. */
  private float plate(int at) {
    int x = at % block.length(0);
    int y = at / block.length(0) % block.length(1);
    return (8 * cross(at, x, y, 1, 0) - 2 * cross(at, x, y, 1, 1) - cross(at, x, y, 2, 0)) / 20;
  }

  /** The sum of the four pixels at an offset and its quarter turns. */
  private float cross(int at, int x, int y, int dx, int dy) {
    return (near(at, x, y, dx, dy) + near(at, x, y, -dx, -dy))
        + (near(at, x, y, -dy, dx) + near(at, x, y, dy, -dx));
  }

  private float near(int at, int x, int y, int dx, int dy) {
    int column = Math.max(0, Math.min(block.length(0) - 1, x + dx));
    int row = Math.max(0, Math.min(block.length(1) - 1, y + dy));
    return block.values()[at + (row - y) * block.length(0) + column - x];
  }
}
