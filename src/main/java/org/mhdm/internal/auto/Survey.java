package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.blur.BlurFit;
import org.mhdm.internal.blur.PowerSpectrum;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Bins;
import org.mhdm.internal.measure.Defects;
import org.mhdm.internal.measure.Mask;
import org.mhdm.internal.measure.Noise;
import org.mhdm.internal.measure.Window;
import org.mhdm.internal.psf.Grids;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;

/** A channel's samples, masked and scaled to mean 0 and deviation 1, and their statistics. */
final class Survey {
  /** The frequency, along x and y, around which {@link Noise} measures. */
  private static final double FINEST = 0.4;

  /** The two measures of the noise's variance differ by less than this where both are right. */
  private static final double NOISE_DISAGREEMENT = 3;

  /** The FWHM below which a specimen's edges reach the finest frequencies. */
  private static final double PIXEL_SHARP = 2;

  private final List<Volume> samples = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final List<Window> windows = new ArrayList<>();
  private final Defects defects;
  private final List<Remark> remarks;
  private final Units units;
  private PowerSpectrum spectrum;
  private float[] power;

  Survey(List<Volume> originals, Task task) {
    defects = new Defects(originals, task);
    List<Mask> all = new ArrayList<>();
    for (Volume original : originals) {
      Volume sample = original.copy();
      Mask mask = defects.mask(sample, task);
      all.add(mask);
      if (!mask.isAll()) {
        samples.add(sample);
        masks.add(mask);
        windows.add(new Window(sample, mask, noise(), task));
      }
    }
    remarks = defects.remarks(all);
    // A sample of empty field would dilute the others.
    for (int i = windows.size() - 1; i >= 0 && !windows.stream().allMatch(Window::isEmpty); i--) {
      if (windows.get(i).isEmpty()) {
        samples.remove(i);
        masks.remove(i);
        windows.remove(i);
      }
    }
    units = measureUnits(task);
    for (int i = 0; i < samples.size() && !isConstant(); i++) {
      units.toWorking(samples.get(i), task);
      if (windows.get(i).share() < 1) {
        units.toWorking(windows.get(i).pixels(), task);
      }
    }
  }

  boolean isConstant() {
    return !(units.unit() > 2 * Math.ulp((float) units.zero()));
  }

  Noise noise() {
    return defects.noise();
  }

  Defects defects() {
    return defects;
  }

  /**
   * The share of a fit's finest noise that flat parts of the image bear out. A spectrum cannot tell
   * pixel-sharp edges from noise, and taking them for it would smooth them away.
   */
  double noiseBorneOut(BlurFit fit) {
    double seen = noise().variance(units.zero()) / (units.unit() * units.unit());
    double fitted = fit.noisePower(FINEST, FINEST, 0);
    return fitted > NOISE_DISAGREEMENT * seen
            && (fit.blur().fwhm(0) < PIXEL_SHARP || fit.isRegular())
        ? seen / fitted
        : 1;
  }

  /** The noise variance at a level in working units, over that at the mean. */
  double relativeVariance(double level) {
    double typical = noise().variance(units.zero());
    return typical > 0 ? noise().variance(units.zero() + level * units.unit()) / typical : 1;
  }

  /** The mean and the standard deviation within the windows. */
  Units units() {
    return units;
  }

  List<Volume> samples() {
    return samples;
  }

  /** The samples as a fit is to see them. */
  List<Window> windows() {
    return windows;
  }

  /** Transforms the windows, after which {@link #spectrum} and {@link #power} are known. */
  void transform(Transfer transfer, Task task) {
    Basis basis = transfer.basis(samples.get(0));
    power = new float[basis.count()];
    float weight = (float) (1 / windows.stream().mapToDouble(Window::share).sum());
    List<PowerSpectrum> spectra = new ArrayList<>();
    for (Window window : windows) {
      float[] coefficients = transfer.coefficients(window.pixels(), task);
      basis.addPower(coefficients, weight, power, task);
      spectra.add(PowerSpectrum.of(window.pixels(), window.share(), basis, coefficients, task));
    }
    spectrum = PowerSpectrum.pooled(spectra);
  }

  PowerSpectrum spectrum() {
    return spectrum;
  }

  /** The mean |F|^2 at each frequency of a sample's basis. */
  float[] power() {
    return power;
  }

  /**
   * Turns the samples back into the image's units, with NaN in their masks. The spectrum stays as
   * it is, and nothing more can be fitted.
   */
  List<Volume> measured(Task task) {
    for (int i = 0; i < samples.size() && power != null; i++) {
      units.toImage(masks.get(i).mark(samples.get(i)), task);
    }
    power = null;
    windows.clear();
    return samples;
  }

  /** A copy of the first sample, or of its brightest part where it has more pixels than this. */
  Volume brightestPart(int pixels, Task task) {
    return samples.get(0).crop(brightestBox(pixels, task));
  }

  /** Where that lies. */
  Box brightestBox(int pixels, Task task) {
    Volume sample = samples.get(0);
    if (sample.values().length <= pixels) {
      return sample.box();
    }
    int depth = Math.min(sample.size(2), 48);
    int side = (int) Math.sqrt(pixels / (double) depth);
    int[] size = {Math.min(sample.size(0), side), Math.min(sample.size(1), side), depth};
    int[] cell = {(size[0] + 1) / 2, (size[1] + 1) / 2, (size[2] + 1) / 2};
    Volume means = Bins.means(sample.box(), sample::crop, cell, task);
    int brightest = Grids.brightest(means);
    int[] min = new int[3];
    for (int axis = 0; axis < 3; brightest /= means.size(axis++)) {
      int around = brightest % means.size(axis) * cell[axis] - cell[axis] / 2;
      min[axis] = Math.max(0, Math.min(sample.size(axis) - size[axis], around));
    }
    return new Box(min, size);
  }

  /** A part of the first sample, with NaN in its mask. */
  Volume measuredPart(Box box) {
    return masks.get(0).mark(samples.get(0).copy()).crop(box);
  }

  List<Remark> remarks() {
    return remarks;
  }

  private Units measureUnits(Task task) {
    double shares = windows.stream().mapToDouble(Window::share).sum();
    double first = windows.isEmpty() ? 0 : windows.get(0).mean();
    double mean = first;
    double squares = 0;
    for (Window window : windows) {
      mean += (window.mean() - first) * window.share() / shares;
    }
    for (Window window : windows) {
      float[] values = window.pixels().values();
      double level = mean;
      squares +=
          task.sum(
                  values.length,
                  (from, to) -> {
                    double sum = 0;
                    for (int i = from; i < to; i++) {
                      sum += (values[i] - level) * (values[i] - level);
                    }
                    return sum;
                  })
              / values.length;
    }
    return new Units(mean, Math.sqrt(squares / shares));
  }
}
