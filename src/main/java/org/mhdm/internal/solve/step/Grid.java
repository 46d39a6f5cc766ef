package org.mhdm.internal.solve.step;

import java.util.Arrays;
import java.util.function.Consumer;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * The periodic grid on which a block of the image is restored. The block begins at index 0 of each
 * axis. The rest is padding, which holds the specimen outside the block: its first half lies after
 * the block, and its second half, by wrapping around, before it.
 *
 * <p>The JIT compiler vectorises a loop only if it uses every array at the same index, so work is
 * done on copies of a few rows at a time, called a band.
 */
public final class Grid {
  final int width;
  final int height;
  final int depth;
  public final Task task;
  private final int[] block;
  private final Band[] scratch;

  /** The number of rows in a band. */
  private final int rows;

  /** The number of bands that a worker thread takes at once. */
  private final int batch;

  /** Takes the sizes of the block and of the grid, each along x, y and z. */
  public Grid(int[] block, int[] size, Task task) {
    this.block = block.clone();
    this.task = task;
    width = size[0];
    height = size[1];
    depth = size[2];
    rows = Math.min(height, Math.max(1, Task.BAND / width));
    batch = Math.max(1, Task.BLOCK / width / rows);
    scratch = new Band[task.threads()];
  }

  public int[] size() {
    return new int[] {width, height, depth};
  }

  /** Returns the block's length along an axis. */
  int block(int axis) {
    return block[axis];
  }

  /** Returns a grid that is the block without padding. */
  public Grid unpadded() {
    return new Grid(block, block, task);
  }

  float[] newArray() {
    return new float[Volume.count(size())];
  }

  /**
   * Returns an index's position relative to the block's corner, which is negative before the block.
   */
  int position(int axis, int index) {
    return index >= length(axis) - before(axis) ? index - length(axis) : index;
  }

  /** Returns how many voxels of the padding lie before the block. */
  int before(int axis) {
    return (length(axis) - block[axis]) / 2;
  }

  int length(int axis) {
    return axis == 0 ? width : axis == 1 ? height : depth;
  }

  /**
   * Returns the array index at which a row starts. Its y and z may be one beyond the grid, and wrap
   * around.
   */
  int start(int y, int z) {
    return (wrapped(z, depth) * height + wrapped(y, height)) * width;
  }

  private static int wrapped(int index, int length) {
    return index < 0 ? length - 1 : index < length ? index : 0;
  }

  /** Returns how many of a row's first voxels lie in the block. */
  int inside(int y, int z) {
    return y < block[1] && z < block[2] ? block[0] : 0;
  }

  /** Runs the work on every band. */
  void forBands(Consumer<Band> work) {
    task.forEach(parts(), (worker, part) -> forBands(band(worker), part, work));
  }

  /**
   * Runs the work on every band, and returns the inner product of two arrays, which is summed while
   * each band is in the cache. The order of the sum is the same on any number of threads.
   */
  double innerProduct(float[] a, float[] b, Consumer<Band> first) {
    double[] sums = new double[parts()];
    task.forEach(
        sums.length,
        (worker, part) -> {
          forBands(band(worker), part, first.andThen(band -> band.addProducts(a, b)));
          sums[part] = scratch[worker].takeProducts();
        });
    return Arrays.stream(sums).sum();
  }

  private Band band(int worker) {
    if (scratch[worker] == null) {
      scratch[worker] = new Band();
    }
    return scratch[worker];
  }

  private int parts() {
    return Bins.count(Bins.count(height, rows) * depth, batch);
  }

  private void forBands(Band band, int part, Consumer<Band> work) {
    int across = Bins.count(height, rows);
    for (int i = part * batch; i < Math.min(across * depth, (part + 1) * batch); i++) {
      band.moveTo(i % across * rows, i / across);
      work.accept(band);
    }
  }

  /** Returns a view of the block's part of an array of the grid's size. */
  RandomAccessibleInterval<FloatType> view(float[] values) {
    return Views.interval(new Volume(values, size()), Grids.interval(new int[3], block));
  }

  /** Fills a volume of the block's size with that part of an array. */
  Volume crop(float[] values, Volume target) {
    task.forEach(
        block[1] * block[2],
        (worker, row) ->
            System.arraycopy(
                values,
                start(row % block[1], row / block[1]),
                target.values(),
                row * block[0],
                block[0]));
    return target;
  }

  /** A few consecutive rows of one slice, with one worker thread's scratch arrays of their size. */
  final class Band {
    // Scratch for voxels' values, their neighbours' values, the edge factors of both, and sums.
    final float[] here = new float[rows * width];
    final float[] there = new float[rows * width];
    final float[] edge = new float[rows * width];
    final float[] otherEdge = new float[rows * width];
    final float[] sums = new float[rows * width];

    /**
     * The terms of an inner product, added up element by element over several bands. That loop is
     * vectorised, and the final sum along the array is not.
     */
    private final float[] products = new float[rows * width];

    /** The band's first row. */
    int top;

    /** The row after the band's last. */
    int bottom;

    int z;

    /** The index in the grid's arrays at which the band begins. */
    int from;

    int to;
    int length;

    private void moveTo(int y, int slice) {
      top = y;
      bottom = Math.min(height, y + rows);
      z = slice;
      from = (z * height + y) * width;
      length = (bottom - top) * width;
      to = from + length;
    }

    void load(float[] values, float[] own) {
      System.arraycopy(values, from, own, 0, length);
    }

    void store(float[] own, float[] values) {
      System.arraycopy(own, 0, values, from, length);
    }

    /** Adds the band's part of two arrays' inner product to {@link #products}. */
    private void addProducts(float[] a, float[] b) {
      float[] own = products;
      float[] left = here;
      float[] right = there;
      load(a, left);
      load(b, right);
      for (int i = 0, end = length; i < end; i++) {
        own[i] += left[i] * right[i];
      }
    }

    private double takeProducts() {
      double sum = 0;
      for (int i = 0; i < products.length; i++) {
        sum += products[i];
        products[i] = 0;
      }
      return sum;
    }

    /** Loads each voxel's neighbour along an axis, on the side -1 or 1. */
    void loadBeside(float[] values, int axis, int side, float[] own) {
      if (axis == 2) {
        System.arraycopy(values, start(top, z + side), own, 0, length);
        return;
      }
      int shift = axis == 0 ? 1 : width;
      System.arraycopy(
          values, from + (side > 0 ? shift : 0), own, side > 0 ? 0 : shift, length - shift);
      if (axis == 1) {
        System.arraycopy(
            values,
            start(side > 0 ? bottom : top - 1, z),
            own,
            side > 0 ? length - width : 0,
            width);
      }
      for (int row = 0; axis == 0 && row < length; row += width) {
        own[row + (side < 0 ? 0 : width - 1)] = values[from + row + (side < 0 ? width - 1 : 0)];
      }
    }

    /**
     * Multiplies the band's voxels that lie in the padding by a factor.
     *
     * @param first the index of the band's first voxel in the array
     */
    void scaleOutside(float[] values, int first, float factor) {
      int y = top;
      int row = first;
      for (; y < bottom && inside(y, z) > 0; y++, row += width) {
        scale(values, factor, row + block[0], row + width);
      }
      scale(values, factor, row, first + length);
    }

    private void scale(float[] values, float factor, int begin, int end) {
      for (int i = begin; i < end; i++) {
        values[i] *= factor;
      }
    }
  }
}
