package org.mhdm.internal.measure;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.CameraNoise;
import org.mhdm.internal.measure.noise.Noise;
import org.mhdm.internal.measure.spectrum.PowerSpectrum;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Remark;
import org.mhdm.model.Option;

/** A channel's samples, masked and scaled to mean 0 and deviation 1, and their statistics. */
public final class ChannelStatistics {

  /**
   * The most slices in the result of {@link #brightestPart}, where it has to crop. More slices
   * leave fewer pixels for the width and the height.
   */
  private static final int MOST_PART_SLICES = 48;

  private final List<Volume> samples = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final List<FitWindow> windows = new ArrayList<>();
  private final Defects defects;
  private final List<Remark> remarks;
  private final List<String> corrections;
  private final Scaling units;
  private SpectrumBins spectrum;
  private CameraNoise camera;

  public ChannelStatistics(Channel channel, List<Volume> originals, Task task) {
    defects = new Defects(originals, channel.settings(), task);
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
    DefectReport report = new DefectReport(defects, all, channel);
    remarks = report.remarks;
    corrections = report.corrections;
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
    if (!isConstant()) {
      List<Volume> measured = new ArrayList<>();
      for (int i = 0; i < samples.size(); i++) {
        measured.add(masks.get(i).markAll(samples.get(i).copy()));
      }
      camera = new CameraNoise(measured, units.unit(), task);
    }
    for (int i = 0; i < samples.size() && !isConstant(); i++) {
      units.toWorking(samples.get(i), task);
      if (windows.get(i).share() < 1) {
        units.toWorking(windows.get(i).pixels(), task);
      }
    }
    if (!isConstant()) {
      double[] shares = windows.stream().mapToDouble(FitWindow::share).toArray();
      spectrum =
          new SpectrumBins(
              PowerSpectrum.of(faded(), shares, channel.settings().get(Option.BOUNDARY), task),
              camera.correlation());
    }
  }

  public boolean isConstant() {
    return !(units.unit() > 2 * Math.ulp((float) units.zero()));
  }

  public Noise noise() {
    return defects.noise();
  }

  /** The noise as the solver models it; null where the samples are constant. */
  public CameraNoise camera() {
    return camera;
  }

  /** As {@link org.mhdm.internal.method.Findings#corrections} gives them. */
  public List<String> corrections() {
    return corrections;
  }

  public Defects defects() {
    return defects;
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

  /** The windows' pixels. */
  public List<Volume> faded() {
    return windows.stream().map(FitWindow::pixels).collect(Collectors.toList());
  }

  /** That of the samples' planes or slices. */
  public SpectrumBins spectrum() {
    return spectrum;
  }

  /**
   * The sample that varies most, in the image's units and with NaN where it is masked or saturated.
   */
  public Volume strongestSample(Task task) {
    int best = 0;
    double most = 0;
    for (int i = 0; i < samples.size() && samples.size() > 1; i++) {
      double variance = Grids.variance(samples.get(i));
      best = variance > most ? i : best;
      most = Math.max(most, variance);
    }
    Volume sample = masks.get(best).markAll(samples.get(best).copy());
    units.toImage(sample, task);
    return sample;
  }

  /** A sample itself, or its brightest part where it has more pixels than this. */
  public static Volume brightestPart(Volume sample, int pixels, Task task) {
    if (sample.values().length <= pixels) {
      return sample;
    }
    int depth = Math.min(sample.length(2), MOST_PART_SLICES);
    int side = (int) Math.sqrt(pixels / (double) depth);
    int[] size = {Math.min(sample.length(0), side), Math.min(sample.length(1), side), depth};
    int[] cell = {(size[0] + 1) / 2, (size[1] + 1) / 2, (size[2] + 1) / 2};
    Volume means = Bins.means(sample, cell, task);
    int brightest = Grids.brightest(means);
    int[] min = new int[3];
    for (int axis = 0; axis < 3; brightest /= means.length(axis++)) {
      int around = brightest % means.length(axis) * cell[axis] - cell[axis] / 2;
      min[axis] = Math.max(0, Math.min(sample.length(axis) - size[axis], around));
    }
    return sample.crop(Grids.interval(min, size));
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

  /** The noise's standard deviation at the image's mean level. */
  public double typicalNoise() {
    return Math.sqrt(noise().variance(units().zero()));
  }
}
