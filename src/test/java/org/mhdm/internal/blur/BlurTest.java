package org.mhdm.internal.blur;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.mhdm.model.Family;
import org.mhdm.model.MhdmException;

class BlurTest {
  private static final double FWHM = Math.sqrt(8 * Math.log(2));
  private static final DoubleCone CONE = new DoubleCone(0.4, 0.29, 20, 0, 0);

  @Test
  void besselFunctionsAgreeWithTheLibrary() {
    for (double x = 0.1; x < 60; x += 0.37) {
      assertEquals(BesselJ.value(0, x), Bessel.j0(x), 2e-5);
      assertEquals(2 * BesselJ.value(1, x) / x, Bessel.jinc(x), 2e-5);
    }
  }

  @Test
  void widthsAreThoseOfTheTextbook() {
    Blur gaussian = Blurs.gaussian(1, 2, 3);
    for (int axis = 0; axis < 3; axis++) {
      assertEquals((axis + 1) * FWHM, gaussian.fwhm(axis), 0.01);
    }
    assertEquals(1.029 / 0.25, Blurs.diffraction(0.25).fwhm(0), 0.01);
    assertEquals(20, Blurs.defocus(10).fwhm(1), 0.2);
    assertEquals(0.886 / 0.29, new WidefieldBlur(CONE).fwhm(2), 0.01);
    assertEquals(0, Blurs.gaussian(1, 2).fwhm(2));
    assertEquals(0, Blurs.none().fwhm(0));
  }

  @Test
  void defocusReversesContrastBeyondItsFirstZero() {
    assertEquals(0, Blurs.defocus(10).transfer(0.061, 0, 0), 1e-3);
    assertTrue(Blurs.defocus(10).transfer(0, 0.08, 0) < -0.1);
  }

  @Test
  void samplesEqualTheTransferFunctionAndKeepTheSum() {
    ModelBlur oval =
        new RadialBlur(Family.GAUSSIAN, new Profile.Bell(1, 1.8), Stretch.oval(0.3, 0.4));
    ModelBlur cone = new WidefieldBlur(CONE);
    Blur mixed =
        new MixedBlur(new ModelBlur[] {oval, cone, new NoBlur()}, new double[] {0.5, 0.3, 0.2});
    double[] f = {0, 0.02, 0.13, 0.5, -0.13};
    for (Blur blur : Arrays.asList(oval, cone, mixed, Blurs.halo(1, 4, 0.5))) {
      float[] samples = blur.sample(f, f, f);
      assertEquals(1, samples[0], 1e-6);
      for (int i = 0; i < samples.length; i++) {
        assertEquals(blur.transfer(f[i % 5], f[i / 5 % 5], f[i / 25]), samples[i], 1e-6);
      }
    }
  }

  @Test
  void doubleConeIsTheSumOfItsDefocusedPlanes() {
    Blur blur = new WidefieldBlur(CONE);
    for (double s : new double[] {0.02, 0.1, 0.5, 0.8}) {
      for (double axial : new double[] {0, 0.03, 0.1, 0.25, 0.4}) {
        double sum = 0;
        for (int z = -60; z <= 60; z++) {
          double u = Math.PI * Math.pow(15.0 / 8 * z / CONE.depth, 2);
          double window = (1 + u + u * u / 2) * Math.exp(-u) / CONE.depth;
          sum += window * plane(s, z) * Math.cos(2 * Math.PI * axial * z);
        }
        assertEquals(sum, blur.transfer(0, s * CONE.cutoff, axial), 0.004 + 0.02 * sum);
      }
    }
  }

  private static double plane(double s, int z) {
    double sum = 0;
    for (int i = 0; i < 400; i++) {
      double x = (i + 0.5) / 400 * (1 - s);
      sum +=
          Math.sqrt(1 - (x + s) * (x + s)) * Math.cos(8 * Math.PI * CONE.defocusRate * z * s * x);
    }
    return 4 / Math.PI * sum * (1 - s) / 400;
  }

  @Test
  void impossibleBlursAreRefused() {
    assertThrows(MhdmException.class, () -> Blurs.gaussian(0, 1));
    assertThrows(MhdmException.class, () -> Blurs.diffraction(Double.NaN));
    assertThrows(MhdmException.class, () -> Blurs.halo(1, 3, 1.5));
  }
}
