package org.mhdm.internal.optics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/**
 * A lens whose pupil is being refined, and what that has changed in its PSF. Changes are drawn only
 * near the focus, where nearly all of them lies. Immutable.
 */
public final class RefinedPsf {
  /** The part that is drawn: its radius in wavelengths / NA, and its reach in depths of field. */
  private static final double RADIUS = 3;

  private static final double DEPTH = 6;

  /** The change, in waves, by which the PSF is differentiated. */
  private static final double NUDGE = 0.01;

  /** No aberration is taken to be larger, in waves: its peak would be no peak. */
  public static final double MOST = 0.14;

  /**
   * The specimen has taken up much of the PSF's error, so a Gauss-Newton step goes only part of the
   * way. The first is lengthened by this factor, and later ones by what the secant shows.
   */
  private static final double FIRST_GAIN = 1.5;

  private static final double MOST_GAIN = 5;

  /** The deviation of an aberration's prior, in waves. */
  private static final double USUAL = 0.06;

  /** The most that one step changes an aberration, in waves. */
  private static final double LONGEST = 0.04;

  /** Below this share of its greatest power, the OTF has no phase to speak of. */
  private static final double LEAST_POWER = 1e-7;

  /** The last Gauss-Newton step, and the change that was made of it. */
  private final double[] asked;

  private final double[] taken;

  /** The greatest standard error of any aberration after the last step, in waves. */
  private final double error;

  /** The lens whose aberrations are the centre of their prior. */
  private final Lens expected;

  private final Lens lens;
  private final List<Parameter> free;
  private final Volume first;
  private final Volume core;

  /** Brings a core to the units of the whole PSF. */
  private final double scale;

  /**
   * @param expected a lens with the aberrations that are likeliest before the data are seen
   * @param psf the lens's whole PSF
   * @param free what may change
   */
  public RefinedPsf(Lens lens, Lens expected, Volume psf, List<Parameter> free, Task task) {
    this.lens = lens;
    this.free = free;
    asked = new double[free.size()];
    taken = asked;
    error = USUAL;
    this.expected = expected;
    double radius = RADIUS * lens.resolution();
    double[] reach = {
      radius, radius / lens.aspect(), DEPTH * lens.get(Parameter.EXCITATION) * lens.depthOfField()
    };
    int[] size = psf.shape();
    Arrays.setAll(size, axis -> Math.min(size[axis], 2 * (int) Math.max(2, reach[axis]) + 1));
    first = draw(lens, size, task);
    core = first;
    scale = psf.values()[psf.values().length / 2] / first.values()[first.values().length / 2];
  }

  private RefinedPsf(
      RefinedPsf before, Lens lens, double[] asked, double[] taken, double error, Task task) {
    this.error = error;
    expected = before.expected;
    this.asked = asked;
    this.taken = taken;
    this.lens = lens;
    free = before.free;
    first = before.first;
    scale = before.scale;
    core = draw(lens, first.shape(), task);
  }

  public Lens lens() {
    return lens;
  }

  /** Returns whether any parameter may change. */
  public boolean isFree() {
    return !free.isEmpty();
  }

  /** Returns the greatest standard error of any aberration, in waves. */
  public double error() {
    return error;
  }

  /** What is to be added to the middle of the first lens's PSF. */
  public Volume change() {
    return difference(core, first, scale);
  }

  /**
   * The PSF's derivative by each free parameter, as far as it turns the OTF's phase. A change of
   * the OTF's magnitude cannot be told from one of the specimen's spectrum.
   */
  public List<Volume> derivatives(Task task) {
    int[] size = core.shape();
    Arrays.setAll(size, axis -> Basis.friendlySize(size[axis]));
    Basis basis = new Basis(Boundary.PERIODIC, size);
    float[] otf = basis.otf(core, task);
    float[] power = new float[otf.length];
    basis.addPower(otf, 1, power, task);
    float floor = (float) (LEAST_POWER * power[0]);
    List<Volume> derivatives = new ArrayList<>();
    for (Parameter parameter : free) {
      Volume whole =
          difference(
              draw(lens.with(parameter, lens.get(parameter) + NUDGE), core.shape(), task),
              core,
              scale / NUDGE);
      // D less the part along K is (D - K conj(D) K / |K|^2) / 2.
      float[] along = otf.clone();
      basis.convolve(along, basis.otf(whole, task), true, task);
      basis.convolve(along, otf, false, task);
      for (int i = 0; i < along.length; i++) {
        along[i] /= power[i] + floor;
      }
      derivatives.add(
          difference(whole, Grids.resize(basis.kernel(along, task), core.shape()), 0.5));
    }
    return derivatives;
  }

  /** After a Gauss-Newton step on the free aberrations, with these standard errors. */
  public RefinedPsf moved(double[] step, double[] errors, Task task) {
    double length = 0;
    double fall = 0;
    for (int i = 0; i < step.length; i++) {
      length += taken[i] * taken[i];
      fall += taken[i] * (asked[i] - step[i]);
    }
    double gain =
        length == 0 ? FIRST_GAIN : Math.max(1, length / Math.max(fall, length / MOST_GAIN));
    Lens next = lens;
    double worst = 0;
    double[] changes = new double[step.length];
    for (int i = 0; i < step.length; i++) {
      double before = lens.get(free.get(i));
      double doubt = Math.pow(gain * errors[i] / USUAL, 2);
      double centre = expected.get(free.get(i));
      double change = centre + (before - centre + gain * step[i]) / (1 + doubt) - before;
      worst = Math.max(worst, Double.isNaN(doubt) ? USUAL : USUAL * Math.sqrt(doubt / (1 + doubt)));
      double after =
          before + (Double.isNaN(change) ? 0 : Math.max(-LONGEST, Math.min(LONGEST, change)));
      next = next.with(free.get(i), Math.max(-MOST, Math.min(MOST, after)));
      changes[i] = next.get(free.get(i)) - before;
    }
    return new RefinedPsf(this, next, step.clone(), changes, worst, task);
  }

  private static Volume difference(Volume one, Volume other, double factor) {
    Volume difference = one.copy();
    difference.add(-1, other);
    return Grids.rescale(difference, factor, 0);
  }

  /** Fades out towards all its faces. */
  private static Volume draw(Lens lens, int[] size, Task task) {
    Volume core = LensPsf.draw(lens, size, true, task);
    int area = size[0] * size[1];
    for (int z = 0; z < core.length(2); z++) {
      float fade =
          (float) Taper.at(Math.abs(2.0 * z + 1 - core.length(2)) / (core.length(2) + 1), 0.5);
      for (int i = z * area; i < (z + 1) * area; i++) {
        core.values()[i] *= fade;
      }
    }
    return core;
  }
}
