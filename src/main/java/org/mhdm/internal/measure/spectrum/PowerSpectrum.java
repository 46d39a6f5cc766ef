package org.mhdm.internal.measure.spectrum;

import java.util.Arrays;
import java.util.List;
import net.imglib2.Interval;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/**
 * The power of planes or slices, summed in rings of frequency, eight to the octave, each cut into
 * sectors. Immutable.
 */
public final class PowerSpectrum {
  /**
   * Frequencies are left out whose one component is less than this share of the other. The field's
   * borders and a camera's row and column patterns put their power there.
   */
  private static final double WEDGE = 0.1;

  /** In a quarter turn. */
  private static final int SECTORS = 5;

  /** From the finest ring to the coarsest, by sector. */
  final FrequencyBin[][] bins;

  /** Whether the two diagonals can be told apart, which mirrored borders do not allow. */
  final boolean signed;

  private PowerSpectrum(int rings, boolean signed) {
    this.signed = signed;
    bins = new FrequencyBin[rings][2 * SECTORS];
    for (FrequencyBin[] ring : bins) {
      Arrays.setAll(ring, sector -> new FrequencyBin());
    }
  }

  /**
   * Pools all slices of samples of one size. A frame or slice that shows the same specimen as the
   * one before counts only as far as their coarse power differs.
   *
   * @param shares for each sample, the mean square of the weights with which it was faded
   */
  public static PowerSpectrum of(
      List<Volume> samples, double[] shares, Boundary boundary, Task task) {
    Volume first = samples.get(0);
    int depth = first.length(2);
    int[] size = {first.length(0), first.length(1)};
    for (int axis = 0; axis < 2 && boundary == Boundary.MIRROR; axis++) {
      while (Basis.friendlySize(size[axis]) > size[axis]) {
        size[axis]--;
      }
    }
    Basis basis = new Basis(boundary, size);
    Interval part = Grids.middle(first, size[0], size[1], depth);
    int[] places = places(basis);
    int rings = Arrays.stream(places).max().orElse(0) / (2 * SECTORS) + 1;
    PowerSpectrum[] slices = new PowerSpectrum[samples.size() * depth];
    // The threads share out the slices where there are several, and otherwise the lines.
    Task within = slices.length < task.threads() ? task : task.serial();
    (slices.length < task.threads() ? task.serial() : task)
        .forEach(
            slices.length,
            (worker, i) -> {
              float[] values = samples.get(i / depth).crop(Grids.slice(part, i % depth)).values();
              basis.forward(values, within);
              slices[i] = new PowerSpectrum(rings, boundary == Boundary.PERIODIC);
              slices[i].bin(values, places, basis, shares[i / depth]);
            });
    double independent = 1;
    for (int i = 1; i < slices.length; i++) {
      independent += slices[i].novelty(slices[i - 1]);
    }
    PowerSpectrum pooled = new PowerSpectrum(rings, slices[0].signed);
    for (PowerSpectrum slice : slices) {
      for (int at = 0; at < rings * 2 * SECTORS; at++) {
        pooled.at(at).add(slice.at(at), independent / slices.length);
      }
    }
    return pooled;
  }

  private FrequencyBin at(int place) {
    return bins[place / (2 * SECTORS)][place % (2 * SECTORS)];
  }

  /** Each frequency's bin, or -1 where it is left out. */
  private static int[] places(Basis basis) {
    double[] fx = basis.frequencies(0);
    double[] fy = basis.frequencies(1);
    double first = Math.atan(WEDGE);
    double[] edges = new double[SECTORS + 1];
    Arrays.setAll(
        edges, k -> Math.pow(Math.tan(first + k * (Math.PI / 2 - 2 * first) / SECTORS), 2));
    int[] places = new int[fx.length * fy.length];
    for (int y = 0, at = 0; y < fy.length; y++) {
      double yy = fy[y] * fy[y];
      for (int x = 0; x < fx.length; x++, at++) {
        double xx = fx[x] * fx[x];
        int sector = -1;
        while (sector < SECTORS && yy > edges[sector + 1] * xx) {
          sector++;
        }
        int ring = quarterOctaves(0.5) - quarterOctaves(xx + yy);
        places[at] =
            sector < 0 || sector == SECTORS
                ? -1
                : (2 * ring + (fx[x] * fy[y] < 0 ? 1 : 0)) * SECTORS + sector;
      }
    }
    return places;
  }

  /** A float's exponent and first two bits are a logarithm with four steps to the octave. */
  private static int quarterOctaves(double value) {
    return Float.floatToRawIntBits((float) value) >> 21;
  }

  private void bin(float[] values, int[] places, Basis basis, double share) {
    double[] fx = basis.frequencies(0);
    double[] fy = basis.frequencies(1);
    for (int y = 0, start = 0; y < fy.length; y++, start += fx.length) {
      for (int from = 0, to = 1; from < fx.length; to++) {
        if (to == fx.length || places[start + to] != places[start + from]) {
          if (places[start + from] >= 0) {
            at(places[start + from]).add(values, start, from, to, fx, fy[y]);
          }
          from = to;
        }
      }
    }
    // A faded image has as much power in fewer independent coefficients.
    for (FrequencyBin[] ring : bins) {
      for (FrequencyBin bin : ring) {
        double power = bin.power;
        double fourth = bin.fourth;
        bin.add(bin, share - 1);
        bin.power = power;
        bin.fourth = fourth / share;
      }
    }
  }

  /**
   * The variance of the log power between two spectra in the coarser half of the rings, over that
   * of chance; up to 1.
   */
  private double novelty(PowerSpectrum other) {
    SummaryStatistics differences = new SummaryStatistics();
    double chance = 0;
    for (int at = bins.length * SECTORS; at < bins.length * 2 * SECTORS; at++) {
      double ratio = at(at).power / other.at(at).power;
      if (at(at).count > 2 && ratio > 0 && Double.isFinite(ratio)) {
        differences.addValue(Math.log(ratio));
        chance += 4 / at(at).count;
      }
    }
    return chance > 0 ? Math.min(1, differences.getVariance() * differences.getN() / chance) : 1;
  }
}
