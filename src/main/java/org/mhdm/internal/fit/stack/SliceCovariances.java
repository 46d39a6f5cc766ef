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
 * The covariance between slices in thin rings of lateral frequency, with each slice scaled to unit
 * noise. Nothing is transformed along z, so nothing is assumed about what lies beyond the faces.
 */
final class SliceCovariances {
  /** The work grows with the cube of the slices, and more of them hardly steady the fit. */
  private static final int MOST_SLICES = 48;

  private static final int RINGS = 12;

  /**
   * The coarsest ring of a wide field, in cycles a pixel. A finer one misses the cone of real
   * stacks.
   */
  private static final double LOWEST = 0.014;

  /** The finest ring, in cycles a pixel. */
  private static final double HIGHEST = 0.4;

  /** A ring's half width as a share of its frequency. */
  private static final double THICKNESS = 0.05;

  /** Borders and camera stripes put their power near the axes: this share of k is left out. */
  private static final double WEDGE = 0.15;

  /** The share of a slice's width that is not faded. */
  private static final double FLAT = 0.5;

  /** The coefficients of a ring that are read. */
  private static final int MOST_COEFFICIENTS = 400;

  /** No ring counts for more than so many coefficients, or the finest would outvote all others. */
  private static final int MOST_WEIGHT = 60;

  /** A ring shows signal from this power over the noise. */
  private static final double SIGNAL = 1.5;

  final int slices;

  /** Each slice's standard deviation of noise. */
  final double[] noise;

  /** From the coarsest to the finest. */
  final List<Ring> rings = new ArrayList<>();

  /** The share of the noise's variance that is the same in every slice. */
  final double fixedPattern;

  private final NoiseCorrelation correlation;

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
    double[] modelled = new double[slices];
    Scaling units = statistics.units();
    for (FitWindow window : windows) {
      int first = sharpestRun(window.pixels());
      spectra.add(spectra(window.pixels(), first, task));
      for (int z = 0; z < slices; z++) {
        double level =
            Grids.sum(window.pixels().crop(Grids.slice(window.pixels(), first + z)))
                / width
                / height;
        modelled[z] +=
            statistics.camera().coarse().variance(units.zero() + units.unit() * level)
                * window.share()
                * meanSquare(window(width))
                * meanSquare(window(height))
                / Math.pow(units.unit(), 2)
                / windows.size();
      }
      lost.or(window.lostSlices().get(first, first + slices));
    }
    // A lost slice's noise is so strong that its own variance is lost in the rounding.
    noise = new double[slices];
    Arrays.setAll(
        noise,
        z ->
            lost.get(z)
                ? 1 / Math.sqrt(Math.ulp(1f))
                : !correlation.isWhite()
                    ? Math.sqrt(modelled[z])
                    : noise(spectra, z, width, height));
    int side = Math.min(width, height);
    // The window's fading edges spread power up to one cycle across their width.
    double lowest = Math.max(LOWEST, 1 / ((1 - FLAT) * side));
    Ring[] found = new Ring[lowest < HIGHEST ? RINGS : 0];
    task.forEach(
        found.length,
        (worker, i) -> {
          double frequency = lowest * Math.pow(HIGHEST / lowest, i / (RINGS - 1.0));
          double thickness = Math.max(THICKNESS * frequency, 0.6 / side);
          found[i] =
              ring(
                  frequency,
                  members(frequency, thickness, width, height, aspect),
                  spectra,
                  width,
                  height);
        });
    Arrays.stream(found).filter(ring -> ring.weight > 0).forEach(rings::add);
  }

  /** The correlation between slices so far apart, as a mean over the rings that show signal. */
  double correlation(int distance) {
    double sum = 0;
    double weights = Double.MIN_NORMAL;
    for (Ring ring : rings) {
      double shared = 0;
      for (int z = distance; z < slices; z++) {
        shared += ring.covariance[z][z - distance];
      }
      double weight = ring.level > SIGNAL ? ring.weight : 0;
      sum += weight * shared / (slices * ring.level);
      weights += weight;
    }
    return sum / weights;
  }

  boolean isWhite() {
    return correlation.isWhite();
  }

  /** The frequency of the finest ring that shows signal, or 0. */
  double highestSignal() {
    return rings.stream()
        .filter(ring -> ring.level > SIGNAL)
        .mapToDouble(ring -> ring.frequency)
        .max()
        .orElse(0);
  }

  /** The lateral cosine transforms of a run of slices. */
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

  private static float[] window(int length) {
    float[] window = new float[length];
    for (int i = 0; i < length; i++) {
      window[i] = (float) Math.sqrt(Taper.at(Math.abs(2 * (i + 0.5) / length - 1), FLAT));
    }
    return window;
  }

  private static double meanSquare(float[] window) {
    return Grids.stream(new Volume(window, window.length))
        .map(value -> value * value)
        .average()
        .orElse(1);
  }

  /** Fades a slice to its mean at the borders, whose corners would leak into every ring. */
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

  /** Where the run of slices begins that holds the most detail. */
  private int sharpestRun(Volume sample) {
    int plane = sample.length(0) * sample.length(1);
    float[] values = sample.values();
    double[] before = new double[sample.length(2) + 1];
    for (int z = 0; z < sample.length(2) && slices < sample.length(2); z++) {
      before[z + 1] = before[z];
      for (int at = z * plane + 4; at < (z + 1) * plane; at += 3) {
        before[z + 1] += (values[at] - values[at - 4]) * (values[at] - values[at - 4]);
      }
    }
    int best = 0;
    for (int first = 1; first + slices <= sample.length(2); first++) {
      if (before[first + slices] - before[first] > before[best + slices] - before[best]) {
        best = first;
      }
    }
    return best;
  }

  /** From the finest sixteenth of the frequencies, and never less than rounding leaves. */
  private static double noise(List<float[][]> spectra, int z, int width, int height) {
    double sum = 0;
    int count = 0;
    for (float[][] spectrum : spectra) {
      for (int y = 3 * height / 4; y < height; y++) {
        for (int x = 3 * width / 4; x < width; x++, count++) {
          sum += spectrum[z][y * width + x] * spectrum[z][y * width + x];
        }
      }
    }
    return Math.sqrt(sum / count + 1e-8);
  }

  private static List<Integer> members(
      double frequency, double thickness, int width, int height, double aspect) {
    List<Integer> members = new ArrayList<>();
    for (int y = 0; y < height; y++) {
      double ky = y / (2.0 * height * aspect);
      for (int x = 0; x < width && ky < frequency + thickness; x++) {
        double kx = x / (2.0 * width);
        double k = Math.sqrt(kx * kx + ky * ky);
        if (Math.abs(k - frequency) < thickness && Math.min(kx, ky) > WEDGE * k) {
          members.add(y * width + x);
        }
      }
    }
    return members;
  }

  private Ring ring(
      double frequency, List<Integer> members, List<float[][]> spectra, int width, int height) {
    int all = members.size() * spectra.size();
    int count = Math.min(all, MOST_COEFFICIENTS);
    double[][] covariance = new double[slices][slices];
    double[] column = new double[slices];
    double colour = 0;
    for (int i = 0; i < count; i++) {
      int pick = (int) ((long) i * all / count);
      float[][] spectrum = spectra.get(pick / members.size());
      int at = members.get(pick % members.size());
      int row = at / width;
      double own = correlation.power(at % width / (2.0 * width), row / (2.0 * height));
      colour += own / count;
      Arrays.setAll(column, z -> spectrum[z][at] / noise[z]);
      for (int z = 0; z < slices; z++) {
        Matrices.addMultiple(column, column[z] / count, covariance[z]);
      }
    }
    for (double[] row : covariance) {
      for (int z = 0; z < slices; z++) {
        row[z] /= colour;
      }
    }
    return new Ring(frequency, Math.min(count, MOST_WEIGHT), covariance, colour);
  }

  /** One ring's covariance, and the independent coefficients that it counts for. */
  static final class Ring {
    final double frequency;
    final double weight;
    final double[][] covariance;

    /** The mean variance: 1 for noise alone. */
    final double level;

    /** The noise's power here, over that at low frequencies. The covariance is in its units. */
    final double colour;

    Ring(double frequency, double weight, double[][] covariance, double colour) {
      this.colour = colour;
      this.frequency = frequency;
      this.weight = weight;
      this.covariance = covariance;
      level = Matrices.trace(covariance) / covariance.length;
    }

    /** A slice's variance beyond the noise. */
    double signal(int slice) {
      return Math.max(0, covariance[slice][slice] - 1);
    }
  }
}
