package org.mhdm.internal.psf;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;

class ObjectiveTest {
  private static final Objective LENS = new Objective(1.2, 1.5, 0.5);

  @Test
  void theFocalPlaneIsTheAiryPattern() {
    float[] psf = LENS.widefield(new int[] {201, 1}, 0.01, 0.01).values();
    for (int x = 1; x <= 100; x++) {
      double v = 2 * Math.PI / 0.5 * 1.2 * 0.01 * x;
      assertEquals(Math.pow(2 * BesselJ.value(1, v) / v, 2), psf[100 + x] / psf[100], 2e-3);
    }
  }

  @Test
  void everyWidefieldSliceHoldsTheSameLight() {
    float[] psf = LENS.widefield(new int[] {101, 101, 5}, 0.08, 0.08, 0.3).values();
    for (int z = 0; z < 5; z++) {
      double sum = 0;
      for (int i = 0; i < 101 * 101; i++) {
        sum += psf[z * 101 * 101 + i];
      }
      assertEquals(0.2, sum, 0.002);
    }
  }
}
