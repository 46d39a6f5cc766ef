package org.mhdm.internal.blur;

import java.util.function.DoubleUnaryOperator;

/** The blur that changes nothing. */
final class NoBlur extends ModelBlur {
  private static final long serialVersionUID = 1L;

  NoBlur() {
    super("none");
  }

  @Override
  public double transfer(double fx, double fy, double fz) {
    return 1;
  }

  @Override
  DoubleUnaryOperator section(int axis) {
    return distance -> 0;
  }
}
