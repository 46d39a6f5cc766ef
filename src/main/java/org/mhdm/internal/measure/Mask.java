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
  private final Volume block;
  private final BitSet missing = new BitSet();
  private final float[] originals;
  private final Saturated saturated;
  private final boolean absorbs;
  private final boolean gaps;
  private final boolean lostSlices;
  private final int hotPixels;
  private final double light;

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
    defects.fills.mark(block, missing, task);
    gaps = !missing.isEmpty();
    lostSlices = slices.markLost(block, firstSlice, missing);
    BitSet hot =
        LineLag.find(
            block, defects.lag, lines -> HotPixels.find(lines, defects.cameraNoise, task), task);
    hot.andNot(missing);
    hotPixels = hot.cardinality();
    missing.or(hot);
    originals = new float[missing.cardinality()];
    for (int k = 0, i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      originals[k++] = values[i];
      values[i] = 0;
    }
    light = sum(block, task);
    Bridge.over(missing, block);
    if (defects.lag != 0) {
      LineLag.correct(block, defects.lag, task);
    }
    saturated = new Saturated(block, defects.saturation, task);
    slices.even(block, firstSlice);
    visible = 3 * Math.sqrt(defects.cameraNoise.variance(defects.saturation));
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

  /** Makes a result what the input was in the mask, and takes out the light that was supposed. */
  public Volume putBack(Volume result) {
    saturated.putBack(invert(result));
    return withOriginals(result);
  }

  /**
   * The same, and makes the sum of the other pixels exactly what it was. Light is conserved
   * locally, so this spreads only the trace that crossed the mask's rim or the block's border.
   */
  public Volume putBackWithLight(Volume result, Task task) {
    float[] values = result.values();
    saturated.putBack(invert(result));
    missing.stream().forEach(i -> values[i] = 0);
    float trace = (float) ((light - sum(result, task)) / Math.max(1, pixels() - originals.length));
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] += trace;
          }
        });
    return withOriginals(result);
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

  boolean hasLostSlices() {
    return lostSlices;
  }

  boolean isVolume() {
    return block.size(2) > 1;
  }

  private Volume invert(Volume volume) {
    if (absorbs) {
      volume.add(-2, volume);
    }
    return volume;
  }

  private Volume withOriginals(Volume result) {
    for (int k = 0, i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      result.values()[i] = originals[k++];
    }
    return result;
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
