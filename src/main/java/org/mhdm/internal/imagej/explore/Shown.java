package org.mhdm.internal.imagej.explore;

import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.pipeline.Decomposed;
import org.mhdm.internal.psf.Grids;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;

/** The pixels behind the explorer, for one channel and frame. */
final class Shown {
  /** The widest part of a kernel that is drawn: the paper's is as large as the image. */
  private static final int KERNEL_VIEW = 129;

  private final int channel;
  private final Boundary boundary;
  private final Volume input;
  private final List<Volume> imageScales;
  private final List<Volume> kernelScales;
  private final Volume residual;

  /** Computes them, which takes longer than a run. */
  Shown(Decomposed run, int channel, int frame, Boundary boundary, Task task) {
    this.channel = channel;
    this.boundary = boundary;
    imageScales = run.imageScales(channel, frame, task);
    kernelScales = run.kernelScales(channel, task);
    input = run.input(channel, frame);
    residual = input.copy();
    residual.add(-1, blurredAgain(task));
    int[] size = kernelScales.get(0).size();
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
    Volume sum = new Volume(input.size(0), input.size(1));
    for (int n = 0; n < weights.length; n++) {
      if (weights[n] != 0) {
        sum.add(weights[n], imageScale(n, slice));
      }
    }
    return sum;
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
    return volume.crop(new Box(0, 0, slice, volume.size(0), volume.size(1), 1));
  }

  /**
   * The result under the PSF. A pixel without a value counts as the mean, so that it stays local.
   */
  private Volume blurredAgain(Task task) {
    Volume result = sum(imageScales);
    float[] values = result.values();
    double total = 0;
    int count = 0;
    for (float value : values) {
      total += Float.isFinite(value) ? value : 0;
      count += Float.isFinite(value) ? 1 : 0;
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = Float.isFinite(values[i]) ? values[i] : (float) (total / Math.max(1, count));
    }
    int[] size = result.size();
    Volume psf = psf();
    Arrays.setAll(
        size,
        axis ->
            boundary == Boundary.PERIODIC ? Math.min(size[axis], psf.size(axis)) : psf.size(axis));
    return Degrade.blur(result, Grids.resize(psf, size), boundary, task);
  }

  private static Volume sum(List<Volume> scales) {
    Volume sum = new Volume(scales.get(0).size());
    scales.forEach(scale -> sum.add(1, scale));
    return sum;
  }

  private static double[] ones(int count) {
    double[] ones = new double[count];
    Arrays.fill(ones, 1);
    return ones;
  }
}
