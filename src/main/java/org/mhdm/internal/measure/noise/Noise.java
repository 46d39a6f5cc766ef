package org.mhdm.internal.measure.noise;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.mhdm.internal.image.Volume;

/**
 * A model of photon noise plus read noise: a variance that is constant up to a dark level, and
 * rises linearly with the pixel value above it. Immutable.
 */
public final class Noise implements Serializable {
  private static final long serialVersionUID = 1L;

  /**
   * The side, in pixels, of the square patches in which one mean and one variance are measured. A
   * larger patch gives a better variance, and more often includes an edge.
   */
  private static final int PATCH_SIDE = 6;

  /** The median of a patch's variance estimate over its mean, for white Gaussian noise. */
  private static final double MEDIAN_OVER_MEAN = 0.92;

  /**
   * The floor of the fitted variance at the dark level, as a share of the darkest group's measured
   * variance, or of the groups' weighted mean if that is less. It keeps a steep line from giving
   * dark pixels no noise.
   */
  private static final double LEAST_DARK_SHARE = 0.5;

  /**
   * Patches whose means differ by less than this many standard deviations of a pixel's noise are
   * too alike to show how the noise grows with the light.
   */
  private static final double LEAST_LEVEL_RANGE = 3;

  /** The standard deviations of a pixel's noise by which a patch on a lone object is brighter. */
  private static final double OBJECT_CONTRAST = 10;

  private final double darkLevel;
  private final double darkVariance;
  private final double slope;

  private Noise(double darkLevel, double darkVariance, double slope) {
    this.darkLevel = darkLevel;
    this.darkVariance = darkVariance;
    this.slope = slope;
  }

  /**
   * Measures the noise on the samples' finest detail, where blur has left little of the specimen.
   * Skips patches with NaN or saturated pixels, and gives a variance of 0 if no patch is left.
   *
   * @param saturation the value of a saturated pixel, or NaN
   */
  public static Noise of(List<Volume> samples, float saturation) {
    return ofGroups(patches(samples, saturation));
  }

  /**
   * Measures the noise of samples whose hot and saturated pixels are NaN. Where objects are too few
   * to fill a brightness group, the growth of the noise is measured on those objects alone.
   */
  static Noise ofMasked(List<Volume> samples) {
    List<double[]> patches = patches(samples, Float.NaN);
    Noise noise = ofGroups(new ArrayList<>(patches));
    if (patches.isEmpty()) {
      return noise;
    }
    int groups = groupCount(patches.size());
    int brightest = (groupStart(groups - 1, groups, patches) + patches.size()) / 2;
    double deviation = Math.sqrt(noise.darkVariance);
    return patches.get(brightest)[0] - noise.darkLevel < LEAST_LEVEL_RANGE * deviation
        ? noise.withSlopeOfObjects(patches)
        : noise;
  }

  /**
   * Returns this noise with the slope that the patches on lone objects show, if there are any.
   * Their fourth differences are compared with the empty field's, since the second differences of a
   * small object are mostly its own shape.
   */
  private Noise withSlopeOfObjects(List<double[]> patches) {
    Median median = new Median();
    double field = median.evaluate(patches.stream().mapToDouble(patch -> patch[2]).toArray());
    double[] slopes =
        patches.stream()
            .filter(patch -> patch[0] > darkLevel + OBJECT_CONTRAST * Math.sqrt(darkVariance))
            .mapToDouble(patch -> darkVariance * (patch[2] / field - 1) / (patch[0] - darkLevel))
            .toArray();
    double own = median.evaluate(slopes);
    return Double.isFinite(own) ? new Noise(darkLevel, darkVariance, Math.max(0, own)) : this;
  }

  /** Returns the {@link #patch} measurements of all samples, from the darkest to the brightest. */
  private static List<double[]> patches(List<Volume> samples, float saturation) {
    List<double[]> patches = new ArrayList<>();
    for (Volume sample : samples) {
      measure(sample, saturation, Sampling.VALUES / samples.size() + 1, patches);
    }
    patches.sort(Comparator.comparingDouble(patch -> patch[0]));
    return patches;
  }

  /** Fits the model to patches that are sorted by brightness, and changes their order. */
  private static Noise ofGroups(List<double[]> patches) {
    if (patches.isEmpty()) {
      return new Noise(0, 0, 0);
    }
    // Patches are grouped by brightness. A group's median is robust to edges and hot pixels.
    int groups = groupCount(patches.size());
    double[] levels = new double[groups];
    double[] variances = new double[groups];
    for (int g = 0; g < groups; g++) {
      List<double[]> group =
          patches.subList(groupStart(g, groups, patches), groupStart(g + 1, groups, patches));
      levels[g] = group.get(group.size() / 2)[0];
      group.sort(Comparator.comparingDouble(patch -> patch[1]));
      variances[g] = group.get(group.size() / 2)[1] / MEDIAN_OVER_MEAN;
    }
    return fitLine(levels, variances);
  }

  /** Returns the variance of a pixel whose expected value is {@code level}. */
  public double variance(double level) {
    return darkVariance + slope * Math.max(0, level - darkLevel);
  }

  /**
   * Estimates a pixel's variance from its own noisy value. Unlike {@link #variance}, it goes on
   * falling below the dark level, so that its mean over the noise is the true variance.
   */
  double varianceFromPixel(double value) {
    return Math.max(0, darkVariance + slope * (value - darkLevel));
  }

  /**
   * Returns the variance that one unit of brightness adds. For photon noise that is the value of
   * one photon.
   */
  public double slope() {
    return slope;
  }

  /** Returns the pixel value below which the variance falls no further. */
  public double darkLevel() {
    return darkLevel;
  }

  /**
   * Returns the least difference of a mean of pixels from its expected value that is not put down
   * to noise.
   *
   * @param level the expected pixel value
   * @param pixels the number of pixels in the mean
   * @param deviations the standard errors of the mean that noise is allowed
   * @param photons the photons, summed over the pixels, that are allowed on top of that. Where few
   *     are counted, one or two photons are many standard errors.
   */
  public double significantDifference(double level, int pixels, double deviations, double photons) {
    return deviations
        * (Math.sqrt(variance(level) / pixels) + photons / deviations * slope / pixels);
  }

  /** Returns this noise with its variance raised to {@code least} wherever it is lower. */
  Noise atLeast(double least) {
    return darkVariance >= least
        ? this
        : new Noise(darkLevel + (slope > 0 ? (least - darkVariance) / slope : 0), least, slope);
  }

  /** Returns a noise that has this variance at every brightness. */
  public static Noise constant(double variance) {
    return new Noise(0, variance, 0);
  }

  /** Returns the mean of the noise's variance over a volume's pixels, leaving out NaN. */
  public double meanVariance(Volume volume) {
    return meanVariance(volume, null);
  }

  /** Returns the same mean with a factor on each pixel's variance, unless the factors are null. */
  double meanVariance(Volume volume, Volume factors) {
    float[] values = volume.values();
    double sum = 0;
    int count = 0;
    for (int i = 0; i < values.length; i++) {
      if (!Float.isNaN(values[i])) {
        sum += variance(values[i]) * (factors == null ? 1 : factors.values()[i]);
        count++;
      }
    }
    return sum / Math.max(1, count);
  }

  /** Returns this noise with its variance multiplied by a factor. */
  public Noise times(double factor) {
    return new Noise(darkLevel, factor * darkVariance, factor * slope);
  }

  /**
   * Returns the pixel value at which the variance, extrapolated below the dark level, would be 0,
   * or minus infinity if the variance is constant. The camera's offset cannot be lower than that.
   */
  public double zeroVarianceLevel() {
    return slope > 0 ? darkLevel - darkVariance / slope : Double.NEGATIVE_INFINITY;
  }

  /**
   * Returns the number of brightness groups for this many patches. The cube root is a tuned rule:
   * more groups resolve the brightness better, and each has a noisier median.
   */
  private static int groupCount(int patches) {
    return (int) Math.max(1, Math.cbrt(patches));
  }

  /**
   * Returns the index of a group's first patch, among patches sorted by brightness. The share of
   * the patches from there on is the share of the groups to the tuned power 1.5. Groups so get
   * smaller towards the bright end, where a sparse specimen has its few patches.
   */
  private static int groupStart(int group, int groups, List<double[]> patches) {
    double left = 1 - (double) group / groups;
    return (int) Math.round(patches.size() * (1 - left * Math.sqrt(left)));
  }

  /**
   * Fits a straight line to the groups' variances against their levels, by least squares of the
   * relative errors. The slope is kept from being negative.
   */
  private static Noise fitLine(double[] levels, double[] variances) {
    double total = 0;
    double meanLevel = 0;
    double meanVariance = 0;
    for (int g = 0; g < levels.length; g++) {
      double weight = 1 / (variances[g] * variances[g]);
      total += weight;
      meanLevel += weight * levels[g];
      meanVariance += weight * variances[g];
    }
    meanLevel /= total;
    meanVariance /= total;
    double covariance = 0;
    double spread = 0;
    for (int g = 0; g < levels.length; g++) {
      double offset = (levels[g] - meanLevel) / variances[g];
      covariance += offset * (variances[g] - meanVariance) / variances[g];
      spread += offset * offset;
    }
    double slope = covariance > 0 ? covariance / spread : 0;
    double dark = meanVariance + slope * (levels[0] - meanLevel);
    return new Noise(
        levels[0], Math.max(dark, Math.min(meanVariance, variances[0]) * LEAST_DARK_SHARE), slope);
  }

  /**
   * Adds the mean and the variance of about {@code most} evenly spread patches of a sample to the
   * list, or of all if it has fewer.
   */
  private static void measure(Volume sample, float saturation, int most, List<double[]> patches) {
    int across = (sample.length(0) - 2) / PATCH_SIDE;
    int down = (sample.length(1) - 2) / PATCH_SIDE;
    int planes = sample.length(2);
    int skip = (int) Math.ceil(Math.sqrt((double) across * down * planes / most));
    for (int z = 0; z < planes && skip > 0; z++) {
      for (int y = z % skip; y < down; y += skip) {
        for (int x = z % skip; x < across; x += skip) {
          double[] patch = patch(sample, saturation, 1 + x * PATCH_SIDE, 1 + y * PATCH_SIDE, z);
          // A constant patch, or one with saturated or NaN pixels, does not show the noise.
          if (patch[1] > 0 && Double.isFinite(patch[1])) {
            patches.add(patch);
          }
        }
      }
    }
  }

  /**
   * Returns a patch's mean and its noise variance, which is NaN if a pixel is saturated. The
   * variance comes from the second difference along both x and y, whose squared weights sum to 36.
   * A third number is the sum of the squared fourth differences along both axes.
   */
  private static double[] patch(Volume sample, float saturation, int left, int top, int z) {
    float[] values = sample.values();
    int width = sample.length(0);
    double sum = 0;
    double squares = 0;
    float[] finest = new float[PATCH_SIDE * PATCH_SIDE];
    for (int y = top, i = 0; y < top + PATCH_SIDE; y++) {
      int start = (z * sample.length(1) + y) * width + left;
      for (int at = start; at < start + PATCH_SIDE; at++, i++) {
        double difference = alongBothAxes(values, at, width);
        finest[i] = (float) difference;
        sum += values[at];
        squares += values[at] == saturation ? Double.NaN : difference * difference / 36;
      }
    }
    double fourth = 0;
    for (int y = 1; y < PATCH_SIDE - 1; y++) {
      for (int x = 1; x < PATCH_SIDE - 1; x++) {
        double difference = alongBothAxes(finest, y * PATCH_SIDE + x, PATCH_SIDE);
        fourth += difference * difference;
      }
    }
    return new double[] {sum / finest.length, squares / finest.length, fourth};
  }

  /** Returns the second difference along x of the second difference along y. */
  private static double alongBothAxes(float[] values, int at, int width) {
    return secondDifference(values, at - width)
        - 2 * secondDifference(values, at)
        + secondDifference(values, at + width);
  }

  private static double secondDifference(float[] values, int at) {
    return values[at - 1] - 2.0 * values[at] + values[at + 1];
  }
}
