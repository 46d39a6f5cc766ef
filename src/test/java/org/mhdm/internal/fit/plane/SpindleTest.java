package org.mhdm.internal.fit.plane;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Psfs;

class SpindleTest {
  private static final Volume SPECIMEN = Bench.fibres(1);

  @Test
  void findsAConfocalSpindle() {
    BlurFit fit = Bench.fit(Bench.seen(SPECIMEN, Psfs.gaussian(1.5, 1.5, 3)));
    assertEquals("confocal", fit.blur().family());
    assertEquals(3.53, fit.fwhm(0), 0.4);
    assertEquals(7.06, fit.fwhm(2), 0.9);
  }
}
