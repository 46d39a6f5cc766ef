package org.mhdm.internal.blur;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;
import org.mhdm.internal.fourier.Basis;
import org.mhdm.internal.image.Box;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.psf.Objective;
import org.mhdm.model.Boundary;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;

class StackFitTest {
  private static final Volume SPECIMEN = Bench.fibres(1);
  private static final Optics OIL = new Optics(Modality.WIDEFIELD, 1.3, 1.5, 520);
  private static final Volume WIDEFIELD = widefield(0.08, 0.2);

  /** Through a PSF from wave optics, which shares no code with the family that is fitted. */
  private static Volume widefield(double pixel, double step) {
    Volume psf =
        new Objective(1.3, 1.5, 0.52).widefield(new int[] {63, 63, 21}, pixel, pixel, step);
    Basis basis = new Basis(Boundary.PERIODIC, SPECIMEN.size());
    Volume seen = SPECIMEN.copy();
    basis.forward(seen.values(), Bench.TASK);
    basis.convolve(seen.values(), basis.transfer(psf, Bench.TASK), false, Bench.TASK);
    basis.inverse(seen.values(), Bench.TASK);
    return Bench.noisy(seen, 0.003);
  }

  private static BlurFit fit(Volume stack, Optics optics, double pixel) {
    return Bench.fit(Bench.spectrum(stack), Family.AUTO, Hints.of(optics, 0, pixel, 0.2));
  }

  @Test
  void aBlurUnderTwoPixelsAlongEveryAxisIsFlaggedAsPerhapsTheSpecimens() {
    BlurFit narrow = Bench.fit(Bench.seen(SPECIMEN, Blurs.gaussian(0.75, 0.75, 0.75)));
    assertTrue(Bench.warns(narrow, "under two pixels"), narrow.warnings().toString());
    BlurFit deep = Bench.fit(Bench.seen(SPECIMEN, Blurs.gaussian(0.75, 0.75, 2)));
    assertEquals("[]", deep.warnings().toString());
  }

  @Test
  void findsAConfocalSpindle() {
    BlurFit fit = Bench.fit(Bench.seen(SPECIMEN, Blurs.gaussian(1.5, 1.5, 3)));
    assertEquals("confocal", fit.blur().family());
    assertEquals(3.53, fit.fwhm(0), 0.4);
    assertEquals(7.06, fit.fwhm(2), 0.9);
  }

  @Test
  void findsAWidefieldCone() {
    BlurFit fit = Bench.fit(WIDEFIELD);
    assertEquals("widefield", fit.blur().family());
    assertEquals(2.57, fit.fwhm(0), 0.5);
    assertEquals(3.07, fit.fwhm(2), 0.6);
  }

  @Test
  void hazeIsEvidentAroundACoreOfAboutOneVoxel() {
    BlurFit fit = Bench.fit(widefield(0.25, 0.8));
    assertTrue(Math.max(fit.fwhm(0), fit.fwhm(2)) < 1.5, fit.fwhm(0) + " and " + fit.fwhm(2));
    assertTrue(fit.isEvident());
  }

  @Test
  void rightHintsNarrowTheFit() {
    BlurFit fit = fit(WIDEFIELD, OIL, 0.08);
    assertTrue(
        fit.fwhmError(0) / fit.fwhm(0)
            < Bench.fit(WIDEFIELD).fwhmError(0) / Bench.fit(WIDEFIELD).fwhm(0));
    assertEquals(2.57, fit.fwhm(0), 0.5);
    assertTrue(fit.warnings().isEmpty(), fit.warnings().toString());
  }

  @Test
  void wrongHintsAreOutvotedWithAWarning() {
    double width = Bench.fit(WIDEFIELD).fwhm(0);
    BlurFit wrongPixel = fit(WIDEFIELD, OIL, 0.02);
    assertEquals(width, wrongPixel.fwhm(0), 0.1);
    assertTrue(Bench.warns(wrongPixel, "differs from what"));
    BlurFit wrongModality = fit(WIDEFIELD, new Optics(Modality.CONFOCAL, 1.3, 1.5, 520), 0.08);
    assertEquals(width, wrongModality.fwhm(0), 0.1);
    assertTrue(Bench.warns(wrongModality, "looks widefield"));
  }

  @Test
  void fewSlicesStillGiveTheLateralWidthAndAWarning() {
    BlurFit fit = Bench.fit(WIDEFIELD.crop(new Box(new int[] {0, 0, 14}, new int[] {96, 96, 4})));
    assertEquals(2.57, fit.fwhm(0), 0.7);
    assertTrue(Bench.warns(fit, "only 4 slices"));
  }
}
