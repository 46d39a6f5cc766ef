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
import org.mhdm.internal.pipeline.Decomposed;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The pixels behind the explorer, for one channel and frame. */
final class ExplorerModel {
  /** The widest part of a kernel that is drawn: the paper's is as large as the image. */
  private static final int KERNEL_VIEW = 129;

  /** The width in pixels from which light counts as haze. */
  private static final double HAZE = 3;

  private final int channel;
  private final Boundary boundary;
  private final Volume input;
  private final List<Volume> imageScales;
  private final List<Volume> kernelScales;
  private final Volume residual;
  private final boolean detailOnly;

  /** Computes them, which takes longer than a run. */
  ExplorerModel(Decomposed run, int channel, int frame, Settings settings, Task task) {
    this.channel = channel;
    boundary = settings.get(Option.BOUNDARY);
    imageScales = run.imageScales(channel, frame, task);
    kernelScales = run.kernelScales(channel, task);
    input = run.input(channel, frame);
    boolean auto = settings.get(Option.METHOD) == Method.AUTO;
    Volume psf = psf();
    detailOnly = auto && psf.length(2) > 1;
    residual = input.copy();
    residual.add(detailOnly ? -1 / run.recordedShare(channel) : -1, blurredAgain(psf, task));
    if (detailOnly) {
      residual.add(
          -1,
          Degrade.blur(
              bridged(residual.copy()),
              TheoreticalPsf.gaussian(HAZE, HAZE),
              Boundary.MIRROR,
              task));
    }
    if (auto && boundary != Boundary.PERIODIC) {
      clearRim(residual, psf);
    }
    int[] size = kernelScales.get(0).shape();
    Arrays.setAll(size, axis -> Math.min(size[axis], KERNEL_VIEW));
    kernelScales.replaceAll(scale -> Grids.resize(scale, size));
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
    Volume sum = new Volume(input.length(0), input.length(1));
    for (int n = 0; n < weights.length; n++) {
      if (weights[n] != 0) {
        sum.add(weights[n], imageScale(n, slice));
      }
    }
    return sum;
  }

  /** The xz section through a row: of the input, and below it of the weighted scales. */
  Volume sections(double[] weights, int row) {
    Interval side = Intervals.createMinSize(0, row, 0, input.length(0), 1, input.length(2));
    Volume sum = new Volume(side);
    for (int n = 0; n < weights.length; n++) {
      sum.add(weights[n], imageScales.get(n).crop(side));
    }
    int count = sum.values().length;
    float[] both = Arrays.copyOf(input.crop(side).values(), 2 * count);
    System.arraycopy(sum.values(), 0, both, count, count);
    return new Volume(both, (int) side.dimension(0), 2 * (int) side.dimension(2));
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
