package org.mhdm.internal.blur;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.mhdm.model.Family;
import org.mhdm.model.MhdmException;

class BlurTest {
  private static final double FWHM = Math.sqrt(8 * Math.log(2));

  @Test
  void widthsAreThoseOfTheTextbook() {
    Blur gaussian = Blurs.gaussian(1, 2, 3);
    for (int axis = 0; axis < 3; axis++) {
      assertEquals((axis + 1) * FWHM, gaussian.fwhm(axis), 0.01);
    }
    assertEquals(1.029 / 0.25, Blurs.diffraction(0.25).fwhm(0), 0.01);
    assertEquals(20, Blurs.defocus(10).fwhm(1), 0.2);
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
    ModelBlur airy = new RadialBlur(Family.DIFFRACTION, new Profile.Airy(0.4, 0), Stretch.ROUND);
    Blur mixed =
        new MixedBlur(new ModelBlur[] {oval, airy, new NoBlur()}, new double[] {0.5, 0.3, 0.2});
    double[] f = {0, 0.02, 0.13, 0.5, -0.13};
    for (Blur blur : Arrays.asList(oval, airy, mixed, Blurs.halo(1, 4, 0.5))) {
      float[] samples = blur.sample(f, f, f);
      assertEquals(1, samples[0], 1e-6);
      for (int i = 0; i < samples.length; i++) {
        assertEquals(blur.transfer(f[i % 5], f[i / 5 % 5], f[i / 25]), samples[i], 1e-6);
      }
    }
  }

  @Test
  void impossibleBlursAreRefused() {
    assertThrows(MhdmException.class, () -> Blurs.gaussian(0, 1));
    assertThrows(MhdmException.class, () -> Blurs.diffraction(Double.NaN));
    assertThrows(MhdmException.class, () -> Blurs.halo(1, 3, 1.5));
  }
}
