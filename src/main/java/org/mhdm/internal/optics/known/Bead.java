package org.mhdm.internal.optics.known;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/** A bright spot in a smoothed picture of beads. Lengths are in pixels. */
public final class Bead {
  final int[] peak = new int[3];

  /** The middle of the spot at half its height, and its width there, which is NaN if it is cut. */
  final double[] centre = new double[3];

  final double[] width = new double[3];
  final double height;

  /** The greater of its widths along x, y and the two diagonals. */
  final double length;

  /** That of the picture. */
  private final int[] size;

  private final BeadShape shape;

  /** Null unless its field has rejected it. */
  private String rejection;

  /** The picture has no background, and the light is the picture smoothed. */
  Bead(Volume picture, Volume light, int index) {
    size = Intervals.dimensionsAsIntArray(light);
    height = light.values()[index];
    Arrays.setAll(peak, axis -> Grids.position(light, index, axis));
    for (int axis = 0; axis < light.axes(); axis++) {
      int[] step = new int[3];
      step[axis] = 1;
      double up = reach(light, step[0], step[1], step[2]);
      double down = reach(light, -step[0], -step[1], -step[2]);
      width[axis] = up + down;
      centre[axis] = peak[axis] + (up - down) / 2;
    }
    double diagonal =
        Math.sqrt(2)
            * Math.max(
                reach(light, 1, 1, 0) + reach(light, -1, -1, 0),
                reach(light, 1, -1, 0) + reach(light, -1, 1, 0));
    length = Math.max(diagonal, Math.max(width[0], width[1]));
    shape = BeadShape.fit(picture, centre, width);
  }

  /** Returns its centre along an axis, or its brightest voxel where it has no {@link #shape}. */
  public double position(int axis) {
    return shape == null ? peak[axis] : shape.centre(axis);
  }

  /** Returns the fit to its core in the picture itself, or null where that failed. */
  public BeadShape shape() {
    return shape;
  }

  /** Returns why it is left out of the mean, or null. */
  public String rejection() {
    return rejection;
  }

  /** Rejects it for a reason, if a condition holds and there was no reason before. */
  void rejectIf(boolean condition, String reason) {
    rejection = condition && rejection == null ? reason : rejection;
  }

  /** In x and y. */
  double distance(double x, double y) {
    return Math.hypot(peak[0] - x, peak[1] - y);
  }

  double distance(Bead other) {
    return distance(other.peak[0], other.peak[1]);
  }

  /** Whether the picture holds its core along x and y, and so much room beside its peak. */
  boolean hasRoom(double room) {
    return !Double.isNaN(length)
        && IntStream.range(0, 2)
            .allMatch(axis -> Math.min(peak[axis], size[axis] - 1 - peak[axis]) >= room);
  }

  /** The steps from the peak to half its height. */
  private double reach(Volume light, int... step) {
    double before = height;
    for (int n = 1; ; n++) {
      int index = 0;
      for (int axis = 2; axis >= 0; axis--) {
        int at = peak[axis] + n * step[axis];
        if (at < 0 || at >= light.length(axis)) {
          return Double.NaN;
        }
        index = index * light.length(axis) + at;
      }
      double value = light.values()[index];
      if (value < height / 2) {
        return n - 1 + (before - height / 2) / (before - value);
      }
      before = value;
    }
  }
}
