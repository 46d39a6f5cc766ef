package org.mhdm.internal.fit.plane;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.noise.NoiseCorrelation;
import org.mhdm.internal.measure.spectrum.PowerSpectrum;
import org.mhdm.internal.measure.spectrum.SpectrumBins;
import org.mhdm.internal.optics.Anisotropy;
import org.mhdm.internal.optics.Psf;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.optics.Psfs;
import org.mhdm.internal.optics.RadialOtf;
import org.mhdm.internal.optics.RadialPsf;
import org.mhdm.model.Boundary;
import org.mhdm.model.Family;

class BlurFitTest {
  private static final Volume SPECIMEN = Bench.deadLeaves(1);
  private static final Psf GAUSSIAN = Psfs.gaussian(2, 2);
  private static final Volume SEEN = Bench.seen(SPECIMEN, GAUSSIAN);
  private static final List<Psf> BLURS =
      Arrays.asList(GAUSSIAN, Psfs.diffraction(0.25), Psfs.halo(1.2, 5, 0.85), Psfs.defocus(6));

  @Test
  void findsEachFamilyAndItsWidth() {
    for (Psf blur : BLURS) {
      BlurFit fit = Bench.fit(Bench.noisy(Bench.blurred(SPECIMEN, blur), 0.002));
      assertEquals(blur.family(), fit.blur(1, 0).family());
      assertTrue(fit.isEvident());
      assertEquals(blur.fwhm(0), fit.fwhm(0), 0.2 * blur.fwhm(0), blur.family());
      assertEquals(blur.fwhm(0), fit.fwhm(0), 2 * fit.fwhmError(0), blur.family());
    }
  }

  @Test
  void findsTheNoiseUnderEachFamily() {
    for (Psf blur : BLURS) {
      BlurFit fit = Bench.fit(Bench.seen(SPECIMEN, blur));
      assertEquals(1, Math.sqrt(fit.noisePower()) / 0.01, 0.02, blur.family());
    }
  }

  @Test
  void findsFaintNoiseThatIsKnownToBeWhite() {
    for (Psf blur : BLURS) {
      List<Volume> samples = Arrays.asList(Bench.noisy(Bench.blurred(SPECIMEN, blur), 0.002));
      PowerSpectrum spectrum =
          PowerSpectrum.of(samples, new double[] {1}, Boundary.MIRROR, Bench.TASK);
      SpectrumBins bins = new SpectrumBins(spectrum, NoiseCorrelation.NONE);
      BlurFit fit = BlurFit.of(bins, samples, Family.AUTO, Bench.TASK);
      assertEquals(1, Math.sqrt(fit.noisePower()) / 0.002, 0.02, blur.family());
    }
  }

  /**
   * Where the noise is this faint, {@link NoiseCorrelation} takes some of the specimen's detail for
   * correlated noise. It puts the white noise's power at the highest frequency at 0.2 to 0.67 of
   * that at low frequencies. The fit follows it in part, and finds a deviation at low frequencies
   * that is too high: by 22% for the Gaussian, 31% for diffraction, 13% for the halo and 14% for
   * defocus.
   */
  @Test
  void overestimatesFaintNoiseByAtMostAThirdWhereItsCorrelationIsMeasured() {
    for (Psf blur : BLURS) {
      BlurFit fit = Bench.fit(Bench.noisy(Bench.blurred(SPECIMEN, blur), 0.002));
      double ratio = Math.sqrt(fit.noisePower()) / 0.002;
      assertTrue(ratio > 0.98 && ratio < 4 / 3.0, blur.family() + ": " + ratio);
    }
  }

  @Test
  void restoresWithAMilderBlurThanItReports() {
    BlurFit fit = Bench.fit(SEEN);
    assertTrue(fit.blur(1, 0).fwhm(0) < fit.fwhm(0));
    assertTrue(fit.blur(1, 0).fwhm(0) > 0.8 * fit.fwhm(0));
    assertTrue(fit.remarks().isEmpty(), fit.remarks().toString());
  }

  @Test
  void findsAnOval() {
    BlurFit fit = Bench.fit(Bench.seen(SPECIMEN, Psfs.gaussian(3, 1.5)));
    assertEquals(7.06, fit.fwhm(0), 0.9);
    assertEquals(3.53, fit.fwhm(1), 0.5);
  }

  @Test
  void findsASlantedOvalWhereBordersArePeriodic() {
    Psf slanted =
        new RadialPsf(Family.GAUSSIAN, new RadialOtf.Gaussian(2, 2), Anisotropy.oval(0.2, 0.6));
    Volume seen = Bench.noisy(Bench.blurred(SPECIMEN, slanted, Boundary.PERIODIC), 0.01);
    Psf found = Bench.fit(Family.AUTO, Boundary.PERIODIC, seen).blur(1, 0);
    assertEquals(slanted.otf(0.06, 0.06, 0), found.otf(0.06, 0.06, 0), 0.12);
    assertEquals(slanted.otf(0.06, -0.06, 0), found.otf(0.06, -0.06, 0), 0.12);
  }

  @Test
  void ignoresUnitsOffsetAndTransposition() {
    float[] seen = Bench.seen(SPECIMEN, Psfs.gaussian(2.5, 1.5)).values();
    BlurFit fit = Bench.fit(new Volume(seen, Bench.SIDE, Bench.SIDE));
    BlurFit other = Bench.fit(Bench.plane((x, y) -> 1e6 * seen[(int) (x * Bench.SIDE + y)] - 3e6));
    assertEquals(fit.blur(1, 0).otf(0.1, 0.02, 0), other.blur(1, 0).otf(0.02, 0.1, 0), 1e-3);
    assertEquals(1e12, other.noisePower() / fit.noisePower(), 1e9);
  }

  @Test
  void aSlightChangeOfTheDataHardlyChangesTheBlur() {
    Volume nudged = SEEN.copy();
    for (int i = 0; i < nudged.values().length; i += 1517) {
      nudged.values()[i] += 0.01f;
    }
    assertEquals(
        Bench.fit(SEEN).blur(1, 0).otf(0.12, 0, 0),
        Bench.fit(nudged).blur(1, 0).otf(0.12, 0, 0),
        0.003);
  }

  @Test
  void samplesPoolTheirSpectra() {
    BlurFit fit = Bench.fit(Bench.seen(Bench.deadLeaves(2), GAUSSIAN), SEEN);

    assertEquals(GAUSSIAN.fwhm(0), fit.fwhm(0), 0.6);
    assertEquals(0.01, Math.sqrt(fit.noisePower()), 5e-4);
  }

  @Test
  void aNamedFamilyIsUsed() {
    BlurFit fit = Bench.fit(Family.DIFFRACTION, Boundary.MIRROR, SEEN);
    assertEquals("diffraction-limited", fit.blur(1, 0).family());
  }

  @Test
  void underAKnownBlurTheModelFollowsTheSpectrum() {
    Volume psf = PsfPixels.of(GAUSSIAN, SEEN.shape(), Bench.TASK);
    RadialProfile profile = BlurFit.profile(Bench.spectrum(Boundary.MIRROR, SEEN), psf);
    for (int ring = 12; ring < profile.frequency().length - 2; ring++) {
      assertEquals(0, Math.log(profile.measured()[ring] / profile.model()[ring]), 0.4);
    }
  }

  @Test
  void tinyAndConstantImagesCannotBeFitted() {
    for (Volume image :
        Arrays.asList(
            Bench.noisy(new Volume(6, 6), 1),
            Bench.noisy(new Volume(500, 1), 1),
            new Volume(64, 64))) {
      assertFalse(BlurFit.canFit(Bench.spectrum(Boundary.MIRROR, image)));
    }
  }

  @Test
  void whateverCanBeFittedGivesFiniteAnswers() {
    Random random = new Random(3);
    int fitted = 0;
    for (int trial = 0; trial < 80; trial++) {
      Volume image =
          new Volume(
              2 + random.nextInt(60),
              2 + random.nextInt(60),
              trial % 2 == 0 ? 1 : 2 + random.nextInt(9));
      for (int point = random.nextInt(20); point >= 0; point--) {
        image.values()[random.nextInt(image.values().length)] = 1;
      }
      image =
          Bench.blurred(
              image,
              Psfs.gaussian(0.1 + 5 * random.nextDouble(), 0.1 + 5 * random.nextDouble(), 1));
      Boundary boundary = Boundary.values()[random.nextInt(2)];
      Volume seen = Bench.noisy(image, random.nextInt(3) * 1e-3);
      if (BlurFit.canFit(Bench.spectrum(boundary, seen))) {
        BlurFit fit = Bench.fit(Family.AUTO, boundary, seen);
        assertEquals(1, fit.blur(1, 0).otf(0, 0, 0), 1e-6, "trial " + trial);
        assertTrue(Math.abs(fit.blur(1, 0).otf(0.1, 0.2, 0.1)) <= 1, "trial " + trial);
        assertTrue(Double.isFinite(fit.fwhm(0) + fit.fwhmError(1)), "trial " + trial);
        assertTrue(Double.isFinite(Math.log(fit.noisePower())), "trial " + trial);
        fitted++;
      }
    }
    assertTrue(fitted > 40);
  }

  @Test
  void aFittedBlurSurvivesSerialisation() throws IOException, ClassNotFoundException {
    BlurFit fit = Bench.fit(SEEN);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(fit.blur(1, 0));
    }
    try (ObjectInputStream in =
        new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray()))) {
      assertEquals(fit.blur(1, 0).otf(0.1, 0, 0), ((Psf) in.readObject()).otf(0.1, 0, 0));
    }
  }
}
