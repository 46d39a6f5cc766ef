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

/** What a channel's samples show of the things that no blur explains, and of its noise. */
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

  /** The value at which the detector saturates, or NaN. */
  final float saturation;

  /** In pixels, or 0. */
  final double lag;

  /** Whether the specimen is dark on a bright field. The work is then on the light that it took. */
  final boolean absorbs;

  final boolean seemsDark;

  /** As the camera made it. */
  final Noise cameraNoise;

  /** If not, only pixels that are not finite are masked, and none is changed. */
  final boolean corrects;

  private final boolean brightField;
  private final Noise noise;
  private final boolean flickers;

  public Defects(List<Volume> samples, Settings settings, Task task) {
    corrects = settings.get(Option.CORRECTIONS) == Corrections.AUTO;
    fills = new Fills(samples, task);
    List<Volume> measured = new ArrayList<>();
    samples.forEach(sample -> measured.add(withoutFills(sample, task)));
    saturation =
        pairs(measured, fills.highest(), task) >= SATURATED_PAIRS ? fills.highest() : Float.NaN;
    lag = corrects ? LineLag.of(measured) : 0;
    if (lag != 0) {
      measured.replaceAll(Volume::copy);
      measured.forEach(sample -> LineLag.correct(sample, lag, task));
    }
    cameraNoise = Noise.of(measured, saturation);
    Levels levels = new Levels(measured, task);
    // A saturated specimen is as even as a bright field.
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
            ? Noise.even(cameraNoise.variance(levels.quantile(0.5)))
            : cameraNoise;
    flickers =
        corrects
            && measured.stream()
                .filter(sample -> sample.length(2) >= Flicker.FEWEST_SLICES)
                .map(sample -> new SliceLevels(sample, task))
                .anyMatch(own -> new Flicker(own.without(LostSlices.of(own))).isPresent());
  }

  /**
   * Whether the image seems to be in transmitted light.
   *
   * @param reversing whether its contrast reverses through the focus
   */
  public boolean isTransmitted(boolean reversing) {
    return absorbs || seemsDark || (brightField && reversing);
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
  public SliceGains slices(RandomAccessibleInterval<FloatType> whole, Task task) {
    return whole.dimension(2) < 2 || !corrects
        ? SliceGains.NONE
        : new SliceGains(
            new SliceLevels(
                new LazyVolume(whole, part -> withoutFills(Volume.copyOf(whole, part), task)),
                task),
            flickers && whole.dimension(2) >= Flicker.FEWEST_SLICES);
  }

  /** Masks a whole plane or volume, and mends it in place. */
  public Mask mask(Volume block, Task task) {
    return mask(block, slices(block, task), 0, task);
  }

  /** The same for a tile that begins at this slice of its volume. */
  public Mask mask(Volume tile, SliceGains slices, int firstSlice, Task task) {
    return new Mask(tile, this, slices, firstSlice, task);
  }

  /** The block itself, or a copy with NaN in place of its fills. */
  private Volume withoutFills(Volume block, Task task) {
    BitSet filled = new BitSet();
    if (corrects) {
      fills.mark(block, filled, task);
    }
    Volume marked = filled.isEmpty() ? block : block.copy();
    filled.stream().forEach(i -> marked.values()[i] = Float.NaN);
    return marked;
  }

  /** That of the fine detail in the middle of a sample. */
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
