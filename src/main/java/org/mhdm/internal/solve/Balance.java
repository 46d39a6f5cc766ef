package org.mhdm.internal.solve;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The last word of the data, after a solver that stops short of convergence. That leaves rings
 * around bright spots, whose clipping makes light, and its one weight can flatten a faint thing.
 *
 * <p>With r = f - H * x, and x counted from the floor, a round is one of Richardson and Lucy's:
 *
 * <pre>
 *   x += (x + b) H' * (r / (H * x + b)),
 * </pre>
 *
 * which gives all light to the pixels that can have sent it. The pedestal b lets noise cross the
 * floor. In the last round, what stands out of the noise in r where x has no detail is put back as
 * it is, so nothing that could be seen is lost or left softer than it was.
 */
public final class Balance implements Serializable {
  private static final long serialVersionUID = 1L;

  /** In standard errors of the smoothed residual: where putting back begins, and is whole. */
  private static final float FIRST_VISIBLE = 4.3f;

  private static final float VISIBLE = 5.6f;

  /** A residual up to this many times the detail that was restored there is the PSF's error. */
  private static final float DETAIL = 1;

  /** The pedestal in standard errors of the dark, over as many pixels as the PSF covers. */
  private static final double PEDESTAL = 3;

  /** A further round is taken while the last left less than this share of the visible residual. */
  private static final double PROGRESS = 0.7;

  /** Unless that is below this many standard errors, in the mean over all pixels. */
  private static final double SETTLED = 0.02;

  private static final int MOST_ROUNDS = 6;

  /**
   * The shares of light in rings at which a specimen begins to count as sparse, and wholly does.
   */
  private static final double FIRST_RINGS = 0.01;

  private static final double RINGS = 0.08;

  /** What the solver knows of a block. The data lie in the first corner of the estimate's grid. */
  public interface Problem {
    /** Blurs pixels on the grid in place, by the PSF or its point reflection. */
    void blur(float[] pixels, boolean adjoint);

    /**
     * Fills the start of a row: the data, their inverse deviation, which is 0 where they were not
     * measured, and the floor. All three arrive as 0.
     */
    void row(int y, int z, float[] data, float[] precision, float[] floor);
  }

  private final float pedestal;
  private final float slope;
  private int rounds;
  private double rings;

  private final float stride;

  /** The smoothed residual's deviation, where the noise is as measured it is 1. */
  private float scale;

  /**
   * The first block that it balances teaches it how many rounds to take, and is to be the probe.
   *
   * @param slope the variance that a unit of light adds, where the precision is by the data alone
   * @param stride the share of Richardson and Lucy's step that is taken. Where clipping made no
   *     light it only adds noise.
   * @param energy the sum of the PSF's squares
   */
  public Balance(double darkNoise, double slope, double energy, double stride) {
    this.stride = (float) stride;
    this.slope = (float) slope;
    pedestal = (float) Math.max(1e-6, PEDESTAL * darkNoise * Math.sqrt(energy));
  }

  /** From 0 to 1, by the share of the probe's light that clipping had made beyond the noise's. */
  public double sparsity() {
    return rings > FIRST_RINGS ? Math.min(1, (rings - FIRST_RINGS) / (RINGS - FIRST_RINGS)) : 0;
  }

  /** Balances an estimate in place, with two arrays of its size as scratch. */
  public void run(Volume estimate, Problem problem, float[] model, float[] scratch, Task task) {
    Round round = new Round(estimate, problem, model, scratch, task);
    round.clip();
    boolean learning = rounds == 0;
    double before = Double.POSITIVE_INFINITY;
    for (int n = 1; ; n++) {
      round.predict();
      if (learning) {
        double left = round.visible(0);
        rounds = n == MOST_ROUNDS || left < SETTLED || left > PROGRESS * before ? n : 0;
        rings = n == 1 ? round.surplus() : rings;
        rounds = stride > 0 ? rounds : 1;
        before = left;
      }
      round.correct(n == rounds);
      if (n == rounds) {
        return;
      }
    }
  }

  /**
   * Work on one row, with its data in the first three rows of scratch and its start in the grid.
   */
  private interface RowWork {
    void run(int start, float[][] rows);
  }

  private final class Round {
    private final Volume estimate;
    private final Problem problem;
    private final float[] x;
    private final float[] model;
    private final float[] seen;
    private final Task task;
    private final int width;
    private final double white;

    Round(Volume estimate, Problem problem, float[] model, float[] seen, Task task) {
      this.estimate = estimate;
      this.problem = problem;
      this.model = model;
      this.seen = seen;
      this.task = task;
      x = estimate.values();
      width = estimate.size(0);
      // Two passes leave white noise 70 / 256 of its power along each axis.
      white = Math.pow(70.0 / 256, estimate.size(2) > 1 ? 1.5 : 1);
    }

    void clip() {
      forRows(
          (start, rows) -> {
            for (int i = 0; i < width; i++) {
              x[start + i] = x[start + i] > rows[2][i] ? x[start + i] : rows[2][i];
            }
          });
    }

    void predict() {
      task.forBlocks(x.length, (from, to) -> System.arraycopy(x, from, model, from, to - from));
      problem.blur(model, false);
    }

    /** Learns the scale, and gives the mean of what the smoothed residual has beyond it. */
    double visible(float detail) {
      smoothResidual(detail);
      int skip = seen.length / (1 << 15) | 1;
      double[] sizes =
          IntStream.range(0, seen.length / skip)
              .mapToDouble(i -> Math.abs(seen[i * skip]))
              .filter(size -> size > 0)
              .sorted()
              .toArray();

      scale = (float) Math.max(white, sizes.length == 0 ? 0 : sizes[sizes.length / 4] / 0.32);
      return Arrays.stream(sizes)
          .map(size -> Math.max(0, size / scale - VISIBLE))
          .average()
          .orElse(0);
    }

    /** The model's light beyond the data's where that is visible, as a share of the estimate's. */
    double surplus() {
      double[][] sums = new double[2][x.length / width];
      forRows(
          (at, rows) -> {
            for (int i = 0; i < width; i++) {
              sums[0][at / width] +=
                  rows[1][i] > 0 && Math.abs(seen[at + i]) > VISIBLE * white
                      ? model[at + i] - rows[0][i]
                      : 0;
              sums[1][at / width] += rows[1][i] > 0 ? model[at + i] - rows[2][i] : 0;
            }
          });
      return Arrays.stream(sums[0]).sum() / Arrays.stream(sums[1]).sum();
    }

    void correct(boolean last) {
      if (last) {
        smoothResidual(DETAIL);
      }
      float start = FIRST_VISIBLE * scale;
      float ramp = last ? 1 / ((VISIBLE - FIRST_VISIBLE) * scale) : 0;
      forRows(
          (at, rows) -> {
            load(at, rows, model, seen);
            split(rows[0], rows[1], rows[2], rows[3], rows[4], start, ramp);
            store(at, rows, model, seen);
          });
      if (stride > 0) {
        problem.blur(model, true);
      } else {
        Arrays.fill(model, 0);
      }
      forRows(
          (at, rows) -> {
            load(at, rows, x, model, seen);
            update(rows[3], rows[4], rows[5], rows[2]);
            store(at, rows, x);
          });
    }

    /** In standard errors of one pixel, less so many times the detail that was restored. */
    private void smoothResidual(float detail) {
      forRows(
          (at, rows) -> {
            load(at, rows, x, model);
            residual(rows[0], rows[1], rows[3], rows[4], detail);
            store(at, rows, seen);
          });
      Filters.smooth(new Volume(seen, estimate.size()), estimate.axes(), 2, task);
    }

    private void load(int start, float[][] rows, float[]... arrays) {
      for (int k = 0; k < arrays.length; k++) {
        System.arraycopy(arrays[k], start, rows[3 + k], 0, width);
      }
    }

    private void store(int start, float[][] rows, float[]... arrays) {
      for (int k = 0; k < arrays.length; k++) {
        System.arraycopy(rows[3 + k], 0, arrays[k], start, width);
      }
    }

    private void forRows(RowWork work) {
      int height = estimate.size(1);
      int lines = x.length / width;
      int batch = Math.max(1, 4 * Task.BLOCK / width);
      task.forEach(
          (lines + batch - 1) / batch,
          (worker, part) -> {
            float[][] rows = new float[6][width];
            for (int line = part * batch; line < Math.min(lines, (part + 1) * batch); line++) {
              for (int k = 0; k < 3; k++) {
                Arrays.fill(rows[k], 0);
              }
              problem.row(line % height, line / height, rows[0], rows[1], rows[2]);
              work.run(line * width, rows);
            }
          });
    }
  }

  /** Overwrites x. Every loop is free of branches, so that the JIT vectorises it. */
  private void residual(float[] data, float[] precision, float[] x, float[] model, float detail) {
    float rise = slope / 2;
    for (int i = 0; i < x.length; i++) {
      float r = data[i] - model[i];
      float excused = detail * Math.abs(x[i] - model[i]);
      x[i] = precision[i] * (r - 0.5f * (Math.abs(r + excused) - Math.abs(r - excused)));
    }
    for (int i = 0; i < x.length; i++) {
      float r = data[i] - model[i];
      x[i] /= (float) Math.sqrt(1 + precision[i] * precision[i] * rise * (Math.abs(r) - r));
    }
  }

  /** Turns the model into the ratio, and the smoothed residual into what is put back. */
  private void split(
      float[] data,
      float[] precision,
      float[] floor,
      float[] model,
      float[] seen,
      float start,
      float ramp) {
    float least = pedestal;
    for (int i = 0; i < model.length; i++) {
      float rise = (Math.abs(seen[i]) - start) * ramp;
      seen[i] = 0.5f * (Math.abs(rise) - Math.abs(rise - 1) + 1);
      data[i] = (data[i] - model[i]) * (precision[i] / (precision[i] + Float.MIN_NORMAL));
    }
    for (int i = 0; i < model.length; i++) {
      float light = model[i] - floor[i];
      seen[i] *= data[i];
      model[i] = (data[i] - seen[i]) / (0.5f * (light + Math.abs(light)) + least);
    }
  }

  private void update(float[] x, float[] ratio, float[] returned, float[] floor) {
    float step = stride;
    float least = pedestal;
    for (int i = 0; i < x.length; i++) {
      float next = (x[i] - floor[i] + least) * (1 + step * ratio[i]) + returned[i];
      x[i] = 0.5f * (next + Math.abs(next)) - least + floor[i];
    }
  }
}
