package org.mhdm.internal.fourier;

import org.mhdm.internal.task.Task;

/**
 * Filters volumes in the product of each axis's own Hartley basis. There a kernel that is even in x
 * and y mixes only opposite frequencies along z, so a column of frequencies is transformed,
 * filtered and transformed back while it is in the cache. In between, the planes stay transposed.
 */
public final class Columns {
  /** The most lines of a plane that are transformed side by side. */
  private static final int LANES = 640;

  /** Work on all frequencies with one index along x. */
  public interface Work {
    /**
     * May change the rows.
     *
     * @param rows for each volume and each index along z, the lanes of the frequencies along y:
     *     from 0 up to half, and then their opposites from -1 down. Back and forth multiplies by
     *     the voxels.
     * @param spare {@link #SPARE} more rows
     */
    void run(int x, float[][][] rows, float[][] spare);
  }

  public static final int SPARE = 6;

  private final int width;
  private final int height;
  private final int depth;
  private final TransformPlan alongX;
  private final TransformPlan alongY;
  private final TransformPlan alongZ;

  public Columns(int... size) {
    width = size[0];
    height = size[1];
    depth = size[2];
    alongX = Transform.UNSCALED_HARTLEY.plan(width);
    alongY = Transform.UNSCALED_HARTLEY.plan(height);
    alongZ = Transform.UNSCALED_HARTLEY.plan(depth);
  }

  /** Shows the work a volume's coefficients, and leaves the volume spoilt. */
  public void analyse(Task task, Work work, float[] volume) {
    planes(true, task, volume);
    columns(false, task, work, volume);
  }

  /** Lets the work change the coefficients of volumes. */
  public void filter(Task task, Work work, float[]... volumes) {
    planes(true, task, volumes);
    columns(true, task, work, volumes);
    planes(false, task, volumes);
  }

  private void planes(boolean forward, Task task, float[]... volumes) {
    float[][] spare = new float[task.threads()][];
    task.forEach(
        depth * volumes.length,
        (worker, index) -> {
          if (spare[worker] == null) {
            spare[worker] = new float[width * height];
          }
          float[] values = volumes[index / depth];
          int start = index % depth * width * height;
          if (forward) {
            alongY(values, start, spare[worker], true);
            alongX(values, start, spare[worker], true);
          } else {
            alongX(values, start, spare[worker], false);
            alongY(values, start, spare[worker], false);
          }
        });
  }

  /** Between a plane's pixels and the spare plane, whose rows are in the order of the lanes. */
  private void alongY(float[] values, int start, float[] spare, boolean forward) {
    int most = lanes(width, alongY);
    float[][] rows = Strip.rows(alongY.rowCount(), most);
    for (int x = 0; x < width; x += most) {
      int lanes = Math.min(most, width - x);
      for (int y = 0; y < height; y++) {
        System.arraycopy(
            forward ? values : spare,
            x + (forward ? start + y * width : lane(y) * width),
            rows[alongY.input(y)],
            0,
            lanes);
      }
      alongY.run(rows, lanes);
      for (int y = 0; y < height; y++) {
        System.arraycopy(
            rows[alongY.output(y)],
            0,
            forward ? spare : values,
            x + (forward ? lane(y) * width : start + y * width),
            lanes);
      }
    }
  }

  /** Between the spare plane and the transposed coefficients. */
  private void alongX(float[] values, int start, float[] spare, boolean forward) {
    int most = lanes(height, alongX);
    Strip strip = new Strip(spare, alongX, most);
    float[][] rows = strip.rows();
    for (int y = 0; y < height; y += most) {
      int lanes = Math.min(most, height - y);
      if (forward) {
        strip.move(1, y, lanes, true);
        alongX.run(rows, lanes);
        for (int x = 0; x < width; x++) {
          System.arraycopy(rows[alongX.output(x)], 0, values, start + x * height + y, lanes);
        }
      } else {
        for (int x = 0; x < width; x++) {
          System.arraycopy(values, start + x * height + y, rows[alongX.input(x)], 0, lanes);
        }
        alongX.run(rows, lanes);
        strip.move(1, y, lanes, false);
      }
    }
  }

  private void columns(boolean back, Task task, Work work, float[]... volumes) {
    Column[] columns = new Column[task.threads()];
    task.forEach(
        width,
        (worker, x) -> {
          if (columns[worker] == null) {
            columns[worker] = new Column(volumes);
          }
          columns[worker].run(x, work, back);
        });
  }

  private int lane(int frequency) {
    return 2 * frequency <= height ? frequency : height / 2 + height - frequency;
  }

  private static int lanes(int lines, TransformPlan plan) {
    int strips =
        (lines - 1) / Math.max(Strip.LINE, Math.min(LANES, Strip.MOST_FLOATS / plan.rowCount()))
            + 1;
    return Math.min(lines, ((lines - 1) / strips / Strip.LINE + 1) * Strip.LINE);
  }

  /** One thread's rows. */
  private final class Column {
    private final float[][] volumes;
    private final float[][][] rows;
    private final float[][][] byFrequency;
    private final float[][] spare;

    Column(float[][] volumes) {
      this.volumes = volumes;
      // Rows that fill whole cache lines are all aligned alike.
      int length = (height + Strip.LINE - 1) / Strip.LINE * Strip.LINE + Strip.PADDING;
      rows = new float[volumes.length][alongZ.rowCount()][length];
      spare = new float[SPARE][length];
      byFrequency = new float[volumes.length][depth][];
      for (int v = 0; v < volumes.length; v++) {
        for (int z = 0; z < depth; z++) {
          byFrequency[v][z] = rows[v][alongZ.output(z)];
        }
      }
    }

    void run(int x, Work work, boolean back) {
      for (int v = 0; v < volumes.length; v++) {
        for (int z = 0; z < depth; z++) {
          System.arraycopy(
              volumes[v], (z * width + x) * height, rows[v][alongZ.input(z)], 0, height);
        }
        alongZ.run(rows[v], height);
      }
      work.run(x, byFrequency, spare);
      for (int v = 0; v < volumes.length && back; v++) {
        float[][] turned = alongZ.withOutputsAsInputs(rows[v]);
        alongZ.run(turned, height);
        for (int z = 0; z < depth; z++) {
          System.arraycopy(
              turned[alongZ.output(z)], 0, volumes[v], (z * width + x) * height, height);
        }
      }
    }
  }
}
