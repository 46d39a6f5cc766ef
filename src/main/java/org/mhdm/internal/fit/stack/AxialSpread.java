package org.mhdm.internal.fit.stack;

import java.util.Arrays;
import org.mhdm.internal.task.Task;

/**
 * How far along z a stack's detail is spread, with no lens assumed: a bell whose depth falls as a
 * power of the lateral frequency. In a cone of haze coarse detail reaches much further than fine.
 * In a microscope that sections, by a pinhole, two photons or a sheet of light, all reaches alike.
 */
public final class AxialSpread {
  /** The frequency at which the depth is given, in cycles a pixel. */
  private static final double FREQUENCY = 0.1;

  /** Simulated stacks that section have powers up to 0.37, and widefield ones from 0.5. */
  private static final double CONE = 0.43;

  /** A power this far from that one leaves no doubt. */
  private static final double CLEAR = 0.1;

  private static final double GAUSSIAN_FREEDOM = 30;
  private static final double GAUSSIAN_POWER = 0.15;

  private final double depth;
  private final double freedom;
  private final double power;

  AxialSpread(SliceCovariances data, int rounds, int rings, Task task) {
    double[] fitted =
        new Descent(
                data,
                AxialSpread::transfer,
                p -> 0,
                new Unknown(0.7, 0.2, -2, 3.5),
                new Unknown(1.5, 0.4, 0.4, 4),
                new Unknown(0.3, 0.08, 0, 1))
            .run(rounds, rings, task)
            .values();
    depth = Math.exp(fitted[0]);
    freedom = Math.exp(fitted[1]);
    power = fitted[2];
  }

  /** Student's bell, by the logs of its depth and its degrees of freedom, and the power. */
  private static double[] transfer(double[] parameters, double frequency, int reach) {
    double depth = Math.exp(parameters[0]) * Math.pow(frequency / FREQUENCY, -parameters[2]);
    double freedom = Math.exp(parameters[1]);
    double[] transfer = new double[2 * reach + 1];
    Arrays.setAll(
        transfer, z -> Math.pow(1 + Math.pow((z - reach) / depth, 2) / (2 * freedom), -freedom));
    return transfer;
  }

  public boolean isCone() {
    return power > CONE;
  }

  /** Whether the bell has no skirts and the same depth at all frequencies, as no pinhole's has. */
  public boolean isGaussian() {
    return freedom > GAUSSIAN_FREEDOM && power < GAUSSIAN_POWER;
  }

  /** Whether {@link #isCone} is beyond doubt, given enough slices that are close enough. */
  public boolean isClear() {
    return Math.abs(power - CONE) > CLEAR;
  }

  /** The full width at half maximum in slices, the specimen's own softness included. */
  public double fwhm() {
    return 2 * depth * Math.sqrt(2 * freedom * (Math.pow(2, 1 / freedom) - 1));
  }
}
