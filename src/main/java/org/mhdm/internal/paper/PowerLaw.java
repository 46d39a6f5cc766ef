package org.mhdm.internal.paper;

/** factor * x^exponent for x of at least 1, to single precision and far faster than Math.pow. */
final class PowerLaw {
  /** Leading mantissa bits that index the table. Interpolating the rest errs by under 1e-7. */
  private static final int BITS = 11;

  private static final int REST = 23 - BITS;

  /** The relative step, for an exponent up to 1, within which five terms err by under 1e-7. */
  private static final double NEAR = 0.06;

  private final double exponent;
  private final double[] byOctave = new double[128];
  private final double[] byMantissa = new double[(1 << BITS) + 1];

  PowerLaw(double factor, double exponent) {
    this.exponent = exponent;
    for (int i = 0; i < byOctave.length; i++) {
      byOctave[i] = factor * Math.pow(2, i * exponent);
    }
    for (int i = 0; i < byMantissa.length; i++) {
      byMantissa[i] = Math.pow(1 + i / (double) (1 << BITS), exponent);
    }
  }

  /** The law along rows of {@code offset + terms}, for one thread. No term may be negative. */
  Rows rows(double[] terms) {
    return new Rows(terms);
  }

  double at(float x) {
    int bits = Float.floatToRawIntBits(x);
    int index = (bits >> REST) & ((1 << BITS) - 1);
    double between = (bits & ((1 << REST) - 1)) * (1.0 / (1 << REST));
    double low = byMantissa[index];
    return byOctave[(bits >> 23) - 127] * (low + between * (byMantissa[index + 1] - low));
  }

  /** Looks up few rows, and reaches those near them by the binomial series, which vectorises. */
  final class Rows {
    private final double[] terms;
    private final float[] inverses;
    private final float[] known;
    private final float[] values;
    private double knownOffset;

    private Rows(double[] terms) {
      this.terms = terms;
      inverses = new float[terms.length];
      known = new float[terms.length];
      values = new float[terms.length];
    }

    /** The row at an offset of at least 1, in an array that the next call overwrites. */
    float[] at(double offset) {
      if (Math.abs(offset - knownOffset) * Math.max(1, Math.abs(exponent)) > NEAR * knownOffset) {
        lookUp(offset);
      }
      float step = (float) (offset - knownOffset);
      float c1 = (float) exponent;
      float c2 = c1 * (c1 - 1) / 2;
      float c3 = c2 * (c1 - 2) / 3;
      float c4 = c3 * (c1 - 3) / 4;
      float c5 = c4 * (c1 - 4) / 5;
      for (int i = 0; i < values.length; i++) {
        float e = step * inverses[i];
        values[i] = known[i] * (1 + e * (c1 + e * (c2 + e * (c3 + e * (c4 + e * c5)))));
      }
      return values;
    }

    private void lookUp(double offset) {
      knownOffset = offset;
      for (int i = 0; i < terms.length; i++) {
        float x = (float) (offset + terms[i]);
        inverses[i] = 1 / x;
        known[i] = (float) PowerLaw.this.at(x);
      }
    }
  }
}
