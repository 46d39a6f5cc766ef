package org.mhdm.internal.solve.step;

import java.util.Arrays;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Volume;

/**
 * The penalty on a step's increment s to the amplitude S: half the sum of
 *
 * <pre>
 *   lambda (SIZE s^2 + e (|l grad s|^2 + |l grad (S + s)|^2)),   e = 1 / (1 + lambda |l grad S|^2 / EDGE).
 * </pre>
 *
 * The first two terms are the paper's H1 norm, and the third is that of tight MHDM. The lengths l
 * follow the PSF's widths. The factor e relaxes the penalty where earlier steps have found an edge.
 * It is fixed during a step, so the penalty is quadratic. The two gradient terms together have the
 * derivative of a single one on S + 2 s, so a step works on that sum.
 */
final class Regulariser {
  /**
   * The weight of the increment's square beside its gradient. More keeps faint light where the
   * first estimate put it, and leaves haze in solid bodies.
   */
  private static final float SIZE = 0.1f;

  /**
   * The value of lambda |l grad S|^2 at which the penalty on gradients is halved. Less keeps edges
   * sharper, and lets noise grow into spots sooner.
   */
  private static final float EDGE = 0.04f;

  /** The factor on {@link #SIZE} in the padding, where the data constrain the specimen less. */
  static final float OUTSIDE = 0.4f;

  private final Grid grid;

  /** The squared length scale l^2 along each axis; 0 along an axis of one voxel. */
  private final double[] squares;

  private final float[] edges;

  private float lambda;

  Regulariser(Grid grid, double[] lengths, float[] edges) {
    this.grid = grid;
    this.edges = edges;
    squares = new double[3];
    Arrays.setAll(squares, axis -> grid.length(axis) > 1 ? lengths[axis] * lengths[axis] : 0);
  }

  /** Computes the edge factors e for a step that begins from this amplitude. */
  void begin(float[] amplitude, double lambda) {
    this.lambda = (float) lambda;
    grid.forBands(
        band -> {
          band.load(amplitude, band.here);
          Arrays.fill(band.sums, 0);
          for (int side = 0; side < 6; side++) {
            if (squares[side / 2] > 0) {
              band.loadBeside(amplitude, side / 2, side % 2 * 2 - 1, band.there);
              addSquares(band.here, band.there, (float) (squares[side / 2] / 2), band.sums);
            }
          }
          band.store(band.sums, edges);
        });
    // Without smoothing, a single noisy pixel would lower its own penalty, and grow from step to
    // step.
    Filters.smooth(new Volume(edges, grid.size()), 2, 1, grid.task);
    grid.task.forBlocks(edges.length, (from, to) -> relax(edges, this.lambda / EDGE, from, to));
  }

  /**
   * Replaces, in one band, the misfit's derivative by U with the whole objective's derivative by s.
   *
   * @param amplitude S before the step
   * @param ahead S + 2 s
   */
  void completeGradient(float[] amplitude, float[] ahead, float[] gradient, Grid.Band band) {
    band.load(amplitude, band.there);
    band.load(ahead, band.here);
    band.load(gradient, band.sums);
    chain(band.there, band.here, band.sums, band.length);
    band.scaleOutside(band.there, 0, OUTSIDE);
    Filters.addMultiple(band.there, lambda * SIZE / 2, band.sums);
    band.load(edges, band.edge);
    for (int side = 0; side < 6; side++) {
      if (squares[side / 2] > 0) {
        band.loadBeside(ahead, side / 2, side % 2 * 2 - 1, band.there);
        band.loadBeside(edges, side / 2, side % 2 * 2 - 1, band.otherEdge);
        float factor = (float) (lambda * squares[side / 2] / 2);
        addDifferences(
            band.here, band.edge, band.there, band.otherEdge, factor, band.sums, band.length);
      }
    }
    band.store(band.sums, gradient);
  }

  /** Returns the part of the penalty's second derivative that is the same at all frequencies. */
  double constant() {
    return lambda * SIZE;
  }

  /**
   * Returns, for each axis, the factor on the negative second difference in the penalty's second
   * derivative, where there is no edge.
   */
  double[] laplacian() {
    return Arrays.stream(squares).map(square -> 2 * lambda * square).toArray();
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
