package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.BitSet;
import org.mhdm.internal.fourier.Otf;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/** The {@link Workspace} on the heap. No result depends on the number of threads. */
final class JavaWorkspace implements Workspace {
  private final Grid grid;
  private final Task task;
  private final float[] amplitude;
  private final float[] previous;
  private final float[] gradient;
  private final float[] direction;
  private final float[] work;
  private final Regulariser regulariser;
  private final Misfit misfit;
  private Otf otf;

  /**
   * The OTF of the last kernel of {@link #loadSpecimenUnder}, kept to reuse its memory; or null.
   */
  private Otf otherOtf;

  /** The arguments are those of {@link Minimiser#Minimiser}. */
  JavaWorkspace(Grid grid, Volume data, BitSet heldOut, Variance variance) {
    this.grid = grid;
    task = grid.task;
    // The arrays are allocated in parallel, since zeroing them takes as long as an iteration.
    float[][] arrays = new float[Minimiser.ARRAYS - 1][];
    task.forEach(arrays.length, (worker, i) -> arrays[i] = grid.newArray());
    amplitude = arrays[0];
    gradient = arrays[1];
    direction = arrays[2];
    work = arrays[3];
    previous = arrays[4];
    regulariser = new Regulariser(grid, arrays[5]);
    misfit = new Misfit(grid, data, heldOut, variance);
  }

  @Override
  public void usePsf(Volume psf) {
    otf = otf(psf, otf);
  }

  @Override
  public void setHaze(BinnedField light) {
    misfit.setHaze(light);
  }

  @Override
  public void start(BinnedField specimen) {
    specimen.fill(grid, amplitude);
    task.forBlocks(
        amplitude.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            amplitude[i] = (float) Math.sqrt(amplitude[i]);
          }
        });
  }

  @Override
  public void load(BinnedField field) {
    field.fill(grid, work);
  }

  @Override
  public void loadSpecimen(double share) {
    task.forBlocks(work.length, (from, to) -> square(amplitude, work, from, to));
    float rest = (float) (1 - share);
    task.forBlocks(
        share < 1 ? work.length : 0,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            work[i] += rest * (previous[i] * previous[i] - work[i]);
          }
        });
  }

  @Override
  public void convolve() {
    otf.convolve(work, grid.block(2));
  }

  @Override
  public void loadSpecimenUnder(Volume kernel) {
    otherOtf = otf(kernel, otherOtf);
    loadSpecimen(1);
    otherOtf.convolve(work, grid.block(2));
  }

  @Override
  public void beginStep(Penalty penalty) {
    regulariser.begin(penalty, amplitude);
    task.forBlocks(
        work.length,
        (from, to) -> {
          System.arraycopy(amplitude, from, previous, from, to - from);
          square(amplitude, work, from, to);
        });
  }

  @Override
  public double meanLight() {
    return misfit.meanLight();
  }

  @Override
  public double[] excess(float[] offsets) {
    return misfit.excess(work, offsets);
  }

  @Override
  public double differentiate(Penalty penalty, float[] offsets) {
    misfit.differentiate(work, offsets);
    otf.correlate(work, grid.block(2));
    return grid.innerProduct(
        work,
        direction,
        band -> regulariser.completeGradient(penalty, previous, amplitude, work, band));
  }

  @Override
  public void loadGradient(float kept, float outside) {
    grid.forBands(band -> loadGradient(kept, 1, outside, band));
  }

  @Override
  public double loadScaledGradient(float kept, float factor, float outside) {
    return grid.innerProduct(gradient, work, band -> loadGradient(kept, factor, outside, band));
  }

  @Override
  public double scalePadding(float outside) {
    return grid.innerProduct(gradient, work, band -> band.scaleOutside(work, band.from, outside));
  }

  @Override
  public void divide(double gain, double constant, double[] laplacian) {
    otf.divide(work, gain, constant, laplacian);
  }

  @Override
  public Volume binnedProducts(PaddedBins bins, boolean withItself) {
    return bins.products(previous, withItself ? previous : work);
  }

  @Override
  public void subtractGain(BinnedField gain) {
    float[] own = previous;
    float[] change = work;
    gain.forRows(
        grid,
        (row, start) -> {
          for (int x = 0; x < row.length; x++) {
            change[start + x] -= own[start + x] * row[x];
          }
        });
  }

  @Override
  public void turnAndAdvance(float rest, float last, float length) {
    task.forBlocks(
        work.length,
        (from, to) -> {
          turn(rest, last, from, to);
          advance(length, from, to);
        });
  }

  @Override
  public void advance(float length) {
    task.forBlocks(work.length, (from, to) -> advance(length, from, to));
  }

  @Override
  public void endStep(float rest) {
    task.forBlocks(
        amplitude.length,
        (from, to) -> {
          for (int i = from; i < to; i++) {
            amplitude[i] = 0.5f * Math.abs(amplitude[i] + rest * direction[i] + previous[i]);
          }
        });
  }

  @Override
  public Volume copy() {
    return new Volume(work.clone(), grid.size());
  }

  @Override
  public Volume crop(Volume target) {
    return grid.crop(work, target);
  }

  @Override
  public Volume means(int side) {
    return Bins.means(grid.view(work), new int[] {side, side, 1}, task);
  }

  @Override
  public Volume model(float[] offsets) {
    return misfit.model(work, offsets);
  }

  @Override
  public void close() {}

  /** Returns a kernel's OTF, in the memory of an earlier OTF if one is given. */
  private Otf otf(Volume kernel, Otf earlier) {
    task.forBlocks(work.length, (from, to) -> Arrays.fill(work, from, to, 0));
    if (earlier == null) {
      return new Otf(kernel, grid.size(), work, task);
    }
    earlier.replace(kernel, work);
    return earlier;
  }

  private void loadGradient(float kept, float factor, float outside, Grid.Band band) {
    mix(1 - kept, gradient, kept, work, band.from, band.to);
    scale(gradient, factor, work, band.from, band.to);
    band.scaleOutside(work, band.from, outside);
  }

  private void turn(float rest, float last, int from, int to) {
    for (int i = from; i < to; i++) {
      amplitude[i] += rest * direction[i];
      direction[i] = last * direction[i] - work[i];
    }
  }

  private void advance(float length, int from, int to) {
    for (int i = from; i < to; i++) {
      float ahead = amplitude[i] + length * direction[i];
      float mean = 0.5f * (ahead + previous[i]);
      amplitude[i] = ahead;
      work[i] = mean * mean;
    }
  }

  private static void mix(float a, float[] target, float b, float[] other, int from, int to) {
    for (int i = from; i < to; i++) {
      target[i] = a * target[i] + b * other[i];
    }
  }

  private static void scale(float[] values, float factor, float[] result, int from, int to) {
    for (int i = from; i < to; i++) {
      result[i] = factor * values[i];
    }
  }

  private static void square(float[] values, float[] squares, int from, int to) {
    for (int i = from; i < to; i++) {
      squares[i] = values[i] * values[i];
    }
  }
}
