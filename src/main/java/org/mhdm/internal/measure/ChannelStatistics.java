package org.mhdm.internal.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import net.imglib2.Interval;
import org.apache.commons.math3.stat.descriptive.rank.Median;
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

/**
 * The samples of one channel, and what is measured on them: defects, noise and power spectrum. A
 * sample is a part of the image that stands for the whole channel. The samples are masked and,
 * unless they are constant, scaled to working units, in which their mean is 0 and their standard
 * deviation 1.
 */
public final class ChannelStatistics {

  /**
   * The side, in pixels, of the bins in which {@link #brightestPart} looks for bright structure.
   */
  private static final int STRUCTURE_BIN = 4;

  private final List<Volume> samples = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final List<FitWindow> windows = new ArrayList<>();

  /** Each sample's {@link CameraNoise#shares}, which are null for single frames. */
  private final List<Volume> shares = new ArrayList<>();

  /** The {@link CameraNoise#share} of the samples. */
  private final double share;

  private final Defects defects;
  private final List<Remark> remarks;
  private final List<String> corrections;
  private final Scaling units;
  private SpectrumBins spectrum;
  private CameraNoise camera;

  /** Measures copies of the given samples. The originals are not changed. */
  public ChannelStatistics(Channel channel, List<Volume> originals, Task task) {
    this(
        channel,
        new Defects(originals, channel.settings(), task),
        task.map(originals.size(), i -> originals.get(i).copy()),
        Collections.nCopies(originals.size(), null),
        null,
        task);
  }

  /**
   * Measures samples, whose list is emptied and whose pixels are overwritten.
   *
   * @param copies averages of frames, or single frames
   * @param ownShares each one's {@link CameraNoise#shares}
   * @param averaged the noise of such averages; null where it is to be measured
   */
  public ChannelStatistics(
      Channel channel,
      Defects defects,
      List<Volume> copies,
      List<Volume> ownShares,
      CameraNoise averaged,
      Task task) {
    this.defects = defects;
    camera = averaged;
    share = averaged == null ? 1 : averaged.share();
    List<Mask> all =
        task.map(
            copies.size(),
            i ->
                defects.mask(
                    copies.get(i), ownShares.get(i), defects.slices(copies.get(i), task), 0, task));
    for (int i = 0; i < all.size(); i++) {
      if (!all.get(i).coversBlock()) {
        samples.add(copies.get(i));
        masks.add(all.get(i));
        shares.add(ownShares.get(i));
      }
    }
    // Samples that are dropped must not stay in memory.
    copies.clear();
    windows.addAll(
        task.map(samples.size(), i -> new FitWindow(samples.get(i), masks.get(i), noise(), task)));
    DefectReport report = new DefectReport(defects, all, channel);
    remarks = report.remarks;
    corrections = report.corrections;
    // Samples that show only noise would dilute the others, so they are dropped unless all do.
    for (int i = windows.size() - 1;
        i >= 0 && !windows.stream().allMatch(FitWindow::isEmpty);
        i--) {
      if (windows.get(i).isEmpty()) {
        samples.remove(i);
        masks.remove(i);
        shares.remove(i);
        windows.remove(i);
      }
    }
    units = measureUnits(task);
    if (!isConstant() && camera == null) {
      List<Volume> measured =
          task.map(samples.size(), i -> masks.get(i).markAll(samples.get(i).copy()));
      camera = new CameraNoise(measured, units.unit(), task);
    }
    for (int i = 0; i < samples.size() && !isConstant(); i++) {
      units.toWorking(samples.get(i), task);
      if (windows.get(i).share() < 1) {
        units.toWorking(windows.get(i).pixels(), task);
      }
    }
    if (!isConstant()) {
      double[] weights = windows.stream().mapToDouble(FitWindow::share).toArray();
      spectrum =
          new SpectrumBins(
              PowerSpectrum.of(faded(), weights, channel.settings().get(Option.BOUNDARY), task),
              camera.correlation());
    }
  }

  /**
   * Returns whether the samples vary by no more than the rounding of a float, or hold no measured
   * pixel.
   */
  public boolean isConstant() {
    return !(units.unit() > 2 * Math.ulp((float) units.zero()));
  }

  /**
   * Returns the noise of the masked samples as measured on their finest detail, in the image's
   * units.
   */
  public Noise noise() {
    return defects.noise().times(share);
  }

  /** Returns the noise as the solver models it, or null if the samples are constant. */
  public CameraNoise camera() {
    return camera;
  }

  /**
   * Returns the corrections of defects, as clauses for a methods section. See {@link
   * org.mhdm.internal.method.Findings#corrections}.
   */
  public List<String> corrections() {
    return corrections;
  }

  public Defects defects() {
    return defects;
  }

  /**
   * Returns the conversion to working units. Its zero and unit are the samples' mean and standard
   * deviation, under the weights of their {@link #windows}.
   */
  public Scaling units() {
    return units;
  }

  /**
   * Returns the masked samples in working units. Samples that are wholly masked are left out, and
   * so are those that show only noise, unless all do.
   */
  public List<Volume> samples() {
    return samples;
  }

  /** Returns, for each of the {@link #samples}, its faded version for fitting a PSF. */
  public List<FitWindow> windows() {
    return windows;
  }

  /** Returns the pixels of the {@link #windows}, in working units. */
  public List<Volume> faded() {
    return windows.stream().map(FitWindow::pixels).collect(Collectors.toList());
  }

  /**
   * Returns the lateral power spectrum, pooled over all planes or slices of the faded samples, or
   * null if the samples are constant.
   */
  public SpectrumBins spectrum() {
    return spectrum;
  }

  /**
   * Returns the index of the sample with the greatest variance. Of averages of frames, the noisier
   * half is passed over, since the first and the last frames have fewer neighbours than most.
   */
  public int strongest(Task task) {
    double[] noises =
        shares.stream().mapToDouble(own -> own == null ? 1 : Grids.mean(own)).toArray();
    double median = new Median().evaluate(noises);
    List<Double> variances =
        task.map(
            samples.size(),
            i -> samples.size() > 1 && noises[i] <= median ? Grids.variance(samples.get(i)) : 0);
    return variances.indexOf(Collections.max(variances));
  }

  /**
   * Returns a copy of a sample in the image's units, with NaN where it is masked or saturation was
   * extrapolated.
   */
  public Volume measured(int index, Task task) {
    Volume sample = masks.get(index).markAll(samples.get(index).copy());
    units.toImage(sample, task);
    return sample;
  }

  /** Returns the noise in a part of a sample. */
  public CameraNoise cameraIn(int index, Interval part) {
    return camera.inBlock(shares.get(index) == null ? null : shares.get(index).crop(part));
  }

  /**
   * Returns the sample itself if it has at most the given number of pixels, and otherwise a crop of
   * at most that many, in at most so many slices, around its brightest region.
   */
  public static Volume brightestPart(Volume sample, int pixels, int slices, Task task) {
    return sample.values().length <= pixels
        ? sample
        : sample.crop(brightestPlace(sample, pixels, slices, task));
  }

  /** Returns where the {@link #brightestPart} lies. */
  public static Interval brightestPlace(Volume sample, int pixels, int slices, Task task) {
    if (sample.values().length <= pixels) {
      return sample;
    }
    int depth = Math.min(sample.length(2), slices);
    int side = (int) Math.sqrt(pixels / (double) depth);
    int[] size = {Math.min(sample.length(0), side), Math.min(sample.length(1), side), depth};
    int[] cell = {(size[0] + 1) / 2, (size[1] + 1) / 2, (size[2] + 1) / 2};
    Volume means = excessLight(sample, cell, task);
    int brightest = Grids.brightest(means);
    int[] min = new int[3];
    for (int axis = 0; axis < 3; brightest /= means.length(axis++)) {
      int around = brightest % means.length(axis) * cell[axis] - cell[axis] / 2;
      min[axis] = Math.max(0, Math.min(sample.length(axis) - size[axis], around));
    }
    return Grids.interval(min, size);
  }

  /**
   * Returns, for cells of this size, the light by which small bins exceed the sample's mean. Unlike
   * a cell's own mean, that finds a small specimen in a large, noisy field.
   */
  private static Volume excessLight(Volume sample, int[] cell, Task task) {
    int[] bin = {STRUCTURE_BIN, STRUCTURE_BIN, 1};
    Volume bins = Bins.means(sample, bin, task);
    double mean = Grids.mean(bins);
    double usual =
        Grids.stream(bins).map(value -> value > mean ? value - mean : 0).average().orElse(0);
    int[] counts = new int[3];
    Arrays.setAll(counts, axis -> Bins.count(sample.length(axis), cell[axis]));
    Volume sums = new Volume(counts);
    for (int i = 0; i < bins.values().length; i++) {
      int at = 0;
      for (int axis = 2; axis >= 0; axis--) {
        at = at * counts[axis] + Grids.position(bins, i, axis) * bin[axis] / cell[axis];
      }
      sums.values()[at] +=
          (float) ((bins.values()[i] > mean ? bins.values()[i] - mean : 0) - usual);
    }
    return sums;
  }

  /** Returns the notes and warnings about the samples' defects. */
  public List<Remark> remarks() {
    return remarks;
  }

  private Scaling measureUnits(Task task) {
    double weights = windows.stream().mapToDouble(FitWindow::share).sum();
    double first = windows.isEmpty() ? 0 : windows.get(0).mean();
    double mean = first;
    double squares = 0;
    for (FitWindow window : windows) {
      mean += (window.mean() - first) * window.share() / weights;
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
    return new Scaling(mean, Math.sqrt(squares / weights));
  }

  /**
   * Returns a single frame's noise, as a standard deviation at the image's mean level, in the
   * image's units.
   */
  public double typicalNoise() {
    return Math.sqrt(defects.noise().variance(units().zero()));
  }
}
