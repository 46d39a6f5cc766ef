package org.mhdm.internal.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;

/** What a channel's samples show of the things that no blur explains, and of its noise. */
public final class Defects implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Equal neighbours at the maximum that mean saturation: fewer happen by chance. */
  private static final int SATURATED_PAIRS = 4;

  private static final int[] CELL = {4, 4, 1};

  final Fills fills;

  /** The value at which the detector saturates, or NaN. */
  final float saturation;

  /** In pixels, or 0. */
  final double lag;

  /** Whether the specimen is dark on a bright field. The work is then on the light that it took. */
  final boolean absorbs;

  /** As the camera made it. */
  final Noise cameraNoise;

  private final Noise noise;
  private final boolean flickers;

  public Defects(List<Volume> samples, Task task) {
    fills = new Fills(samples, task);
    List<Volume> measured = new ArrayList<>();
    samples.forEach(sample -> measured.add(withoutFills(sample, task)));
    saturation =
        pairs(measured, fills.highest(), task) >= SATURATED_PAIRS ? fills.highest() : Float.NaN;
    lag = LineLag.of(measured);
    if (lag != 0) {
      measured.replaceAll(Volume::copy);
      measured.forEach(sample -> LineLag.correct(sample, lag, task));
    }
    cameraNoise = Noise.of(measured, saturation);
    Levels levels = Levels.of(measured, CELL, task);
    absorbs = levels.absorb();
    noise = absorbs ? Noise.even(cameraNoise.variance(levels.quantile(0.5))) : cameraNoise;
    flickers =
        measured.stream()
            .filter(sample -> sample.size(2) >= Flicker.FEWEST_SLICES)
            .map(sample -> new SliceLevels(sample.box(), sample::crop, task))
            .anyMatch(own -> new Flicker(own.without(LostSlices.of(own))).isPresent());
  }

  /** A level of a masked block, in the image's own units. */
  public double inImage(double level) {
    return absorbs ? -level : level;
  }

  /** That of a masked block. */
  public Noise noise() {
    return noise;
  }

  /** Whether the lamp flickered in any sample. */
  public boolean flickers() {
    return flickers;
  }

  /** Reads which of a volume's slices were lost, and what evens out the others. */
  public SliceGains slices(Box whole, Function<Box, Volume> reader, Task task) {
    return whole.size(2) < 2
        ? SliceGains.NONE
        : new SliceGains(
            new SliceLevels(whole, box -> withoutFills(reader.apply(box), task), task),
            flickers && whole.size(2) >= Flicker.FEWEST_SLICES);
  }

  /** Masks a whole plane or volume, and mends it in place. */
  public Mask mask(Volume block, Task task) {
    return mask(block, slices(block.box(), block::crop, task), 0, task);
  }

  /** The same for a tile that begins at this slice of its volume. */
  public Mask mask(Volume tile, SliceGains slices, int firstSlice, Task task) {
    return new Mask(tile, this, slices, firstSlice, task);
  }

  /** What the user should know of these masks of the samples. */
  public List<Remark> remarks(List<Mask> masks) {
    List<Remark> remarks = new ArrayList<>();
    long pixels = masks.stream().mapToLong(Mask::pixels).sum();
    long hot = masks.stream().mapToLong(Mask::hotPixels).sum();
    if (masks.stream().anyMatch(Mask::hasGaps)) {
      remarks.add(
          Remark.note(
              "Some pixels are NaN, infinite, a blank fill or a label. They had no weight, and are as before."));
    }
    if (masks.stream().anyMatch(Mask::hasLostSlices)) {
      remarks.add(
          Remark.note(
              "A slice is blank, or far darker or brighter than those beside it. It had no weight, and is as before."));
    }
    if (hot > 0) {
      remarks.add(
          Remark.note(
              hot
                  + " of the "
                  + pixels
                  + " pixels examined are hot or dead. Such pixels had no weight, and are as before."));
    }
    if (absorbs) {
      remarks.add(
          Remark.note(
              "The specimen is dark on a bright field, so the light that it takes away was restored."));
    }
    if (lag != 0) {
      remarks.add(
          Remark.note(
              String.format(
                  Locale.ROOT,
                  "Every second line lags by %.2f pixels, as after bidirectional scanning. Restoring moves those lines back.",
                  lag)));
    }
    if (flickers && masks.stream().anyMatch(Mask::isVolume)) {
      remarks.add(
          Remark.note(
              "The brightness flickers from slice to slice. The slices were evened out, and the blur's width may be too low."));
    }
    if (!Float.isNaN(saturation)) {
      remarks.add(
          Remark.harm(
              "Some pixels are saturated, so intensities in and around them are too low.",
              "Do not measure there, and use less light or gain next time."));
    }
    return remarks;
  }

  /** The block itself, or a copy with NaN in place of its fills. */
  private Volume withoutFills(Volume block, Task task) {
    BitSet filled = new BitSet();
    fills.mark(block, filled, task);
    Volume marked = filled.isEmpty() ? block : block.copy();
    filled.stream().forEach(i -> marked.values()[i] = Float.NaN);
    return marked;
  }

  private static double pairs(List<Volume> samples, float level, Task task) {
    double pairs = 0;
    for (Volume sample : samples) {
      float[] values = sample.values();
      pairs +=
          task.sum(
              values.length,
              (from, to) -> {
                int count = 0;
                for (int i = Math.max(1, from); i < to; i++) {
                  count += values[i] == level && values[i - 1] == level ? 1 : 0;
                }
                return count;
              });
    }
    return pairs;
  }
}
