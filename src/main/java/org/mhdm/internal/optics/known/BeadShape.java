package org.mhdm.internal.optics.known;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.imglib2.FinalInterval;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.stat.descriptive.rank.Median;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.PsfPixels;

/**
 * A Gaussian along the axes, fitted to the core of a bright spot above its local background. Each
 * voxel is weighted by the Gaussian itself, so the widths are those at half the height, whatever
 * the rings and the haze. Lengths are in voxels. Immutable.
 */
public final class BeadShape {
  /** The rounds of Gauss and Newton's method, each with new weights. */
  private static final int ROUNDS = 6;

  /** How far from the centre voxels are fitted, in widths. */
  private static final double CORE = 1;

  /** The distance, in widths, of the ring whose median is the background. It is a width thick. */
  private static final double RING = 2.5;

  /** The factor by which the fit may change a first width before it is given up. */
  private static final double MOST_CHANGE = 2.5;

  /**
   * The further power of the Gaussian across an axis by which the voxels are weighted for the width
   * along it. More comes closer to a line through the centre, and is noisier.
   */
  private static final double NARROWING = 4;

  private static final int ALL_AXES = -1;

  private final double[] centre;
  private final double[] widths;
  private final double height;

  private BeadShape(double[] centre, double[] widths, double height) {
    this.centre = centre;
    this.widths = widths;
    this.height = height;
  }

  /** Fits the brightest spot of a picture without noise; null where that fails. */
  public static BeadShape ofBrightest(Volume psf) {
    double[] peak = new double[3];
    double[] widths = new double[3];
    for (int axis = 0; axis < psf.axes(); axis++) {
      peak[axis] = Grids.position(psf, Grids.brightest(psf), axis);
      widths[axis] = PsfPixels.fwhm(psf, axis);
    }
    return fit(psf, peak, widths);
  }

  /** Fits a spot, from first guesses along three axes; null where that fails. */
  static BeadShape fit(Volume picture, double[] centre, double[] widths) {
    if (Double.isNaN(Arrays.stream(centre).sum() + Arrays.stream(widths).sum())) {
      return null;
    }
    BeadShape shape = new BeadShape(centre, widths, 0);
    double background = shape.background(picture);
    Volume middle = picture.crop(Intervals.intersect(picture, shape.box(0)));
    shape = new BeadShape(centre, widths, Grids.mean(middle) - background);
    shape = shape.fitted(picture, background, ALL_AXES);
    if (shape == null) {
      return null;
    }
    double[] sections = new double[3];
    for (int axis = 0; axis < picture.axes(); axis++) {
      BeadShape section = shape.fitted(picture, background, axis);
      sections[axis] = (section == null ? shape : section).widths[axis];
    }
    return new BeadShape(shape.centre, sections, shape.height);
  }

  /** Returns the centre along an axis, which is 0 along z in a plane. */
  public double centre(int axis) {
    return centre[axis];
  }

  /** Returns the full width at half maximum along an axis, which is 0 along z in a plane. */
  public double fwhm(int axis) {
    return widths[axis];
  }

  /** Returns the peak above the local background. */
  public double height() {
    return height;
  }

  /** Returns the fit that begins at this shape, or null where it strays. */
  private BeadShape fitted(Volume picture, double background, int along) {
    BeadShape shape = this;
    for (int round = 0; round < ROUNDS && shape != null; round++) {
      shape = shape.height > 0 ? shape.improved(picture, background, along) : null;
      for (int axis = 0; axis < picture.axes() && shape != null; axis++) {
        boolean near =
            Math.abs(Math.log(shape.widths[axis] / widths[axis])) < Math.log(MOST_CHANGE)
                && Math.abs(shape.centre[axis] - centre[axis]) < widths[axis];
        shape = near ? shape : null;
      }
    }
    return shape;
  }

  /**
   * Takes one step on the height, the centre and the logs of the widths.
   *
   * @param along the only axis whose centre and width change, or {@link #ALL_AXES}
   */
  private BeadShape improved(Volume picture, double background, int along) {
    int axes = picture.axes();
    double[][] matrix = new double[1 + 2 * axes][1 + 2 * axes];
    double[] right = new double[matrix.length];
    double[] slopes = new double[matrix.length];
    Interval box = Intervals.intersect(picture, box(CORE));
    Volume core = picture.crop(box);
    for (int i = 0; i < core.values().length; i++) {
      double exponent = 0;
      double aside = 0;
      slopes[0] = 1;
      for (int axis = 0; axis < axes; axis++) {
        double deviation = widths[axis] / Filters.GAUSSIAN_FWHM;
        double t =
            ((double) box.min(axis) + Grids.position(core, i, axis) - centre[axis]) / deviation;
        exponent += t * t / 2;
        boolean free = along == ALL_AXES || along == axis;
        aside += free ? 0 : t * t / 2;
        slopes[1 + axis] = free ? t / deviation : 0;
        slopes[1 + axes + axis] = free ? t * t : 0;
      }
      double model = Math.exp(-exponent);
      double weight = model * Math.exp(-NARROWING * aside);
      double residual = (core.values()[i] - background) / height - model;
      for (int j = 0; j < slopes.length; j++) {
        right[j] += weight * model * slopes[j] * residual;
        for (int k = 0; k < slopes.length; k++) {
          matrix[j][k] += weight * model * model * slopes[j] * slopes[k];
        }
      }
    }
    for (int j = 0; j < matrix.length; j++) {
      // A parameter that is held has an empty row.
      matrix[j][j] = matrix[j][j] == 0 ? 1 : matrix[j][j];
    }
    DecompositionSolver solver = new LUDecomposition(new Array2DRowRealMatrix(matrix)).getSolver();
    if (!solver.isNonSingular()) {
      return null;
    }
    double[] step = solver.solve(new ArrayRealVector(right)).toArray();
    BeadShape next = new BeadShape(centre.clone(), widths.clone(), height * (1 + step[0]));
    for (int axis = 0; axis < axes; axis++) {
      next.centre[axis] += step[1 + axis];
      next.widths[axis] *= Math.exp(step[1 + axes + axis]);
    }
    return next;
  }

  /**
   * Returns the median of a ring in the slice of the centre, or 0 where that is off the picture.
   */
  private double background(Volume picture) {
    Interval box =
        Intervals.intersect(picture, Grids.slices(box(RING + 1), Math.round(centre[2]), 1));
    Volume slice = picture.crop(box);
    double[] ring =
        IntStream.range(0, slice.values().length)
            .filter(
                i -> {
                  double x =
                      ((double) box.min(0) + Grids.position(slice, i, 0) - centre[0]) / widths[0];
                  double y =
                      ((double) box.min(1) + Grids.position(slice, i, 1) - centre[1]) / widths[1];
                  return Math.abs(Math.hypot(x, y) - RING - 0.5) < 0.5;
                })
            .mapToDouble(i -> slice.values()[i])
            .toArray();
    return ring.length == 0 ? 0 : new Median().evaluate(ring);
  }

  /** Returns the voxels within so many widths of the centre, rounded outwards. */
  private Interval box(double reach) {
    long[] min = new long[3];
    long[] max = new long[3];
    Arrays.setAll(min, axis -> (long) Math.floor(centre[axis] - reach * widths[axis]));
    Arrays.setAll(max, axis -> (long) Math.ceil(centre[axis] + reach * widths[axis]));
    return new FinalInterval(min, max);
  }
}
