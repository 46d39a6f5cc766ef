package org.mhdm.internal.blur;

import java.util.ArrayList;
import java.util.List;
import org.mhdm.model.Family;

/**
 * Widefield stacks. The parameters are logs: the period at the cutoff, the slope of the missing
 * cone in the spectrum, the depth of the haze, the aberration, and the leak from the stack's ends.
 */
final class WidefieldFamily extends BlurFamily {
  /** A band's axial frequencies lie about this far, in proportion, from its mean. */
  private static final double BAND_SPREAD = 0.07;

  /** The haze's depth as a part of the stack's: too little leaves haze, too much overshoots. */
  private static final double DEPTH = 0.6;

  WidefieldFamily(int slices) {
    super(
        Family.WIDEFIELD,
        0,
        new double[] {Math.log(3), Math.log(2.2), Math.log(DEPTH * slices), -2.3, -1.8},
        new double[] {0.5, 0.7, 0.25, 0.8, 1.3});
  }

  private static DoubleCone cone(double[] p, double scale) {
    double cutoff = Math.exp(-p[0]) / scale;
    return new DoubleCone(
        cutoff,
        Math.exp(p[1]) * cutoff / 4,
        Math.max(0.3, scale * Math.exp(p[2])),
        Math.exp(p[3]),
        Math.exp(p[4]));
  }

  @Override
  List<double[]> starts(double edge) {
    List<double[]> starts = new ArrayList<>();
    for (double reach : new double[] {1.1, 1.5, 2.1}) {
      for (double slope = 0.5; slope < 10; slope *= 1.5) {
        double[] start = mean.clone();
        start[0] = -Math.log(reach * edge);
        start[1] = Math.log(slope);
        starts.add(start);
      }
    }
    return starts;
  }

  @Override
  double[] logWidthSlopes(int axis) {
    return new double[] {1, axis == 2 ? -1 : 0};
  }

  @Override
  int blurParameters() {
    return 4;
  }

  @Override
  double[] power(double[] parameters, Cells cells) {
    DoubleCone cone = cone(parameters, 1);
    double[] power = new double[cells.size];
    double flat = 0;
    for (int i = 0; i < power.length; i++) {
      double lateral = cells.radius[cells.ring[i]];
      if (i == 0 || cells.ring[i] != cells.ring[i - 1]) {
        flat = cone.at(lateral, 0);
      }
      double axial = Math.sqrt(cells.zz[i]);
      double transfer = cone.smoothed(lateral, axial, BAND_SPREAD * axial);
      power[i] = transfer * transfer + cone.variance(flat, lateral, axial);
    }
    return power;
  }

  @Override
  ModelBlur blur(double[] parameters, double scale) {
    return new WidefieldBlur(cone(parameters, scale));
  }
}
