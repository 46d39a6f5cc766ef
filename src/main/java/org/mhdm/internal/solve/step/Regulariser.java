package org.mhdm.internal.solve.step;

import java.util.Arrays;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;

/** The passes of a {@link Penalty} over arrays on the heap. */
final class Regulariser {
  private final Grid grid;
  private final float[] edges;

  /** Takes the array in which it keeps the edge factors. */
  Regulariser(Grid grid, float[] edges) {
    this.grid = grid;
    this.edges = edges;
  }

  /** Computes the edge factors e for a step that begins from this amplitude. */
  void begin(Penalty penalty, float[] amplitude) {
    grid.forBands(
        band -> {
          band.load(amplitude, band.here);
          Arrays.fill(band.sums, 0);
          for (int side = 0; side < 6; side++) {
            if (penalty.square(side / 2) > 0) {
              band.loadBeside(amplitude, side / 2, side % 2 * 2 - 1, band.there);
              addSquares(band.here, band.there, penalty.square(side / 2) / 2, band.sums);
            }
          }
          band.store(band.sums, edges);
        });
    // Without smoothing, a single noisy pixel would lower its own penalty, and grow from step to
    // step.
    Filters.smooth(new Volume(edges, grid.size()), 2, 1, grid.task);
    grid.task.forBlocks(edges.length, (from, to) -> relax(edges, penalty.onSlopes(), from, to));
  }

  /**
   * Replaces, in one band, the misfit's derivative by U with the whole objective's derivative by s.
   *
   * @param amplitude S before the step
   * @param ahead S + 2 s
   */
  void completeGradient(
      Penalty penalty, float[] amplitude, float[] ahead, float[] gradient, Grid.Band band) {
    band.load(amplitude, band.there);
    band.load(ahead, band.here);
    band.load(gradient, band.sums);
    chain(band.there, band.here, band.sums, band.length);
    band.scaleOutside(band.there, 0, Penalty.OUTSIDE);
    Filters.addMultiple(band.there, penalty.onIncrement(), band.sums);
    band.load(edges, band.edge);
    for (int side = 0; side < 6; side++) {
      if (penalty.square(side / 2) > 0) {
        band.loadBeside(ahead, side / 2, side % 2 * 2 - 1, band.there);
        band.loadBeside(edges, side / 2, side % 2 * 2 - 1, band.otherEdge);
        float factor = penalty.onDifferences(side / 2);
        addDifferences(
            band.here, band.edge, band.there, band.otherEdge, factor, band.sums, band.length);
      }
    }
    band.store(band.sums, gradient);
  }

  private static void addSquares(float[] here, float[] there, float factor, float[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * (here[i] - there[i]) * (here[i] - there[i]);
    }
  }

  private static void relax(float[] slopes, float factor, int from, int to) {
    for (int i = from; i < to; i++) {
      slopes[i] = 1 / (1 + factor * slopes[i]);
    }
  }

  /** Applies the chain rule for U = (S + s)^2 to the gradient, and replaces S by 2 s. */
  private static void chain(float[] amplitude, float[] ahead, float[] gradient, int length) {
    for (int i = 0; i < length; i++) {
      gradient[i] *= ahead[i] + amplitude[i];
      amplitude[i] = ahead[i] - amplitude[i];
    }
  }

  private static void addDifferences(
      float[] here,
      float[] edge,
      float[] there,
      float[] otherEdge,
      float factor,
      float[] sums,
      int length) {
    for (int i = 0; i < length; i++) {
      sums[i] += factor * (edge[i] + otherEdge[i]) * (here[i] - there[i]);
    }
  }
}
