package org.mhdm.internal.fit.point;

import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/**
 * A Gaussian on an even background, fitted to one bright spot in the slice of its peak. The fit
 * repeats the spot's moments under the Gaussian's own weights, which converges to least squares.
 */
final class PointImage {
  /** The radius of the window, in standard deviations. A larger one holds more neighbours. */
  private static final double REACH = 3;

  /** The least radius of the window, in pixels. */
  private static final double LEAST_REACH = 2.5;

  /** The rounds of the fit. Each about halves the error of the widths. */
  private static final int ROUNDS = 12;

  /** The factor by which the fit may widen or narrow the first guess before it is given up. */
  private static final double MOST_CHANGE = 4;

  private final Volume image;
  private final int slice;
  private double centreX;
  private double centreY;
  private double varianceX;
  private double varianceY;
  private double covariance;
  private int[] window = {};
  private double[] weights = {};

  /** Whether the fit converged with its window inside the image and without a masked pixel. */
  final boolean found;

  /**
   * Fits the spot.
   *
   * @param image with NaN where nothing was measured
   * @param peak the index of the spot's brightest voxel
   * @param fwhm a first guess of the spot's width, in pixels
   */
  PointImage(Volume image, int peak, double fwhm) {
    this.image = image;
    slice = Grids.position(image, peak, 2);
    centreX = Grids.position(image, peak, 0);
    centreY = Grids.position(image, peak, 1);
    varianceX = Math.pow(fwhm / Filters.GAUSSIAN_FWHM, 2);
    varianceY = varianceX;
    boolean plausible = placeWindow();
    for (int round = 0; round < ROUNDS && plausible; round++) {
      updateMoments();
      plausible =
          Math.abs(Math.log(fwhm(0) / fwhm)) < Math.log(MOST_CHANGE)
              && Math.abs(Math.log(fwhm(1) / fwhm)) < Math.log(MOST_CHANGE)
              && Math.abs(obliqueness()) < 1
              && placeWindow();
    }
    found = plausible && height() > 0;
  }

  /** Returns the full width at half maximum along x or y, in pixels. */
  double fwhm(int axis) {
    return Filters.GAUSSIAN_FWHM * Math.sqrt(axis == 0 ? varianceX : varianceY);
  }

  /** Returns the correlation of x with y under the Gaussian, which is 0 unless it lies aslant. */
  double obliqueness() {
    return covariance / Math.sqrt(varianceX * varianceY);
  }

  double height() {
    return regression(slice).getSlope();
  }

  double background() {
    return regression(slice).getIntercept();
  }

  /** Returns the mean square of what the Gaussian leaves unexplained in its window. */
  double unexplained() {
    return regression(slice).getMeanSquareError();
  }

  /** Returns the standard error of the {@link #height} under noise of this variance. */
  double heightError(double variance) {
    return Math.sqrt(variance / regression(slice).getXSumSquares());
  }

  /**
   * Returns the full width at half maximum of the Gaussian's height along z, in slices. It is NaN
   * where the stack ends before the height has halved.
   */
  double axialFwhm() {
    double top = height();
    double below = heightAt(slice - 1);
    double above = heightAt(slice + 1);
    double bend = 2 * top - below - above;
    // The top of the parabola through the three highest slices lies between two of them.
    double half = (top + Math.pow(above - below, 2) / (8 * bend)) / 2;
    return bend > Math.abs(above - below) / 2
        ? distanceTo(half, -1) + distanceTo(half, 1)
        : Double.NaN;
  }

  /** Returns whether another spot lies within this one's width of it, as seen along z. */
  boolean overlaps(PointImage other) {
    return Math.hypot(centreX - other.centreX, centreY - other.centreY) < fwhm(0);
  }

  /** Returns whether the spot is brightest in a slice that has neighbours on both sides. */
  boolean isFocused() {
    return !image.isStack() || (slice > 0 && slice < image.length(2) - 1);
  }

  private double distanceTo(double level, int direction) {
    double inner = height();
    for (int distance = 1; ; distance++) {
      double outer = heightAt(slice + distance * direction);
      if (!(outer > level)) {
        return distance - 1 + (inner - level) / (inner - outer);
      }
      inner = outer;
    }
  }

  private double heightAt(int z) {
    return z < 0 || z >= image.length(2) ? Double.NaN : regression(z).getSlope();
  }

  /** Regresses a slice's pixels in the window on the Gaussian. */
  private SimpleRegression regression(int z) {
    SimpleRegression regression = new SimpleRegression();
    for (int i = 0; i < window.length; i++) {
      regression.addData(weights[i], value(window[i], z));
    }
    return regression;
  }

  private double value(int pixel, int z) {
    return image.values()[z * image.length(0) * image.length(1) + pixel];
  }

  /** Lists the window's pixels with the Gaussian's values, and returns whether all are inside. */
  private boolean placeWindow() {
    int width = image.length(0);
    double reachX = Math.max(LEAST_REACH, REACH * Math.sqrt(varianceX));
    double reachY = Math.max(LEAST_REACH, REACH * Math.sqrt(varianceY));
    int left = (int) Math.ceil(centreX - reachX);
    int top = (int) Math.ceil(centreY - reachY);
    int columns = (int) (centreX + reachX) + 1 - left;
    int rows = (int) (centreY + reachY) + 1 - top;
    if (left < 0 || top < 0 || left + columns > width || top + rows > image.length(1)) {
      return false;
    }
    window = new int[columns * rows];
    weights = new double[window.length];
    double determinant = varianceX * varianceY - covariance * covariance;
    for (int i = 0; i < window.length; i++) {
      int column = left + i % columns;
      int row = top + i / columns;
      double x = column - centreX;
      double y = row - centreY;
      window[i] = row * width + column;
      weights[i] =
          Math.exp(
              -(varianceY * x * x - 2 * covariance * x * y + varianceX * y * y)
                  / (2 * determinant));
    }
    return true;
  }

  /** A Gaussian under its own weights has half its variance, so the moments are doubled. */
  private void updateMoments() {
    double background = background();
    double sum = 0;
    double[] moments = new double[5];
    for (int i = 0; i < window.length; i++) {
      double light = weights[i] * (value(window[i], slice) - background);
      int row = window[i] / image.length(0);
      double x = window[i] % image.length(0) - centreX;
      double y = row - centreY;
      sum += light;
      moments[0] += light * x;
      moments[1] += light * y;
      moments[2] += light * x * x;
      moments[3] += light * y * y;
      moments[4] += light * x * y;
    }
    centreX += moments[0] / sum;
    centreY += moments[1] / sum;
    varianceX = 2 * moments[2] / sum;
    varianceY = 2 * moments[3] / sum;
    covariance = 2 * moments[4] / sum;
  }
}
