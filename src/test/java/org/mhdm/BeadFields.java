package org.mhdm;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;

/** Stacks of Gaussian beads in two channels, of which the second is wider and shifted. */
public final class BeadFields {
  public static final double[] VOXEL = {0.05, 0.05, 0.15};

  /** The first channel's widths, in voxels. */
  public static final double[] FWHM = {3.6, 4.2, 4};

  /** The factor on those in the second channel. */
  public static final double WIDER = 1.15;

  public static final double[] SHIFT = {1.4, -0.35, 0.7};

  private static final int SIDE = 150;
  private static final int SLICES = 24;

  private BeadFields() {}

  /** Returns the x, y, z and peak of nine beads that lie well apart. */
  public static List<double[]> apart(long seed) {
    Random random = new Random(seed);
    List<double[]> beads = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      int row = i / 3;
      beads.add(
          new double[] {
            22 + 50 * (i % 3) + 6 * random.nextDouble(),
            22 + 50 * row + 6 * random.nextDouble(),
            9 + 5 * random.nextDouble(),
            400 + 100 * random.nextDouble()
          });
    }
    return beads;
  }

  /** Records beads with photon noise, on an offset of 100. */
  public static MemoryImage record(List<double[]> beads, long seed) {
    MemoryImage image =
        new MemoryImage(
            new ImageInfo(SIDE, SIDE, SLICES, 2, 1)
                .withCalibration(VOXEL[0], VOXEL[1], VOXEL[2], "µm"));
    Random random = new Random(seed);
    for (int c = 0; c < 2; c++) {
      Volume light = image.volume(c, 0);
      for (int i = 0; i < light.values().length; i++) {
        double mean = 2;
        for (double[] bead : beads) {
          double exponent = 0;
          for (int axis = 0; axis < 3 && exponent < 20; axis++) {
            double offset = Grids.position(light, i, axis) - bead[axis] - c * SHIFT[axis];
            exponent += 4 * Math.log(2) * Math.pow(offset / (FWHM[axis] * Math.pow(WIDER, c)), 2);
          }
          mean += exponent < 20 ? bead[3] * Math.exp(-exponent) : 0;
        }
        light.values()[i] = (float) (100 + mean + Math.sqrt(1 + mean) * random.nextGaussian());
      }
    }
    return image;
  }
}
