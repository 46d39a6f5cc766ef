package org.mhdm.internal.auto.psf;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Test;

/** The pure rules that weigh evidence on a PSF. */
class EvidenceRulesTest {
  @Test
  void aLargeLeadSettlesTheHazeAndASmallOneLeavesItOpen() {
    assertTrue(Haze.byCovariances(300).isSettled() && Haze.byCovariances(300).isLikely());
    assertTrue(Haze.byCovariances(300).contradicts(Haze.byCovariances(-300)));
    assertTrue(Haze.byCovariances(5).isOpen());
    assertFalse(Haze.byCovariances(300).contradicts(Haze.byCovariances(-30)));
  }

  @Test
  void heldOutPixelsDecideAnOpenHazeOnlyInABrightStack() {
    Haze open = Haze.byCovariances(0);
    assertTrue(open.withPixels(0, 100, 1, 12).isLikely());
    assertFalse(open.withPixels(0, 100, 1, 12).isOpen());
    assertFalse(open.withPixels(10, 100, 1, 12).isLikely());
    assertFalse(open.withPixels(10, 100, 1, 12).isOpen());
    assertTrue(open.withPixels(0, 1.1, 1, 12).isOpen());
  }

  @Test
  void theSameMisfitSpeaksAgainstHazeInAThinStackAndForItInADeepOne() {
    assertFalse(Haze.byCovariances(0).withPixels(0.6, 105, 5, 6).isLikely());
    assertTrue(Haze.byCovariances(0).withPixels(0.6, 105, 5, 36).isLikely());
  }

  @Test
  void aPsfThatIsFarTooWideIsNarrowedToWhereTheErrorBeginsToRise() {
    // The steps are 0.2 apart, so the error rises from a log width of -0.4 on.
    double log =
        new BlurLimit(step -> 1 + Math.pow(Math.max(0, step + 2), 2), true, 0).logWidth(0.1);
    assertEquals(-0.4, log, 0.08);
  }

  @Test
  void aLevelErrorHardlyMovesAWidthAndNeverMovesAnExactOne() {
    assertEquals(0, new BlurLimit(step -> 1, true, 0).logWidth(0.1), 0.02);
    assertEquals(0, new BlurLimit(step -> 1, true, 0).logWidth(0));
  }

  @Test
  void theSlowRiseUnderCorrelatedNoiseIsNoLimit() {
    assertTrue(new BlurLimit(step -> 1 + 0.07 * step, false, 0).logWidth(0.2) > 0);
    assertTrue(new BlurLimit(step -> 1 + 0.07 * step, true, 0).logWidth(0.2) < 0);
  }

  @Test
  void onlyAnEmptyFieldRaisesThePlanesSphericalAberrationAndAnyFieldLowersIt() {
    BlurLimit late = new BlurLimit(step -> 1 + Math.pow(Math.max(0, step - 3), 2), true, 0);
    assertEquals(0.097, late.sphericalAberration(1), 0.005);
    assertEquals(0.05, late.sphericalAberration(0), 0.001);
    assertEquals(0, new BlurLimit(step -> 1 + step * step, true, 0).sphericalAberration(0));
  }

  @Test
  void aStatedLensIsWidenedOnlyBeyondTheErrorAndNeverNarrowed() {
    assertEquals(1, StatedWidth.factor(0.15, 0.1, 0));
    assertEquals(1, StatedWidth.factor(-0.5, 0.1, 0));
    assertEquals(Math.exp(0.375), StatedWidth.factor(0.4, 0.05, 0), 1e-9);
    assertEquals(Math.exp(-0.05), StatedWidth.factor(-0.1, 0.1, 0.1), 1e-9);
  }
}
