package org.mhdm.internal.optics;

import java.util.function.DoubleUnaryOperator;

/** A blur given by a formula, so that its point spread function is known between the pixels too. */
public abstract class ModelPsf implements Psf {
  private static final long serialVersionUID = 1L;

  /** Widths below this many pixels are reported as 0. */
  private static final double NARROWEST = 0.05;

  private final String family;

  ModelPsf(String family) {
    this.family = family;
  }

  /** The point spread function's density, by the distance from its centre along an axis. */
  abstract DoubleUnaryOperator section(int axis);

  @Override
  public final String family() {
    return family;
  }

  @Override
  public final double fwhm(int axis) {
    DoubleUnaryOperator section = section(axis);
    double half = section.applyAsDouble(0) / 2;
    double inner = 0;
    double outer = NARROWEST / 2;
    while (section.applyAsDouble(outer) > half && outer < 1e4) {
      inner = outer;
      outer *= 1.5;
    }
    for (int i = 0; i < 12 && inner > 0; i++) {
      double middle = (inner + outer) / 2;
      if (section.applyAsDouble(middle) > half) {
        inner = middle;
      } else {
        outer = middle;
      }
    }
    return inner > 0 ? inner + outer : 0;
  }
}
