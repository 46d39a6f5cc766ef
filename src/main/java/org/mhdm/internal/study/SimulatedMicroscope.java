package org.mhdm.internal.study;

import java.util.Arrays;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.model.Modality;

/**
 * The PSFs that the method is tested against. They share no code and few assumptions with those
 * that it fits: the Debye integral of an aplanatic lens is summed directly, the pupil dims towards
 * its rim, and the lasers, pinholes and sheet have other sizes.
 */
public final class SimulatedMicroscope {
  /** Samples across the pupil. */
  private static final int SAMPLES = 64;

  /** NA / immersion index. */
  private static final double SINE = 0.85;

  /** Over the emission's wavelength. */
  private static final double LASER = 0.94;

  private static final double PULSED_LASER = 1.7;

  /**
   * A perfect focus's FWHM in wavelengths / NA, and along z in wavelengths / (index (1 - cosine)).
   */
  private static final double LATERAL = 0.515;

  private static final double AXIAL = 0.886;

  private final double width;
  private final double depth;
  private final double spherical;
  private final double coma;
  private final double astigmatism;

  /**
   * @param width the FWHM of the perfect lens's focus in pixels
   * @param depth the same along z in slices
   * @param aberrations spherical, coma along x, and astigmatism: in waves, root mean square
   */
  public SimulatedMicroscope(double width, double depth, double... aberrations) {
    this.width = width;
    this.depth = depth;
    double[] all = Arrays.copyOf(aberrations, 3);
    spherical = all[0];
    coma = all[1];
    astigmatism = all[2];
  }

  /** Of unit sum, with odd sizes and the focus in the middle. */
  public Volume psf(Modality kind, int... size) {
    Volume emission = focus(1, size);
    Volume laser =
        kind == Modality.WIDEFIELD || kind == Modality.LIGHT_SHEET
            ? emission
            : focus(kind == Modality.TWO_PHOTON ? PULSED_LASER : LASER, size);
    float[] h = emission.values();
    float[] g = laser.values();
    return Grids.kernel(
        size,
        (x, y, z) -> {
          int at = index(size, x, y, z);
          switch (kind) {
            case CONFOCAL:
              return g[at] * throughPinhole(emission, x, y, z, 1.1);
            case SPINNING_DISK:
              return g[at] * throughPinhole(emission, x, y, z, 1.6) + 0.03 * h[at];
            case TWO_PHOTON:
              return g[at] * g[at];
            case LIGHT_SHEET:
              return h[at] * Math.exp(-Math.pow(z / depth, 2));
            default:
              return h[at];
          }
        });
  }

  /**
   * Returns the pixel size and the z step that it has at a wavelength and an aperture, in the
   * wavelength's unit.
   */
  double[] voxel(double wavelength, double aperture) {
    return new double[] {
      LATERAL * wavelength / (aperture * width),
      AXIAL * wavelength * SINE / (aperture * depth * (1 - Math.sqrt(1 - SINE * SINE)))
    };
  }

  /** An Airy unit is 2.37 FWHMs across. */
  private double throughPinhole(Volume emission, double x, double y, double z, double airyUnits) {
    double radius = airyUnits * 2.37 * width / 2;
    int[] size = emission.shape();
    double sum = 0;
    for (int dy = -(int) radius; dy <= radius; dy++) {
      for (int dx = -(int) radius; dx <= radius; dx++) {
        if (dx * dx + dy * dy <= radius * radius
            && 2 * Math.abs(x + dx) < size[0]
            && 2 * Math.abs(y + dy) < size[1]) {
          sum += emission.values()[index(size, x + dx, y + dy, z)];
        }
      }
    }
    return sum;
  }

  /** The intensity at a multiple of the emission's wavelength: 1 in all in each slice. */
  private Volume focus(double wavelength, int[] size) {
    Volume light = new Volume(size);
    double rim = LATERAL / (width * wavelength);
    double axial = AXIAL / (depth * wavelength * (1 - Math.sqrt(1 - SINE * SINE)));
    for (int z = 0; z < light.length(2); z++) {
      double[][][] field = new double[2][SAMPLES][SAMPLES];
      double power = 0;
      for (int i = 0; i < SAMPLES * SAMPLES; i++) {
        double u = position(i % SAMPLES);
        double v = position(i / SAMPLES);
        double square = u * u + v * v;
        if (square < 1) {
          double cosine = Math.sqrt(1 - SINE * SINE * square);
          double waves =
              Math.sqrt(5) * spherical * (6 * square * square - 6 * square)
                  + Math.sqrt(8) * coma * (3 * square - 2) * u
                  + Math.sqrt(6) * astigmatism * (u * u - v * v);
          int defocus = z - light.length(2) / 2;
          double phase = 2 * Math.PI * (waves / wavelength + defocus * axial * cosine);
          double amplitude = Math.exp(-0.4 * square) / Math.sqrt(cosine);
          field[0][i / SAMPLES][i % SAMPLES] = amplitude * Math.cos(phase);
          field[1][i / SAMPLES][i % SAMPLES] = amplitude * Math.sin(phase);
          power += amplitude * amplitude;
        }
      }
      field = propagated(propagated(field, rim, size[0]), rim, size[1]);
      for (int i = 0; i < size[0] * size[1]; i++) {
        double real = field[0][i / size[0]][i % size[0]];
        double imaginary = field[1][i / size[0]][i % size[0]];
        light.values()[z * size[0] * size[1] + i] =
            (float)
                ((real * real + imaginary * imaginary) * Math.pow(2 * rim / SAMPLES, 2) / power);
      }
    }
    return light;
  }

  /** The Fourier sum of each row at so many pixels, transposed. */
  private static double[][][] propagated(double[][][] field, double rim, int pixels) {
    double[][][] sums = new double[2][pixels][field[0].length];
    for (int x = 0; x < pixels; x++) {
      int offset = x - pixels / 2;
      for (int k = 0; k < SAMPLES; k++) {
        double cos = Math.cos(2 * Math.PI * rim * position(k) * offset);
        double sin = Math.sin(2 * Math.PI * rim * position(k) * offset);
        for (int row = 0; row < field[0].length; row++) {
          sums[0][x][row] += field[0][row][k] * cos - field[1][row][k] * sin;
          sums[1][x][row] += field[0][row][k] * sin + field[1][row][k] * cos;
        }
      }
    }
    return sums;
  }

  private static double position(int sample) {
    return (2.0 * sample + 1) / SAMPLES - 1;
  }

  private static int index(int[] size, double x, double y, double z) {
    int slice = size.length > 2 ? (int) z + size[2] / 2 : 0;
    return (slice * size[1] + (int) y + size[1] / 2) * size[0] + (int) x + size[0] / 2;
  }
}
