package org.mhdm.internal.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

/**
 * One Gauss-Newton step on a PSF's parameters: a linear regression of the residual on the specimen
 * blurred by each derivative of the PSF.
 *
 * <p>The residual also holds detail that later steps will add to the specimen, and a narrower PSF
 * would explain that too. So the regression has further columns for the model's gain, offset, shift
 * and width, whose coefficients are discarded.
 */
final class KernelStep {

  /**
   * The blocks along x and along y into which the region is cut. The scatter of their regressions
   * gives the step's standard error.
   */
  private static final int BLOCKS = 4;

  /** The factor on the diagonal of the normal equations, which keeps equal columns solvable. */
  private static final double DIAGONAL_FACTOR = 1.0001;

  /** The term that is added to that diagonal, which keeps a column of zeros solvable. */
  private static final double DIAGONAL_TERM = 1e-6;

  /**
   * The pixels at each border along x and y that get no weight, since their differences are wrong.
   */
  private static final int BORDER = 2;

  /** The length in pixels up to which an axis is too short to lose its borders. */
  private static final int SHORT_AXIS = 8;

  private KernelStep() {}

  /**
   * Takes the step. The images are overwritten.
   *
   * @param inverseDeviations 1 over the noise's standard deviation in each voxel; 0 where a voxel
   *     has no weight
   * @param residual the data minus the model, times the inverse deviations
   * @param images the specimen blurred by each derivative of the PSF
   * @return the change of each parameter, and the standard error of each
   */
  static double[][] of(
      Volume model, float[] inverseDeviations, float[] residual, List<Volume> images, Task task) {
    List<float[]> columns = new ArrayList<>();
    images.forEach(image -> columns.add(image.values()));
    List<Supplier<float[]>> further = furtherColumns(model);
    columns.addAll(task.map(further.size(), c -> further.get(c).get()));
    float[] weights = inner(inverseDeviations, model);
    task.forEach(columns.size(), (worker, c) -> multiply(columns.get(c), weights));
    RealMatrix inverse = inverseOfProducts(columns, task);
    double[] all = new double[columns.size()];
    task.forEach(
        all.length,
        (worker, c) -> all[c] = Filters.dot(columns.get(c), residual, 0, residual.length));
    double[] step = inverse.operate(all);
    float[] left = residual.clone();
    for (int c = 0; c < step.length; c++) {
      Filters.addMultiple(columns.get(c), (float) -step[c], left);
    }
    double[][] byBlock = new double[BLOCKS * BLOCKS][columns.size()];
    task.forEach(
        columns.size(),
        (worker, c) -> {
          double[] sums = productsByBlock(columns.get(c), left, model);
          for (int block = 0; block < sums.length; block++) {
            byBlock[block][c] = sums[block];
          }
        });
    double[][] changes = {Arrays.copyOf(step, images.size()), new double[images.size()]};
    for (double[] block : byBlock) {
      double[] own = inverse.operate(block);
      Arrays.setAll(changes[1], p -> Math.hypot(changes[1][p], own[p]));
    }
    return changes;
  }

  /** Returns what computes the columns for the model's gain, offset, shift and width. */
  private static List<Supplier<float[]>> furtherColumns(Volume model) {
    boolean deep = model.length(2) > 2;
    List<Supplier<float[]>> columns = new ArrayList<>();
    columns.add(() -> model.values().clone());
    columns.add(() -> Grids.rescale(new Volume(model.shape()), 0, 1).values());
    IntStream.range(0, deep ? 3 : 2)
        .forEach(axis -> columns.add(() -> difference(model, axis, false)));
    columns.add(() -> laplacian(model).values());
    if (deep) {
      columns.add(() -> difference(model, 2, true));
    }
    return columns;
  }

  private static void multiply(float[] column, float[] weights) {
    for (int i = 0; i < column.length; i++) {
      column[i] *= weights[i];
    }
  }

  /** Returns the inner product of two arrays of an image's size in each of its blocks. */
  private static double[] productsByBlock(float[] a, float[] b, Volume like) {
    double[] sums = new double[BLOCKS * BLOCKS];
    int width = like.length(0);
    for (int row = 0; row < a.length / width; row++) {
      for (int x = 0; x < BLOCKS; x++) {
        sums[row % like.length(1) * BLOCKS / like.length(1) * BLOCKS + x] +=
            Filters.dot(
                a, b, row * width + x * width / BLOCKS, row * width + (x + 1) * width / BLOCKS);
      }
    }
    return sums;
  }

  private static RealMatrix inverseOfProducts(List<float[]> columns, Task task) {
    int count = columns.size();
    double[][] products = new double[count][count];
    task.forEach(
        count * count,
        (worker, pair) -> {
          int i = pair / count;
          int k = pair % count;
          if (k <= i) {
            products[i][k] = Filters.dot(columns.get(i), columns.get(k), 0, columns.get(i).length);
            products[k][i] = products[i][k];
          }
        });
    for (int i = 0; i < count; i++) {
      products[i][i] = DIAGONAL_FACTOR * products[i][i] + DIAGONAL_TERM;
    }
    return MatrixUtils.inverse(MatrixUtils.createRealMatrix(products));
  }

  /**
   * Returns a copy of the weights that is 0 at the borders, where central differences are not
   * known.
   */
  private static float[] inner(float[] inverseDeviations, Volume like) {
    Volume inner = new Volume(like.shape());
    Interval interval =
        Intervals.expand(
            like,
            like.length(0) > SHORT_AXIS ? -BORDER : 0,
            like.length(1) > SHORT_AXIS ? -BORDER : 0,
            like.length(2) > 2 ? -1 : 0);
    inner.paste(interval, new Volume(inverseDeviations, like.shape()).crop(interval));
    return inner.values();
  }

  private static Volume laplacian(Volume image) {
    Volume sum = new Volume(difference(image, 0, true), image.shape());
    sum.add(1, new Volume(difference(image, 1, true), image.shape()));
    return sum;
  }

  /** Returns the first or second central difference along an axis. */
  private static float[] difference(Volume image, int axis, boolean second) {
    int stride = Grids.stride(image, axis);
    float[] values = image.values();
    float[] difference = new float[values.length];
    for (int i = stride; i < values.length - stride; i++) {
      difference[i] =
          values[i + stride] + (second ? values[i - stride] - 2 * values[i] : -values[i - stride]);
    }
    return difference;
  }
}
