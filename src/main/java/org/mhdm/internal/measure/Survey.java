package org.mhdm.internal.measure;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.spectrum.PowerSpectrum;
import org.mhdm.internal.optics.Convolution;
import org.mhdm.internal.optics.Psfs;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Boundary;

/** A channel's samples, masked and scaled to mean 0 and deviation 1, and their statistics. */
public final class Survey {
  private final List<Volume> samples = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final List<FitWindow> windows = new ArrayList<>();
  private final Defects defects;
  private final List<Remark> remarks;
  private final Scaling units;
  private PowerSpectrum spectrum;
  private float[] power;

  public Survey(List<Volume> originals, Boundary boundary, Task task) {
    defects = new Defects(originals, task);
    List<Mask> all = new ArrayList<>();
    for (Volume original : originals) {
      Volume sample = original.copy();
      Mask mask = defects.mask(sample, task);
      all.add(mask);
      if (!mask.isAll()) {
        samples.add(sample);
        masks.add(mask);
        windows.add(new FitWindow(sample, mask, noise(), task));
      }
    }
    remarks = defects.remarks(all);
    // A sample of empty field would dilute the others.
    for (int i = windows.size() - 1;
        i >= 0 && !windows.stream().allMatch(FitWindow::isEmpty);
        i--) {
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
    if (!isConstant()) {
      transform(new Convolution(Psfs.none(), boundary), task);
    }
  }

  public boolean isConstant() {
    return !(units.unit() > 2 * Math.ulp((float) units.zero()));
  }

  public Noise noise() {
    return defects.noise();
  }

  public Defects defects() {
    return defects;
  }

  /** The noise variance at a level in working units, over that at the mean. */
  public double relativeVariance(double level) {
    double typical = noise().variance(units.zero());
    return typical > 0 ? noise().variance(units.zero() + level * units.unit()) / typical : 1;
  }

  /** The mean and the standard deviation within the windows. */
  public Scaling units() {
    return units;
  }

  public List<Volume> samples() {
    return samples;
  }

  /** The samples as a fit is to see them. */
  public List<FitWindow> windows() {
    return windows;
  }

  private void transform(Convolution transfer, Task task) {
    Basis basis = transfer.basis(samples.get(0));
    power = new float[basis.count()];
    float weight = (float) (1 / windows.stream().mapToDouble(FitWindow::share).sum());
    List<PowerSpectrum> spectra = new ArrayList<>();
    for (FitWindow window : windows) {
      float[] coefficients = transfer.coefficients(window.pixels(), task);
      basis.addPower(coefficients, weight, power, task);
      spectra.add(PowerSpectrum.of(window.pixels(), window.share(), basis, coefficients, task));
    }
    spectrum = PowerSpectrum.pooled(spectra);
  }

  public PowerSpectrum spectrum() {
    return spectrum;
  }

  /** The mean |F|^2 at each frequency of a sample's basis. */
  public float[] power() {
    return power;
  }

  /**
   * Turns the samples back into the image's units, with NaN in their masks. The spectrum stays as
   * it is, and nothing more can be fitted.
   */
  public List<Volume> measured(Task task) {
    for (int i = 0; i < samples.size() && power != null; i++) {
      units.toImage(masks.get(i).mark(samples.get(i)), task);
    }
    power = null;
    windows.clear();
    return samples;
  }

  /** A copy of the first sample, or of its brightest part where it has more pixels than this. */
  public Volume brightestPart(int pixels, Task task) {
    return samples.get(0).crop(brightestBox(pixels, task));
  }

  /** Where that lies. */
  public Box brightestBox(int pixels, Task task) {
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
  public Volume measuredPart(Box box) {
    return masks.get(0).mark(samples.get(0).copy()).crop(box);
  }

  public List<Remark> remarks() {
    return remarks;
  }

  private Scaling measureUnits(Task task) {
    double shares = windows.stream().mapToDouble(FitWindow::share).sum();
    double first = windows.isEmpty() ? 0 : windows.get(0).mean();
    double mean = first;
    double squares = 0;
    for (FitWindow window : windows) {
      mean += (window.mean() - first) * window.share() / shares;
    }
    for (FitWindow window : windows) {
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
    return new Scaling(mean, Math.sqrt(squares / shares));
  }
}
