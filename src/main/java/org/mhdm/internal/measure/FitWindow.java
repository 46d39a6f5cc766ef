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
 * A sample that is prepared for fitting a PSF, by fading out two kinds of region with smooth
 * weights. One is the gaps, where pixels were not measured: their sharp edges would be taken for
 * detail of the specimen. The other is the empty field around a sparse specimen, which would dilute
 * the specimen's power until it looked like noise.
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
  private static final double TEXTURE_POWER = 1.8;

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

  /** The size of a bin along x, y and z. */
  private final int[] bin = {BIN_SIDE, BIN_SIDE, 1};

  private final Volume pixels;
  private final boolean empty;
  private final double mean;
  private final double share;
  private final BitSet lost = new BitSet();

  /**
   * Computes the weights of a sample and applies them to a copy.
   *
   * @param sample pixels that {@code mask} has already inpainted; they are not changed
   */
  public FitWindow(Volume sample, Mask mask, Noise noise, Task task) {
    Volume bins = Bins.means(sample, bin, task);
    Volume measured = measuredWeights(sample, mask.untrusted(), bins, task);
    Volume occupied = specimenWeights(bins, measured, noise, task);
    empty = meanSquare(occupied) == 0;
    if (empty || meanSquare(occupied) > SPARSE * meanSquare(measured)) {
      Arrays.fill(occupied.values(), 1);
    }
    Volume weights = measured.copy();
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
    pixels = share < 1 ? faded(sample, bins, measured, occupied, task) : sample;
  }

  /** Returns the faded copy of the sample, or the sample itself if nothing had to be faded. */
  public Volume pixels() {
    return pixels;
  }

  /**
   * Returns the mean square of the weights, which is the factor by which fading lowers the power
   * spectrum. It is 1 if nothing was faded.
   */
  public double share() {
    return share;
  }

  /** Returns whether nothing in the sample stands out of the noise. */
  public boolean isEmpty() {
    return empty;
  }

  /**
   * Returns the sample's mean, weighted by the squared weights, in the units in which the sample
   * was given.
   */
  public double mean() {
    return mean;
  }

  /**
   * Returns the slices in which no pixel can be trusted. They are not faded out, and keep their
   * inpainted values.
   */
  public BitSet lostSlices() {
    return (BitSet) lost.clone();
  }

  /**
   * Returns a weight for each bin that is 0 in gaps and rises smoothly to 1 away from them. Also
   * records the slices for {@link #lostSlices}.
   */
  private Volume measuredWeights(Volume sample, BitSet untrusted, Volume bins, Task task) {
    Volume measured = new Volume(bins.shape());
    float[] values = measured.values();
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
      // Smooth along z too: a jump between slices would be taken for a narrow blur along z.
      Filters.smooth(Filters.erode(measured, 3, GAP_MARGIN, task), 3, GAP_FADE_PASSES, task);
    }
    if (meanSquare(measured) * values.length < FEWEST_MEASURED_BINS) {
      Arrays.fill(values, 1);
    }
    return measured;
  }

  /**
   * Returns one plane of weights on the bins, for all slices. They are 1 around whatever stands out
   * of the noise in any slice, and fall smoothly to 0 in the empty field.
   */
  private static Volume specimenWeights(Volume bins, Volume measured, Noise noise, Task task) {
    int plane = bins.length(0) * bins.length(1);
    int depth = Math.min(bins.length(2), POOLED_SLICES);
    Volume pooled = Bins.means(bins, new int[] {1, 1, depth}, task);
    Volume level = Filters.smooth(pooled.copy(), 2, LOCAL_MEAN_PASSES, task);
    Volume power = new Volume(pooled.shape());
    Volume empty = new Volume(bins.length(0), bins.length(1));
    Arrays.fill(empty.values(), 1);
    for (int i = 0; i < pooled.values().length; i++) {
      int count = BIN_SIDE * BIN_SIDE * Math.min(depth, bins.length(2) - i / plane * depth);
      double error = Math.sqrt(noise.variance(level.values()[i]) / count);
      double excess =
          Math.abs(pooled.values()[i] - level.values()[i])
              * measured.values()[i / plane * depth * plane + i % plane];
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

  /**
   * Returns a copy of the sample with the weights applied. A gap fades to the local mean
   * brightness. If the empty field is faded, its smooth brightness is subtracted everywhere, and it
   * fades to the sample's mean.
   */
  private Volume faded(Volume sample, Volume bins, Volume measured, Volume occupied, Task task) {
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
            new CellField(measured, z, bin, sample),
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
              float withoutGaps = rows[0][x] + rows[1][x] * (faded.values()[at] - rows[0][x]);
              faded.values()[at] = base + rows[2][x] * (withoutGaps - rows[3][x]);
            }
          }
        });
    return faded;
  }

  /**
   * Returns the empty field's brightness in each bin, smoothly interpolated where the specimen
   * covers it.
   */
  private static Volume emptyLevel(Volume levels, Volume occupied, Task task) {
    Volume field = levels.copy();
    int plane = occupied.values().length;
    for (int z = 0; z < levels.length(2); z++) {
      Interval slice = Grids.slice(levels, z);
      Volume part = levels.crop(slice);
      BitSet covered = new BitSet();
      IntStream.range(0, plane).filter(i -> occupied.values()[i] > 0.5).forEach(covered::set);
      Inpainting.overMask(covered, part);
      field.paste(slice, part);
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
