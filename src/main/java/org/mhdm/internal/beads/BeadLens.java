package org.mhdm.internal.beads;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.DecompositionSolver;
import org.apache.commons.math3.linear.LUDecomposition;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Resampling;
import org.mhdm.internal.image.Sections;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.LensPsf;
import org.mhdm.internal.optics.known.BeadShape;
import org.mhdm.internal.task.Task;

/**
 * The lens whose PSF, blurred by the bead's own size, fits a mean bead's stack best. Its
 * aberrations, its width and its depth are free, so it need not be as sharp as theory says.
 * Immutable.
 */
final class BeadLens {
  /** How far from the centre the bead is fitted, in FWHMs. The first rings lie within that. */
  private static final double REACH = 2.5;

  /** The share of the peak below which voxels are weighted alike. Brighter ones are noisier. */
  private static final double DIM = 0.05;

  /** The most rounds of Gauss and Newton's method. */
  private static final int ROUNDS = 20;

  /** The fit ends with a round that leaves more than this share of the misfit. */
  private static final double CONVERGED = 0.997;

  /** The change of a parameter by which its derivative is taken. */
  private static final double NUDGE = 0.005;

  /** The most that a round changes a parameter of the lens by. More overshoots. */
  private static final double LONGEST = 0.08;

  /** A step that does harm is halved, down to this share. */
  private static final double SHORTEST = 0.1;

  /** The voxels around the fitted ones that moving and blurring the model reads. */
  private static final int BORDER = 4;

  /**
   * The parameters: the aberrations, the logs of width and depth, and the centre's three offsets.
   */
  private static final int WIDTH = 5;

  private static final int DEPTH = 6;
  private static final int CENTRE = 7;
  private static final int PARAMETERS = 10;

  final Lens lens;

  /**
   * The share of the bead's weighted variance that the lens leaves unexplained, beyond the noise.
   */
  final double misfit;

  private final Volume data;
  private final double[] weights;
  private final double[] diameter;
  private final Lens start;
  private final Task task;

  /**
   * Fits a lens of one kind.
   *
   * @param bead centred, and without a background
   * @param stated the lens as far as it is known, with NaN for an unknown cutoff or half-angle
   * @param diameter the bead's along each axis, in voxels
   */
  BeadLens(Volume bead, BeadShape shape, Lens stated, double[] diameter, Task task) {
    this.diameter = diameter;
    this.task = task;
    data = Sections.core(bead, REACH * shape.fwhm(0), REACH * shape.fwhm(1), REACH * shape.fwhm(2));
    weights =
        Grids.stream(Filters.smooth(data.copy(), 3, 1, task))
            .map(value -> 1 / Math.sqrt(Math.max(0, value) / shape.height() + DIM))
            .toArray();
    start = ofWidths(stated, shape);
    double[] best = new double[PARAMETERS];
    double[] residuals = residuals(best, draw(best));
    for (int round = 0; round < ROUNDS; round++) {
      double[] step = step(best, residuals);
      double[] next = best;
      double[] after = residuals;
      for (double share = 1;
          share > SHORTEST && !(squares(after) < squares(residuals));
          share /= 2) {
        next = new ArrayRealVector(best).combine(1, share, new ArrayRealVector(step)).toArray();
        after = residuals(next, draw(next));
      }
      double left = squares(after) / squares(residuals);
      if (left < 1) {
        best = next;
        residuals = after;
      }
      if (!(left < CONVERGED)) {
        break;
      }
    }
    lens = lens(best);
    misfit =
        Math.max(0, withoutNoise(residuals)) / withoutNoise(residuals(best, new Volume(padded())));
  }

  /** Returns the widths of a lens's PSF as those of beads are measured, or null. */
  static BeadShape shapeOf(Lens lens, boolean stack, Task task) {
    int across = 2 * (int) Math.ceil(2 * lens.resolution() / Math.min(1, lens.aspect()) + 2) + 1;
    int slices = 2 * (int) Math.ceil(4 * lens.depthOfField() + 2) + 1;
    return BeadShape.ofBrightest(
        LensPsf.of(
            lens, stack ? new int[] {across, across, slices} : new int[] {across, across}, task));
  }

  /** Returns the lens of a kind whose PSF has about the widths of a shape. */
  private Lens ofWidths(Lens stated, BeadShape shape) {
    double wanted = Math.min(shape.fwhm(0), shape.fwhm(1) * stated.aspect());
    Lens guess = stated.with(Lens.Parameter.CUTOFF, 1 / wanted).withDepthOfField(shape.fwhm(2) / 2);
    BeadShape drawn = shapeOf(guess, true, task);
    return drawn == null
        ? guess
        : guess
            .with(Lens.Parameter.CUTOFF, drawn.fwhm(0) / wanted / wanted)
            .withDepthOfField(guess.depthOfField() * shape.fwhm(2) / drawn.fwhm(2));
  }

  private double[] step(double[] before, double[] residuals) {
    Volume drawn = draw(before);
    double[][] slopes = new double[PARAMETERS][];
    task.forEach(
        PARAMETERS,
        (worker, j) -> {
          double[] nudged = before.clone();
          nudged[j] += NUDGE;
          double[] after = residuals(nudged, j < CENTRE ? draw(nudged) : drawn);
          Arrays.setAll(after, i -> (residuals[i] - after[i]) / NUDGE);
          slopes[j] = after;
        });
    Array2DRowRealMatrix jacobian = new Array2DRowRealMatrix(slopes, false);
    DecompositionSolver solver =
        new LUDecomposition(jacobian.multiply(jacobian.transpose())).getSolver();
    if (!solver.isNonSingular()) {
      return new double[PARAMETERS];
    }
    double[] step = solver.solve(new ArrayRealVector(jacobian.operate(residuals))).toArray();
    double share =
        Math.min(1, LONGEST / Arrays.stream(step, 0, CENTRE).map(Math::abs).max().orElse(0));
    Arrays.setAll(step, j -> share * step[j]);
    return step;
  }

  private Lens lens(double[] parameters) {
    return start
        .with(Lens.Parameter.CUTOFF, start.cutoff() / Math.exp(parameters[WIDTH]))
        .withDepthOfField(start.depthOfField() * Math.exp(parameters[DEPTH]))
        .withAberrations(Arrays.copyOf(parameters, WIDTH));
  }

  private Volume draw(double[] parameters) {
    return LensPsf.of(lens(parameters), padded(), task);
  }

  private int[] padded() {
    return Arrays.stream(data.shape()).map(length -> length + 2 * BORDER).toArray();
  }

  /**
   * Returns the weighted data less a PSF, which is moved, blurred and given its best gain and
   * offset.
   */
  private double[] residuals(double[] parameters, Volume psf) {
    Volume model = psf;
    for (int axis = 0; axis < 3; axis++) {
      int middle = psf.length(axis) / 2;
      // A box of this width has the variance of a ball along one axis.
      model =
          Resampling.resample(
              model,
              axis,
              data.length(axis),
              middle - parameters[CENTRE + axis],
              1,
              Math.sqrt(0.6) * diameter[axis]);
    }

    double[] seen = weighted(data);
    double[] expected = weighted(model);
    subtractAlong(weights, seen);
    subtractAlong(weights, expected);
    subtractAlong(expected, seen);
    return seen;
  }

  private double[] weighted(Volume volume) {
    return IntStream.range(0, weights.length)
        .mapToDouble(i -> weights[i] * volume.values()[i])
        .toArray();
  }

  /** Subtracts from a vector its projection on a direction, unless that is 0. */
  private static void subtractAlong(double[] direction, double[] vector) {
    double factor = dot(direction, vector) / Math.max(Double.MIN_NORMAL, squares(direction));
    Arrays.setAll(vector, i -> vector[i] - factor * direction[i]);
  }

  /**
   * Returns the sum of the neighbours' products, which is about that of the squares without white
   * noise.
   */
  private static double withoutNoise(double[] vector) {
    return dot(
        Arrays.copyOfRange(vector, 1, vector.length), Arrays.copyOf(vector, vector.length - 1));
  }

  private static double squares(double[] vector) {
    return dot(vector, vector);
  }

  private static double dot(double[] one, double[] other) {
    return new ArrayRealVector(one, false).dotProduct(new ArrayRealVector(other, false));
  }
}
