package org.mhdm.internal.fourier;

import static org.mhdm.internal.fourier.Strip.GROUP;

import org.mhdm.internal.task.Task;

/**
 * The Hartley transforms along y and x of a grid's planes, in place. Transformed, a plane is
 * transposed, and its frequencies along y lie from 0 up to half, and then their opposites from -1
 * down.
 *
 * <p>Short loops are slow, so small planes are transformed several at a time, side by side. Large
 * ones are cut into strips that fit the cache. Up to a quarter of the planes are in scratch space
 * at a time, and where that leaves threads over, those share each plane's strips.
 */
final class PlaneTransform {
  /** The floats of scratch space that may be taken, however few the planes. */
  private static final int SMALL_SCRATCH = 1 << 20;

  private final int width;
  private final int height;
  private final TransformPlan alongX;
  private final TransformPlan alongY;
  private final Task task;

  /** The planes that are transformed side by side, and a strip's columns and lines. */
  private final int batch;

  private final int columns;
  private final int lines;

  /** For each plane that is being transformed and each strip of its columns, the rows along y. */
  private final float[][][][] scratch;

  PlaneTransform(int[] size, Task task) {
    this.task = task;
    width = size[0];
    height = size[1];
    alongX = Transform.UNSCALED_HARTLEY.plan(width);
    alongY = Transform.UNSCALED_HARTLEY.plan(height);
    int most =
        Math.max(
            size[2] / Strip.PLANES_A_THREAD, Math.min(size[2], SMALL_SCRATCH / width / height));
    int sharers = 1;
    while (sharers < task.threads() && task.threads() / sharers > most) {
      sharers *= 2;
    }
    columns = lanes(width, alongY, sharers);
    lines = lanes(height, alongX, sharers);
    batch =
        columns < width || lines < height
            ? 1
            : Math.max(
                1,
                Math.min(
                    HartleyFilter.LANES / Math.max(width, height),
                    size[2] / Strip.PLANES_A_THREAD / task.threads()));
    scratch = new float[Math.max(1, task.threads() / sharers)][][][];
  }

  /** Transforms the first so many planes, there or back. */
  void run(float[] values, int planes, boolean forward) {
    task.limitedTo(scratch.length)
        .forEach(
            (planes - 1) / batch + 1,
            (worker, index) -> {
              int first = index * batch;
              new Batch(values, first, Math.min(batch, planes - first), worker).run(forward);
            });
  }

  private static int lanes(int count, TransformPlan plan, int threads) {
    int most =
        Math.max(Strip.LINE, Math.min(HartleyFilter.LANES, Strip.MOST_FLOATS / plan.rowCount()));
    int strips = ((count - 1) / (most * threads) + 1) * threads;
    return Math.min(count, ((count - 1) / strips / Strip.LINE + 1) * Strip.LINE);
  }

  /** Copies columns from eight rows into eight neighbouring lanes of other rows. */
  private static void gather(
      float[][] group, int from, float[][] rows, int first, int count, int lane) {
    float[] a = group[0];
    float[] b = group[1];
    float[] c = group[2];
    float[] d = group[3];
    float[] e = group[4];
    float[] f = group[5];
    float[] g = group[6];
    float[] h = group[7];
    for (int i = from; i < from + count; i++) {
      float[] row = rows[first - from + i];
      row[lane + 7] = h[i];
      row[lane] = a[i];
      row[lane + 1] = b[i];
      row[lane + 2] = c[i];
      row[lane + 3] = d[i];
      row[lane + 4] = e[i];
      row[lane + 5] = f[i];
      row[lane + 6] = g[i];
    }
  }

  /** The reverse of {@link #gather}. */
  private static void scatter(
      float[][] group, int from, float[][] rows, int first, int count, int lane) {
    float[] a = group[0];
    float[] b = group[1];
    float[] c = group[2];
    float[] d = group[3];
    float[] e = group[4];
    float[] f = group[5];
    float[] g = group[6];
    float[] h = group[7];
    for (int i = from; i < from + count; i++) {
      float[] row = rows[first - from + i];
      h[i] = row[lane + 7];
      a[i] = row[lane];
      b[i] = row[lane + 1];
      c[i] = row[lane + 2];
      d[i] = row[lane + 3];
      e[i] = row[lane + 4];
      f[i] = row[lane + 5];
      g[i] = row[lane + 6];
    }
  }

  /** Planes that are transformed side by side. */
  private final class Batch {
    private final float[] values;
    private final int start;
    private final int planes;
    private final float[][][] sets;

    /** Takes the number of its first plane, and the index of its scratch space. */
    Batch(float[] values, int first, int planes, int place) {
      this.values = values;
      this.planes = planes;
      start = first * width * height;
      if (scratch[place] == null) {
        scratch[place] =
            new float[(width - 1) / columns + 1][alongY.rowCount()][Strip.padded(batch * columns)];
      }
      sets = scratch[place];
    }

    void run(boolean forward) {
      for (boolean down : new boolean[] {forward, !forward}) {
        if (down) {
          task.forEach(sets.length, (worker, strip) -> alongY(strip, forward));
        } else {
          task.forEach((height - 1) / lines + 1, (worker, strip) -> alongX(strip * lines, forward));
        }
      }
    }

    /** Between the pixels of a strip of columns and its rows. */
    private void alongY(int strip, boolean forward) {
      float[][] rows = sets[strip];
      int count = Math.min(columns, width - strip * columns);
      if (!forward) {
        alongY.run(rows, planes * count);
      }
      for (int z = 0, at = start + strip * columns; z < planes; z++) {
        for (int y = 0; y < height; y++, at += width) {
          if (forward) {
            System.arraycopy(values, at, rows[alongY.input(y)], z * count, count);
          } else {
            System.arraycopy(rows[alongY.output(y)], z * count, values, at, count);
          }
        }
      }
      if (forward) {
        alongY.run(rows, planes * count);
      }
    }

    /** Between those rows and the coefficients, for the strip that begins at a line. */
    private void alongX(int top, boolean forward) {
      int count = Math.min(lines, height - top);
      float[][] rows = Strip.rows(alongX.rowCount(), batch * lines + GROUP);
      if (forward) {
        transpose(alongX.inputs(rows), top, count, true);
        alongX.run(rows, planes * count);
      }
      for (int z = 0, at = start + top; z < planes; z++) {
        for (int x = 0; x < width; x++, at += height) {
          if (forward) {
            System.arraycopy(rows[alongX.output(x)], z * count, values, at, count);
          } else {
            System.arraycopy(values, at, rows[alongX.input(x)], z * count, count);
          }
        }
      }
      if (!forward) {
        alongX.run(rows, planes * count);
        transpose(alongX.outputs(rows), top, count, false);
      }
    }

    /** A last group that is too small repeats its last line, into lanes that are filled later. */
    private void transpose(float[][] rows, int top, int count, boolean forward) {
      float[][] group = new float[GROUP][];
      float[] waste = forward || count % GROUP == 0 ? null : new float[batch * columns];
      for (int z = 0; z < planes; z++) {
        for (int line = 0; line < count; line += GROUP) {
          for (int strip = 0; strip < sets.length; strip++) {
            for (int k = 0; k < GROUP; k++) {
              int lane = top + Math.min(line + k, count - 1);
              int y = 2 * lane <= height ? lane : height / 2 + height - lane;
              group[k] =
                  forward
                      ? sets[strip][alongY.output(y)]
                      : line + k < count ? sets[strip][alongY.input(y)] : waste;
            }
            int first = strip * columns;
            int length = Math.min(columns, width - first);
            if (forward) {
              gather(group, z * length, rows, first, length, z * count + line);
            } else {
              scatter(group, z * length, rows, first, length, z * count + line);
            }
          }
        }
      }
    }
  }
}
