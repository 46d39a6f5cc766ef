package org.mhdm.internal.auto;

import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealVector;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.RefinedPsf;

/**
 * Looks for the aberrations that a run of the steps would leave as they are, by the secant method.
 * A dense specimen takes up most of a PSF's error, so one run may go only a tenth of the way there.
 * Aberrations and their distances are in waves.
 */
final class AberrationSearch {
  /** The least change by the first run that is followed. */
  private static final double LEAST_CHANGE = 0.005;

  /** The standard errors that this change must reach as well. */
  private static final double SIGNIFICANCE = 3;

  /** How far the second run starts from the first, and the most that a later start adds. */
  private static final double STRIDE = 0.04;

  /** The least share of the way that a run is taken to have gone. */
  private static final double LEAST_SHARE = 0.08;

  /** The standard error of the result at which it is halved, as that of a prior. */
  private static final double PRIOR_DEVIATION = 0.04;

  /** The distance from a run's start within which no further run is made. */
  private static final double TOLERANCE = 0.012;

  /** The start of the run before, and its change; null at first. */
  private RealVector lastStart;

  private RealVector lastChange;

  /**
   * Returns the lens with which the next run is to start, or null where the search has ended.
   *
   * @param first the lens with which the last run started
   * @param refined the lens with which it ended
   * @param error the standard error of each aberration's change
   */
  Lens next(Lens first, Lens refined, double error) {
    RealVector start = new ArrayRealVector(first.aberrations());
    RealVector change = new ArrayRealVector(refined.aberrations()).subtract(start);
    RealVector target =
        lastStart == null ? probe(start, change, error) : secant(start, change, error);
    lastStart = start;
    lastChange = change;
    return target == null
        ? null
        : refined.withAberrations(
            target
                .map(waves -> Math.max(-RefinedPsf.MOST, Math.min(RefinedPsf.MOST, waves)))
                .toArray());
  }

  /** Lengthens the part of the first change that lies beyond its error, or returns null. */
  private static RealVector probe(RealVector start, RealVector change, double error) {
    RealVector certain =
        change.map(waves -> Math.abs(waves) > error ? waves - error * error / waves : 0);
    double length = certain.getNorm();
    return length < Math.max(LEAST_CHANGE, SIGNIFICANCE * error)
        ? null
        : start.add(change).add(certain.mapMultiply(Math.max(0, STRIDE / length - 1)));
  }

  /** Returns where the change vanishes on the line through the last two starts, or null if near. */
  private RealVector secant(RealVector start, RealVector change, double error) {
    RealVector direction = start.subtract(lastStart).unitVector();
    double fall = lastChange.subtract(change).dotProduct(direction) / start.getDistance(lastStart);
    double share = Math.max(LEAST_SHARE, Math.min(1, fall));
    double further = change.dotProduct(direction) * (1 / share - 1);
    further = Math.max(-start.getDistance(lastStart), Math.min(STRIDE, further));
    RealVector target =
        start
            .add(change)
            .add(direction.mapMultiply(further))
            .mapDivide(1 + Math.pow(error / share / PRIOR_DEVIATION, 2));
    return target.getDistance(start) < TOLERANCE ? null : target;
  }
}
