package org.mhdm.internal.solve.step;

import java.util.Arrays;

/**
 * The penalty on a step's increment s to the amplitude S: half the sum of
 *
 * <pre>
 *   lambda (SIZE s^2 + e (|l grad s|^2 + |l grad (S + s)|^2)),   e = 1 / (1 + lambda |l grad S|^2 / EDGE).
 * </pre>
 *
 * The first two terms are the paper's H1 norm, and the third is that of tight MHDM. The lengths l
 * follow the PSF's widths. The edge factor e relaxes the penalty where earlier steps have found an
 * edge. It is fixed during a step, so the penalty is quadratic. The two gradient terms together
 * have the derivative of a single one on S + 2 s, so a step works on that sum. Immutable.
 */
final class Penalty {
  /** The factor on {@link #SIZE} in the padding, where the data constrain the specimen less. */
  static final float OUTSIDE = 0.4f;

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

  private final float lambda;
  private final double[] squares = new double[3];

  /** Takes the length scale l along each axis, in voxels of the grid. */
  Penalty(Grid grid, double[] lengths, double lambda) {
    this.lambda = (float) lambda;
    Arrays.setAll(squares, axis -> grid.length(axis) > 1 ? lengths[axis] * lengths[axis] : 0);
  }

  /** Returns l^2 along an axis; 0 along an axis of one voxel. */
  float square(int axis) {
    return (float) squares[axis];
  }

  /** Returns the factor on |l grad S|^2 in the edge factor. */
  float onSlopes() {
    return lambda / EDGE;
  }

  /** Returns the derivative's factor on 2 s. */
  float onIncrement() {
    return lambda * SIZE / 2;
  }

  /**
   * Returns the derivative's factor on the difference to a neighbour times both edge factors' sum.
   */
  float onDifferences(int axis) {
    return (float) (lambda * squares[axis] / 2);
  }

  /** Returns the part of the second derivative that is the same at all frequencies. */
  double constant() {
    return lambda * SIZE;
  }

  /**
   * Returns, for each axis, the factor on the negative second difference in the second derivative,
   * where there is no edge.
   */
  double[] laplacian() {
    return Arrays.stream(squares).map(square -> 2 * lambda * square).toArray();
  }
}
