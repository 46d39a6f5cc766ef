package org.mhdm.internal.text;

import java.math.BigDecimal;
import java.math.MathContext;

/** Numbers for people to read. */
public final class Rounding {
  private Rounding() {}

  /** Returns three significant digits, with a decimal point in every locale. */
  public static String text(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return Math.abs(value) < 1e6 && Math.abs(value) >= 1e-4
        ? digits.toPlainString()
        : digits.toString();
  }
}
