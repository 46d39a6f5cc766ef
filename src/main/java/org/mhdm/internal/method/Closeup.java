package org.mhdm.internal.method;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;

/** A small part of one slice at full resolution: the input, and the image U_n after each step. */
@SuppressWarnings("serial") // the list is serializable
public final class Closeup implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The most pixels along x and along y. */
  private static final int SIDE = 128;

  /** Every so many rows are looked at to choose the part. */
  private static final int ROW_STRIDE = 4;

  private final int[] corner = new int[3];
  private final Volume input;
  private final List<Volume> iterates = new ArrayList<>();

  /** Chooses the part of a block that varies most. */
  public Closeup(Volume block) {
    int[] size = {Math.min(SIDE, block.length(0)), Math.min(SIDE, block.length(1)), 1};
    double most = -1;
    for (Interval cell : Grids.cells(block, size)) {
      int[] min = new int[3];
      Arrays.setAll(min, axis -> (int) Math.min(cell.min(axis), block.length(axis) - size[axis]));
      double contrast = contrast(block, min, size);
      if (contrast > most) {
        most = contrast;
        System.arraycopy(min, 0, corner, 0, 3);
      }
    }
    input = block.crop(Grids.interval(corner, size));
  }

  /** Adds the next step's image, which has the block's size. */
  public void add(Volume iterate) {
    iterates.add(iterate.crop(Grids.interval(corner, Intervals.dimensionsAsIntArray(input))));
  }

  /** Replaces each value v by gain v + offset. */
  public Closeup rescale(double gain, double offset) {
    Grids.rescale(input, gain, offset);
    iterates.forEach(iterate -> Grids.rescale(iterate, gain, offset));
    return this;
  }

  /** Multiplies the iterates' light above a background, as the result's is. */
  public Closeup timesLight(double factor, double background) {
    iterates.forEach(iterate -> Grids.rescale(iterate, factor, (1 - factor) * background));
    return this;
  }

  /** Returns the input's part, with NaN where it was masked. It must not be changed. */
  public Volume input() {
    return input;
  }

  /** Returns U_0, U_1 and so on, which must not be changed. */
  public List<Volume> iterates() {
    return Collections.unmodifiableList(iterates);
  }

  /** Returns the variance of a part, in which NaN counts for nothing. */
  private static double contrast(Volume block, int[] min, int[] size) {
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (int y = min[1]; y < min[1] + size[1]; y += ROW_STRIDE) {
      int start = (min[2] * block.length(1) + y) * block.length(0) + min[0];
      for (int i = start; i < start + size[0]; i++) {
        double value = block.values()[i];
        if (Double.isFinite(value)) {
          sum += value;
          squares += value * value;
          count++;
        }
      }
    }
    return squares - sum * sum / Math.max(1, count);
  }
}
