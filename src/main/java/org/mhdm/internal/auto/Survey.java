package org.mhdm.internal.auto;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.mhdm.internal.blur.BlurFit;
import org.mhdm.internal.blur.PowerSpectrum;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.Bins;
import org.mhdm.internal.measure.Noise;
import org.mhdm.internal.task.Task;

/** A channel's samples, repaired and scaled to mean 0 and deviation 1, and their statistics. */
final class Survey {
  /** The frequency, along x and y, around which {@link Noise} measures. */
  private static final double FINEST = 0.4;

  /** The two measures of the noise's variance differ by less than this where both are right. */
  private static final double NOISE_DISAGREEMENT = 3;

  /** The FWHM below which a specimen's edges reach the finest frequencies. */
  private static final double PIXEL_SHARP = 2;

  private final List<Volume> samples = new ArrayList<>();
  private final List<Repairs.Made> repaired = new ArrayList<>();
  private final Repairs repairs;
  private final Units units;
  private long pixels;
  private long gaps;
  private long hotPixels;
  private PowerSpectrum spectrum;
  private float[] power;

  Survey(List<Volume> originals, Task task) {
    repairs = new Repairs(originals, task);
    for (Volume original : originals) {
      Volume sample = original.copy();
      Repairs.Made made = repairs.make(sample, task);
      gaps += made.gaps();
      hotPixels += made.hotPixels();
      if (made.gaps() < sample.values().length) {
        samples.add(sample);
        repaired.add(made);
        pixels += sample.values().length;
      }
    }
    double first = samples.isEmpty() ? 0 : samples.get(0).values()[0];
    double mean = first + moment(first, false, task);
    units = new Units(mean, Math.sqrt(moment(mean, true, task)));
    if (!isConstant()) {
      samples.forEach(sample -> units.toWorking(sample, task));
    }
  }

  boolean isConstant() {
    return !(units.unit() > 0);
  }

  Noise noise() {
    return repairs.noise();
  }

  Repairs repairs() {
    return repairs;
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

  /** The samples' mean and standard deviation. */
  Units units() {
    return units;
  }

  List<Volume> samples() {
    return samples;
  }

  /** Transforms the samples, after which {@link #spectrum} and {@link #power} are known. */
  void transform(Transfer transfer, Task task) {
    Basis basis = transfer.basis(samples.get(0));
    power = new float[basis.count()];
    for (Volume sample : samples) {
      float[] coefficients = transfer.coefficients(sample, task);
      basis.addPower(coefficients, 1f / samples.size(), power, task);
      PowerSpectrum own = PowerSpectrum.of(sample, basis, coefficients, task);
      spectrum = spectrum == null ? own : spectrum.plus(own);
    }
  }

  PowerSpectrum spectrum() {
    return spectrum;
  }

  /** The mean |F|^2 at each frequency of a sample's basis. */
  float[] power() {
    return power;
  }

  /**
   * Turns the samples back into the image's units, with NaN in their gaps. The spectrum stays as it
   * is, and nothing more can be fitted.
   */
  List<Volume> measured(Task task) {
    samples.forEach(sample -> units.toImage(sample, task));
    repaired.forEach(Repairs.Made::markGaps);
    power = null;
    return samples;
  }

  /** A copy of the first sample, or of its brightest part where it has more pixels than this. */
  Volume brightestPart(int pixels, Task task) {
    Volume sample = samples.get(0);
    int[] size = probeSize(pixels);
    int[] cell = {(size[0] + 1) / 2, (size[1] + 1) / 2, (size[2] + 1) / 2};
    Volume means = Bins.means(sample.box(), sample::crop, cell, task);
    int brightest = 0;
    for (int i = 0; i < means.values().length; i++) {
      brightest =
          Float.isNaN(means.values()[brightest]) || means.values()[i] > means.values()[brightest]
              ? i
              : brightest;
    }
    int[] min = new int[3];
    for (int axis = 0; axis < 3; brightest /= means.size(axis++)) {
      int around = brightest % means.size(axis) * cell[axis] - cell[axis] / 2;
      min[axis] = Math.max(0, Math.min(sample.size(axis) - size[axis], around));
    }
    return sample.crop(new Box(min, size));
  }

  private int[] probeSize(int pixels) {
    Volume sample = samples.get(0);
    if (sample.values().length <= pixels) {
      return new int[] {sample.size(0), sample.size(1), sample.size(2)};
    }
    int depth = Math.min(sample.size(2), 48);
    int side = (int) Math.sqrt(pixels / (double) depth);
    return new int[] {Math.min(sample.size(0), side), Math.min(sample.size(1), side), depth};
  }

  /** A copy of the first sample, or of its middle where it has more pixels than this. */
  Volume probe(int pixels) {
    Volume sample = samples.get(0);
    int[] size = probeSize(pixels);
    int[] min = new int[3];
    for (int axis = 0; axis < 3; axis++) {
      min[axis] = (sample.size(axis) - size[axis]) / 2;
    }
    return sample.crop(new Box(min, size));
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (gaps > 0) {
      warnings.add("Some pixels are NaN, infinite or a blank fill. They were left as they are.");
    }
    if (!Float.isNaN(repairs.clipping().saturation())) {
      warnings.add("Some pixels are saturated. Intensities in and around them are too low.");
    }
    if (repairs.flickers()) {
      warnings.add(
          "The brightness flickers from slice to slice. The slices were evened out, and the blur's width may be too low.");
    }
    if (hotPixels > 0) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "%d of the %d pixels examined are hot or dead. Such pixels were left as they are.",
              hotPixels,
              pixels));
    }
    return warnings;
  }

  /** The mean difference from a level, or its mean square. */
  private double moment(double level, boolean squared, Task task) {
    double total = 0;
    for (Volume sample : samples) {
      float[] values = sample.values();
      total +=
          task.sum(
              values.length,
              (from, to) -> {
                double sum = 0;
                for (int i = from; i < to; i++) {
                  sum += squared ? (values[i] - level) * (values[i] - level) : values[i] - level;
                }
                return sum;
              });
    }
    return total / Math.max(1, pixels);
  }
}
