package org.mhdm.internal.optics;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Modality;

/**
 * H(k, z): the contrast that a lens leaves to lateral frequency k, z slices out of focus. Of the
 * aberrations only the spherical one counts, and only in a cone of haze.
 */
public final class DefocusOtf {
  /** Axial frequencies for each cycle that the furthest slice turns through, and the fewest. */
  private static final int SAMPLES_A_CYCLE = 2;

  private static final int FEWEST_SAMPLES = 12;
  private static final int ARC_SAMPLES = 6;

  /** Contrast at the cutoff itself is 0, and has no shape along z. */
  private static final double HIGHEST = 0.98;

  /** The cutoff and the depth of field of the lens that is tabulated for all others of its kind. */
  private static final double TABLE_CUTOFF = 0.4;

  private static final double TABLE_DEPTH = 2.5;

  /** The steps between tables: in frequency over the cutoff, and in the log of the pinhole. */
  private static final double FREQUENCY_STEP = 0.02;

  private static final double PINHOLE_STEP = 0.4;

  private final Lens kind;

  /** By pinhole, then by frequency and slice. Each is made when first needed. */
  private final Map<Integer, double[][]> tables = new ConcurrentHashMap<>();

  /**
   * For lenses that differ from this one in their cutoff, half-angle, pinhole, sheet and
   * aberration.
   */
  public DefocusOtf(Lens kind) {
    this.kind = kind;
  }

  /** At a frequency in cycles a pixel, by slice from -reach to reach. */
  public double[] of(Lens lens, double frequency, int reach) {
    double[] otf = new double[2 * reach + 1];
    if (lens.detectsAnyDepth() || lens.modality() == Modality.LIGHT_SHEET) {
      double[] cone = widefield(lens, Math.min(frequency, HIGHEST * lens.cutoff()), reach);
      double share = lens.hasPinhole() ? Lens.CROSSTALK : 1;
      Arrays.setAll(otf, z -> share * cone[z] * lens.sheet(z - reach));
    }
    if (lens.hasLaser()) {
      double steps =
          lens.hasPinhole()
              ? Math.log(lens.get(Parameter.PINHOLE) / kind.get(Parameter.PINHOLE)) / PINHOLE_STEP
              : 0;
      for (int near = (int) Math.floor(steps); near < steps + 1; near++) {
        addTabulated(
            tables.computeIfAbsent(near, this::tabulate),
            lens,
            frequency,
            1 - Math.abs(steps - near),
            otf);
      }
    }
    return otf;
  }

  private static void addTabulated(
      double[][] table, Lens lens, double frequency, double share, double[] otf) {
    double row = Math.min(table.length - 1.001, frequency / lens.cutoff() / FREQUENCY_STEP);
    double stride = TABLE_DEPTH / lens.depthOfField();
    int middle = table[0].length / 2;
    int reach = otf.length / 2;
    for (int z = 0; z < otf.length; z++) {
      double at = middle + (z - reach) * stride;
      for (int k = 0; k < 2 && at >= 0 && at < 2 * middle; k++) {
        double[] line = table[(int) row + k];
        otf[z] +=
            share
                * (k == 0 ? 1 - row % 1 : row % 1)
                * (line[(int) at] + at % 1 * (line[(int) at + 1] - line[(int) at]));
      }
    }
  }

  /** Of the light that comes through the lens's own pinhole, which is compact. */
  private double[][] tabulate(int pinhole) {
    Lens lens =
        kind.with(Parameter.CUTOFF, TABLE_CUTOFF * kind.get(Parameter.EXCITATION))
            .with(Parameter.TAN_HALF_ANGLE, 1)
            .with(Parameter.ASPECT, 1);
    double units = lens.cutoff();
    lens = lens.with(Parameter.TAN_HALF_ANGLE, lens.depthOfField() / TABLE_DEPTH);
    if (lens.hasPinhole()) {
      lens =
          lens.in(Modality.CONFOCAL)
              .with(
                  Parameter.PINHOLE,
                  kind.get(Parameter.PINHOLE) * Math.exp(pinhole * PINHOLE_STEP));
    }
    int side = 2 * (int) (LensPsf.CORE_RADIUS * lens.resolution()) + 1;
    int slices = 2 * (int) (LensPsf.CORE_DEPTH * TABLE_DEPTH) + 1;
    float[] psf =
        LensPsf.draw(lens, new int[] {side, side, slices}, true, Task.silent().serial()).values();
    double[][] lines = new double[side][slices];
    for (int i = 0; i < psf.length; i++) {
      lines[i % side][i / side / side] += psf[i];
    }
    double[][] table = new double[(int) (0.5 / units / FREQUENCY_STEP)][slices];
    for (int k = 0; k < table.length; k++) {
      for (int x = 0; x < side; x++) {
        int offset = x - side / 2;
        double wave = Math.cos(2 * Math.PI * k * FREQUENCY_STEP * units * offset);
        for (int z = 0; z < slices; z++) {
          table[k][z] += wave * lines[x][z];
        }
      }
    }

    return table;
  }

  /**
   * A cone of haze is too wide to tabulate, so this sums the 3D OTF along z. Two waves that differ
   * by a frequency lie on an arc of the lens's sphere, and the OTF there is the integral along it.
   */
  private static double[] widefield(Lens lens, double frequency, int reach) {
    double sine = lens.sine();
    double cosine = Math.sqrt(1 - sine * sine);
    double k = frequency / lens.waveNumber();
    double highest = Math.sqrt(1 - (sine - k) * (sine - k)) - cosine;
    double cycles = lens.step() * lens.waveNumber();
    int samples = FEWEST_SAMPLES + (int) (SAMPLES_A_CYCLE * highest * cycles * reach);
    double[] otf = new double[2 * reach + 1];
    double total = 0;
    for (int i = 0; i < samples; i++) {
      double kz = highest * (i + 0.5) / samples;
      double length = Math.sqrt(k * k + kz * kz);
      double height = Math.sqrt(1 - length * length / 4) * k / length;
      double arc = Math.acos(Math.min(1, (cosine + kz / 2) / height));
      double real = 0;
      double imaginary = 0;
      for (int j = 0; j < ARC_SAMPLES; j++) {
        double upper = height * Math.cos(arc * (j + 0.5) / ARC_SAMPLES) + kz / 2;
        double lower = upper - kz;
        double waves =
            lens.wavefront((1 - upper * upper) / (sine * sine))
                - lens.wavefront((1 - lower * lower) / (sine * sine));
        double weight = upper * lower * arc / length / samples;
        total += weight;
        real += weight * Math.cos(2 * Math.PI * waves);
        imaginary += weight * Math.sin(2 * Math.PI * waves);
      }
      addWave(otf, 2 * Math.PI * kz * cycles, real, imaginary);
    }
    double scale = new RadialOtf.Airy(lens.cutoff(), 0).at(frequency) / total;
    Arrays.setAll(otf, z -> scale * otf[z]);
    return otf;
  }

  /** Adds the real part of (real + i imaginary) exp(i turn z), with z = 0 in the middle. */
  private static void addWave(double[] sums, double turn, double real, double imaginary) {
    int middle = sums.length / 2;
    double turnCos = Math.cos(turn);
    double turnSin = Math.sin(turn);
    double cos = 1;
    double sin = 0;
    sums[middle] += real;
    for (int z = 1; z <= middle; z++) {
      double next = cos * turnCos - sin * turnSin;
      sin = sin * turnCos + cos * turnSin;
      cos = next;
      sums[middle + z] += real * cos - imaginary * sin;
      sums[middle - z] += real * cos + imaginary * sin;
    }
  }
}
