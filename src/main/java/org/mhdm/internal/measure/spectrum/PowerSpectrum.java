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
 * The lateral power spectrum of planes or slices, summed in bins. The bins are rings of frequency,
 * eight to the octave, each cut into sectors by direction. Immutable.
 */
public final class PowerSpectrum {

  /**
   * A frequency is left out if its component along one axis is at most this share of that along the
   * other. The image's borders and a camera's row and column patterns put their power there.
   */
  private static final double WEDGE = 0.1;

  /** The number of sectors in each quadrant of a ring. */
  private static final int SECTORS = 5;

  /**
   * The bins by ring, from the highest frequency to the lowest, and then by sector. The second half
   * of the sectors is for frequencies whose components have opposite signs.
   */
  final FrequencyBin[][] bins;

  /**
   * Whether frequencies have signs, so that the two diagonal directions can be told apart. The
   * transform for mirrored borders has none.
   */
  final boolean signed;

  private PowerSpectrum(int rings, boolean signed) {
    this.signed = signed;
    bins = new FrequencyBin[rings][2 * SECTORS];
    for (FrequencyBin[] ring : bins) {
      Arrays.setAll(ring, sector -> new FrequencyBin());
    }
  }

  /**
   * Returns the pooled spectrum of all slices of some samples of one size. A slice that repeats the
   * specimen of the one before adds less to the bins' counts than an independent one.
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
    int[] binIndices = binIndices(basis);
    int rings = Arrays.stream(binIndices).max().orElse(0) / (2 * SECTORS) + 1;
    PowerSpectrum[] slices = new PowerSpectrum[samples.size() * depth];
    // With fewer slices than threads, the threads share the work of each transform instead.
    Task within = slices.length < task.threads() ? task : task.serial();
    (slices.length < task.threads() ? task.serial() : task)
        .forEach(
            slices.length,
            (worker, i) -> {
              float[] values = samples.get(i / depth).crop(Grids.slice(part, i % depth)).values();
              basis.forward(values, within);
              slices[i] = new PowerSpectrum(rings, boundary == Boundary.PERIODIC);
              slices[i].accumulate(values, binIndices, basis, shares[i / depth]);
            });
    double independent = 1;
    for (int i = 1; i < slices.length; i++) {
      independent += slices[i].independence(slices[i - 1]);
    }
    PowerSpectrum pooled = new PowerSpectrum(rings, slices[0].signed);
    for (PowerSpectrum slice : slices) {
      for (int at = 0; at < rings * 2 * SECTORS; at++) {
        pooled.at(at).add(slice.at(at), independent / slices.length);
      }
    }
    return pooled;
  }

  private FrequencyBin at(int index) {
    return bins[index / (2 * SECTORS)][index % (2 * SECTORS)];
  }

  /**
   * Returns, for each coefficient of the transform, its bin's index for {@link #at}, or -1 if it is
   * left out.
   */
  private static int[] binIndices(Basis basis) {
    double[] fx = basis.frequencies(0);
    double[] fy = basis.frequencies(1);
    double first = Math.atan(WEDGE);
    double[] edges = new double[SECTORS + 1];
    Arrays.setAll(
        edges, k -> Math.pow(Math.tan(first + k * (Math.PI / 2 - 2 * first) / SECTORS), 2));
    int[] binIndices = new int[fx.length * fy.length];
    for (int y = 0, at = 0; y < fy.length; y++) {
      double yy = fy[y] * fy[y];
      for (int x = 0; x < fx.length; x++, at++) {
        double xx = fx[x] * fx[x];
        int sector = -1;
        while (sector < SECTORS && yy > edges[sector + 1] * xx) {
          sector++;
        }
        int ring = quarterOctaves(0.5) - quarterOctaves(xx + yy);
        binIndices[at] =
            sector < 0 || sector == SECTORS
                ? -1
                : (2 * ring + (fx[x] * fy[y] < 0 ? 1 : 0)) * SECTORS + sector;
      }
    }
    return binIndices;
  }

  /**
   * Returns roughly 4 log2(value) plus a constant: the exponent and the first two mantissa bits of
   * the value as a float.
   */
  private static int quarterOctaves(double value) {
    return Float.floatToRawIntBits((float) value) >> 21;
  }

  private void accumulate(float[] values, int[] binIndices, Basis basis, double share) {
    double[] fx = basis.frequencies(0);
    double[] fy = basis.frequencies(1);
    for (int y = 0, start = 0; y < fy.length; y++, start += fx.length) {
      for (int from = 0, to = 1; from < fx.length; to++) {
        if (to == fx.length || binIndices[start + to] != binIndices[start + from]) {
          if (binIndices[start + from] >= 0) {
            at(binIndices[start + from]).add(values, start, from, to, fx, fy[y]);
          }
          from = to;
        }
      }
    }
    // Fading leaves fewer independent coefficients, so the count is scaled and the power kept.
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
   * Returns how far this spectrum is independent of another, from 0 to 1. That is the variance of
   * their log power ratio in the lower-frequency half of the rings, over the variance that
   * independent images would give.
   */
  private double independence(PowerSpectrum other) {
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
