package org.mhdm.internal.paper;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerLawTest {
  @ParameterizedTest
  @ValueSource(doubles = {-1, 0, 0.225, 0.55, 3})
  void rowsKeepSinglePrecisionAsTheOffsetRisesAndFalls(double exponent) {
    double[] terms = {0, 0.3, 17, 4e3, 8e6};
    PowerLaw.Rows rows = new PowerLaw(2.5, exponent).rows(terms);
    for (int y = 0; y < 600; y++) {
      double offset = 1 + 7e5 * (1 - Math.cos(2 * Math.PI * y / 600));
      float[] values = rows.at(offset);
      for (int x = 0; x < terms.length; x++) {
        assertEquals(1, values[x] / (2.5 * Math.pow(offset + terms[x], exponent)), 1e-6);
      }
    }
  }
}
