package org.mhdm.internal.imagej.screen;

import java.awt.Dimension;
import java.awt.Rectangle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * Divides an area of the screen into a grid. The main images share a block at its top left, as
 * large as the lesser windows allow, and those fill the other cells in rows.
 */
final class Layout {
  /** The side of a cell in screen pixels: enough for a title, and a picture with two sliders. */
  private static final int CELL = 270;

  /** The screen pixels of a window's height that its title, its sliders and its text take. */
  private static final int FRAME = 100;

  /** For the main images, from the left, and for the lesser ones. */
  final List<Rectangle> main = new ArrayList<>();

  final List<Rectangle> lesser = new ArrayList<>();

  /**
   * @param count of the main images, which have this shape
   * @param spans the cells that each lesser window takes side by side
   * @param wanted the side in screen pixels that suffices for a main image, where the lesser
   *     windows are to be larger than the least; else 0
   */
  static Layout of(Rectangle area, int count, Dimension shape, List<Integer> spans, double wanted) {
    int columns = Math.max(2, area.width / CELL);
    int rows = Math.max(1, area.height / CELL);
    while (true) {
      Layout best = inGrid(area, new Dimension(columns, rows), count, shape, spans);
      if (best != null) {
        for (int across = 2; across <= columns && wanted > 0; across++) {
          for (int down = 1; down <= rows; down++) {
            Layout next = inGrid(area, new Dimension(across, down), count, shape, spans);
            best =
                next != null && next.worth(shape, wanted) > best.worth(shape, wanted) ? next : best;
          }
        }
        return best;
      } else if (area.width / (columns + 1) > area.height / (rows + 1)) {
        columns++;
      } else {
        rows++;
      }
    }
  }

  /** Returns the layout in one grid with the largest main images, or null where there is none. */
  private static Layout inGrid(
      Rectangle area, Dimension grid, int count, Dimension shape, List<Integer> spans) {
    Layout best = null;
    for (int across = count; across <= grid.width; across++) {
      for (int down = 1; down <= grid.height; down++) {
        Layout next = new Layout(area, grid, new Dimension(across, down), count, spans);
        if (next.lesser.size() == spans.size()
            && (best == null || next.zoom(shape) > best.zoom(shape))) {
          best = next;
        }
      }
    }
    return best;
  }

  /** The largest part of an area that lies wholly to one side of an obstacle. */
  static Rectangle clearOf(Rectangle area, Rectangle obstacle) {
    Rectangle taken = area.intersection(obstacle);
    if (taken.isEmpty()) {
      return area;
    }
    int below = taken.y + taken.height;
    int right = taken.x + taken.width;
    return Collections.max(
        Arrays.asList(
            new Rectangle(area.x, below, area.width, area.y + area.height - below),
            new Rectangle(area.x, area.y, area.width, taken.y - area.y),
            new Rectangle(right, area.y, area.x + area.width - right, area.height),
            new Rectangle(area.x, area.y, taken.x - area.x, area.height)),
        Comparator.comparingInt(part -> part.width * part.height));
  }

  /** It lacks the lesser windows for which there is no room. */
  private Layout(Rectangle area, Dimension grid, Dimension block, int count, List<Integer> spans) {
    int width = area.width / grid.width;
    int height = area.height / grid.height;
    int share = block.width * width / count;
    for (int i = 0; i < count; i++) {
      main.add(new Rectangle(area.x + i * share, area.y, share, block.height * height));
    }
    int[] used = new int[grid.height];
    Arrays.fill(used, 0, block.height, block.width);
    for (int span : spans) {
      for (int row = 0; row < grid.height; row++) {
        if (used[row] + span <= grid.width) {
          lesser.add(
              new Rectangle(
                  area.x + used[row] * width, area.y + row * height, span * width, height));
          used[row] += span;
          break;
        }
      }
    }
  }

  /** Returns the product of the sides of a main picture, up to that wanted, and of a lesser one. */
  private double worth(Dimension shape, double wanted) {
    int width = lesser.stream().mapToInt(cell -> cell.width).min().orElse(0);

    return Math.min(wanted, zoom(shape) * Math.max(shape.width, shape.height))
        * Math.min(width, lesser.get(0).height - FRAME);
  }

  private double zoom(Dimension shape) {
    return Math.min(main.get(0).getWidth() / shape.width, main.get(0).getHeight() / shape.height);
  }
}
