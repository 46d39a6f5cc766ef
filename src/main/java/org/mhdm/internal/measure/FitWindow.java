package org.mhdm.internal.measure;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.CellField;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.task.Task;

/**
 * A sample as a fit is to see it: faded out where it was not measured, whose edges would pass for
 * the specimen's, and in empty field, which would dilute the specimen until it passed for noise.
 */
public final class FitWindow {

  /**
   * The empty field is faded out only where the specimen occupies at most this share of the
   * measured part of the sample.
   */
  private static final double SPARSE = 0.4;

  /** The side, in pixels, of the square bins on which the weights are computed. */
  private static final int BIN_SIDE = 4;

  /**
   * A bin with at least this many untrusted pixels is a gap, and gets the weight 0. Smaller gaps
   * are inpainted well enough to be fitted.
   */
  private static final int FEWEST_GAP_PIXELS = 7;

  /** The margin, in bins and slices, by which a gap is widened before its edge is smoothed. */
  private static final int GAP_MARGIN = 1;

  /** The smoothing passes that soften the edge of a gap. More cost more of the measured area. */
  private static final int GAP_FADE_PASSES = 2;

  /** The smoothing passes that give the local mean brightness to which a gap is faded. */
  private static final int GAP_LEVEL_PASSES = 8;

  /**
   * If fading the gaps would leave less than this many bins' worth of weight, which is too little
   * to fit, they are not faded.
   */
  private static final int FEWEST_MEASURED_BINS = 64;

  /** The slices that are averaged in the search for the specimen, to lower the noise. */
  private static final int POOLED_SLICES = 3;

  /**
   * The smoothing passes that give the local mean with which each bin is compared in the search for
   * the specimen.
   */
  private static final int LOCAL_MEAN_PASSES = 8;

  /**
   * A bin shows the specimen if it differs from the local mean by this many standard errors, plus
   * {@link #SPECIMEN_PHOTONS}. Fewer would take noise for specimen, and more would fade out dim
   * objects.
   */
  private static final double SPECIMEN_DEVIATIONS = 5.5;

  /**
   * The photons, summed over a bin, that are added to the threshold of {@link
   * #SPECIMEN_DEVIATIONS}. In a very dark field, one or two stray photons are many standard errors.
   */
  private static final double SPECIMEN_PHOTONS = 5.5;

  /**
   * A region shows the specimen if its bins' squared differences from the local mean average more
   * than this many times the noise's variance. That finds a texture which is too faint to show in
   * any single bin. A value nearer 1 would take noise for texture.
   */
  private static final double TEXTURE_POWER = 1.775760677378165;

  /**
   * The smoothing passes that take the average for {@link #TEXTURE_POWER}, over about 100 bins.
   * More average the noise better, and locate the texture less well.
   */
  private static final int TEXTURE_PASSES = 16;

  /**
   * The cap on one bin's term in the average for {@link #TEXTURE_POWER}, in variances of the noise.
   * It keeps one bright spot from marking a wide region as textured.
   */
  private static final double MOST_BIN_POWER = 30.25;

  /**
   * The margin, in bins, that is kept around the specimen. A wider one keeps more of its blurred
   * edge, and more empty field.
   */
  private static final int SPECIMEN_MARGIN = 4;

  /** The smoothing passes that soften the edge between the specimen and the empty field. */
  private static final int SPECIMEN_FADE_PASSES = 4;

  /**
   * The smoothing passes over the empty field's brightness, after it was inpainted under the
   * specimen.
   */
  private static final int FIELD_LEVEL_PASSES = 32;

  /** The bins on which weights are set. */
  private final int[] bin = {BIN_SIDE, BIN_SIDE, 1};

  private final Volume pixels;
  private final boolean empty;
  private final double mean;
  private final double share;
  private final BitSet lost = new BitSet();

  /** Of a sample that this mask has bridged. The sample is left as it is. */
  public FitWindow(Volume sample, Mask mask, Noise noise, Task task) {
    Volume bins = Bins.means(sample, bin, task);
    Volume sound = sound(sample, mask.untrusted(), bins, task);
    Volume occupied = occupied(bins, sound, noise, task);
    empty = meanSquare(occupied) == 0;
    if (empty || meanSquare(occupied) > SPARSE * meanSquare(sound)) {
      Arrays.fill(occupied.values(), 1);
    }
    Volume weights = sound.copy();
    int plane = occupied.values().length;
    double total = 0;
    double light = 0;
    for (int i = 0; i < weights.values().length; i++) {
      weights.values()[i] *= occupied.values()[i % plane];
      total += Math.pow(weights.values()[i], 2);
      light += Math.pow(weights.values()[i], 2) * bins.values()[i];
    }
    share = total / weights.values().length;
    mean = light / total;
    pixels = share < 1 ? faded(sample, bins, sound, occupied, task) : sample;
  }

  /** The sample itself where nothing is faded. Otherwise its variations are weighted. */
  public Volume pixels() {
    return pixels;
  }

  /** The mean square of the weights, by which the window lowers every power. */
  public double share() {
    return share;
  }

  /** Whether nothing in the sample stands out of the noise. */
  public boolean isEmpty() {
    return empty;
  }

  /** The sample's weighted mean. */
  public double mean() {
    return mean;
  }

  /** The slices of which next to nothing was measured. They stay bridged. */
  public BitSet lostSlices() {
    return (BitSet) lost.clone();
  }

  /** 1 away from gaps, and fading to 0 before them. Gaps smaller than a bin are bridged well. */
  private Volume sound(Volume sample, BitSet untrusted, Volume bins, Task task) {
    Volume sound = new Volume(bins.shape());
    float[] values = sound.values();
    int width = sample.length(0);
    for (int at = untrusted.nextSetBit(0); at >= 0; at = untrusted.nextSetBit(at + 1)) {
      int row =
          at / width / sample.length(1) * bins.length(1) + at / width % sample.length(1) / BIN_SIDE;
      values[row * bins.length(0) + at % width / BIN_SIDE]++;
    }
    int plane = bins.length(0) * bins.length(1);
    for (int z = 0; z < bins.length(2); z++) {
      int start = z * width * sample.length(1);
      lost.set(z, untrusted.nextClearBit(start) >= start + width * sample.length(1));
      for (int i = z * plane; i < (z + 1) * plane; i++) {
        values[i] = lost.get(z) || values[i] < FEWEST_GAP_PIXELS ? 1 : 0;
      }
    }
    if (untrusted.cardinality() > lost.cardinality() * width * sample.length(1)) {
      // Weights that jumped from slice to slice would pass for a narrow blur along z.
      Filters.smooth(Filters.erode(sound, 3, GAP_MARGIN, task), 3, GAP_FADE_PASSES, task);
    }
    if (meanSquare(sound) * values.length < FEWEST_MEASURED_BINS) {
      Arrays.fill(values, 1);
    }
    return sound;
  }

  /** One plane for all slices: 1 around whatever stands out of the noise. */
  private static Volume occupied(Volume bins, Volume sound, Noise noise, Task task) {
    int plane = bins.length(0) * bins.length(1);
    int depth = Math.min(bins.length(2), POOLED_SLICES);
    Volume own = Bins.means(bins, new int[] {1, 1, depth}, task);
    Volume level = Filters.smooth(own.copy(), 2, LOCAL_MEAN_PASSES, task);
    Volume power = new Volume(own.shape());
    Volume empty = new Volume(bins.length(0), bins.length(1));
    Arrays.fill(empty.values(), 1);
    for (int i = 0; i < own.values().length; i++) {
      int count = BIN_SIDE * BIN_SIDE * Math.min(depth, bins.length(2) - i / plane * depth);
      double error = Math.sqrt(noise.variance(level.values()[i]) / count);
      double excess =
          Math.abs(own.values()[i] - level.values()[i])
              * sound.values()[i / plane * depth * plane + i % plane];
      power.values()[i] =
          (float)
              Math.min(
                  MOST_BIN_POWER,
                  Math.pow(excess / (error + noise.slope() / count + Float.MIN_NORMAL), 2));
      if (excess
          > noise.significantDifference(
              level.values()[i], count, SPECIMEN_DEVIATIONS, SPECIMEN_PHOTONS)) {
        empty.values()[i % plane] = 0;
      }
    }
    Filters.smooth(power, 2, TEXTURE_PASSES, task);
    for (int i = 0; i < power.values().length; i++) {
      empty.values()[i % plane] *= power.values()[i] > TEXTURE_POWER ? 0 : 1;
    }
    Volume occupied =
        Filters.smooth(
            Filters.erode(empty, 2, SPECIMEN_MARGIN, task), 2, SPECIMEN_FADE_PASSES, task);
    for (int i = 0; i < plane; i++) {
      occupied.values()[i] = 1 - occupied.values()[i];
    }
    return occupied;
  }

  /** A gap fades to the level around it, and the empty field to its own level, which is removed. */
  private Volume faded(Volume sample, Volume bins, Volume sound, Volume occupied, Task task) {
    Volume faded = sample.copy();
    int width = sample.length(0);
    Volume levels = Filters.smooth(bins.copy(), 2, GAP_LEVEL_PASSES, task);
    Volume field = meanSquare(occupied) < 1 ? emptyLevel(levels, occupied, task) : null;
    CellField specimen = new CellField(occupied, 0, bin, sample);
    float base = field == null ? 0 : (float) mean;
    task.forEach(
        sample.length(2),
        (worker, z) -> {
          CellField[] fields = {
            new CellField(levels, z, bin, sample),
            new CellField(sound, z, bin, sample),
            specimen,
            new CellField(
                field == null ? new Volume(1, 1) : field, field == null ? 0 : z, bin, sample)
          };
          float[][] rows = new float[fields.length][width];
          for (int y = 0, at = z * width * sample.length(1); y < sample.length(1); y++) {
            for (int k = 0; k < fields.length; k++) {
              fields[k].row(y, rows[k]);
            }
            for (int x = 0; x < width; x++, at++) {
              float bridged = rows[0][x] + rows[1][x] * (faded.values()[at] - rows[0][x]);
              faded.values()[at] = base + rows[2][x] * (bridged - rows[3][x]);
            }
          }
        });
    return faded;
  }

  /** Each slice's level in the empty field, carried smoothly under the specimen. */
  private static Volume emptyLevel(Volume levels, Volume occupied, Task task) {
    Volume field = levels.copy();
    int plane = occupied.values().length;
    for (int z = 0; z < levels.length(2); z++) {
      Interval slice = Grids.slice(levels, z);
      Volume own = levels.crop(slice);
      BitSet covered = new BitSet();
      IntStream.range(0, plane).filter(i -> occupied.values()[i] > 0.5).forEach(covered::set);
      Inpainting.over(covered, own);
      field.paste(slice, own);
    }
    return Filters.smooth(field, 2, FIELD_LEVEL_PASSES, task);
  }

  private static double meanSquare(Volume volume) {
    double sum = 0;
    for (float value : volume.values()) {
      sum += value * value;
    }
    return sum / volume.values().length;
  }
}
