package org.mhdm.internal.blur;

import java.util.function.DoubleUnaryOperator;
import org.mhdm.model.Family;

/** A {@link DoubleCone}, tabulated by axial frequency and by the root of the lateral one. */
final class WidefieldBlur extends ModelBlur {
  private static final long serialVersionUID = 1L;
  private static final int LATERAL_STEPS = 128;
  private static final int MOST_AXIAL_STEPS = 1024;

  private final DoubleCone cone;
  private final float[][] table;

  WidefieldBlur(DoubleCone cone) {
    super(Families.label(Family.WIDEFIELD));
    this.cone = cone;
    int steps = (int) Math.min(MOST_AXIAL_STEPS, 8 + 2 / cone.resolution());
    table = new float[steps + 1][LATERAL_STEPS + 1];
    double total = cone.at(0, 0);
    for (int j = 0; j <= steps; j++) {
      for (int i = 0; i < LATERAL_STEPS; i++) {
        double root = (double) i / LATERAL_STEPS;
        table[j][i] = (float) (cone.at(root * root * cone.cutoff, 0.5 * j / steps) / total);
      }
    }
  }

  @Override
  public double transfer(double fx, double fy, double fz) {
    float[] out = new float[1];
    row(new double[] {fx}, fy, fz, out, 0);
    return out[0];
  }

  @Override
  public double variance(double fx, double fy, double fz) {
    return cone.variance(transfer(fx, fy, 0), Math.sqrt(fx * fx + fy * fy), fz);
  }

  @Override
  public void row(double[] fx, double fy, double fz, float[] out, int offset) {
    double axial = 2 * Math.abs(fz - Math.rint(fz)) * (table.length - 1);
    int j = Math.min((int) axial, table.length - 2);
    float up = (float) (axial - j);
    float[] below = table[j];
    float[] above = table[j + 1];
    double scale = 1 / (cone.cutoff * cone.cutoff);
    for (int x = 0; x < fx.length; x++) {
      double square = (fx[x] * fx[x] + fy * fy) * scale;
      float value = 0;
      if (square < 1) {
        double position = LATERAL_STEPS * Math.sqrt(Math.sqrt(square));
        int i = Math.min((int) position, LATERAL_STEPS - 1);
        float inner = below[i] + up * (above[i] - below[i]);
        float outer = below[i + 1] + up * (above[i + 1] - below[i + 1]);
        value = inner + (float) (position - i) * (outer - inner);
      }
      out[offset + x] = value;
    }
  }

  @Override
  DoubleUnaryOperator section(int axis) {
    Profile focus = new Profile.Airy(cone.cutoff, cone.aberration);
    DoubleUnaryOperator lateral =
        new RadialBlur(Family.DIFFRACTION, focus, Stretch.ROUND).section(0);
    if (axis < 2) {
      return distance -> lateral.applyAsDouble(distance) / cone.depth;
    }
    double peak = lateral.applyAsDouble(0) / cone.depth;
    return distance -> {
      double phase = Math.PI * cone.defocusRate * distance + 1e-9;
      return peak * Math.pow(Math.sin(phase) / phase, 2);
    };
  }
}
