package org.mhdm.internal.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.LazyVolume;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Corrections;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/**
 * What a channel's samples show besides the blurred specimen: fills, saturation, lagging lines,
 * flicker, a specimen that is dark on a bright field, and the noise. It is measured once, and then
 * makes the {@link Mask} of every block of the channel.
 */
public final class Defects implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The detector counts as saturated if at least this many pairs of pixels side by side both have
   * the highest value. Fewer pairs happen by chance.
   */
  private static final int SATURATED_PAIRS = 8;

  /**
   * The {@link Levels#darkness} above which the specimen may be dark on a bright field. A
   * fluorescent specimen that fills the field can reach it too, so the skewness must agree, and the
   * user only gets a note.
   */
  private static final double SEEMS_DARK = 2.5;

  /**
   * The {@link Levels#darkness} above which the specimen is treated as dark on a bright field
   * without being asked. It takes a bright field as even as fluorescence does not give.
   */
  private static final double SURELY_DARK = 12;

  /**
   * The {@link Levels#darkness} that a transparent specimen on a bright field exceeds. At or below
   * it, the image is not tested for transmitted light.
   */
  private static final double LEAST_BRIGHT_FIELD_DARKNESS = 0.4;

  /**
   * The skewness from which an image's fine detail counts as mainly bright or, with the opposite
   * sign, as mainly dark. Fluorescence is skewed to the bright side, even where it fills the field,
   * a dark specimen to the dark side, and a transparent one to neither.
   */
  private static final double SKEWED = 0.25;

  /** The most slices, from the middle of a sample, on which the skewness is measured. */
  private static final int SKEWNESS_SLICES = 16;

  /**
   * The smoothing passes that give the local mean which is subtracted to leave the fine detail.
   * More passes count coarser structure as detail.
   */
  private static final int DETAIL_PASSES = 8;

  final Fills fills;

  /** The value at which the detector saturates, or NaN if the samples show no saturation. */
  final float saturation;

  /** How many pixels to the right the odd lines are displaced, or 0. See {@link LineLag}. */
  final double lag;

  /**
   * Whether the specimen is treated as dark on a bright field. Blocks are then negated, so that the
   * absorbed light is what is restored.
   */
  final boolean absorbs;

  /** Whether the specimen may be dark on a bright field, which is enough for a note. */
  final boolean seemsDark;

  /** The noise of the pixels as they were recorded, before a dark specimen is negated. */
  final Noise cameraNoise;

  /** Whether defects are to be corrected. If not, only NaN and infinite pixels are masked. */
  final boolean corrects;

  /** Whether the samples could show a transparent specimen on a bright field. */
  private final boolean brightField;

  private final Noise noise;
  private final boolean flickers;

  public Defects(List<Volume> samples, Settings settings, Task task) {
    corrects = settings.get(Option.CORRECTIONS) == Corrections.AUTO;
    fills = new Fills(samples, task);
    List<Volume> measured = new ArrayList<>();
    samples.forEach(sample -> measured.add(withoutFills(sample, task)));
    saturation =
        equalPairs(measured, fills.highest(), task) >= SATURATED_PAIRS
            ? fills.highest()
            : Float.NaN;
    lag = corrects ? LineLag.of(measured) : 0;
    if (lag != 0) {
      measured.replaceAll(Volume::copy);
      measured.forEach(sample -> LineLag.correct(sample, lag, task));
    }
    cameraNoise = Noise.of(measured, saturation);
    Levels levels = new Levels(measured, task);
    // Saturation makes the bright parts as even as a bright field, so it rules this guess out.
    absorbs =
        settings.get(Option.DARK_SPECIMEN)
            || (corrects && levels.darkness() > SURELY_DARK && Float.isNaN(saturation));
    double skewness =
        levels.darkness() > LEAST_BRIGHT_FIELD_DARKNESS
            ? skewness(measured.get(0), task)
            : Double.NaN;
    brightField = levels.darkness() < SEEMS_DARK && skewness < SKEWED;
    seemsDark = levels.darkness() > SEEMS_DARK && skewness < -SKEWED;
    noise =
        absorbs && !levels.isEmpty()
            ? Noise.constant(cameraNoise.variance(levels.quantile(0.5)))
            : cameraNoise;
    flickers =
        corrects
            && measured.stream()
                .filter(sample -> sample.length(2) >= Flicker.FEWEST_SLICES)
                .map(sample -> new SliceLevels(sample, task))
                .anyMatch(
                    own -> new Flicker(own.replaceByNeighbours(LostSlices.of(own))).isPresent());
  }

  /**
   * Returns whether the image seems to have been taken in transmitted light, and not by
   * fluorescence.
   *
   * @param reversing whether its contrast reverses from one side of the focus to the other
   */
  public boolean isTransmitted(boolean reversing) {
    return absorbs || seemsDark || (brightField && reversing);
  }

  /**
   * Converts a value of a masked block back to the image's values, by negating it if the specimen
   * is treated as dark.
   */
  public double toImageValue(double level) {
    return absorbs ? -level : level;
  }

  /**
   * Returns the noise of a masked block. For a dark specimen it is the same at every brightness,
   * and is that of the image's median.
   */
  public Noise noise() {
    return noise;
  }

  /**
   * Returns whether the lamp flickered in any sample. It is false if defects are not to be
   * corrected.
   */
  public boolean flickers() {
    return flickers;
  }

  /** Reads a volume, and returns which of its slices were lost and how to correct its flicker. */
  public SliceGains slices(RandomAccessibleInterval<FloatType> whole, Task task) {
    return whole.dimension(2) < 2 || !corrects
        ? SliceGains.NONE
        : new SliceGains(
            new SliceLevels(
                new LazyVolume(whole, part -> withoutFills(Volume.copyOf(whole, part), task)),
                task),
            flickers && whole.dimension(2) >= Flicker.FEWEST_SLICES);
  }

  /** Returns the mask of a whole plane or volume, and corrects its pixels in place. */
  public Mask mask(Volume block, Task task) {
    return mask(block, slices(block, task), 0, task);
  }

  /**
   * Returns the mask of a tile, and corrects its pixels in place.
   *
   * @param slices the result of {@link #slices} for the whole volume
   * @param firstSlice the index of the tile's first slice in that volume
   */
  public Mask mask(Volume tile, SliceGains slices, int firstSlice, Task task) {
    return mask(tile, null, slices, firstSlice, task);
  }

  /** Does the same for an average of frames, with each voxel's share of the noise's variance. */
  public Mask mask(Volume tile, Volume shares, SliceGains slices, int firstSlice, Task task) {
    return new Mask(tile, shares, this, slices, firstSlice, task);
  }

  /** Sets a block's infinite, filled and saturated pixels to NaN, and returns it or a copy. */
  public Volume setUnmeasuredToNaN(Volume block, Task task) {
    Volume marked = withoutFills(block, task);
    float[] values = marked.values();
    for (int i = 0; i < values.length; i++) {
      if (values[i] == saturation || Float.isInfinite(values[i])) {
        values[i] = Float.NaN;
      }
    }
    return marked;
  }

  /**
   * Returns a copy of a block with NaN in place of its fills, or the block itself if it has none.
   */
  private Volume withoutFills(Volume block, Task task) {
    BitSet filled = new BitSet();
    if (corrects) {
      fills.mark(block, filled, task);
    }
    Volume marked = filled.isEmpty() ? block : block.copy();
    filled.stream().forEach(i -> marked.values()[i] = Float.NaN);
    return marked;
  }

  /**
   * Returns the skewness of the fine detail in the middle of a sample. It is positive if the detail
   * is mainly brighter than its surroundings.
   */
  private static double skewness(Volume sample, Task task) {
    int side = Sampling.SIDE;
    Volume detail =
        Filters.smooth(sample.crop(Grids.middle(sample, side, side, SKEWNESS_SLICES)), 2, 1, task);
    detail.add(-1, Filters.smooth(detail.copy(), 2, DETAIL_PASSES, task));
    double cubes =
        Grids.stream(detail)
            .filter(Double::isFinite)
            .map(value -> value * value * value)
            .average()
            .orElse(0);
    return cubes / Math.pow(Grids.variance(detail) + Double.MIN_NORMAL, 1.5);
  }

  /** Counts the pairs of consecutive pixels that both have this value. */
  private static double equalPairs(List<Volume> samples, float level, Task task) {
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
