package org.mhdm.internal.measure;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The pixels of one block that were not measured: NaN, fills, labels, lost slices and hot pixels.
 * Their values take no part in the work, and are put back after it. A saturated pixel says only
 * that the light was high, so {@link Saturated} stands in for it.
 */
public final class Mask {

  /**
   * A fit distrusts a saturated pixel that the extrapolation raised by more than this many standard
   * deviations of the noise. Fewer would also distrust pixels in which only noise was clipped.
   */
  private static final double CLIPPED_DEVIATIONS = 3;

  private final Volume block;
  private final BitSet missing = new BitSet();
  private final float[] originals;
  private final Saturated saturated;
  private final boolean absorbs;
  private final boolean gaps;
  private final BitSet lostSlices;
  private final int hotPixels;

  /** The least value that a result may have: 0, unless the block has negative ones. */
  private final float least;

  /** Three deviations of the noise at saturation. */
  private final double visible;

  /**
   * Bridges those pixels in place, corrects the lag of lines and the flicker of slices, and makes a
   * dark specimen bright.
   */
  Mask(Volume block, Defects defects, SliceGains slices, int firstSlice, Task task) {
    this.block = block;
    float[] values = block.values();
    if (!Double.isFinite(sum(block, task))) {
      IntStream.range(0, values.length)
          .filter(i -> !Float.isFinite(values[i]))
          .forEach(missing::set);
    }
    if (defects.corrects) {
      defects.fills.mark(block, missing, task);
    }
    gaps = !missing.isEmpty();
    lostSlices = slices.markLost(block, firstSlice, missing);
    BitSet hot =
        !defects.corrects
            ? new BitSet()
            : LineLag.find(
                block,
                defects.lag,
                lines -> HotPixels.find(lines, defects.cameraNoise, task),
                task);
    hot.andNot(missing);
    hotPixels = hot.cardinality();
    missing.or(hot);
    originals = new float[missing.cardinality()];
    for (int k = 0, i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      originals[k++] = values[i];
      values[i] = 0;
    }
    least =
        task.sum(values.length, (from, to) -> negatives(values, from, to)) > 0
            ? Float.NEGATIVE_INFINITY
            : 0;
    Inpainting.over(missing, block);
    if (defects.lag != 0) {
      LineLag.correct(block, defects.lag, task);
    }
    saturated = new Saturated(block, defects.corrects ? defects.saturation : Float.NaN, task);
    slices.even(block, firstSlice);
    visible = CLIPPED_DEVIATIONS * Math.sqrt(defects.cameraNoise.variance(defects.saturation));
    absorbs = defects.absorbs;
    invert(block);
  }

  /** Whether nothing in the block was measured. */
  public boolean isAll() {
    return originals.length == pixels();
  }

  /** Sets a volume of the block's size to NaN in the mask. */
  public Volume mark(Volume volume) {
    missing.stream().forEach(i -> volume.values()[i] = Float.NaN);
    return volume;
  }

  /**
   * Makes a result what the input was in the mask, takes out the light that was supposed, and keeps
   * it from being negative where the input was not.
   */
  public Volume putBack(Volume result, Task task) {
    saturated.putBack(invert(result));
    float[] values = result.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = Math.max(values[i], least);
          }
        });
    for (int k = 0, i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      values[i] = originals[k++];
    }
    return result;
  }

  /** Sets a volume of the block's size to NaN in the mask, and where it is saturated. */
  Volume markAll(Volume volume) {
    BitSet clipped = new BitSet();
    saturated.mark(clipped, Double.NEGATIVE_INFINITY);
    clipped.stream().forEach(i -> volume.values()[i] = Float.NaN);
    return mark(volume);
  }

  /** The pixels that a fit must not go by. */
  BitSet untrusted() {
    BitSet untrusted = (BitSet) missing.clone();
    saturated.mark(untrusted, visible);
    return untrusted;
  }

  int pixels() {
    return block.values().length;
  }

  int hotPixels() {
    return hotPixels;
  }

  boolean hasGaps() {
    return gaps;
  }

  /** Counted from the block's first slice. */
  BitSet lostSlices() {
    return lostSlices;
  }

  boolean isStack() {
    return block.isStack();
  }

  private Volume invert(Volume volume) {
    if (absorbs) {
      volume.add(-2, volume);
    }
    return volume;
  }

  private static int negatives(float[] values, int from, int to) {
    int count = 0;
    for (int i = from; i < to; i++) {
      count += values[i] < 0 ? 1 : 0;
    }
    return count;
  }

  private static double sum(Volume volume, Task task) {
    float[] values = volume.values();
    return task.sum(
        values.length,
        (from, to) -> {
          double sum = 0;
          for (int i = from; i < to; i++) {
            sum += values[i];
          }
          return sum;
        });
  }
}
