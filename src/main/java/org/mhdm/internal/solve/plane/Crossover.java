package org.mhdm.internal.solve.plane;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.optics.Psf;

/**
 * The band of frequencies where the blurred specimen sinks into the noise. Below it any weight
 * restores alike and above it none does, so the weights are matched to the fitted spectrum there.
 */
public final class Crossover implements Serializable {
  private static final long serialVersionUID = 1L;

  /** Each frequency of the grid lies this far beyond the last: finer costs time for nothing. */
  private static final double GRID_RATIO = 1.25;

  /** Weights on z differences to choose from: slices are often further apart than pixels. */
  private static final double[] AXIAL_WEIGHTS = {2, 1, 0.5, 0.25, 0.12, 0.06, 0.03};

  /** The slope's share of the weight at the crossover; the rest is on curvature. */
  private static final double SLOPE_SHARE = 0.5;

  private static final double TINY = 1e-30;

  /** A power for each frequency, in cycles a pixel. */
  public interface Spectrum {
    double at(double fx, double fy, double fz);
  }

  private final double axialWeight;
  private final double roughness;
  private final double level;
  private final double noisePower;
  private final double[] energies = new double[3];
  private final double[] noiseEnergies = new double[3];
  private final boolean bounded;

  /**
   * Averages over the frequencies of a block of this size.
   *
   * @param leastWeight white noise is assumed until the level is this high, which bounds the gain
   */
  public Crossover(int[] size, Psf blur, Spectrum specimen, Spectrum noise, double leastWeight) {
    List<Point> points = points(size, blur, specimen, noise);
    bounded = levelWith(points, 0) < leastWeight;
    level = levelWith(points, bounded ? addedNoise(points, leastWeight) : 0);
    axialWeight = size.length < 3 ? 1 : bestAxialWeight(points);
    roughness = Math.exp(mean(points, point -> Math.log(point.roughness(axialWeight))));
    noisePower = Math.exp(mean(points, point -> Math.log(point.noise)));
    for (Point point : points) {
      double rough = point.roughness(axialWeight);
      double filter = point.passed + weight(level).at(rough);
      double noisy = point.share * point.noise * point.passed / (filter * filter);
      for (int order = 1; order <= 2; order++) {
        energies[order] += point.restored * Math.pow(rough, order);
        noiseEnergies[order] += noisy * Math.pow(rough, order);
      }
    }
  }

  /** The band's typical L. */
  double roughness() {
    return roughness;
  }

  /** The band's typical period in pixels. */
  double period() {
    return 2 * Math.PI / Math.sqrt(roughness);
  }

  /** The band's typical noise / specimen. */
  double level() {
    return level;
  }

  double noisePower() {
    return noisePower;
  }

  /** The linear estimate's mean squared slope, for order 1, or curvature, for order 2. */
  double energy(int order) {
    return energies[order] + TINY;
  }

  /** The part of that energy which is amplified noise. */
  double noiseEnergy(int order) {
    return noiseEnergies[order];
  }

  /** Whether the bound on the gain, more than the noise, has set the level. */
  boolean bounded() {
    return bounded;
  }

  /** The weight that has this value at the crossover. */
  FrequencyWeight weight(double value) {
    return weight(value, roughness, axialWeight);
  }

  private static FrequencyWeight weight(double value, double roughness, double axialWeight) {
    double slope = SLOPE_SHARE * value / roughness;
    return new FrequencyWeight(
        0, slope, (1 - SLOPE_SHARE) * value / (roughness * roughness), axialWeight);
  }

  /** Sets the points for this much more noise, and returns their level. */
  private static double levelWith(List<Point> points, double addedNoise) {
    points.forEach(point -> point.assume(addedNoise));
    return Math.exp(mean(points, point -> Math.log(point.weight)));
  }

  /** The noise that brings the level about here, by bisection; the image's variance is 1. */
  private static double addedNoise(List<Point> points, double level) {
    double low = 1e-14;
    double high = 100;
    for (int i = 0; i < 11; i++) {
      double middle = Math.sqrt(low * high);
      if (levelWith(points, middle) < level) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  private static double bestAxialWeight(List<Point> points) {
    double best = 1;
    double least = Double.POSITIVE_INFINITY;
    for (double axial : AXIAL_WEIGHTS) {
      double typical = Math.exp(mean(points, point -> Math.log(point.roughness(axial))));
      FrequencyWeight shape = weight(1, typical, axial);
      ToDoubleFunction<Point> misfit =
          point -> Math.log(point.weight / shape.at(point.roughness(axial)));
      double bias = mean(points, misfit);
      double spread = mean(points, point -> Math.pow(misfit.applyAsDouble(point) - bias, 2));
      if (spread < least) {
        least = spread;
        best = axial;
      }
    }
    return best;
  }

  private static double mean(List<Point> points, ToDoubleFunction<Point> value) {
    double sum = 0;
    double total = 0;
    for (Point point : points) {
      sum += point.stake * value.applyAsDouble(point);
      total += point.stake;
    }
    return sum / total;
  }

  private static List<Point> points(int[] size, Psf blur, Spectrum specimen, Spectrum noise) {
    Axis x = new Axis(size[0], size.length);
    Axis y = new Axis(size[1], size.length);
    Axis z = new Axis(size.length > 2 ? size[2] : 1, size.length);
    float[] transfer = blur.sample(x.frequencies, y.frequencies, z.frequencies);
    List<Point> points = new ArrayList<>();
    for (int at = 1; at < transfer.length; at++) {
      int i = at % x.shares.length;
      int j = at / x.shares.length % y.shares.length;
      int k = at / x.shares.length / y.shares.length;
      Point point = new Point();
      point.share = x.shares[i] * y.shares[j] * z.shares[k];
      point.lateral = Basis.roughness(x.frequencies[i]) + Basis.roughness(y.frequencies[j]);
      point.axial = Basis.roughness(z.frequencies[k]);
      point.passed = (double) transfer[at] * transfer[at] + TINY;
      point.specimen = specimen.at(x.frequencies[i], y.frequencies[j], z.frequencies[k]) + TINY;
      point.noise = noise.at(x.frequencies[i], y.frequencies[j], z.frequencies[k]) + TINY;
      points.add(point);
    }
    return points;
  }

  /** A frequency that stands for its neighbours. */
  private static final class Point {
    double lateral;
    double axial;
    double share;
    double passed;
    double specimen;
    double noise;

    /** Noise / specimen. */
    double weight;

    /** The power that the best linear estimate has here. */
    double restored;

    /** How much the error depends on the weight here. */
    double stake;

    void assume(double addedNoise) {
      weight = (noise + addedNoise) / specimen;
      double kept = passed / (passed + weight);
      restored = share * specimen * kept;
      stake = restored * kept * weight / (passed + weight);
    }

    double roughness(double axialWeight) {
      return lateral + axialWeight * axial;
    }
  }

  /** An axis's cosine frequencies, in runs that lengthen geometrically. */
  private static final class Axis {
    final double[] frequencies;
    final double[] shares;

    Axis(int length, int axes) {
      double ratio = axes > 2 ? GRID_RATIO : Math.sqrt(GRID_RATIO);
      List<Integer> ends = new ArrayList<>();
      for (int end = 0; end < length; ) {
        end = Math.min(length, Math.max(end + 1, (int) (end * ratio)));
        ends.add(end);
      }
      frequencies = new double[ends.size()];
      shares = new double[ends.size()];
      for (int run = 0, start = 0; run < shares.length; start = ends.get(run++)) {
        frequencies[run] = (start + ends.get(run) - 1) / (4.0 * length);
        shares[run] = (ends.get(run) - start) / (double) length;
      }
    }
  }
}
