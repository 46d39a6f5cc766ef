package org.mhdm.internal.image;

import java.util.Arrays;

/** A plane of values on cells of pixels, read linearly between the cells' centres. Immutable. */
public final class CellField {
  private final float[][] lines;
  private final Interpolation down;

  /**
   * @param cells holds the field in one of its slices
   * @param side a cell's width and height in pixels
   * @param image whose rows are read
   */
  public CellField(Volume cells, int slice, int[] side, Volume image) {
    Interpolation across = along(image.length(0), side[0], cells.length(0));
    down = along(image.length(1), side[1], cells.length(1));
    lines = new float[cells.length(1)][];
    Arrays.setAll(
        lines, line -> across.of(cells.values(), (slice * lines.length + line) * cells.length(0)));
  }

  public void row(int y, float[] row) {
    Arrays.fill(row, 0);
    down.addTo(row, lines, y);
  }

  private static Interpolation along(int pixels, int side, int cells) {
    return new Interpolation(pixels, i -> (i + 0.5) / side - 0.5, cells, false);
  }
}
