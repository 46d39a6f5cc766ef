package org.mhdm.internal.fit.stack;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Collectors;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.measure.FitWindow;
import org.mhdm.internal.measure.Scaling;
import org.mhdm.internal.measure.noise.NoiseCorrelation;
import org.mhdm.internal.optics.Taper;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/**
 * The covariance between a stack's slices in each of several narrow rings of lateral frequency.
 * Each slice is first divided by its noise's standard deviation. Nothing is transformed along z, so
 * nothing is assumed about what lies beyond the first and the last slice.
 */
final class SliceCovariances {

  /**
   * The most slices that are used. The fit's time grows with the cube of their number, and more of
   * them hardly make it more precise.
   */
  private static final int MOST_SLICES = 48;

  /**
   * The number of rings, which are evenly spaced in log frequency. The fit's time grows with it.
   */
  private static final int RINGS = 12;

  /**
   * The frequency of the first ring in cycles per pixel, if the slices are large enough. With a
   * higher one, the fit misses the cone of out-of-focus light in real stacks.
   */
  private static final double LOWEST_FREQUENCY = 0.014;

  /**
   * The fewest cycles of the first ring's frequency across a slice's shorter side. Lower
   * frequencies are contaminated by the fading of the borders, so a smaller {@link #FLAT_SHARE}
   * allows fewer.
   */
  private static final double FEWEST_CYCLES = 2;

  /** The frequency of the last ring, in cycles per pixel. */
  private static final double HIGHEST_FREQUENCY = 0.4;

  /**
   * A ring's half width as a share of its frequency. A wider ring has more coefficients, but its
   * OTF varies more between them.
   */
  private static final double RELATIVE_HALF_WIDTH = 0.05;

  /**
   * A ring's least half width, in cycles across a slice's shorter side. The coefficients lie half a
   * cycle apart, so a much narrower ring could be empty.
   */
  private static final double LEAST_HALF_WIDTH = 0.6;

  /**
   * A coefficient is left out if its frequency's x or y component is at most this share of the
   * whole. Image borders and camera stripes put their power near those axes.
   */
  private static final double AXIS_WEDGE = 0.15;

  /**
   * The share of a slice's width and height, in the middle, that is not faded before the transform.
   */
  private static final double FLAT_SHARE = 0.5;

  /**
   * The most Fourier coefficients of a ring from which its covariance is computed, to save time.
   */
  private static final int MOST_COEFFICIENTS = 400;

  /**
   * The most coefficients that a ring counts for in the likelihood. Without a limit the rings of
   * high frequency, which have by far the most coefficients, would dominate the fit.
   */
  private static final int MOST_WEIGHT = 60;

  /** The variance, over that of the noise, above which a ring counts as having signal. */
  private static final double SIGNAL_LEVEL = 1.5;

  /**
   * The standard deviation of noise that is assigned to a slice that was not measured, in samples
   * whose standard deviation is about 1. It is so large that the slice has no effect on the fit.
   */
  private static final double LOST_SLICE_NOISE = 3000;

  /** A floor that is added to a slice's measured noise variance, so that it can be divided by. */
  private static final double NOISE_VARIANCE_FLOOR = 1e-8;

  /**
   * The share of the highest frequency, along both x and y, above which a slice's power is taken to
   * be noise. A lower one averages more coefficients, but includes more signal.
   */
  private static final double NOISE_BAND_START = 0.75;

  /**
   * The distance along x, in pixels, of the differences that measure how much detail a slice has.
   */
  private static final int DETAIL_DISTANCE = 4;

  /** A slice's detail is measured at one pixel in this many, to save time. */
  private static final int DETAIL_STRIDE = 3;

  /** The number of consecutive slices that are used. */
  final int slices;

  /** The standard deviation of each slice's noise. */
  final double[] noise;

  /** The rings that hold any coefficients, from the lowest frequency to the highest. */
  final List<Ring> rings = new ArrayList<>();

  /** The share of the noise's variance that is the same in every slice. */
  final double fixedPattern;

  private final NoiseCorrelation correlation;

  /**
   * @param aspect a pixel's height over its width
   */
  SliceCovariances(ChannelStatistics statistics, double aspect, Task task) {
    List<FitWindow> windows = statistics.windows();
    correlation = statistics.camera().correlation();
    fixedPattern = correlation.fixedPatternShare();
    List<Volume> samples = windows.stream().map(FitWindow::pixels).collect(Collectors.toList());
    int width = samples.get(0).length(0);
    int height = samples.get(0).length(1);
    slices = Math.min(MOST_SLICES, samples.get(0).length(2));
    List<float[][]> spectra = new ArrayList<>();
    BitSet lost = new BitSet();
    double[] modelledVariance = new double[slices];
    Scaling units = statistics.units();
    for (FitWindow window : windows) {
      int first = sharpestRun(window.pixels());
      spectra.add(spectra(window.pixels(), first, task));
      for (int z = 0; z < slices; z++) {
        double level =
            Grids.sum(window.pixels().crop(Grids.slice(window.pixels(), first + z)))
                / width
                / height;
        modelledVariance[z] +=
            statistics.camera().coarse().variance(units.zero() + units.unit() * level)
                * window.share()
                * meanSquare(window(width))
                * meanSquare(window(height))
                / Math.pow(units.unit(), 2)
                / windows.size();
      }
      lost.or(window.lostSlices().get(first, first + slices));
    }
    // Correlated noise cannot be read from the highest frequencies, so the camera's model is used.
    noise = new double[slices];
    Arrays.setAll(
        noise,
        z ->
            lost.get(z)
                ? LOST_SLICE_NOISE
                : !correlation.isWhite()
                    ? Math.sqrt(modelledVariance[z])
                    : noise(spectra, z, width, height));
    int side = Math.min(width, height);
    double lowest = Math.max(LOWEST_FREQUENCY, FEWEST_CYCLES / side);
    Ring[] found = new Ring[lowest < HIGHEST_FREQUENCY ? RINGS : 0];
    task.forEach(
        found.length,
        (worker, i) -> {
          double frequency = lowest * Math.pow(HIGHEST_FREQUENCY / lowest, i / (RINGS - 1.0));
          double halfWidth = Math.max(RELATIVE_HALF_WIDTH * frequency, LEAST_HALF_WIDTH / side);
          found[i] =
              ring(
                  frequency,
                  members(frequency, halfWidth, width, height, aspect),
                  spectra,
                  width,
                  height);
        });
    Arrays.stream(found).filter(ring -> ring.weight > 0).forEach(rings::add);
  }

  /**
   * Returns the autocorrelation along z at a distance in slices, as a weighted mean over the rings
   * that have signal. It is 0 if none has.
   */
  double correlation(int distance) {
    double sum = 0;
    double weights = Double.MIN_NORMAL;
    for (Ring ring : rings) {
      double shared = 0;
      for (int z = distance; z < slices; z++) {
        shared += ring.covariance[z][z - distance];
      }
      double weight = ring.level > SIGNAL_LEVEL ? ring.weight : 0;
      sum += weight * shared / (slices * ring.level);
      weights += weight;
    }
    return sum / weights;
  }

  /** Returns whether the noise is independent between neighbouring pixels of a slice. */
  boolean isWhite() {
    return correlation.isWhite();
  }

  /** Returns the highest frequency of any ring that has signal, or 0 if none has. */
  double highestSignal() {
    return rings.stream()
        .filter(ring -> ring.level > SIGNAL_LEVEL)
        .mapToDouble(ring -> ring.frequency)
        .max()
        .orElse(0);
  }

  /**
   * Returns the 2D cosine transform of each slice that is used, from {@code first} on, after fading
   * its borders.
   */
  private float[][] spectra(Volume sample, int first, Task task) {
    Basis basis = new Basis(Boundary.MIRROR, sample.length(0), sample.length(1));
    float[] across = window(sample.length(0));
    float[] down = window(sample.length(1));
    float[][] spectra = new float[slices][];
    task.forEach(
        slices,
        (worker, z) -> {
          spectra[z] = sample.crop(Grids.slice(sample, first + z)).values();
          fade(spectra[z], across, down);
          basis.forward(spectra[z], task.serial());
        });
    return spectra;
  }

  /**
   * Returns the weights along one axis that fade a slice: 1 in the middle, and near 0 at the ends.
   */
  private static float[] window(int length) {
    float[] window = new float[length];
    for (int i = 0; i < length; i++) {
      window[i] = (float) Math.sqrt(Taper.at(Math.abs(2 * (i + 0.5) / length - 1), FLAT_SHARE));
    }
    return window;
  }

  private static double meanSquare(float[] window) {
    return Grids.stream(new Volume(window, window.length))
        .map(value -> value * value)
        .average()
        .orElse(1);
  }

  /**
   * Subtracts a slice's mean and fades it to 0 at the borders, in place. Otherwise the transform's
   * mirrored borders would make kinks that add power to every ring.
   */
  private static void fade(float[] slice, float[] across, float[] down) {
    double sum = 0;
    for (float value : slice) {
      sum += value;
    }
    float mean = (float) (sum / slice.length);
    for (int y = 0, at = 0; y < down.length; y++) {
      for (int x = 0; x < across.length; x++, at++) {
        slice[at] = (slice[at] - mean) * across[x] * down[y];
      }
    }
  }

  /**
   * Returns the index of the first of the {@link #slices} consecutive slices that have the most
   * detail, by their sum of squared differences along x.
   */
  private int sharpestRun(Volume sample) {
    int plane = sample.length(0) * sample.length(1);
    float[] values = sample.values();
    double[] detailBefore = new double[sample.length(2) + 1];
    for (int z = 0; z < sample.length(2) && slices < sample.length(2); z++) {
      detailBefore[z + 1] = detailBefore[z];
      for (int at = z * plane + DETAIL_DISTANCE; at < (z + 1) * plane; at += DETAIL_STRIDE) {
        float difference = values[at] - values[at - DETAIL_DISTANCE];
        detailBefore[z + 1] += difference * difference;
      }
    }
    int best = 0;
    for (int first = 1; first + slices <= sample.length(2); first++) {
      if (detailBefore[first + slices] - detailBefore[first]
          > detailBefore[best + slices] - detailBefore[best]) {
        best = first;
      }
    }
    return best;
  }

  /**
   * Returns the standard deviation of slice z's noise, measured at the highest frequencies of all
   * samples. It is above 0 even for a constant slice.
   */
  private static double noise(List<float[][]> spectra, int z, int width, int height) {
    double sum = 0;
    int count = 0;
    for (float[][] spectrum : spectra) {
      for (int y = (int) (NOISE_BAND_START * height); y < height; y++) {
        for (int x = (int) (NOISE_BAND_START * width); x < width; x++, count++) {
          sum += spectrum[z][y * width + x] * spectrum[z][y * width + x];
        }
      }
    }
    return Math.sqrt(sum / count + NOISE_VARIANCE_FLOOR);
  }

  /**
   * Returns the indices in a slice's transform of the coefficients that lie within {@code
   * halfWidth} of a frequency, except those near the axes.
   */
  private static List<Integer> members(
      double frequency, double halfWidth, int width, int height, double aspect) {
    List<Integer> members = new ArrayList<>();
    for (int y = 0; y < height; y++) {
      double ky = y / (2.0 * height * aspect);
      for (int x = 0; x < width && ky < frequency + halfWidth; x++) {
        double kx = x / (2.0 * width);
        double k = Math.sqrt(kx * kx + ky * ky);
        if (Math.abs(k - frequency) < halfWidth && Math.min(kx, ky) > AXIS_WEDGE * k) {
          members.add(y * width + x);
        }
      }
    }
    return members;
  }

  /**
   * Computes a ring's covariance between slices, from an evenly spaced selection of its
   * coefficients in all samples.
   */
  private Ring ring(
      double frequency, List<Integer> members, List<float[][]> spectra, int width, int height) {
    int all = members.size() * spectra.size();
    int count = Math.min(all, MOST_COEFFICIENTS);
    double[][] covariance = new double[slices][slices];
    double[] column = new double[slices];
    double noiseGain = 0;
    for (int i = 0; i < count; i++) {
      int pick = (int) ((long) i * all / count);
      float[][] spectrum = spectra.get(pick / members.size());
      int at = members.get(pick % members.size());
      int row = at / width;
      double own = correlation.power(at % width / (2.0 * width), row / (2.0 * height));
      noiseGain += own / count;
      Arrays.setAll(column, z -> spectrum[z][at] / noise[z]);
      for (int z = 0; z < slices; z++) {
        Matrices.addMultiple(column, column[z] / count, covariance[z]);
      }
    }
    for (double[] row : covariance) {
      for (int z = 0; z < slices; z++) {
        row[z] /= noiseGain;
      }
    }
    return new Ring(frequency, Math.min(count, MOST_WEIGHT), covariance, noiseGain);
  }

  /** The covariance between slices in one ring of lateral frequency. */
  static final class Ring {

    /** The ring's frequency in cycles per pixel. */
    final double frequency;

    /** The number of independent coefficients that the ring counts for in the likelihood. */
    final double weight;

    /**
     * The covariance between each pair of slices, in units of the noise's variance in this ring.
     */
    final double[][] covariance;

    /** The mean of the slices' variances in this ring. It is 1 for noise alone. */
    final double level;

    /** The noise's power in this ring over its power at low frequencies; 1 for white noise. */
    final double noiseGain;

    Ring(double frequency, double weight, double[][] covariance, double noiseGain) {
      this.noiseGain = noiseGain;
      this.frequency = frequency;
      this.weight = weight;
      this.covariance = covariance;
      level = Matrices.trace(covariance) / covariance.length;
    }

    /** Returns the amount by which a slice's variance in this ring exceeds the noise's, or 0. */
    double signal(int slice) {
      return Math.max(0, covariance[slice][slice] - 1);
    }
  }
}
