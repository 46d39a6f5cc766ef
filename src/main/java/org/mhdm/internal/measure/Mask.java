package org.mhdm.internal.measure;

import java.util.BitSet;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The pixels of one block (a plane, a volume or a tile) that were not measured: NaN and infinite
 * pixels, {@link Fills}, {@link LostSlices} and {@link HotPixels}. They are inpainted before
 * restoring, and get their original values back afterwards. Saturated pixels are not part of the
 * mask: {@link Saturated} extrapolates them.
 */
public final class Mask {

  /**
   * A fit distrusts a saturated pixel that the extrapolation raised by more than this many standard
   * deviations of the noise. Fewer would also distrust pixels in which only noise was clipped.
   */
  private static final double CLIPPED_DEVIATIONS = 3;

  private final Volume block;
  private final BitSet missing = new BitSet();

  /** The input's values at the masked pixels, in the order of their indices. */
  private final float[] originals;

  private final Saturated saturated;
  private final boolean absorbs;
  private final boolean hasGaps;
  private final BitSet lostSlices;
  private final BitSet dippedSlices;
  private final int hotPixels;

  /**
   * The least value that a result may have: 0, or minus infinity if the block has negative measured
   * values.
   */
  private final float resultFloor;

  /** How far the extrapolation must raise a saturated pixel for it to be {@link #untrusted}. */
  private final double clippingThreshold;

  /**
   * Finds the mask and corrects the block in place: inpaints the masked pixels, shifts lagging
   * lines, extrapolates saturated pixels, evens out flicker, and negates the values if the specimen
   * is dark on a bright field.
   *
   * @param firstSlice the index of the block's first slice in the volume that {@code slices}
   *     describes
   * @param shares of the noise's variance in each voxel of an average of frames; else null
   */
  Mask(Volume block, Volume shares, Defects defects, SliceGains slices, int firstSlice, Task task) {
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
    hasGaps = !missing.isEmpty();
    dippedSlices = slices.dipped(block, firstSlice);
    lostSlices = slices.markLost(block, firstSlice, missing);
    BitSet hot =
        !defects.corrects
            ? new BitSet()
            : LineLag.searchAligned(
                block,
                defects.lag,
                lines -> HotPixels.find(lines, defects.cameraNoise, shares, task),
                task);
    hot.andNot(missing);
    hotPixels = hot.cardinality();
    missing.or(hot);
    originals = new float[missing.cardinality()];
    for (int k = 0, i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      originals[k++] = values[i];
      values[i] = 0;
    }
    resultFloor =
        task.sum(values.length, (from, to) -> negatives(values, from, to)) > 0
            ? Float.NEGATIVE_INFINITY
            : 0;
    Inpainting.overMask(missing, block);
    if (defects.lag != 0) {
      LineLag.correct(block, defects.lag, task);
    }
    saturated = new Saturated(block, defects.corrects ? defects.saturation : Float.NaN, task);
    slices.correctFlicker(block, firstSlice);
    clippingThreshold =
        CLIPPED_DEVIATIONS * Math.sqrt(defects.cameraNoise.variance(defects.saturation));
    absorbs = defects.absorbs;
    negateIfDark(block);
  }

  /**
   * Takes the values that the masked pixels get back from the frame that the block is an average
   * for.
   */
  public void keepValuesOf(Volume frame) {
    for (int k = 0, i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      originals[k++] = frame.values()[i];
    }
  }

  /** Returns whether every pixel of the block is masked. */
  public boolean coversBlock() {
    return originals.length == pixels();
  }

  /** Sets the masked pixels to NaN in a volume of the block's size, and returns that volume. */
  public Volume setMaskedToNaN(Volume volume) {
    missing.stream().forEach(i -> volume.values()[i] = Float.NaN);
    return volume;
  }

  /**
   * Finishes a restored block in place, and returns it. Negates a dark specimen back, subtracts the
   * light that was added to saturated pixels, clips negative values unless the input had some, and
   * gives the masked pixels their original values.
   */
  public Volume finishResult(Volume result, Task task) {
    saturated.finishResult(negateIfDark(result));
    float[] values = result.values();
    task.forBlocks(
        values.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            values[i] = Math.max(values[i], resultFloor);
          }
        });
    for (int k = 0, i = missing.nextSetBit(0); i >= 0; i = missing.nextSetBit(i + 1)) {
      values[i] = originals[k++];
    }
    return result;
  }

  /**
   * Like {@link #setMaskedToNaN}, but also sets to NaN the saturated pixels that {@link Saturated}
   * extrapolates.
   */
  Volume markAll(Volume volume) {
    BitSet clipped = new BitSet();
    saturated.mark(clipped, Double.NEGATIVE_INFINITY);
    clipped.stream().forEach(i -> volume.values()[i] = Float.NaN);
    return setMaskedToNaN(volume);
  }

  /**
   * Returns the pixels that a fit must ignore: the masked ones, and saturated ones that the
   * extrapolation raised clearly above the noise.
   */
  BitSet untrusted() {
    BitSet untrusted = (BitSet) missing.clone();
    saturated.mark(untrusted, clippingThreshold);
    return untrusted;
  }

  int pixels() {
    return block.values().length;
  }

  int maskedPixels() {
    return originals.length;
  }

  int hotPixels() {
    return hotPixels;
  }

  /** Returns whether the block has NaN or infinite pixels, or fills. */
  boolean hasGaps() {
    return hasGaps;
  }

  /**
   * Returns the slices that were brightened after a {@link LampDip}, counted from the block's
   * first.
   */
  BitSet dippedSlices() {
    return dippedSlices;
  }

  /** Returns the masked slices, counted from the block's first slice. */
  BitSet lostSlices() {
    return lostSlices;
  }

  boolean isStack() {
    return block.isStack();
  }

  private Volume negateIfDark(Volume volume) {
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
