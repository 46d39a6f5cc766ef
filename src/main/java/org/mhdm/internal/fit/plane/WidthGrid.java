package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.List;

/**
 * A geometric series of widths that are tried as starting points of a fit. A longer or finer series
 * is less likely to miss the best fit, and takes more time.
 */
final class WidthGrid {
  private final double least;
  private final double most;
  private final double ratio;

  /**
   * @param least the first width, as a multiple of the shortest period at which the image has
   *     signal
   * @param most the limit that all widths stay below, in the same unit
   * @param ratio the ratio of each width to the one before it
   */
  WidthGrid(double least, double most, double ratio) {
    this.least = least;
    this.most = most;
    this.ratio = ratio;
  }

  /** Returns the widths in pixels, for an image that has signal up to the given frequency. */
  List<Double> widths(double signalLimit) {
    List<Double> widths = new ArrayList<>();
    for (double width = least / signalLimit; width < most / signalLimit; width *= ratio) {
      widths.add(width);
    }
    return widths;
  }
}
