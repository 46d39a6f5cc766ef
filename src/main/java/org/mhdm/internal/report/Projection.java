package org.mhdm.internal.report;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import org.mhdm.internal.image.Bins;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.Volume;

/**
 * The maxima of one channel along z and along y, reduced to a picture's size by the maximum of each
 * cell. So the projections of pieces can be joined in any order. Immutable.
 */
public final class Projection implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most pixels of a projection along any axis. */
  private static final int MOST = 512;

  /** Minus infinity where no piece has been seen, or only NaN. */
  final Volume fromAbove;

  final Volume fromTheSide;

  private Projection(Volume fromAbove, Volume fromTheSide) {
    this.fromAbove = fromAbove;
    this.fromTheSide = fromTheSide;
  }

  /**
   * Projects a piece of an image.
   *
   * @param pixels those of {@code place}
   * @param part of that place, which alone is projected
   */
  public Projection(ImageInfo image, Volume pixels, Interval place, Interval part) {
    int side = pixelsInCell(image);
    int width = Bins.count(image.width(), side);
    fromAbove = empty(width, Bins.count(image.height(), side));
    fromTheSide = empty(width, Bins.count(image.slices(), slicesInCell(image)));
    int[] cells =
        IntStream.rangeClosed((int) part.min(0), (int) part.max(0)).map(x -> x / side).toArray();
    Interval own = Grids.relative(part, place);
    for (int z = 0; z < part.dimension(2); z++) {
      int sideRow = ((int) part.min(2) + z) / slicesInCell(image) * width;
      for (int y = 0; y < part.dimension(1); y++) {
        int from =
            (int)
                (((own.min(2) + z) * pixels.length(1) + own.min(1) + y) * pixels.length(0)
                    + own.min(0));
        raise(
            pixels.values(),
            from,
            cells,
            fromAbove.values(),
            ((int) part.min(1) + y) / side * width);
        raise(pixels.values(), from, cells, fromTheSide.values(), sideRow);
      }
    }
  }

  /** Returns the side of a cell along x and y. */
  static int pixelsInCell(ImageInfo image) {
    return Bins.count(Math.max(image.width(), image.height()), MOST);
  }

  static int slicesInCell(ImageInfo image) {
    return Bins.count(image.slices(), MOST);
  }

  Projection and(Projection other) {
    return new Projection(
        greater(fromAbove, other.fromAbove), greater(fromTheSide, other.fromTheSide));
  }

  private static void raise(float[] values, int from, int[] cells, float[] maxima, int row) {
    for (int x = 0; x < cells.length; x++) {
      if (values[from + x] > maxima[row + cells[x]]) {
        maxima[row + cells[x]] = values[from + x];
      }
    }
  }

  private static Volume greater(Volume one, Volume other) {
    Volume greater = one.copy();
    for (int i = 0; i < greater.values().length; i++) {
      greater.values()[i] = Math.max(one.values()[i], other.values()[i]);
    }
    return greater;
  }

  private static Volume empty(int width, int height) {
    Volume plane = new Volume(width, height);
    Arrays.fill(plane.values(), Float.NEGATIVE_INFINITY);
    return plane;
  }
}
