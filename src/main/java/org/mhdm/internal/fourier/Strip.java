package org.mhdm.internal.fourier;

import java.lang.ref.SoftReference;
import org.mhdm.internal.task.Task;

/**
 * Some neighbouring lines along one axis of an array, transformed side by side. Each line has a
 * lane of its own, so its result does not depend on how the lines are cut into strips.
 */
final class Strip {
  /** Fewer lanes waste time at the scalar ends of each loop, and more overflow the cache. */
  private static final int LANES = 256;

  /** Lines up to this length fit the second-level cache in twice the lanes. */
  private static final int SHORT = 512;

  /** The floats that one thread's rows may hold, which narrows the strips of very long lines. */
  static final int MOST_FLOATS = 1 << 21;

  /** With fewer planes than this for each thread, sharing out whole planes leaves threads idle. */
  static final int PLANES_A_THREAD = 4;

  /** Floats in a cache line. */
  static final int LINE = 16;

  /** With its header, a row then fills whole cache lines, so that all rows are aligned alike. */
  private static final int PADDING = 12;

  /** Lines that are transposed in one sweep. */
  static final int GROUP = 8;

  private static final ThreadLocal<SoftReference<float[][]>> KEPT_ROWS = new ThreadLocal<>();

  private final float[] values;
  private final TransformPlan plan;
  private final float[][] rows;
  private final int length;

  private Strip(float[] values, TransformPlan plan, int lanes) {
    this.values = values;
    this.plan = plan;
    this.rows = rows(plan.rowCount(), lanes);
    this.length = plan.length();
  }

  /** Transforms an array along each of its axes. */
  static void transformAll(float[] values, int[] size, Transform kind, Task task) {
    int plane = size.length < 3 ? 0 : kind.stored(size[0]) * kind.stored(size[1]);
    if (plane >= LANES * LANES
        && kind.stored(size[2]) >= Math.max(FewLines.ENOUGH, PLANES_A_THREAD * task.threads())) {
      TransformPlan[] plans = {kind.plan(size[0]), kind.plan(size[1]), kind.plan(size[2])};
      // A plane goes through x and y while it is in the cache.
      task.forEach(
          plans[2].length(),
          (worker, z) -> {
            along(values, z * plane, plane, 1, plans[0], task.serial());
            along(values, z * plane, plane, plans[0].length(), plans[1], task.serial());
          });
      along(values, 0, values.length, plane, plans[2], task);
      return;
    }
    int stride = 1;
    for (int length : size) {
      if (kind != Transform.EVEN && values.length / length < FewLines.ENOUGH) {
        FewLines.transform(values, stride, length, kind);
      } else {
        along(values, 0, values.length, stride, kind.plan(length), task);
      }
      stride *= kind.stored(length);
    }
  }

  /** Transforms every line, whose samples lie {@code stride} apart, in a part of the array. */
  private static void along(
      float[] values, int start, int count, int stride, TransformPlan plan, Task task) {
    int first = start / plan.length();
    int lines = count / plan.length();
    int rounds = divideUp(lines, widest(plan) * task.threads());
    int lanes = Math.min(lines, divideUp(lines, rounds * task.threads() * LINE) * LINE);
    task.forEach(
        divideUp(lines, lanes),
        (worker, index) ->
            new Strip(values, plan, lanes)
                .transform(stride, first + index * lanes, Math.min(lanes, lines - index * lanes)));
  }

  private static int widest(TransformPlan plan) {
    int wanted = plan.rowCount() <= SHORT ? 2 * LANES : LANES;
    return Math.max(LINE, Math.min(wanted, MOST_FLOATS / plan.rowCount() / LINE * LINE));
  }

  private void transform(int stride, int firstLine, int lanes) {
    move(stride, firstLine, lanes, true);
    plan.run(rows, lanes);
    move(stride, firstLine, lanes, false);
  }

  /** Copies the lines into the rows, or back out of them. */
  private void move(int stride, int firstLine, int lanes, boolean in) {
    for (int lane = 0; lane < lanes; ) {
      int line = firstLine + lane;
      int start = line / stride * stride * length + line % stride;
      if (stride == 1 && lanes - lane >= GROUP) {
        if (in) {
          gather(start, lane);
        } else {
          scatter(start, lane);
        }
        lane += GROUP;
      } else {
        int count = Math.min(lanes - lane, stride - line % stride);
        copy(start, stride, lane, count, in);
        lane += count;
      }
    }
  }

  private void copy(int start, int stride, int lane, int count, boolean in) {
    for (int i = 0; i < length; i++) {
      if (in) {
        System.arraycopy(values, start + i * stride, rows[plan.input(i)], lane, count);
      } else {
        System.arraycopy(rows[plan.output(i)], lane, values, start + i * stride, count);
      }
    }
  }

  /** The length of a row of so many lanes. */
  static int padded(int lanes) {
    return divideUp(lanes, LINE) * LINE + PADDING;
  }

  private void gather(int start, int lane) {
    float[] from = values;
    int n = length;
    for (int i = 0; i < n; i++) {
      float[] row = rows[plan.input(i)];
      row[lane] = from[start + i];
      row[lane + 1] = from[start + n + i];
      row[lane + 2] = from[start + 2 * n + i];
      row[lane + 3] = from[start + 3 * n + i];
      row[lane + 4] = from[start + 4 * n + i];
      row[lane + 5] = from[start + 5 * n + i];
      row[lane + 6] = from[start + 6 * n + i];
      row[lane + 7] = from[start + 7 * n + i];
    }
  }

  private void scatter(int start, int lane) {
    float[] to = values;
    int n = length;
    for (int i = 0; i < n; i++) {
      float[] row = rows[plan.output(i)];
      to[start + i] = row[lane];
      to[start + n + i] = row[lane + 1];
      to[start + 2 * n + i] = row[lane + 2];
      to[start + 3 * n + i] = row[lane + 3];
      to[start + 4 * n + i] = row[lane + 4];
      to[start + 5 * n + i] = row[lane + 5];
      to[start + 6 * n + i] = row[lane + 6];
      to[start + 7 * n + i] = row[lane + 7];
    }
  }

  /** This thread's rows, which are kept for its next strip unless memory runs short. */
  static float[][] rows(int count, int lanes) {
    SoftReference<float[][]> kept = KEPT_ROWS.get();
    float[][] rows = kept == null ? null : kept.get();
    if (rows == null || rows.length < count || rows[0].length < lanes) {
      // Rows that still serve the last axis, where they can, are not made anew for every axis.
      int mostRows = rows == null ? count : Math.max(count, rows.length);
      int mostLanes = rows == null ? lanes : Math.max(lanes, rows[0].length - PADDING);
      rows =
          (long) mostRows * mostLanes <= MOST_FLOATS
              ? new float[mostRows][padded(mostLanes)]
              : new float[count][padded(lanes)];
      KEPT_ROWS.set(new SoftReference<>(rows));
    }
    return rows;
  }

  private static int divideUp(int dividend, int divisor) {
    return (dividend - 1) / divisor + 1;
  }
}
