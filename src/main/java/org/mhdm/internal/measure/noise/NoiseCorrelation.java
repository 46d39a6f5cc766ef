package org.mhdm.internal.measure.noise;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * How the noise is correlated between pixels. Immutable.
 *
 * <p>Within a slice, a pixel's noise is predicted from the two pixels before it along x and along y
 * (an autoregressive model), which describes a detector's low-pass filter or resampling. Between
 * slices, a part of the noise may be a fixed pattern that is the same in all.
 *
 * <p>Each correlation is measured in small patches, after a high-pass filter along the other axes
 * has removed most of the specimen.
 */
public final class NoiseCorrelation implements Serializable {

  /** White noise without a fixed pattern. */
  public static final NoiseCorrelation NONE = new NoiseCorrelation(new float[2][0], 0, 0);

  private static final long serialVersionUID = 1L;

  /**
   * Noise whose correlation between neighbours is at most this counts as white. So little changes
   * no result, and a few patches show as much by chance.
   */
  private static final double LEAST_CORRELATION = 0.1;

  /**
   * The cap on the modelled correlation between neighbours. It bounds the whitening filter's gain.
   */
  private static final double MOST_CORRELATION = 0.8;

  /**
   * The correlation between neighbours above which the model is only rough. Noise that was smoothed
   * so much has less of the finest detail than two coefficients can describe.
   */
  private static final double STRONG_CORRELATION = 0.6;

  /** A correlation within this of {@link #MOST_CORRELATION} counts as having reached that cap. */
  private static final double CAP_TOLERANCE = 0.01;

  /**
   * The lower bound on the coefficient with which the pixel two places back predicts a pixel's
   * noise. It keeps the model well away from -1, where it would oscillate without decay.
   */
  private static final double LEAST_SECOND_COEFFICIENT = -0.5;

  /** A fixed pattern with at most this share of the variance is ignored. */
  private static final double LEAST_FIXED_SHARE = 0.1;

  /** Two small frames seem to share up to this much of their noise's variance by chance. */
  private static final double LEAST_SHARED_BY_FRAMES = 0.04;

  /**
   * The cap on the fixed pattern's measured share where it is subtracted from 1 to give the
   * changing share. It keeps {@link #fixedPattern()} finite where all slices are equal.
   */
  private static final double MOST_FIXED_SHARE = 0.8;

  /**
   * The fixed pattern is measured between slices half a stack apart. With fewer slices than this
   * those would be neighbours, so it is taken as 0.
   */
  private static final int FEWEST_SLICES_FOR_PATTERN = 4;

  /**
   * A stack counts as smoothed if the noise of neighbouring slices correlates by more than this,
   * beyond the fixed pattern. Raw stacks showed up to 0.1.
   */
  private static final double SMOOTHED_BETWEEN_SLICES = 0.4;

  /**
   * The side, in pixels, of a patch after its fourth differences were taken, which need 4 more
   * pixels along each axis.
   */
  private static final int INNER_SIDE = 12;

  /** About this many patches are measured at most, over all samples, which bounds the time. */
  private static final int MOST_PATCHES = 1365;

  /** With fewer patches than this, the medians are unreliable and the noise is taken as white. */
  private static final int FEWEST_PATCHES = 12;

  /**
   * For x and for y, the whitening filter's weights on a pixel and on the two before it. An axis
   * without correlation has an empty array.
   */
  private final float[][] taps;

  private final double fixedPattern;

  /** The correlation of the finest detail between neighbouring slices, beyond the fixed pattern. */
  private final double betweenSlices;

  private NoiseCorrelation(float[][] taps, double fixedPattern, double betweenSlices) {
    this.betweenSlices = betweenSlices;
    this.taps = taps;
    this.fixedPattern = fixedPattern;
  }

  /** Measures samples in which NaN marks the pixels that were not measured. */
  static NoiseCorrelation of(List<Volume> samples, Task task) {
    List<double[]> patches = new ArrayList<>();
    samples.forEach(sample -> measure(sample, MOST_PATCHES / samples.size() + 1, patches, task));
    if (patches.size() < FEWEST_PATCHES) {
      return NONE;
    }
    double shared = median(patches, 5);
    // The half of the patches with the weakest detail holds the least of the specimen.
    patches.sort(Comparator.comparingDouble(patch -> patch[0]));
    List<double[]> quiet = patches.subList(0, patches.size() / 2);
    return new NoiseCorrelation(
        new float[][] {
          whitening(median(quiet, 1), median(quiet, 2)),
          whitening(median(quiet, 3), median(quiet, 4))
        },
        shared > LEAST_FIXED_SHARE ? shared / (1 - Math.min(shared, MOST_FIXED_SHARE)) : 0,
        median(patches, 6) - shared);
  }

  /**
   * Returns the share of the noise's variance that two frames have in common, such as a camera's
   * fixed pattern.
   *
   * @param pairs of frames, each as a volume of two slices, with NaN where nothing was measured
   */
  public static double sharedBy(List<Volume> pairs, Task task) {
    double shared = of(pairs, task).betweenSlices;
    return shared > LEAST_SHARED_BY_FRAMES ? shared : 0;
  }

  /**
   * Returns the correlation after frames were averaged, which leaves the fixed pattern as it was.
   *
   * @param share of the noise's variance that is left
   */
  NoiseCorrelation averaged(double share) {
    double fixed = Math.min(MOST_FIXED_SHARE, fixedPatternShare() / share);
    return new NoiseCorrelation(taps, Math.max(fixedPattern, fixed / (1 - fixed)), betweenSlices);
  }

  /** Returns whether the noise of neighbouring pixels in a slice is uncorrelated. */
  public boolean isWhite() {
    return taps[0].length + taps[1].length == 0;
  }

  /**
   * Returns the correlation between the noise of neighbouring pixels, along x or y, whichever is
   * greater.
   */
  public double betweenNeighbours() {
    return Math.max(neighbourCorrelation(taps[0]), neighbourCorrelation(taps[1]));
  }

  /** Returns whether neighbouring pixels share so much noise that it is measured only roughly. */
  public boolean isStrong() {
    return betweenNeighbours() > STRONG_CORRELATION;
  }

  /**
   * Returns whether the noise of neighbouring pixels or slices is so strongly correlated that the
   * image was probably smoothed or deconvolved before.
   */
  public boolean isSmoothed() {
    return betweenSlices > SMOOTHED_BETWEEN_SLICES
        || betweenNeighbours() > MOST_CORRELATION - CAP_TOLERANCE;
  }

  /** Returns the share of a pixel's noise variance that is the same in every slice. */
  public double fixedPatternShare() {
    return fixedPattern / (1 + fixedPattern);
  }

  /** Returns the correlation between neighbours in the noise that these taps whiten. */
  private static double neighbourCorrelation(float[] taps) {
    return taps.length == 0 ? 0 : -taps[1] / (taps[0] + taps[2]);
  }

  /** Returns the noise's power at frequency 0 over its mean power, which is 1 for white noise. */
  double coarseGain() {
    double gain = 1;
    for (float[] own : taps) {
      if (own.length > 0) {
        double a = -own[1] / own[0];
        double b = -own[2] / own[0];
        double next = neighbourCorrelation(own);
        gain *= (1 - a * next - b * (a * next + b)) * own[0] * own[0];
      }
    }
    return gain;
  }

  /**
   * Returns the noise's power at a frequency over its power at frequency 0.
   *
   * @param frequency along x and y, in cycles per pixel
   */
  public double power(double... frequency) {
    double power = 1;
    for (int axis = 0; axis < 2; axis++) {
      float[] own = taps[axis];
      double turn = 2 * Math.PI * frequency[axis];
      power /=
          own.length == 0
              ? 1
              : Math.pow(own[1] + (own[0] + own[2]) * Math.cos(turn), 2)
                  + Math.pow((own[0] - own[2]) * Math.sin(turn), 2);
    }
    return power;
  }

  /**
   * Returns the variance of the noise that is the same in every slice, over the variance of the
   * rest.
   */
  public double fixedPattern() {
    return fixedPattern;
  }

  /**
   * Filters a block in place so that its noise is white, and returns it. The filter does not change
   * a constant. A pixel becomes NaN if one of those that predict it is NaN or outside the block.
   */
  Volume whiten(Volume block, Task task) {
    float[] values = block.values();
    int area = block.length(0) * block.length(1);
    task.forEach(
        isWhite() ? 0 : block.length(2),
        (worker, z) -> {
          for (int axis = 0, stride = 1; axis < 2; stride *= block.length(axis++)) {
            float[] own = taps[axis];
            for (int i = area - 1; i >= 0 && own.length > 0; i--) {
              int before = axis == 0 ? i % block.length(0) : i / stride;
              int at = z * area + i;
              values[at] =
                  own[0] * values[at]
                      + own[1] * (before > 0 ? values[at - stride] : Float.NaN)
                      + own[2] * (before > 1 ? values[at - 2 * stride] : Float.NaN);
            }
          }
        });
    return block;
  }

  /**
   * Filters a plane of white noise in place so that it has this correlation, and keeps its power at
   * low frequencies. This is the inverse of {@link #whiten}, with zeros before the first pixels.
   */
  void correlate(Volume plane) {
    float[] values = plane.values();
    for (int axis = 0, stride = 1; axis < 2; stride *= plane.length(axis++)) {
      float[] own = taps[axis];
      for (int at = 0; at < values.length && own.length > 0; at++) {
        int before = axis == 0 ? at % plane.length(0) : at / stride;
        values[at] =
            (values[at]
                    - own[1] * (before > 0 ? values[at - stride] : 0)
                    - own[2] * (before > 1 ? values[at - 2 * stride] : 0))
                / own[0];
      }
    }
  }

  /**
   * Returns the taps that subtract from a pixel its linear prediction from the two before it (by
   * the Yule-Walker equations), scaled to sum to 1. There are none if the correlation is
   * negligible.
   *
   * @param next the correlation at a distance of 1 pixel
   * @param second the correlation at a distance of 2 pixels
   */
  private static float[] whitening(double next, double second) {
    if (!(next > LEAST_CORRELATION)) {
      return new float[0];
    }
    double near = Math.min(next, MOST_CORRELATION);
    double b =
        Math.max(LEAST_SECOND_COEFFICIENT, Math.min(0, (second - near * near) / (1 - near * near)));
    double a = near * (1 - b);
    double sum = 1 - a - b;
    return new float[] {(float) (1 / sum), (float) (-a / sum), (float) (-b / sum)};
  }

  private static double median(List<double[]> patches, int column) {
    return patches.stream()
        .mapToDouble(patch -> patch[column])
        .sorted()
        .toArray()[patches.size() / 2];
  }

  /**
   * Adds an array to {@code patches} for each of up to {@code most} patches of a sample. In a
   * stack, elements 0 to 4 are measured on the difference from a neighbouring slice.
   *
   * <pre>
   * 0     the power of the fine detail
   * 1, 2  its correlation at 1 and 2 pixels along x
   * 3, 4  its correlation at 1 and 2 pixels along y
   * 5     the correlation with the slice half a stack away
   * 6     the correlation with a neighbouring slice
   * </pre>
   */
  private static void measure(Volume sample, int most, List<double[]> patches, Task task) {
    int across = (sample.length(0) - 4) / INNER_SIDE;
    int down = (sample.length(1) - 4) / INNER_SIDE;
    int depth = sample.length(2);
    long count = (long) Math.max(0, across) * Math.max(0, down) * depth;
    int[] strides = {1, sample.length(0)};
    int area = sample.length(0) * sample.length(1);
    long[] picks = Sampling.spread(count, most).toArray();
    double[][] measured = new double[picks.length][7];
    task.forEach(
        picks.length,
        (worker, i) -> {
          long pick = picks[i];
          int z = (int) (pick / across / down);
          int corner = (int) (pick / across % down * strides[1] + pick % across) * INNER_SIDE;
          double[] own = cut(sample, z * area + corner);
          double[] change = own.clone();
          double[] patch = measured[i];
          if (sample.isStack()) {
            double[] next = cut(sample, (z + 1 < depth ? z + 1 : z - 1) * area + corner);
            Arrays.setAll(change, k -> own[k] - next[k]);
            patch[6] = correlation(finest(own), finest(next), 0, 0);
          }

          for (int axis = 0; axis < 2; axis++) {
            double[] detail = fourthDifference(change, 1 - axis);
            patch[0] += Arrays.stream(detail).map(value -> value * value).sum();
            patch[1 + 2 * axis] = correlation(detail, detail, axis, 1);
            patch[2 + 2 * axis] = correlation(detail, detail, axis, 2);
          }
          if (depth >= FEWEST_SLICES_FOR_PATTERN) {
            double[] far = cut(sample, (z + depth / 2) % depth * area + corner);
            patch[5] = correlation(finest(own), finest(far), 0, 0);
          }
        });
    Arrays.stream(measured)
        .filter(patch -> Arrays.stream(patch).allMatch(Double::isFinite))
        .forEach(patches::add);
  }

  /** Returns the pixels of the square patch whose first pixel has this index, row by row. */
  private static double[] cut(Volume sample, int start) {
    int side = INNER_SIDE + 4;
    double[] patch = new double[side * side];
    for (int k = 0; k < patch.length; k++) {
      patch[k] = sample.values()[start + k / side * sample.length(0) + k % side];
    }
    return patch;
  }

  /** Returns a patch's finest detail: its fourth difference along both x and y. */
  private static double[] finest(double[] patch) {
    return fourthDifference(fourthDifference(patch, 0), 1);
  }

  /**
   * Returns a patch's fourth difference along an axis, with 0 in the last 4 places along that axis.
   */
  private static double[] fourthDifference(double[] patch, int axis) {
    int side = INNER_SIDE + 4;
    int stride = axis == 0 ? 1 : side;
    double[] detail = new double[patch.length];
    for (int k = 0; k < patch.length; k++) {
      if (k / stride % side < INNER_SIDE) {
        detail[k] =
            patch[k]
                + patch[k + 4 * stride]
                - 4 * (patch[k + stride] + patch[k + 3 * stride])
                + 6 * patch[k + 2 * stride];
      }
    }
    return detail;
  }

  /**
   * Returns the correlation of one patch with another that is read {@code lag} pixels further along
   * an axis. Both are taken to have the mean 0.
   */
  private static double correlation(double[] one, double[] other, int axis, int lag) {
    int side = INNER_SIDE + 4;
    int stride = axis == 0 ? 1 : side;
    double product = 0;
    double squares = 0;
    for (int k = 0; k < one.length; k++) {
      if (k / stride % side + lag < side) {
        double later = other[k + lag * stride];
        product += 2 * one[k] * later;
        squares += one[k] * one[k] + later * later;
      }
    }
    return product / squares;
  }
}
