package org.mhdm.internal.image;

import java.util.Arrays;
import org.mhdm.internal.task.Task;

/** Small local filters, in place. Beyond a border its last value goes on, so sums are kept. */
public final class Filters {
  /** A Gaussian's full width at half maximum, in standard deviations. */
  public static final double GAUSSIAN_FWHM = Math.sqrt(8 * Math.log(2));

  /** Rows that one piece of work takes along y or z. */
  private static final int COLUMNS = 1024;

  private interface Rule {
    /** Writes a run of results over {@code before}. */
    void apply(float[] before, float[] own, float[] after);
  }

  private Filters() {}

  /**
   * Passes of the weights 1/4, 1/2, 1/4 along the first so many axes. Two give a deviation of 1.
   */
  public static Volume smooth(Volume volume, int axes, int passes, Task task) {
    return smooth(volume, alike(axes, passes), task);
  }

  /** The same, with so many passes along each of the first axes. */
  public static Volume smooth(Volume volume, int[] passes, Task task) {
    return filter(volume, passes, Filters::binomial, task);
  }

  /** The least value within so many elements along the first so many axes. */
  public static Volume erode(Volume volume, int axes, int reach, Task task) {
    return filter(volume, alike(axes, reach), Filters::least, task);
  }

  /** Adds a multiple of one row to another. */
  public static void addMultiple(float[] row, float factor, float[] sum) {
    for (int i = 0; i < row.length; i++) {
      sum[i] += factor * row[i];
    }
  }

  private static int[] alike(int axes, int passes) {
    int[] each = new int[axes];
    Arrays.fill(each, passes);
    return each;
  }

  private static Volume filter(Volume volume, int[] passes, Rule rule, Task task) {
    int width = volume.length(0);
    int rows = volume.values().length / width;
    int batch = Math.max(1, Task.BLOCK / width);
    task.forEach(
        (rows + batch - 1) / batch,
        (worker, i) -> {
          float[][] scratch = new float[3][width];
          for (int row = i * batch; row < Math.min(rows, (i + 1) * batch); row++) {
            alongRow(volume.values(), row * width, passes[0], rule, scratch);
          }
        });
    for (int axis = 1, stride = width; axis < passes.length; stride *= volume.length(axis++)) {
      if (passes[axis] > 0 && volume.length(axis) > 1) {
        across(volume.values(), stride, volume.length(axis), passes[axis], rule, task);
      }
    }
    return volume;
  }

  private static void alongRow(float[] values, int start, int passes, Rule rule, float[][] rows) {
    int last = rows[0].length - 1;
    System.arraycopy(values, start, rows[0], 0, last + 1);
    for (int pass = 0; pass < passes; pass++) {
      System.arraycopy(rows[0], 0, rows[1], 0, last + 1);
      System.arraycopy(rows[1], 0, rows[0], 1, last);
      System.arraycopy(rows[1], 1, rows[2], 0, last);
      rows[2][last] = rows[1][last];
      rule.apply(rows[0], rows[1], rows[2]);
    }
    System.arraycopy(rows[0], 0, values, start, last + 1);
  }

  private static void across(
      float[] values, int stride, int length, int passes, Rule rule, Task task) {
    int runs = (stride + COLUMNS - 1) / COLUMNS;
    task.forEach(
        values.length / stride / length * runs,
        (worker, i) -> {
          int start = i / runs * stride * length + i % runs * COLUMNS;
          int count = Math.min(COLUMNS, stride - i % runs * COLUMNS);
          float[][] rows = new float[3][count];
          for (int pass = 0; pass < passes; pass++) {
            System.arraycopy(values, start, rows[0], 0, count);
            System.arraycopy(values, start, rows[1], 0, count);
            for (int k = 0; k < length; k++) {
              int next = start + Math.min(k + 1, length - 1) * stride;
              System.arraycopy(values, next, rows[(k + 2) % 3], 0, count);
              rule.apply(rows[k % 3], rows[(k + 1) % 3], rows[(k + 2) % 3]);
              System.arraycopy(rows[k % 3], 0, values, start + k * stride, count);
            }
          }
        });
  }

  private static void binomial(float[] before, float[] own, float[] after) {
    for (int i = 0; i < own.length; i++) {
      before[i] = 0.25f * (before[i] + after[i]) + 0.5f * own[i];
    }
  }

  private static void least(float[] before, float[] own, float[] after) {
    for (int i = 0; i < own.length; i++) {
      before[i] = Math.min(own[i], Math.min(before[i], after[i]));
    }
  }

  /**
   * The inner product of a range. It takes four products at a time, since each addition to the sum
   * must wait for the last.
   */
  public static double dot(float[] a, float[] b, int from, int to) {
    double sum = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      sum += (a[i] * b[i] + a[i + 1] * b[i + 1]) + (a[i + 2] * b[i + 2] + a[i + 3] * b[i + 3]);
    }
    for (; i < to; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
