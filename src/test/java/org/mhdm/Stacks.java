package org.mhdm;

import java.util.Random;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import net.imglib2.util.Util;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.study.Scores;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** A z-stack of a specimen that goes on beyond every face, seen through an aberrated lens. */
public final class Stacks {
  public static final float OFFSET = 100;
  public static final double PIXEL = 0.1;
  public static final double STEP = 0.25;
  public static final double SPHERICAL = 0.06;
  public static final Lens WIDEFIELD =
      Lens.of(1.3, 1.515, 0.52, PIXEL, PIXEL, STEP).with(Lens.Parameter.SPHERICAL, SPHERICAL);
  public static final Lens CONFOCAL = WIDEFIELD.in(Modality.CONFOCAL);

  /** The voxels of specimen beyond each face. */
  private static final int[] BEYOND = {16, 16, 8};

  /** In the camera's units, on its offset. */
  public final Volume truth;

  public final Volume seen;
  public final Volume psf;

  private Stacks(Volume truth, Volume seen, Volume psf) {
    this.truth = truth;
    this.seen = seen;
    this.psf = psf;
  }

  /** Fibres and spots, around a textured nucleus in a ball of dim cytoplasm. */
  public static Stacks of(long seed, Lens lens, double photons, int... size) {
    int reach = lens.hasLaser() ? 25 : 81;
    return of(seed, Stacks.psf(lens, reach, reach, lens.hasLaser() ? 21 : 47), photons, size);
  }

  /** The same under any PSF, with so many photons in the brightest voxel. */
  public static Stacks of(long seed, Volume psf, double photons, int... size) {
    Random random = new Random(seed);
    Volume world =
        new Volume(
            Intervals.expand(
                Intervals.createMinSize(0, 0, 0, size[0], size[1], size[2]),
                Util.int2long(BEYOND)));
    drawCell(world, random);
    for (int i = 0; i < world.values().length / 12000; i++) {
      drawFibre(world, random);
    }
    return recorded(world, psf, photons, random, size);
  }

  /** Textured nuclei on an empty field, whose middle lies so many slices above the stack's. */
  public static Stacks nuclei(long seed, Volume psf, double photons, int above, int... size) {
    Random random = new Random(seed);
    Volume world = new Volume(size[0] + 2 * BEYOND[0], size[1] + 2 * BEYOND[1], 40);
    int width = world.length(0);
    int height = world.length(1);
    for (int at = 0; at < world.values().length; at++) {
      double x = (at % width % 42 - 21) / 13.0;
      double y = (at / width % height % 42 - 21) / 13.0;
      double z = (at / width / height - 20 - above) / 7.0;
      world.values()[at] = x * x + y * y + z * z < 1 ? random.nextFloat() : 0;
    }
    return recorded(world, psf, photons, random, size);
  }

  /** Blurs a specimen, and records its middle with photon and read noise. */
  private static Stacks recorded(
      Volume world, Volume psf, double photons, Random random, int... size) {
    Volume light = Grids.resize(Degrade.blur(world, psf, Boundary.MIRROR, Task.silent()), size);
    double gain = photons / light.values()[Grids.brightest(light)];
    float[] values = Grids.rescale(light, gain, 0).values();
    for (int i = 0; i < values.length; i++) {
      values[i] += (float) (OFFSET + random.nextGaussian() * Math.sqrt(4 + Math.max(0, values[i])));
    }
    return new Stacks(Grids.rescale(Grids.resize(world, size), gain, OFFSET), light, psf);
  }

  public static Volume psf(Lens lens, int... size) {
    return LensPsf.of(lens, size, Task.silent());
  }

  /** The settings of a user who knows the microscope. */
  public static Settings optics(Modality modality) {
    return Settings.DEFAULTS
        .with(Option.MODALITY, modality)
        .withText("na", "1.3")
        .withText("immersion", "1.515")
        .withText("wavelength", "520");
  }

  /** So many slices from the middle, this far apart. */
  public Stacks slices(int count, int apart) {
    Stacks thin =
        new Stacks(
            new Volume(seen.length(0), seen.length(1), count),
            new Volume(seen.length(0), seen.length(1), count),
            psf);
    for (int z = 0; z < count; z++) {
      Interval to = Intervals.createMinSize(0, 0, z, seen.length(0), seen.length(1), 1);
      Interval from =
          Intervals.createMinSize(
              0,
              0,
              (seen.length(2) - count * apart) / 2 + z * apart,
              to.dimension(0),
              to.dimension(1),
              1);
      thin.truth.paste(to, truth.crop(from));
      thin.seen.paste(to, seen.crop(from));
    }
    return thin;
  }

  /** What was seen, calibrated with this step between slices. */
  public MemoryImage image(double step) {
    ImageInfo info = new ImageInfo(seen.length(0), seen.length(1), seen.length(2), 1, 1);
    MemoryImage image = new MemoryImage(info.withCalibration(PIXEL, PIXEL, step, "µm"));
    image.write(0, 0, seen, seen);
    return image;
  }

  /** The error that a result has removed, in decibels, once each has its best gain and offset. */
  public double gain(Volume result) {
    return Scores.affineGain(result, seen, truth);
  }

  /** A voxel's distance from the cell's centre, in radii of the cytoplasm. The nucleus has half. */
  public static double fromCentre(Volume volume, int at) {
    int row = at / volume.length(0);
    int[] offset = {
      at % volume.length(0) - volume.length(0) / 2,
      row % volume.length(1) - volume.length(1) / 2,
      row / volume.length(1) - volume.length(2) / 2
    };
    return Math.sqrt(
        (offset[0] * offset[0] + offset[1] * offset[1]) / 900.0 + offset[2] * offset[2] / 100.0);
  }

  private static void drawCell(Volume world, Random random) {
    float[] values = world.values();
    for (int at = 0; at < values.length; at++) {
      double distance = fromCentre(world, at);
      values[at] = distance < 0.5 ? 0.5f + 0.3f * random.nextFloat() : distance < 1 ? 0.1f : 0;
    }
  }

  private static void drawFibre(Volume world, Random random) {
    double[] at = new double[3];
    double[] heading = {random.nextGaussian(), random.nextGaussian(), 0.3 * random.nextGaussian()};
    for (int axis = 0; axis < 3; axis++) {
      at[axis] = random.nextDouble() * world.length(axis);
    }
    for (int step = 0; step < 80; step++) {
      dab(world, at, step == 0 ? 3 : 0.25);
      double length =
          Math.sqrt(heading[0] * heading[0] + heading[1] * heading[1] + heading[2] * heading[2]);
      for (int axis = 0; axis < 3; axis++) {
        heading[axis] = heading[axis] / length + 0.04 * random.nextGaussian();
        at[axis] += 0.5 * heading[axis];
      }
    }
  }

  private static void dab(Volume world, double[] at, double peak) {
    Interval near =
        Intervals.intersect(
            Intervals.createMinSize((int) at[0] - 2, (int) at[1] - 2, (int) at[2] - 2, 6, 6, 6),
            world);
    for (int i = 0; near != null && i < Intervals.numElements(near); i++) {
      int x = (int) near.min(0) + i % (int) near.dimension(0);
      int y = (int) near.min(1) + i / (int) near.dimension(0) % (int) near.dimension(1);
      int z = (int) near.min(2) + i / (int) near.dimension(0) / (int) near.dimension(1);
      double square = Math.pow(x - at[0], 2) + Math.pow(y - at[1], 2) + Math.pow(z - at[2], 2);
      world.values()[(z * world.length(1) + y) * world.length(0) + x] +=
          (float) (peak * Math.exp(-square / 1.2));
    }
  }
}
