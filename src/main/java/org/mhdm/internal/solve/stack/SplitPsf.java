package org.mhdm.internal.solve.stack;

import java.io.Serializable;
import java.util.Arrays;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.SampledPsf;
import org.mhdm.internal.optics.Taper;

/**
 * A PSF as a small core, which holds its detail, and the haze around it, which is smooth. The haze
 * is kept on a grid that is binned along x and y.
 */
public final class SplitPsf implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The pixels along each side of a bin. Half as many gain nothing, in three times the time. */
  static final int BIN = 4;

  /** The least reach of the core along each axis. */
  private static final int[] LEAST_REACH = {20, 20, 8};

  /** The core reaches twice as far as this share of the PSF's squared slopes lies beyond. */
  private static final double DETAIL_BEYOND = 0.05;

  /** The share of the core's reach from which it fades into the haze. */
  private static final double FADE = 0.4;

  /** A PSF has haze if less than this share of its light is within the core's reach. */
  private static final double COMPACT = 0.6;

  /**
   * So has one whose slices still hold this share of the focus's light where its detail has gone.
   */
  private static final double CONE = 0.4;

  /**
   * The least weight on differences along z, between slices that share none of the PSF's detail.
   */
  private static final double LEAST_AXIAL = 0.2;

  /** Of a compact PSF, the light that is cropped, and that which may wrap around the grid. */
  private static final double CROPPED = 0.002;

  private static final double WRAPPED = 0.03;

  /**
   * The variance that a PSF's error adds at the specimen's brightness: a part for any lens, and one
   * for voxels that are too coarse to hold it. More is gentler, and less lets it through as rings.
   */
  private static final double LENS_ERROR = 4e-4;

  private static final double SAMPLING_ERROR = 2.6e-3;

  final Volume whole;
  final Volume core;

  /** Whether it is even in x and in y. */
  final boolean round;

  /** Of the whole PSF, its core and its haze, binned; null where there is no haze. */
  final Volume binned;

  final Volume binnedCore;
  final Volume binnedHaze;

  /** The core's share of the light. */
  final double coreLight;

  /** The whole PSF's sum of squares. */
  final double energy;

  /** The weight on differences along z: less than 1 where the slices are far apart. */
  final double axial;

  /** That variance, for this PSF. */
  final double error;

  /** The voxels by which a grid must exceed the data, so that the core does not wrap around. */
  private final int[] padding = new int[3];

  /** Of a PSF of unit sum in three axes, centred at index size / 2. */
  public SplitPsf(Volume psf) {
    whole = psf;
    round = SampledPsf.isRound(psf);
    double[][] light = new double[3][];
    double[][] detail = new double[3][];
    energy = profile(psf, light, detail);
    // The brightest voxel's share of its slice nears 1 as the PSF shrinks into one pixel.
    int peak = Grids.brightest(psf);
    int plane = psf.size(0) * psf.size(1);
    double slice = Grids.sum(psf.crop(new Box(0, 0, peak / plane, psf.size(0), psf.size(1), 1)));
    error = LENS_ERROR + SAMPLING_ERROR * Math.max(0, Math.min(1, psf.values()[peak] / slice));
    int[] reach = new int[3];
    Arrays.setAll(
        reach, axis -> Math.max(LEAST_REACH[axis], 2 * radius(detail[axis], DETAIL_BEYOND)));
    int[] box = new int[3];
    Arrays.setAll(box, axis -> Math.min(psf.size(axis), 2 * reach[axis] + 1));
    Volume near = Grids.resize(psf, box);
    axial = Math.min(1, LEAST_AXIAL + (detail[2].length > 1 ? 2 * detail[2][1] / detail[2][0] : 0));
    int blurred = 2 * radius(detail[2], DETAIL_BEYOND) + 1;
    boolean cone = blurred < light[2].length && light[2][blurred] > 2 * CONE * light[2][0];
    Arrays.setAll(padding, axis -> axis < 2 ? 4 * reach[axis] / 5 : reach[axis]);
    if (!cone && Grids.sum(near) > COMPACT) {
      Arrays.setAll(box, axis -> Math.min(psf.size(axis), 2 * radius(light[axis], CROPPED) + 1));
      Arrays.setAll(
          padding,
          axis -> Math.max(4, Math.min(padding[axis] + 4, 2 * radius(light[axis], WRAPPED))));
      core = Grids.normalise(Grids.resize(psf, box));
      binned = null;
      binnedCore = null;
      binnedHaze = null;
    } else {
      core = faded(near, reach);
      binned = binned(psf);
      binnedCore = binned(core);
      binnedHaze = Grids.resize(binnedCore, binned.size());
      Grids.rescale(binnedHaze, -1, 0).add(1, binned);
    }
    coreLight = Grids.sum(core);
  }

  public boolean isHazy() {
    return binned != null;
  }

  int padding(int axis) {
    return padding[axis];
  }

  /** Sums the light and its squared lateral slopes by distance along each axis, and its squares. */
  private static double profile(Volume psf, double[][] light, double[][] detail) {
    Arrays.setAll(light, axis -> new double[psf.size(axis) / 2 + 1]);
    Arrays.setAll(detail, axis -> new double[psf.size(axis) / 2 + 1]);
    float[] values = psf.values();
    int width = psf.size(0);
    double squares = 0;
    for (int row = 0; row < psf.size(1) * psf.size(2); row++) {
      int y = row % psf.size(1);
      double rowLight = 0;
      double rowDetail = 0;
      for (int x = 0, at = row * width; x < width; x++, at++) {
        double across = values[at] - (x > 0 ? values[at - 1] : 0);
        double down = values[at] - (y > 0 ? values[at - width] : 0);
        light[0][Math.abs(x - width / 2)] += Math.abs(values[at]);
        detail[0][Math.abs(x - width / 2)] += across * across + down * down;
        rowLight += Math.abs(values[at]);
        rowDetail += across * across + down * down;
        squares += values[at] * values[at];
      }
      int[] distance = {
        0, Math.abs(y - psf.size(1) / 2), Math.abs(row / psf.size(1) - psf.size(2) / 2)
      };
      for (int axis = 1; axis < 3; axis++) {
        light[axis][distance[axis]] += rowLight;
        detail[axis][distance[axis]] += rowDetail;
      }
    }
    return squares;
  }

  /** The least distance beyond which a profile holds no more than this share of its sum. */
  private static int radius(double[] profile, double beyond) {
    double spare = beyond * Arrays.stream(profile).sum();
    int radius = profile.length - 1;
    while (radius > 0 && profile[radius] <= spare) {
      spare -= profile[radius--];
    }
    return radius;
  }

  private static Volume faded(Volume near, int[] reach) {
    float[] values = near.values();
    for (int z = 0, at = 0; z < near.size(2); z++) {
      double axial = Taper.at(offset(near, 2, z) / reach[2], FADE);
      for (int y = 0; y < near.size(1); y++) {
        for (int x = 0; x < near.size(0); x++, at++) {
          double radius = Math.hypot(offset(near, 0, x) / reach[0], offset(near, 1, y) / reach[1]);
          values[at] *= (float) (axial * Taper.at(radius, FADE));
        }
      }
    }
    return near;
  }

  private static double offset(Volume psf, int axis, int index) {
    int centre = psf.size(axis) / 2;
    return Math.abs(index - centre);
  }

  /** From bin to bin, for a point anywhere in its bin: each pixel is shared by the nearest four. */
  private static Volume binned(Volume psf) {
    int left = psf.size(0) / 2 / BIN + 2;
    int top = psf.size(1) / 2 / BIN + 2;
    Volume binned = new Volume(2 * left + 1, 2 * top + 1, psf.size(2));
    float[] sums = binned.values();
    int width = binned.size(0);
    for (int z = 0, at = 0; z < psf.size(2); z++) {
      for (int y = 0; y < psf.size(1); y++) {
        int down = top * BIN + y - psf.size(1) / 2;
        float lower = down % BIN / (float) BIN;
        for (int x = 0; x < psf.size(0); x++, at++) {
          int across = left * BIN + x - psf.size(0) / 2;
          float right = psf.values()[at] * (across % BIN) / BIN;
          float rest = psf.values()[at] - right;
          int to = (z * binned.size(1) + down / BIN) * width + across / BIN;
          sums[to] += rest * (1 - lower);
          sums[to + 1] += right * (1 - lower);
          sums[to + width] += rest * lower;
          sums[to + width + 1] += right * lower;
        }
      }
    }
    return binned;
  }
}
