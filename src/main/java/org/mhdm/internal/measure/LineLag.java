package org.mhdm.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.mhdm.internal.image.Padding;
import org.mhdm.internal.image.Resampling;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.Sampling;
import org.mhdm.internal.task.Task;

/**
 * Measures and corrects a shift along x of an image's odd lines against its even ones. A scanning
 * microscope leaves such a lag if it records lines in alternating directions. Lines are counted
 * from 0 in a block, so a block must begin at an even line.
 */
final class LineLag {

  /**
   * The smallest lag, in pixels, that is corrected. A smaller one is not worth interpolating for.
   */
  private static final double LEAST_LAG = 0.1;

  /**
   * The largest shift, in pixels, at which lines are compared. The lag that is found is smaller.
   */
  private static final int MOST_LAG = 12;

  /**
   * The length, in pixels, of the runs in which lines are compared. Each run counts once in the
   * test of significance.
   */
  private static final int RUN_LENGTH = 12;

  /** About this many runs are compared at most, over all samples, which bounds the time. */
  private static final int MOST_RUNS = 8192;

  /**
   * The standard errors by which the runs must agree on the lag's sign. Fewer would shift the lines
   * of an image that has no lag.
   */
  private static final double STANDARD_ERRORS = 5.5;

  /**
   * Half the width, in pixels, of the Lanczos filter that shifts a line. A wider filter smooths the
   * noise less, and rings further.
   */
  private static final int LOBES = 4;

  private LineLag() {}

  /**
   * Returns how many pixels further right the odd lines show the specimen, or 0 if the lag is small
   * or not significant. Runs of pixels that include NaN are skipped.
   */
  static double of(List<Volume> samples) {
    List<double[]> runs = new ArrayList<>();
    samples.forEach(sample -> compare(sample, MOST_RUNS / samples.size() + 1, runs));
    double[] total = new double[2 * MOST_LAG + 1];
    runs.forEach(run -> Arrays.setAll(total, i -> total[i] + run[i]));
    int best = MOST_LAG;
    for (int i = 1; i < 2 * MOST_LAG; i++) {
      best = total[i] < total[best] ? i : best;
    }
    int reach = Math.max(1, Math.abs(best - MOST_LAG));
    double sum = 0;
    double squares = 0;
    for (double[] run : runs) {
      // The square root keeps a few bright runs from dominating the sum.
      double asymmetry = Math.sqrt(run[MOST_LAG - reach]) - Math.sqrt(run[MOST_LAG + reach]);
      sum += asymmetry;
      squares += asymmetry * asymmetry;
    }
    double curvature = total[best - 1] - 2 * total[best] + total[best + 1];
    double lag = best - MOST_LAG + (total[best - 1] - total[best + 1]) / (2 * curvature);
    return sum * sum > STANDARD_ERRORS * STANDARD_ERRORS * squares && Math.abs(lag) >= LEAST_LAG
        ? lag
        : 0;
  }

  /** Shifts a block's odd lines left by the lag, in place, by Lanczos interpolation. */
  static void correct(Volume block, double lag, Task task) {
    int width = block.length(0);
    int first = (int) Math.floor(lag) - LOBES + 1;
    float[] taps = taps(lag - first);
    int odd = block.length(1) / 2;
    task.forEach(
        odd * block.length(2),
        (worker, i) -> {
          int start = (i / odd * block.length(1) + 2 * (i % odd) + 1) * width;
          float[] line = new float[width + taps.length];
          for (int x = 0; x < line.length; x++) {
            line[x] = block.values()[start + Padding.inside(x + first, width, false)];
          }
          for (int x = 0; x < width; x++) {
            // Filtering differences from one pixel keeps a saturated plateau exactly at its level.
            float centre = line[x + LOBES];
            float sum = 0;
            for (int k = 0; k < taps.length; k++) {
              sum += taps[k] * (line[x + k] - centre);
            }
            block.values()[start + x] = centre + sum;
          }
          // The pixels shifted in from beyond the line's end take the mean of the adjacent lines.
          int below = 2 * (i % odd) + 2 < block.length(1) ? width : -width;
          for (int k = 0; k < Math.min(width, Math.abs(Math.round(lag))); k++) {
            int at = start + (lag > 0 ? width - 1 - k : k);
            block.values()[at] = (block.values()[at - width] + block.values()[at + below]) / 2;
          }
        });
  }

  /**
   * Runs a search for pixels on the block with its lag corrected to the nearest whole pixel, and
   * returns their indices in the uncorrected block. The block is not changed.
   */
  static BitSet searchAligned(
      Volume block, double lag, Function<Volume, BitSet> search, Task task) {
    int shift = (int) Math.round(lag);
    if (shift == 0) {
      return search.apply(block);
    }
    Volume aligned = block.copy();
    correct(aligned, shift, task);
    int width = block.length(0);
    BitSet found = new BitSet();
    search.apply(aligned).stream()
        .forEach(
            at ->
                found.set(
                    at / width % block.length(1) % 2 == 0
                        ? at
                        : at - at % width + Padding.inside(at % width + shift, width, false)));
    return found;
  }

  /**
   * Returns Lanczos weights that sum to 1 and interpolate at the fractional index {@code centre}.
   */
  private static float[] taps(double centre) {
    double[] weights = new double[2 * LOBES];

    Arrays.setAll(weights, k -> Resampling.lanczos(k - centre, LOBES));
    double sum = Arrays.stream(weights).sum();
    float[] taps = new float[weights.length];
    for (int k = 0; k < taps.length; k++) {
      taps[k] = (float) (weights[k] / sum);
    }
    return taps;
  }

  /**
   * Adds an array to {@code runs} for each of up to {@code most} runs of pixels in odd lines.
   * Element k is the summed squared difference between the run, read k - MOST_LAG pixels further
   * right, and the mean of the two adjacent lines.
   */
  private static void compare(Volume sample, int most, List<double[]> runs) {
    float[] values = sample.values();
    int width = sample.length(0);
    int across = Math.max(0, (width - 2 * MOST_LAG) / RUN_LENGTH);
    int down = (sample.length(1) - 1) / 2;
    long count = (long) across * down * sample.length(2);
    for (long pick : Sampling.spread(count, most).toArray()) {
      long line = pick / across;
      int row = (int) (line / down * sample.length(1) + 2 * (line % down) + 1);
      int start = row * width + MOST_LAG + (int) (pick % across) * RUN_LENGTH;
      double[] run = new double[2 * MOST_LAG + 1];
      for (int at = start; at < start + RUN_LENGTH; at++) {
        float even = (values[at - width] + values[at + width]) / 2;
        for (int k = 0; k < run.length; k++) {
          double difference = values[at + k - MOST_LAG] - even;
          run[k] += difference * difference;
        }
      }
      if (Arrays.stream(run).allMatch(Double::isFinite)) {
        runs.add(run);
      }
    }
  }
}
