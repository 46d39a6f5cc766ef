package org.mhdm.internal.fit.plane;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import net.imglib2.Interval;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.optics.Psf;
import org.mhdm.internal.optics.Psfs;

/** Tests images whose spectrum could be mistaken for that of a blur, or for that of noise. */
class LookalikeTest {
  private static final Volume SPECIMEN = Bench.deadLeaves(4);

  @Test
  void aSharpImageShowsNoBlur() {
    BlurFit fit = Bench.fit(Bench.noisy(SPECIMEN, 0.01));
    assertFalse(fit.isEvident());
    assertEquals(1, fit.blur(1, 0).otf(0.25, 0, 0), 0.2);
    assertTrue(Bench.warns(fit, "No blur is evident"));
  }

  @Test
  void pureNoiseShowsNoBlur() {
    BlurFit fit = Bench.fit(Bench.noisy(new Volume(128, 128), 5));
    assertFalse(fit.isEvident());
    assertEquals(1, fit.blur(1, 0).otf(0.4, 0.4, 0));
    assertEquals(25, fit.noisePower(), 1.5);
  }

  @Test
  void unevenLightOnAnEmptyFieldIsNoBlur() {
    Volume light =
        Bench.plane((x, y) -> Math.exp(-Math.pow(Math.hypot(x - 100, y - 150) / 110, 2)));
    assertFalse(Bench.fit(Bench.noisy(light, 0.02)).isEvident());
  }

  @Test
  void aRoundCellIsNotADefocusedPoint() {
    Volume cell = new Volume(Bench.SIDE, Bench.SIDE);
    Bench.disc(cell, 110, 140, 25, 1);
    BlurFit fit = Bench.fit(Bench.seen(cell, Psfs.gaussian(2, 2)));
    assertEquals(4.7, fit.fwhm(0), 1.5);
  }

  @Test
  void aGratingIsNotTakenForBlur() {
    float[] detail = SPECIMEN.values();
    Volume grating =
        Bench.plane(
            (x, y) -> 0.2 * detail[(int) (y * Bench.SIDE + x)] + Math.sin(0.23 * x + 0.11 * y));
    Psf blur = Psfs.gaussian(1.5, 1.5);
    BlurFit fit = Bench.fit(Bench.noisy(Bench.blurred(grating, blur), 0.003));
    assertTrue(fit.blur(1, 0).otf(0.037, 0.018, 0) >= blur.otf(0.037, 0.018, 0));
    assertTrue(Bench.warns(fit, "periodic pattern"));
  }

  @Test
  void smoothedNoiseIsStillNoise() {
    Volume smoothed =
        Bench.blurred(
            Bench.noisy(Bench.blurred(SPECIMEN, Psfs.gaussian(4, 4)), 0.03),
            Psfs.gaussian(0.8, 0.8));
    BlurFit fit = Bench.fit(smoothed);
    assertEquals(9.6, fit.fwhm(0), 2);
    assertEquals(0.03, Math.sqrt(fit.noisePower()), 0.008);
    assertTrue(fit.hasCorrelatedNoise());
  }

  @Test
  void spotsOnADiffuseGlowAreNotNoise() {
    Volume specimen = Bench.blurred(SPECIMEN, Psfs.gaussian(5, 5));
    Random random = new Random(5);
    for (int spot = 0; spot < 150; spot++) {
      specimen.values()[random.nextInt(specimen.values().length)] += 2;
    }
    BlurFit fit = Bench.fit(Bench.noisy(Bench.blurred(specimen, Psfs.gaussian(1.2, 1.2)), 0.005));
    assertEquals(0.005, Math.sqrt(fit.noisePower()), 5e-4);
  }

  @Test
  void aNoiseFreeCropKeepsItsWidthAndIsGivenSomeNoise() {
    Interval inner = Grids.interval(new int[] {16, 16, 0}, new int[] {224, 224, 1});
    BlurFit fit = Bench.fit(Bench.blurred(SPECIMEN, Psfs.gaussian(2, 2)).crop(inner));
    assertEquals(4.7, fit.fwhm(0), 1);
    assertTrue(fit.noisePower() > 1e-9);
  }
}
