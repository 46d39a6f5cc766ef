package org.mhdm.internal.measure.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mhdm.internal.measure.noise.NoiseCorrelation;

/**
 * A power spectrum as the data for fitting a blur. Rings of frequency are merged until their bins
 * hold enough coefficients, and each bin has a log power and a weight. Bins and rings are ordered
 * from low frequencies to high. Powers are relative to {@link #unit}, so they do not depend on the
 * image's units. Frequencies are in cycles per pixel.
 */
public final class SpectrumBins {

  /**
   * The standard deviation of a specimen's log power in a bin about any smooth model. A larger
   * value lowers the weight of the bins that hold signal.
   */
  private static final double SCATTER = 0.2;

  /**
   * {@link #SCATTER} is multiplied by this times the {@link #anisotropy}, where that product is
   * above 1. A specimen with a preferred direction strays further from the model.
   */
  private static final double ANISOTROPY_GAIN = 2;

  /**
   * The variance that is added to every bin's log power, since real noise never quite follows its
   * model. It bounds the weight of the largest bins.
   */
  private static final double NOISE_MODEL_VARIANCE = 0.0032;

  /**
   * The variance that is added to the log power of a bin of signal, for each squared unit of the
   * spectrum's log-log slope. Where power falls steeply, no family of blurs has the exact shape.
   */
  private static final double SLOPE_VARIANCE = 0.0008;

  /**
   * A ring is faint if its log power is more than this below 0, the log of the mean power. There
   * rounding, borders and interpolation shape the spectrum more than the blur does.
   */
  private static final double FAINT = 4;

  /**
   * The variance that is added to a bin's log power for each squared unit by which its ring lies
   * beyond {@link #FAINT}. A larger value makes a fit rely less on faint rings.
   */
  private static final double FAINT_VARIANCE = 0.08;

  /**
   * The share of the mean power that is added to every bin's before the logarithm is taken, so that
   * a bin without power has a finite one.
   */
  private static final double LEAST_POWER = 1.0 / (1 << 20);

  /** Only rings whose log power is above this count for the {@link #anisotropy}. */
  private static final double STRONG_LOG_POWER = 1;

  /**
   * The variance that is added to each bin's sampling variance where bins are weighted for the
   * {@link #anisotropy}. It keeps the largest bins from outweighing all others.
   */
  private static final double ANISOTROPY_VARIANCE_FLOOR = 0.08;

  /** The bins that {@link #lowestPower} averages even in the smallest spectrum. */
  private static final int FEWEST_LOWEST_BINS = 3;

  /**
   * {@link #lowestPower} averages one more bin for every so many in the spectrum. Averaging more
   * bins is steadier, and takes in more signal.
   */
  private static final int BINS_PER_LOWEST_BIN = 30;

  /**
   * The standard errors that {@link #lowestPower} adds to each bin's log power, so that a small bin
   * is not among the lowest by chance.
   */
  private static final double LOWEST_STANDARD_ERRORS = 2;

  /**
   * Rings are merged until their fullest bin holds this many coefficients. More give steadier log
   * powers, and fewer rings at low frequencies.
   */
  private static final double FULL_COUNT = 5;

  /** The log power, relative to the mean power, that a bin must exceed to count as a peak. */
  private static final double PEAK = 2.25;

  /**
   * How far the log power of a peak must rise above a trough at a lower frequency. Natural textures
   * reach about 3.5, and gratings start at 5.
   */
  private static final double PEAK_RISE = 4.5;

  /** The number of bins. */
  public final int size;

  /** Whether frequencies have signs, so that the two diagonal directions can be told apart. */
  public final boolean signed;

  /** The mean power of a coefficient, in the squared units of the pixels that were transformed. */
  public final double unit;

  /** For each bin, the index of its ring. */
  public final int[] ring;

  /** For each bin, the mean square of its frequencies along x. */
  public final double[] xx;

  /** For each bin, the mean square of its frequencies along y. */
  public final double[] yy;

  /** For each bin, the mean product of its frequencies along x and y. */
  public final double[] xy;

  /** For each bin, the effective number of independent coefficients. */
  public final double[] count;

  /** For each bin, the natural logarithm of its mean power over {@link #unit}. */
  public final double[] logPower;

  /**
   * For each bin, the noise's power there over the noise's power at frequency 0. It is 1 for white
   * noise.
   */
  public final double[] noiseShape;

  /** For each bin, the reciprocal of the variance of its log power about a model. */
  public final double[] weight;

  /** For each ring, its root mean square frequency. */
  public final double[] radius;

  /** For each ring, the mean of its bins' log powers. */
  public final double[] ringLogPower;

  /**
   * How much the specimen's power depends on direction: the standard deviation of the log power
   * within the strong rings, beyond what sampling explains.
   */
  public final double anisotropy;

  /** A first estimate of the noise's power at frequency 0, relative to {@link #unit}. */
  public final double noiseFloor;

  public SpectrumBins(PowerSpectrum spectrum, NoiseCorrelation noise) {
    List<Integer> rings = new ArrayList<>();
    List<FrequencyBin> bins = merge(spectrum, rings);
    size = bins.size();
    signed = spectrum.signed;
    ring = rings.stream().mapToInt(Integer::intValue).toArray();
    count = bins.stream().mapToDouble(bin -> bin.count).toArray();
    unit = bins.stream().mapToDouble(bin -> bin.power).sum() / Arrays.stream(count).sum();
    xx = bins.stream().mapToDouble(bin -> bin.xx / bin.count).toArray();
    yy = bins.stream().mapToDouble(bin -> bin.yy / bin.count).toArray();
    xy = bins.stream().mapToDouble(bin -> bin.xy / bin.count).toArray();
    noiseShape = each(i -> noise.power(Math.sqrt(xx[i]), Math.sqrt(yy[i])));
    radius = Arrays.stream(ringMeans(each(i -> xx[i] + yy[i]))).map(Math::sqrt).toArray();
    // The last two terms remove the bias that the log of a mean of few squares has.
    logPower =
        each(
            i ->
                Math.log(bins.get(i).power / count[i] / unit + LEAST_POWER)
                    + 1 / count[i]
                    + 1 / (3 * count[i] * count[i]));
    ringLogPower = ringMeans(logPower);
    noiseFloor = lowestPower(noiseShape);
    anisotropy = anisotropy();
    weight = each(i -> 1 / variance(i, bins.get(i)));
  }

  /** Returns an array with a function's value at each bin's index. */
  public double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).toArray();
  }

  /** Returns, for each ring, the mean of its bins' values, weighted by their counts. */
  public double[] ringMeans(double[] values) {
    double[] means = new double[size == 0 ? 0 : ring[size - 1] + 1];
    double[] totals = new double[means.length];
    for (int i = 0; i < size; i++) {
      totals[ring[i]] += count[i];
      means[ring[i]] += (values[i] - means[ring[i]]) * count[i] / totals[ring[i]];
    }
    return means;
  }

  /**
   * Returns the geometric mean of the few lowest ratios of a bin's power to {@code shape}, which
   * has a value for each bin. Each power is first raised by its sampling error. For the shape of
   * the noise's spectrum, the result estimates the noise's power.
   */
  public double lowestPower(double[] shape) {
    double[] bounds =
        each(
            i ->
                logPower[i]
                    - Math.log(shape[i])
                    + LOWEST_STANDARD_ERRORS * Math.sqrt(2 / count[i]));
    int lowest = FEWEST_LOWEST_BINS + size / BINS_PER_LOWEST_BIN;
    return Math.exp(Arrays.stream(bounds).sorted().limit(lowest).average().orElse(0));
  }

  /**
   * Returns the mean log power of the rings between two frequencies, or NaN if there is no such
   * ring.
   */
  public double level(double from, double to) {
    double[] inside = each(i -> radius[ring[i]] > from && radius[ring[i]] < to ? count[i] : 0);
    return Arrays.stream(each(i -> inside[i] * logPower[i])).sum() / Arrays.stream(inside).sum();
  }

  /**
   * Returns whether a strong bin stands far above a trough at a lower frequency, as it does in the
   * image of a grating.
   */
  public boolean hasPeak() {
    double trough = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      int r = ring[i] - 2;
      if (r > 1) {
        trough =
            Math.min(trough, (ringLogPower[r - 2] + ringLogPower[r - 1] + ringLogPower[r]) / 3);
      }
      if (logPower[i] > Math.max(PEAK, trough + PEAK_RISE)) {
        return true;
      }
    }
    return false;
  }

  private double anisotropy() {
    double sum = 0;
    double total = 1;
    for (int i = 0; i < size; i++) {
      if (ringLogPower[ring[i]] > STRONG_LOG_POWER) {
        double samplingVariance = 2 / count[i];
        double binWeight = 1 / (samplingVariance + ANISOTROPY_VARIANCE_FLOOR);
        sum += binWeight * (Math.pow(logPower[i] - ringLogPower[ring[i]], 2) - samplingVariance);
        total += binWeight;
      }
    }
    return Math.sqrt(Math.max(0, sum / total));
  }

  /**
   * Returns the variance of a bin's log power about a model. It sums the sampling variance, which
   * is greater where a few coefficients hold most of the power, and the errors of the models for
   * the specimen, the noise, the blur's shape and faint rings.
   */
  private double variance(int i, FrequencyBin bin) {
    double n = count[i];
    double concentration = bin.power > 0 ? bin.fourth / (bin.power * bin.power) : 0;
    double samplingVariance = 2 / n + 2 / (n * n) + 2 * Math.max(0, concentration - 3 / n);
    double signal = Math.max(0, 1 - noiseFloor * noiseShape[i] / Math.exp(logPower[i]));
    double specimen = signal * SCATTER * Math.max(1, ANISOTROPY_GAIN * anisotropy);
    int inner = Math.max(0, ring[i] - 2);
    int outer = Math.min(radius.length - 1, ring[i] + 2);
    double slope =
        inner < outer
            ? (ringLogPower[outer] - ringLogPower[inner]) / Math.log(radius[outer] / radius[inner])
            : 0;
    double faint = Math.max(0, -FAINT - ringLogPower[ring[i]]);
    double steepness = signal * signal * slope * slope;
    return samplingVariance
        + specimen * specimen
        + NOISE_MODEL_VARIANCE * (1 + SLOPE_VARIANCE / NOISE_MODEL_VARIANCE * steepness)
        + FAINT_VARIANCE * faint * faint;
  }

  /**
   * Returns the merged bins, from low frequencies to high, and adds each one's ring index to {@code
   * rings}. Bins with fewer than 2 coefficients are dropped.
   */
  private static List<FrequencyBin> merge(PowerSpectrum spectrum, List<Integer> rings) {
    List<FrequencyBin> merged = new ArrayList<>();
    FrequencyBin[] open = new FrequencyBin[spectrum.bins[0].length];
    Arrays.setAll(open, sector -> new FrequencyBin());
    for (int r = spectrum.bins.length - 1, full = 0; r >= 0; r--) {
      for (int sector = 0; sector < open.length; sector++) {
        open[sector].add(spectrum.bins[r][sector], 1);
      }
      if (Arrays.stream(open).anyMatch(bin -> bin.count >= FULL_COUNT)) {
        for (FrequencyBin bin : open) {
          if (bin.count >= 2) {
            merged.add(bin);
            rings.add(full);
          }
        }
        Arrays.setAll(open, sector -> new FrequencyBin());
        full++;
      }
    }
    return merged;
  }
}
