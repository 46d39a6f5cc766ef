package org.mhdm.internal.solve;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.junit.jupiter.api.Test;

/** The noise's variance is 1 throughout, and the data's is 100. */
class StopRuleTest {
  private static final StopRule RULE = rule(100, 0, 1);

  /** A step that lowers the held-out error by its own change to the model, to the noise. */
  private static final StepErrors BEFORE = errors(1.02, 0);

  private static final StepErrors AFTER = errors(1, 0.02);

  @Test
  void aStepOfSignalIsTakenWholeAndOneOfNoiseNotAtAll() {
    assertEquals(1, RULE.share(scale(0.1, 0.1), BEFORE, AFTER));
    assertEquals(0, RULE.share(scale(1, 0.5), BEFORE, errors(1.02, 0.02)));
  }

  @Test
  void theLastShareIsThatOfTheLeastErrorShortened() {
    // The signal is 0.25, so c is at its greatest, 3.
    assertEquals(Math.pow(3 * 0.25 - 0.3, 1.5), RULE.share(scale(0.75, 0.3), BEFORE, AFTER), 1e-9);
  }

  @Test
  void heldOutPixelsThatCallForMoreOfTheStepRaiseItsShare() {
    ScaleNoise step = new ScaleNoise(1, 0.4, 0.5, 5);
    assertTrue(RULE.share(step, BEFORE, AFTER) < 0.6);
    assertEquals(1, RULE.share(step, errors(1.06, 0), AFTER));
    StopRule correlated = new StopRule(1, false, 100, 0, 0, 1);
    assertTrue(correlated.share(step, errors(1.06, 0), AFTER) < 0.6);
  }

  @Test
  void anEmptyFieldLacksLessThanAFullOne() {
    double full = RULE.share(new ScaleNoise(1, 0.6, 0.3, 1), errors(1, 0), AFTER);
    double empty = RULE.share(new ScaleNoise(1, 0.6, 0.3, 5), errors(1, 0), AFTER);
    assertTrue(empty > 0 && empty < full / 2, empty + " beside " + full);
  }

  @Test
  void anErrorOfThePsfEndsTheStepsWhereItsOtfIsNoLarger() {
    // The OTF of this step's detail is the root of 0.02, which is 0.14.
    assertEquals(1, rule(100, 0.03, 1).share(scale(0, 0), BEFORE, AFTER));
    assertEquals(0, rule(100, 0.15, 1).share(scale(0, 0), BEFORE, AFTER), 0.01);
  }

  @Test
  void lonePointsAreSharpenedDespiteThatError() {
    assertEquals(1, rule(100, 0.15, 1).share(new ScaleNoise(1, 0, 0, 20), BEFORE, AFTER));
  }

  @Test
  void aStepThatExplainsMoreThanTheNoiseIsTakenDespiteThatError() {
    assertEquals(1, rule(100, 3, 1).share(scale(0, 0), errors(2.5, 0), errors(1.2, 1)));
  }

  @Test
  void noiseThatTheMeasurementMissedCountsToo() {
    ScaleNoise step = scale(0.45, 0.3);
    assertEquals(1, RULE.share(step, BEFORE, AFTER));
    assertTrue(RULE.share(step, errors(1.82, 0), errors(1.8, 0.02)) < 0.01);
  }

  @Test
  void detailThatNeighboursCannotPredictIsNotTakenForNoise() {
    StepErrors sharp = new StepErrors(0.3, 0.02, 1.8, 0.02, 100);
    assertEquals(1, RULE.share(scale(0.45, 0.3), errors(1.82, 0), sharp));
  }

  @Test
  void aStepWithoutNoiseThatHeldOutPixelsDoNotConfirmIsCutShort() {
    assertEquals(
        Math.pow(0.5 / 0.85, 1.5), RULE.share(scale(0, 0), errors(1, 0), errors(1, 0.02)), 1e-9);
  }

  @Test
  void whereTheModelsErrorOutweighsTheNoiseSmallStepsEnd() {
    StopRule bright = rule(1e6, 0, 1);
    assertEquals(1, bright.share(scale(0, 0), errors(30, 0), errors(10, 20)));
    assertTrue(bright.share(scale(0, 0), errors(10.5, 0), errors(10, 0.5)) < 0.05);
  }

  @Test
  void aShorterStepLacksAGreaterMultipleOfItself() {
    // Without the lack that real specimens add, c is 1.3 for a whole step, and 1.92 for half a one.
    StepErrors before = errors(1.001, 0);
    assertEquals(Math.pow(1.3 * 0.5, 1.5), rule(0, 0, 1).share(scale(0.5, 0), before, AFTER), 1e-9);
    assertEquals(
        Math.pow(1.925 * 0.5, 1.5), rule(0, 0, 0.5).share(scale(0.5, 0), before, AFTER), 1e-3);
  }

  @Test
  void theShareLiesFromZeroToOneWhateverWasMeasured() {
    Random random = new Random(1);
    double[] odd = {0, 1e-30, 0.3, 1, 7, 1e30, Double.NaN};
    for (int n = 0; n < 5000; n++) {
      double[] v = random.ints(8, 0, odd.length).mapToDouble(i -> odd[i]).toArray();
      double share =
          rule(v[0], v[1], 1)
              .share(new ScaleNoise(v[2], v[3], -v[4], v[5]), errors(v[6], 0), errors(v[7], v[3]));
      assertTrue(share >= 0 && share <= 1, share + " in draw " + n);
    }
  }

  private static StopRule rule(double variance, double otfError, double stride) {
    return new StopRule(1, true, variance, otfError, 0, stride);
  }

  /** A scale with a mean square of 1, in a specimen that fills the field. */
  private static ScaleNoise scale(double noise, double overlap) {
    return new ScaleNoise(1, noise, overlap, 1);
  }

  private static StepErrors errors(double heldOut, double change) {
    return new StepErrors(heldOut, change, heldOut, change, 100);
  }
}
