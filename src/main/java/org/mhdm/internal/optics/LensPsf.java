package org.mhdm.internal.optics;

import java.util.Arrays;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Modality;

/**
 * Draws a microscope's PSF, averaged over each pixel's area and centred at index size / 2. With h
 * for the emission's focus and g for the laser's, it is
 *
 * <pre>
 *   widefield      h
 *   light sheet    h times the sheet
 *   two-photon     g^2
 *   confocal       g times the part of h within the pinhole
 *   spinning disk  the same, plus the part of h that the other pinholes pass.
 * </pre>
 */
public final class LensPsf {
  /** A thinner stack is given the PSF of one with so many slices, for the light from beyond it. */
  public static final int LEAST_DEPTH = 13;

  /**
   * The pixels to which a cone of haze is followed. More makes a larger PSF, and with two thirds of
   * it nuclei that are 60 pixels wide lose 5 dB.
   */
  private static final int CONE_RADIUS = 96;

  /** The slices to each side of the focus, beyond which little light is left within that radius. */
  private static final int CONE_DEPTH = 64;

  /** The radius of a PSF without haze in wavelengths / NA, and its reach in depths of field. */
  static final double CORE_RADIUS = 4;

  static final double CORE_DEPTH = 12;

  /** A plane's PSF holds 99% of the light within so many wavelengths / NA. */
  private static final double PLANE_RADIUS = 12;

  /** The share of the radius from which a stack's PSF fades out, since an edge prints a grid. */
  private static final double FADE = 0.8;

  /** The highest cutoff, in cycles a point, at which a grid is fine enough. */
  private static final double MOST_CUTOFF = 0.6;

  /** The grid's side in radii of the PSF, and at least in wavelengths / NA. */
  private static final double GRID_RADII = 2.4;

  private static final double LEAST_GRID = 8;

  /** The most points through a slice that is thicker than the depth of field. */
  private static final int MOST_PARTS = 7;

  /** The radius of a pinhole of one Airy unit, in wavelengths / NA. */
  private static final double AIRY_RADIUS = 0.61;

  private final Lens lens;
  private final int fine;
  private final Basis basis;
  private final Pupil emission;
  private final Pupil laser;

  /** The pinhole's OTF, or null. */
  private final float[] pinhole;

  private LensPsf(Lens lens, double radius) {
    this.lens = lens;
    fine = (int) Math.ceil(lens.cutoff() * Math.max(1, lens.aspect()) / MOST_CUTOFF);
    double side = fine * Math.max(GRID_RADII * radius + 3, LEAST_GRID * lens.resolution());
    basis =
        new Basis(
            Boundary.PERIODIC,
            Basis.friendlySize((int) side),
            Basis.friendlySize((int) (side / lens.aspect())));
    boolean twoPhoton = lens.modality() == Modality.TWO_PHOTON;
    emission = twoPhoton ? null : new Pupil(lens, basis, fine, radius);
    laser = lens.hasLaser() ? new Pupil(lens.illumination(), basis, fine, radius) : null;
    pinhole = lens.hasPinhole() && lens.get(Parameter.PINHOLE) > 0 ? pinhole() : null;
  }

  /** The PSF of unit sum on a grid of this size; in a plane, that in focus. */
  public static Volume of(Lens lens, int[] size, Task task) {
    return Grids.normalise(draw(lens, size, false, task));
  }

  /** As much of the PSF as acts within an image of this size, of unit sum. */
  public static Volume forImage(Lens lens, int[] image, Task task) {
    if (image.length < 3) {
      int[] size = new int[2];
      double radius = PLANE_RADIUS * lens.resolution();
      Arrays.setAll(
          size,
          axis ->
              2
                      * Math.min(
                          (image[axis] - 1) / 2,
                          (int) Math.ceil(radius / (axis == 0 ? 1 : lens.aspect())))
                  + 1);
      // A plane's PSF does not depend on the half-angle, which may be unknown.
      return of(lens.with(Parameter.TAN_HALF_ANGLE, 1), size, task);
    }
    double radius = CORE_RADIUS * lens.resolution();
    int depth = Math.min(CONE_DEPTH, Math.max(LEAST_DEPTH, image[2]) - 1);
    if (lens.detectsAnyDepth()) {
      radius += lens.tanHalfAngle() * depth / FADE;
    } else {
      double reach =
          Math.max(
              CORE_DEPTH * Math.max(1, lens.get(Parameter.EXCITATION)),
              1.5 * lens.get(Parameter.SHEET));
      depth = (int) Math.min(CONE_DEPTH, Math.ceil(reach * lens.depthOfField()));
    }
    radius = Math.max(2, Math.min(radius, CONE_RADIUS));
    int[] size = {2 * (int) radius + 1, 2 * (int) (radius / lens.aspect()) + 1, 2 * depth + 1};
    return Grids.normalise(draw(lens, size, true, task));
  }

  /**
   * With a sum of 1 in a widefield slice that holds all its light.
   *
   * @param round whether it fades out to a round rim
   */
  static Volume draw(Lens lens, int[] size, boolean round, Task task) {
    Volume psf = new Volume(size);
    double rim = Math.max(size[0], size[1] * lens.aspect()) / 2;
    LensPsf optics = new LensPsf(lens, rim);
    float[] window = new float[size[0] * size[1]];
    for (int i = 0; i < window.length; i++) {
      int x = i % size[0] - size[0] / 2;
      int row = i / size[0] - size[1] / 2;
      double y = row * lens.aspect();
      window[i] = round ? (float) Taper.at(Math.sqrt(x * x + y * y) / rim, FADE) : 1;
    }
    int slices = psf.length(2);
    // A slice stands for all the specimen up to the next, so a coarse step is averaged over too.
    int parts = slices > 1 ? (int) Math.min(MOST_PARTS, 1 / lens.depthOfField()) | 1 : 1;
    task.forEach(
        slices,
        (worker, z) -> {
          float[] light = new float[optics.basis.count()];
          for (int part = 0; part < parts; part++) {
            int middle = slices / 2;
            Filters.addMultiple(
                optics.at(z - middle + (part + 0.5) / parts - 0.5, task.serial()),
                1f / parts,
                light);
          }
          Volume slice = optics.inPixels(light, size);
          for (int i = 0; i < window.length; i++) {
            slice.values()[i] *= window[i];
          }
          psf.paste(Grids.slice(psf, z), slice);
        });
    return psf;
  }

  /** The PSF on the grid, so many slices from the focus. */
  private float[] at(double z, Task task) {
    float[] excited = laser == null ? null : laser.focused(z, task);
    float[] emitted = emission == null ? excited : emission.focused(z, task);
    float[] light = emitted.clone();
    if (pinhole != null) {
      basis.forward(light, task);
      for (int i = 0; i < light.length; i++) {
        light[i] *= pinhole[i];
      }
      basis.inverse(light, task);
    }
    float sheet = (float) lens.sheet(z);
    float crosstalk = lens.modality() == Modality.SPINNING_DISK ? (float) Lens.CROSSTALK : 0;
    for (int i = 0; i < light.length; i++) {
      light[i] =
          Math.max(0, light[i]) * (excited == null ? sheet : excited[i]) + crosstalk * emitted[i];
    }
    return light;
  }

  private float[] pinhole() {
    double radius = fine * lens.get(Parameter.PINHOLE) * AIRY_RADIUS * lens.resolution();
    double[] across = basis.frequencies(0);
    double[] down = basis.frequencies(1);
    float[] otf = new float[basis.count()];
    for (int i = 0; i < otf.length; i++) {
      double x = across[i % across.length];
      double y = down[i / across.length] / lens.aspect();
      otf[i] =
          (float)
              (Math.PI
                  * radius
                  * radius
                  / lens.aspect()
                  * Bessel.jinc(2 * Math.PI * radius * Math.sqrt(x * x + y * y)));
    }
    return otf;
  }

  /** Sums the points of each pixel. The weights beside each point add its own width. */
  private Volume inPixels(float[] light, int[] size) {
    float[] weights = new float[fine + 2];
    for (int i = 0; i < fine; i++) {
      weights[i] += 1 / 24f;
      weights[i + 1] += 22 / 24f;
      weights[i + 2] += 1 / 24f;
    }
    int[] grid = basis.size();
    Volume slice = new Volume(size[0], size[1]);
    float[] line = new float[grid[0]];
    for (int y = 0, at = 0; y < size[1]; y++) {
      Arrays.fill(line, 0);
      for (int k = 0; k < weights.length; k++) {
        int start = Math.floorMod((y - size[1] / 2) * fine - fine / 2 - 1 + k, grid[1]) * grid[0];
        for (int x = 0; x < line.length; x++) {
          line[x] += weights[k] * light[start + x];
        }
      }
      for (int x = 0; x < size[0]; x++, at++) {
        int first = (x - size[0] / 2) * fine - fine / 2 - 1;
        for (int k = 0; k < weights.length; k++) {
          slice.values()[at] += weights[k] * line[first + k < 0 ? first + k + grid[0] : first + k];
        }
      }
    }
    return slice;
  }
}
