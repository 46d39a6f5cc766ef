package org.mhdm.internal.measure.spectrum;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mhdm.internal.measure.noise.NoiseCorrelation;

/**
 * The data of a fit: a spectrum's bins, merged until each holds enough coefficients. Powers are
 * relative to {@link #unit}, so nothing here depends on the image's units.
 */
public final class SpectrumBins {

  /**
   * The standard deviation of a specimen's log power in a bin about any smooth model. A larger
   * value lowers the weight of the bins that hold signal.
   */
  public static final double SCATTER = 0.2;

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
  private static final double FAINT_VARIANCE = 0.08000000000000002;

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
  private static final double ANISOTROPY_VARIANCE_FLOOR = 0.08000000000000002;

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
  public static final double PEAK = 2.25;

  /**
   * How far the log power of a peak must rise above a trough at a lower frequency. Natural textures
   * reach about 3.5, and gratings start at 5.
   */
  private static final double PEAK_RISE = 4.5;

  public final int size;
  public final boolean signed;

  /** The mean power of a coefficient, in the image's units. */
  public final double unit;

  // For each bin, from the coarsest: its ring, and the means of its squared frequency components.
  public final int[] ring;
  public final double[] xx;
  public final double[] yy;
  public final double[] xy;
  public final double[] count;
  public final double[] logPower;

  /** The noise's power, over that at low frequencies. */
  public final double[] colour;

  /** The reciprocal of each log power's variance. */
  public final double[] weight;

  /** Each ring's frequency. */
  public final double[] radius;

  public final double[] ringLogPower;

  /** The standard deviation of coarse structure's log power between directions, beyond chance. */
  public final double anisotropy;

  /** A first guess at the noise's power at low frequencies. */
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
    colour = each(i -> noise.power(Math.sqrt(xx[i]), Math.sqrt(yy[i])));
    radius = Arrays.stream(ringMeans(each(i -> xx[i] + yy[i]))).map(Math::sqrt).toArray();
    // The last terms are the bias of the log of a mean of squares.
    logPower =
        each(
            i ->
                Math.log(bins.get(i).power / count[i] / unit + LEAST_POWER)
                    + 1 / count[i]
                    + 1 / (3 * count[i] * count[i]));
    ringLogPower = ringMeans(logPower);
    noiseFloor = lowestPower(colour);
    anisotropy = anisotropy();
    weight = each(i -> 1 / variance(i, bins.get(i)));
  }

  /** A value for each bin. */
  public double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, size).mapToDouble(value).toArray();
  }

  /** The mean over each ring's bins. */
  public double[] ringMeans(double[] values) {
    double[] means = new double[size == 0 ? 0 : ring[size - 1] + 1];
    double[] totals = new double[means.length];
    for (int i = 0; i < size; i++) {
      totals[ring[i]] += count[i];
      means[ring[i]] += (values[i] - means[ring[i]]) * count[i] / totals[ring[i]];
    }
    return means;
  }

  /** The mean of the few lowest powers over a shape, with small bins held back by their errors. */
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

  /** The mean log power between two frequencies, or NaN where the image has none. */
  public double level(double from, double to) {
    double[] inside = each(i -> radius[ring[i]] > from && radius[ring[i]] < to ? count[i] : 0);
    return Arrays.stream(each(i -> inside[i] * logPower[i])).sum() / Arrays.stream(inside).sum();
  }

  /** Whether a strong bin stands far above a trough at lower frequency, as a grating's does. */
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
        double chance = 2 / count[i];
        double trust = 1 / (chance + ANISOTROPY_VARIANCE_FLOOR);
        sum += trust * (Math.pow(logPower[i] - ringLogPower[ring[i]], 2) - chance);
        total += trust;
      }
    }
    return Math.sqrt(Math.max(0, sum / total));
  }

  /** Of a bin's log power about the model. It is more where a few peaks carry the bin. */
  private double variance(int i, FrequencyBin bin) {
    double n = count[i];
    double concentration = bin.power > 0 ? bin.fourth / (bin.power * bin.power) : 0;
    double counting = 2 / n + 2 / (n * n) + 2 * Math.max(0, concentration - 3 / n);
    double signal = Math.max(0, 1 - noiseFloor * colour[i] / Math.exp(logPower[i]));
    double specimen = signal * SCATTER * Math.max(1, ANISOTROPY_GAIN * anisotropy);
    int inner = Math.max(0, ring[i] - 2);
    int outer = Math.min(radius.length - 1, ring[i] + 2);
    double slope =
        inner < outer
            ? (ringLogPower[outer] - ringLogPower[inner]) / Math.log(radius[outer] / radius[inner])
            : 0;
    double faint = Math.max(0, -FAINT - ringLogPower[ring[i]]);
    double steepness = signal * signal * slope * slope;
    return counting
        + specimen * specimen
        + NOISE_MODEL_VARIANCE * (1 + SLOPE_VARIANCE / NOISE_MODEL_VARIANCE * steepness)
        + FAINT_VARIANCE * faint * faint;
  }

  /** The merged bins from the coarsest on. Each one's ring is added to the list. */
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
