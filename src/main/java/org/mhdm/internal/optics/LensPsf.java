package org.mhdm.internal.optics;

import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;

/** Draws a lens's PSF, averaged over each pixel's area: of unit sum, centred at index size / 2. */
public final class LensPsf {
  /** A thinner stack is given the PSF of one with so many slices, for the light from beyond it. */
  public static final int LEAST_DEPTH = 13;

  private static final int PLANE_SAMPLES = 48;
  private static final int STACK_SAMPLES = 16;

  /** Points along a pixel's side for each cycle of the cutoff in it. */
  private static final int POINTS_A_CYCLE = 6;

  /**
   * The pixels to which a cone of haze is followed. More makes a larger PSF, and with two thirds of
   * it nuclei that are 60 pixels wide lose 5 dB.
   */
  private static final int CONE_RADIUS = 96;

  /** The slices to each side of the focus, beyond which little light is left within that radius. */
  private static final int CONE_DEPTH = 64;

  /** A confocal PSF's radius in wavelengths / NA, and its reach in depths of field. */
  static final double CORE_RADIUS = 4;

  static final double CORE_DEPTH = 12;

  /** The share of the radius from which a stack's PSF fades out, since an edge prints a grid. */
  private static final double FADE = 0.8;

  /**
   * Points through a slice: so many for each depth of field in it, an odd number, up to a limit.
   */
  private static final double COARSE = 1;

  private static final int MOST_PARTS = 7;

  private LensPsf() {}

  /** The PSF on a grid of this size; in a plane, that in focus. */
  public static Volume of(Lens lens, int... size) {
    return draw(lens, size, Double.POSITIVE_INFINITY);
  }

  /** As much of the PSF as acts within a stack of so many slices, fading out to a round rim. */
  public static Volume forStack(Lens lens, int slices) {
    double radius = CORE_RADIUS * lens.resolution();
    int depth = Math.min(CONE_DEPTH, Math.max(LEAST_DEPTH, slices) - 1);
    if (lens.isConfocal()) {
      depth = Math.min(CONE_DEPTH, (int) Math.ceil(CORE_DEPTH * lens.depthOfField()));
    } else {
      radius = Math.max(radius, Math.min(CONE_RADIUS, radius + lens.slope() * depth / FADE));
    }
    radius = Math.max(2, Math.min(radius, CONE_RADIUS));
    int[] size = {2 * (int) radius + 1, 2 * (int) (radius / lens.aspect()) + 1, 2 * depth + 1};
    return draw(lens, size, radius);
  }

  private static Volume draw(Lens lens, int[] size, double rim) {
    Volume psf = new Volume(size);
    int width = size[0];
    int height = size[1];
    int slices = psf.size(2);
    double corner = Math.hypot(width + 1, (height + 1) * lens.aspect()) / 2;
    // A slice stands for all the specimen up to the next, so a coarse step is averaged over too.
    int parts = slices > 1 ? (int) Math.min(MOST_PARTS, COARSE / lens.depthOfField()) | 1 : 1;
    PupilIntegral table =
        new PupilIntegral(
                lens.withFinerStep(parts),
                Math.min(corner, rim),
                parts * slices,
                slices > 1 ? STACK_SAMPLES : PLANE_SAMPLES)
            .inSlices(parts);
    int points = (int) Math.ceil(POINTS_A_CYCLE * lens.cutoff() * Math.max(1, lens.aspect()));
    float[][][] quadrant = new float[height / 2 + 1][width / 2 + 1][];
    for (int y = 0; y <= height / 2; y++) {
      for (int x = 0; x <= width / 2; x++) {
        quadrant[y][x] = pixel(table, x, y, lens.aspect(), points, rim);
      }
    }
    float[] values = psf.values();
    // The other sign of the aberration is the same PSF upside down.
    float doubt = (float) lens.signInDoubt();
    double sum = 0;
    for (int z = 0, at = 0; z < slices; z++) {
      for (int y = 0; y < height; y++) {
        float[][] row = quadrant[Math.abs(y - height / 2)];
        for (int x = 0; x < width; x++, at++) {
          float[] pixel = row[Math.abs(x - width / 2)];
          values[at] = pixel[z] + doubt * (pixel[slices - 1 - z] - pixel[z]);
          sum += values[at];
        }
      }
    }
    for (int at = 0; at < values.length; at++) {
      values[at] = (float) (values[at] / sum);
    }
    return psf;
  }

  /** One pixel's light in every slice. */
  private static float[] pixel(
      PupilIntegral table, int x, int y, double aspect, int points, double rim) {
    double nearest = Math.hypot(Math.max(0, x - 0.5), Math.max(0, y - 0.5) * aspect);
    int first = (int) (nearest / table.spacing);
    float[] shares = new float[3 + (int) (Math.hypot(1, aspect) / table.spacing)];
    for (int i = 0; i < points * points; i++) {
      int row = i / points;
      double across = x - 0.5 + (i % points + 0.5) / points;
      double down = (y - 0.5 + (row + 0.5) / points) * aspect;
      double at = Math.sqrt(across * across + down * down) / table.spacing - first;
      shares[(int) at] += (float) (1 - at % 1);
      shares[(int) at + 1] += (float) (at % 1);
    }
    float[] light = new float[table.light[0].length];
    for (int i = 0; i < shares.length && first + i < table.light.length; i++) {
      double fade = Taper.at((first + i) * table.spacing / rim, FADE);
      Filters.addMultiple(table.light[first + i], (float) (fade * shares[i]), light);
    }
    return light;
  }
}
