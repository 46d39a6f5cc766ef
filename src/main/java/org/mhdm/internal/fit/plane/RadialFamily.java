package org.mhdm.internal.fit.plane;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.Anisotropy;
import org.mhdm.internal.optics.ModelPsf;
import org.mhdm.internal.optics.RadialOtf;
import org.mhdm.internal.optics.RadialPsf;
import org.mhdm.model.Family;

/** A family of stretched round blurs. The first parameter is the log of a width in pixels. */
abstract class RadialFamily extends BlurFamily {
  /** How a family's blurs may depart from round; the last parameters say by how much. */
  enum Shape {
    ROUND(0, 0, 0),
    UPRIGHT_OVAL(1, 0, 0.5),
    OVAL(2, 0, 0.45),
    SPINDLE(1, 0.2, 0.6);

    final int size;
    final double mean;
    final double deviation;

    Shape(int size, double mean, double deviation) {
      this.size = size;
      this.mean = mean;
      this.deviation = deviation;
    }
  }

  /** A ring's frequencies lie about this far, in proportion, from its mean. */
  private static final double RING_SPREAD = 0.027;

  private final Shape shape;

  RadialFamily(Family family, double logOdds, Shape shape, double[] mean, double[] deviation) {
    super(
        family,
        logOdds,
        join(mean, shape.size, shape.mean),
        join(deviation, shape.size, shape.deviation));
    this.shape = shape;
  }

  private static double[] join(double[] first, int count, double value) {
    double[] both = Arrays.copyOf(first, first.length + count);
    Arrays.fill(both, first.length, both.length, value);
    return both;
  }

  abstract RadialOtf profile(double[] parameters);

  /** Starts with widths from {@code least} to {@code most}, each {@code ratio} times the last. */
  final List<double[]> widths(double least, double most, double ratio, double... others) {
    List<double[]> starts = new ArrayList<>();
    for (double width = least; width < most; width *= ratio) {
      double[] start = mean.clone();
      start[0] = Math.log(width);
      System.arraycopy(others, 0, start, 1, others.length);
      starts.add(start);
    }
    return starts;
  }

  @Override
  final double[] logWidthSlopes(int axis) {
    double[] slopes = super.logWidthSlopes(axis);
    if (shape == Shape.SPINDLE) {
      slopes[slopes.length - 1] = axis == 2 ? 1 : 0;
    } else if (shape != Shape.ROUND) {
      slopes[slopes.length - shape.size] = axis == 0 ? 0.5 : -0.5;
    }
    return slopes;
  }

  private Anisotropy stretch(double[] parameters) {
    double last = parameters[parameters.length - 1];
    switch (shape) {
      case UPRIGHT_OVAL:
        return Anisotropy.oval(last, 0);
      case OVAL:
        return Anisotropy.oval(parameters[parameters.length - 2], last);
      case SPINDLE:
        return Anisotropy.along(1, 1, Math.exp(last));
      default:
        return Anisotropy.ROUND;
    }
  }

  @Override
  final double[] power(double[] parameters, SpectrumBins cells) {
    RadialOtf profile = profile(parameters);
    Anisotropy stretch = stretch(parameters);
    double[] power = new double[cells.size];
    for (int i = 0; i < power.length; i++) {
      if (shape != Shape.ROUND) {
        double h =
            profile.at(stretch.frequency(cells.xx[i], cells.yy[i], cells.xy[i], cells.zz[i]));
        power[i] = h * h;
      } else if (i > 0 && cells.ring[i] == cells.ring[i - 1]) {
        power[i] = power[i - 1];
      } else {
        power[i] = ringPower(parameters, profile, cells.radius[cells.ring[i]]);
      }
    }
    return power;
  }

  /** The mean squared transfer function of a round blur over a ring. */
  double ringPower(double[] parameters, RadialOtf profile, double radius) {
    return (profile.power(radius * (1 - RING_SPREAD)) + profile.power(radius * (1 + RING_SPREAD)))
        / 2;
  }

  @Override
  final ModelPsf blur(double[] parameters, double scale) {
    return new RadialPsf(family, profile(parameters), stretch(parameters).times(scale));
  }
}
