package org.mhdm.internal.paper;

/** factor * x^exponent for x of at least 1, to single precision and far faster than Math.pow. */
final class PowerLaw {
  /** Leading mantissa bits that index the table. Interpolating the rest errs by under 1e-7. */
  private static final int BITS = 11;

  private static final int REST = 23 - BITS;

  private final double[] byOctave = new double[128];
  private final double[] byMantissa = new double[(1 << BITS) + 1];

  PowerLaw(double factor, double exponent) {
    for (int i = 0; i < byOctave.length; i++) {
      byOctave[i] = factor * Math.pow(2, i * exponent);
    }
    for (int i = 0; i < byMantissa.length; i++) {
      byMantissa[i] = Math.pow(1 + i / (double) (1 << BITS), exponent);
    }
  }

  double at(float x) {
    int bits = Float.floatToRawIntBits(x);
    int index = (bits >> REST) & ((1 << BITS) - 1);
    double between = (bits & ((1 << REST) - 1)) * (1.0 / (1 << REST));
    double low = byMantissa[index];
    return byOctave[(bits >> 23) - 127] * (low + between * (byMantissa[index + 1] - low));
  }
}
