package org.mhdm.internal.optics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.IntStream;
import org.apache.commons.math3.special.BesselJ;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Volume;

class LensPsfTest {
  private static final Lens LENS = Lens.of(1.2, 1.5, 0.5, 0.08, 0.08, 0.2);

  @Test
  void besselFunctionsAgreeWithTheLibrary() {
    for (double x = 0.1; x < 60; x += 0.37) {
      assertEquals(BesselJ.value(0, x), Bessel.j0(x), 2e-5);
      assertEquals(2 * BesselJ.value(1, x) / x, Bessel.jinc(x), 2e-5);
    }
  }

  @Test
  void theFocalPlaneIsTheAiryPattern() {
    float[] psf = LensPsf.of(Lens.of(1.2, 1.5, 0.5, 0.01, 0.01, 1), 201, 1).values();
    for (int x = 1; x <= 100; x++) {
      double v = 2 * Math.PI / 0.5 * 1.2 * 0.01 * x;
      assertEquals(Math.pow(2 * BesselJ.value(1, v) / v, 2), psf[100 + x] / psf[100], 2e-3);
    }
  }

  @Test
  void everyWidefieldSliceHoldsTheSameLight() {
    Volume psf = LensPsf.of(LENS, 101, 101, 5);
    for (int z = 0; z < 5; z++) {
      assertEquals(0.2, Scenes.sum(psf.crop(new Box(0, 0, z, 101, 101, 1)).values()), 0.002);
    }
  }

  @Test
  void sphericalAberrationMakesTheAxisLopsidedAsThePupilSays() {
    Volume psf = LensPsf.of(Lens.of(1.2, 1.5, 0.5, 0.01, 0.01, 0.2).withSpherical(0.08), 1, 1, 21);
    double focus = onAxis(0);
    for (int z = -10; z <= 10; z++) {
      assertEquals(onAxis(0.2 * z) / focus, psf.values()[10 + z] / psf.values()[10], 0.01);
    }
    assertTrue(
        IntStream.range(0, 10)
            .anyMatch(
                z ->
                    psf.values()[z] > 3 * psf.values()[20 - z]
                        || psf.values()[20 - z] > 3 * psf.values()[z]));
  }

  /** The intensity on the axis, by a plain sum over the pupil's area. */
  private static double onAxis(double defocus) {
    double real = 0;
    double imaginary = 0;
    for (double square = 0.0005; square < 1; square += 0.001) {
      double waves =
          defocus / 0.5 * Math.sqrt(1.5 * 1.5 - 1.2 * 1.2 * square)
              + 0.08 * Math.sqrt(5) * (6 * square * square - 6 * square + 1);
      real += Math.cos(2 * Math.PI * waves);
      imaginary += Math.sin(2 * Math.PI * waves);
    }
    return real * real + imaginary * imaginary;
  }

  @Test
  void aPinholeRejectsLightFromOutOfFocusAndMoreSoWhenItIsSmaller() {
    double last = 0;
    for (double pinhole : new double[] {0, 1, 3}) {
      Volume psf = LensPsf.of(LENS.confocal(pinhole, 0.92), 41, 41, 13);
      double far = Scenes.sum(psf.crop(new Box(0, 0, 1, 41, 41, 1)).values());
      double share = far / Scenes.sum(psf.crop(new Box(0, 0, 6, 41, 41, 1)).values());
      assertTrue(share > last && share < 0.6, share + " at " + pinhole);
      last = share;
    }
  }

  @ParameterizedTest
  @CsvSource({"Infinity,0.03", "Infinity,0.12", "Infinity,0.3", "1,0.05", "1,0.2"})
  void theTransferFunctionIsTheTransformOfThePsf(double pinhole, double frequency) {
    Lens lens = LENS.withSpherical(-0.07).confocal(pinhole, 0.92);
    Volume psf = LensPsf.of(lens, 161, 161, 17);
    double[] expected = new double[17];
    for (int at = 0; at < psf.values().length; at++) {
      expected[at / (161 * 161)] +=
          psf.values()[at] * Math.cos(2 * Math.PI * frequency * (at % 161 - 80));
    }
    double[] transfer = DefocusTransfer.of(lens, new double[] {frequency}, 8)[0];
    for (int z = 0; z < 17; z++) {
      assertEquals(expected[z] / expected[8], transfer[z] / transfer[8], 0.02);
    }
  }

  @Test
  void aStacksPsfIsDeeperThanTheStackAndEndsWithoutAnEdge() {
    Volume psf = LensPsf.forStack(LENS, 30);
    assertEquals(59, psf.size(2));
    assertEquals(1, Scenes.sum(psf.values()), 1e-5);
    float[] row = psf.crop(new Box(0, psf.size(1) / 2, 0, psf.size(0), 1, 1)).values();
    assertTrue(row[0] < 0.01 * row[row.length / 4]);
  }
}
