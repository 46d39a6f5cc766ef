package org.mhdm.internal.imagej.explore;

import java.util.Arrays;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import net.imglib2.util.Util;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.optics.known.TheoreticalPsf;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The pixels behind the explorer, for one channel and frame. */
final class ExplorerModel {
  /** The width in pixels from which light counts as haze. */
  private static final double HAZE = 3;

  private final int channel;
  private final Boundary boundary;

  /** Null where it is not at hand, as the residual then is. */
  private final Volume input;

  private final List<Volume> imageScales;
  private final List<Volume> kernelScales;
  private final Volume residual;
  private final boolean detailOnly;

  /** Computes them, which takes longer than a run. */
  ExplorerModel(Explored run, int channel, int frame, Task task) {
    Settings settings = run.report().settings();
    this.channel = channel;
    boundary = settings.get(Option.BOUNDARY);
    imageScales = run.imageScales(channel, frame, task);
    kernelScales = run.kernelScales(channel, task);
    input = run.input(channel, frame);
    boolean auto = settings.get(Option.METHOD) == Method.AUTO;
    Volume psf = psf();
    detailOnly = auto && psf.length(2) > 1;
    double share =
        run.report().channels().get(channel).estimates().getOrDefault("recorded_share", 1.0);
    residual = input == null ? null : residual(psf, share, auto, task);
  }

  /**
   * Returns the input less the result blurred by the PSF, given the share of the light that the
   * result holds.
   */
  private Volume residual(Volume psf, double share, boolean auto, Task task) {
    Volume rest = input.copy();
    rest.add(detailOnly ? -1 / share : -1, blurredAgain(psf, task));
    if (detailOnly) {
      rest.add(
          -1,
          Degrade.blur(
              bridged(rest.copy()), TheoreticalPsf.gaussian(HAZE, HAZE), Boundary.MIRROR, task));
    }
    if (auto && boundary != Boundary.PERIODIC) {
      clearRim(rest, psf);
    }
    return rest;
  }

  boolean hasInput() {
    return input != null;
  }

  int channel() {
    return channel;
  }

  Volume input(int slice) {
    return plane(input, slice);
  }

  /** The input less the result blurred by the PSF. */
  Volume residual(int slice) {
    return plane(residual, slice);
  }

  /** Whether the residual leaves out the haze, which also comes from beyond the faces. */
  boolean isDetailOnly() {
    return detailOnly;
  }

  Volume imageScale(int step, int slice) {
    return plane(imageScales.get(step), slice);
  }

  Volume imageIterate(int step, int slice) {
    return mixed(ones(step + 1), slice);
  }

  Volume restored(int slice) {
    return imageIterate(imageScales.size() - 1, slice);
  }

  Volume mixed(double[] weights, int slice) {
    Volume first = imageScales.get(0);
    Volume sum = new Volume(first.length(0), first.length(1));
    for (int n = 0; n < weights.length; n++) {
      if (weights[n] != 0) {
        sum.add(weights[n], imageScale(n, slice));
      }
    }
    return sum;
  }

  /** The xz section through a row of the input. */
  Volume inputSection(int row) {
    return section(input, row);
  }

  /** The same of the weighted scales. */
  Volume mixedSection(double[] weights, int row) {
    Volume sum = new Volume(imageScales.get(0).length(0), imageScales.get(0).length(2));
    for (int n = 0; n < weights.length; n++) {
      sum.add(weights[n], section(imageScales.get(n), row));
    }
    return sum;
  }

  private static Volume section(Volume volume, int row) {
    Interval side = Intervals.createMinSize(0, row, 0, volume.length(0), 1, volume.length(2));
    return new Volume(volume.crop(side).values(), volume.length(0), volume.length(2));
  }

  Volume kernelScale(int step) {
    return kernelScales.get(step);
  }

  Volume kernelIterate(int step) {
    return sum(kernelScales.subList(0, step + 1));
  }

  Volume psf() {
    return sum(kernelScales);
  }

  static Volume plane(Volume volume, int slice) {
    return volume.crop(Grids.slice(volume, slice));
  }

  /** The result does not hold the specimen beyond the borders, whose light reaches this far in. */
  private static void clearRim(Volume residual, Volume psf) {
    Interval all = residual;
    int[] rim = new int[3];
    Arrays.setAll(
        rim,
        axis ->
            axis < 2
                ? -(int) Math.min(Math.ceil(PsfPixels.fwhm(psf, axis)), all.dimension(axis) / 4.0)
                : 0);
    Volume inner = residual.crop(Intervals.expand(all, Util.int2long(rim)));
    Arrays.fill(residual.values(), 0);
    residual.paste(Intervals.expand(all, Util.int2long(rim)), inner);
  }

  private Volume blurredAgain(Volume psf, Task task) {
    Volume result = bridged(sum(imageScales));
    int[] size = result.shape();
    Arrays.setAll(
        size,
        axis ->
            boundary == Boundary.PERIODIC
                ? Math.min(size[axis], psf.length(axis))
                : psf.length(axis));
    return Degrade.blur(result, Grids.resize(psf, size), boundary, task);
  }

  /** A pixel without a value is set to the mean, so that it stays local under a blur. */
  private static Volume bridged(Volume image) {
    float[] values = image.values();
    double total = 0;
    int count = 0;
    for (float value : values) {
      total += Float.isFinite(value) ? value : 0;
      count += Float.isFinite(value) ? 1 : 0;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isFinite(values[i]) ? values[i] : (float) (total / Math.max(1, count));
    }
    return image;
  }

  private static Volume sum(List<Volume> scales) {
    Volume sum = new Volume(scales.get(0).shape());
    scales.forEach(scale -> sum.add(1, scale));
    return sum;
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }
}
