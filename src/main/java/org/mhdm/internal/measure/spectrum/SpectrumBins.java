package org.mhdm.internal.measure.spectrum;

import static org.mhdm.internal.measure.spectrum.PowerSpectrum.COLUMNS;
import static org.mhdm.internal.measure.spectrum.PowerSpectrum.COUNT;
import static org.mhdm.internal.measure.spectrum.PowerSpectrum.FOURTH;
import static org.mhdm.internal.measure.spectrum.PowerSpectrum.POWER;
import static org.mhdm.internal.measure.spectrum.PowerSpectrum.RINGS;
import static org.mhdm.internal.measure.spectrum.PowerSpectrum.SUMS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The data of a fit: a spectrum's bins, merged until each holds enough coefficients. Powers are
 * relative to {@link #unit}, so nothing here depends on the image's units.
 */
public final class SpectrumBins {
  /** The least noise power, relative to the image's: a noise-free image is given this much. */
  private static final double LEAST_NOISE = 1e-6;

  /** Rings are merged until their fullest cell holds this many coefficients. */
  private static final double FULL_IN_PLANE = 5;

  private static final double FULL_IN_STACK = 20;

  public final int size;
  public final int slices;
  public final boolean signed;
  public final LocalKurtosis kurtoses;

  /** The mean power of a coefficient, in the image's units. */
  public final double unit;

  // For each cell: its ring, and the means of its squared frequency components.
  public final int[] ring;
  public final double[] xx;
  public final double[] yy;
  public final double[] xy;
  public final double[] zz;
  public final double[] count;
  public final double[] logPower;

  /** The reciprocal of each log power's variance. */
  public final double[] weight;

  /** How far the log power of coarse structure differs by direction, beyond chance. */
  public final double anisotropy;

  /** Each ring's lateral frequency. */
  public final double[] radius;

  public final double[] ringLogPower;

  /** From 0 for an ordinary specimen to 1 for a grating or a lattice. */
  public final double regularity;

  /** A first guess at the noise power. */
  public final double floor;

  public SpectrumBins(PowerSpectrum spectrum) {
    List<double[]> bins = merge(spectrum);
    size = bins.size();
    slices = spectrum.slices();
    signed = spectrum.isSigned();
    kurtoses = spectrum.kurtoses();
    ring = new int[size];
    count = new double[size];
    double total = 0;
    double power = 0;
    for (int i = 0; i < size; i++) {
      ring[i] = (int) bins.get(i)[SUMS];
      count[i] = bins.get(i)[COUNT];
      total += count[i];
      power += bins.get(i)[POWER];
    }
    unit = power / total;
    xx = means(bins, PowerSpectrum.XX);
    yy = means(bins, PowerSpectrum.YY);
    xy = means(bins, PowerSpectrum.XY);
    zz = means(bins, PowerSpectrum.ZZ);
    radius = radii();
    logPower = new double[size];
    for (int i = 0; i < size; i++) {
      double bias = 1 / count[i] + 1 / (3 * count[i] * count[i]); // of the log of a mean of squares
      logPower[i] = Math.log(bins.get(i)[POWER] / count[i] / unit + LEAST_NOISE) + bias;
    }
    floor = lowestPower();
    ringLogPower = ringMeans(logPower);
    anisotropy = isStack() ? 0 : Texture.anisotropy(this);
    regularity =
        Math.max(Texture.regularity(this), isStack() ? 0 : Texture.regularity(spectrum.slopes()));
    weight = new double[size];
    for (int i = 0; i < size; i++) {
      double[] bin = bins.get(i);
      double concentration = bin[POWER] > 0 ? bin[FOURTH] / (bin[POWER] * bin[POWER]) : 0;
      weight[i] = 1 / BinVariance.variance(this, i, concentration);
    }
  }

  public boolean isStack() {
    return slices > 1;
  }

  /** The mean over each ring's cells; in a stack, the value in its lowest axial band. */
  public double[] ringMeans(double[] values) {
    double[] means = new double[radius.length];
    double[] totals = new double[radius.length];
    for (int i = 0; i < size; i++) {
      if (!isStack() || totals[ring[i]] == 0) {
        totals[ring[i]] += count[i];
        means[ring[i]] += (values[i] - means[ring[i]]) * count[i] / totals[ring[i]];
      }
    }
    return means;
  }

  public double frequency(int cell) {
    return Math.sqrt(xx[cell] + yy[cell] + zz[cell]);
  }

  /** The sums of each cell, ring by ring, followed by the number of its ring. */
  private List<double[]> merge(PowerSpectrum spectrum) {
    List<double[]> cells = new ArrayList<>();
    double full = spectrum.isStack() ? FULL_IN_STACK : FULL_IN_PLANE;
    int stride = spectrum.isStack() ? 2 : 1;
    double[][] open = new double[COLUMNS][SUMS + 1];
    int rings = 0;
    for (int r = 0; r < RINGS; r++) {
      double fullest = 0;
      for (int column = 0; column < COLUMNS; column++) {
        for (int what = 0; what < SUMS; what++) {
          open[column][what] += spectrum.sum(r, column, what);
        }
        fullest = Math.max(fullest, open[column][COUNT]);
      }
      if (fullest >= full && r % stride == 0) {
        for (double[] cell : open) {
          cell[SUMS] = rings;
          if (cell[COUNT] >= 2) {
            cells.add(cell);
          }
        }
        open = new double[COLUMNS][SUMS + 1];
        rings++;
      }
    }
    return cells;
  }

  private double[] means(List<double[]> bins, int what) {
    double[] means = new double[size];
    for (int i = 0; i < size; i++) {
      means[i] = bins.get(i)[what] / count[i];
    }
    return means;
  }

  private double[] radii() {
    double[] radii = new double[size == 0 ? 0 : ring[size - 1] + 1];
    double[] totals = new double[radii.length];
    for (int i = 0; i < size; i++) {
      radii[ring[i]] += count[i] * (xx[i] + yy[i]);
      totals[ring[i]] += count[i];
    }
    for (int r = 0; r < radii.length; r++) {
      radii[r] = Math.sqrt(radii[r] / totals[r]);
    }
    return radii;
  }

  /** The mean of the few lowest powers, with small cells held back by their uncertainty. */
  private double lowestPower() {
    double[] bounds = new double[size];
    for (int i = 0; i < size; i++) {
      bounds[i] = logPower[i] + 2 * Math.sqrt(2 / count[i]);
    }
    Arrays.sort(bounds);
    int few = Math.min(size, 3 + size / 30);
    double sum = 0;
    for (int i = 0; i < few; i++) {
      sum += bounds[i];
    }
    return Math.exp(sum / few);
  }
}
