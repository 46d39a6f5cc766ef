package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.AUTO;
import static org.mhdm.internal.auto.Fields.OFFSET;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.blurred;
import static org.mhdm.internal.auto.Fields.fit;
import static org.mhdm.internal.auto.Fields.gain;
import static org.mhdm.internal.auto.Fields.gaussian;
import static org.mhdm.internal.auto.Fields.map;
import static org.mhdm.internal.auto.Fields.recorded;
import static org.mhdm.internal.auto.Fields.specimen;

import java.util.DoubleSummaryStatistics;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Option;

/** The steps end near the one that is closest to the truth. */
class StopTest {
  private static final int SIDE = 192;

  @ParameterizedTest
  @CsvSource({"10,0", "100,0", "3000,0", "100,0.6", "1000,0.9"})
  void theStopLosesLittleBesideTheBestStep(double photons, double smoothing) {
    Volume truth = blurred(specimen(3, photons, SIDE, SIDE), 0.8, 0.8);
    Volume seen = withSmoothedNoise(blurred(truth, 2, 2), smoothing);
    double gain = gain(truth, seen, fit(seen, AUTO, gaussian(2, 2)).restore(seen.copy(), TASK));
    DoubleStream.Builder gains = DoubleStream.builder();
    fit(seen, AUTO.with(Option.STEPS, 10), gaussian(2, 2))
        .imageIterates(seen.copy(), true, TASK, (image, n) -> gains.add(gain(truth, seen, image)));
    double best = gains.build().max().getAsDouble();
    assertTrue(gain > best - 0.6, gain + " dB, and at the best step " + best);
  }

  @ParameterizedTest
  @CsvSource({"3,1.5", "5,4", "20,1.5", "20,4"})
  void aDimPlaneIsDenoisedAsWellAsByTheBestGaussianFilter(double photons, double softness) {
    Volume truth = blurred(specimen(3, photons, SIDE, SIDE), softness, softness);
    Volume seen = recorded(truth);
    double filter =
        DoubleStream.of(0.7, 1, 1.4, 2, 2.8, 4)
            .map(width -> gain(truth, seen, blurred(seen, width, width)))
            .max()
            .getAsDouble();
    Restorer restorer = fit(seen);
    Volume result = restorer.restore(seen.copy(), TASK);
    // The truth is as blurred as the data, so the result's sharpening is undone.
    double gain = gain(truth, seen, Fields.convolved(result, restorer.psf(TASK)));
    assertTrue(gain > filter, gain + " dB, and by the filter " + filter);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.7, 1, 1.5, 2.5})
  void smoothedNoiseUnderAGivenPsfIsRemovedOrWarnedOf(double smoothing) {
    Volume truth = blurred(specimen(3, 60, SIDE, SIDE), 2, 2);
    Volume seen = withSmoothedNoise(blurred(truth, 1.5, 1.5), smoothing);
    Restorer restorer = fit(seen, AUTO, gaussian(1.5, 1.5));
    double gain = gain(truth, seen, restorer.restore(seen.copy(), TASK));
    assertTrue(smoothing > 1 || gain > 2, gain + " dB");
    assertEquals(smoothing < 1 ? Verdict.GOOD : Verdict.CHECK, restorer.findings().verdict());
  }

  @ParameterizedTest
  @CsvSource({"1,5e4,700,1.6", "2,5e4,700,1.6", "3,5e4,700,1.6", "1,1e5,1000,1.8"})
  void faintSpotsBesideBrightOnesKeepTheirLight(int seed, float peak, float dim, double width) {
    Volume truth = map(new Volume(128, 128), zero -> OFFSET + 10);
    int[] faint = new int[16];
    Random random = new Random(seed);
    for (int i = 0; i < faint.length; i++) {
      int bright = (11 + 32 * (i / 4) + random.nextInt(11)) * 128 + 8 + 32 * (i % 4);
      faint[i] = bright + 16;
      truth.values()[bright] = peak;
      truth.values()[faint[i]] = dim;
    }
    Volume seen = recorded(blurred(truth, width, width));
    Restorer restorer = fit(seen);
    assertNotEquals(Verdict.UNCHANGED, restorer.findings().verdict());
    double kept = light(restorer.restore(seen.copy(), TASK), faint) / light(seen, faint);
    assertEquals(1, kept, 0.07);
  }

  @Test
  void aFixedNumberOfStepsBeginsAtTheUsualLambdaInADimPlaneToo() {
    Volume seen = recorded(blurred(specimen(3, 5, SIDE, SIDE), 2, 2));
    Findings measured = fit(seen, AUTO, gaussian(2, 2)).findings();
    assertTrue(measured.estimates().get("last_weight") * Math.pow(4, measured.stopStep()) > 16);
    Findings fixed = fit(seen, AUTO.with(Option.STEPS, 3), gaussian(2, 2)).findings();
    assertEquals(0.25, fixed.estimates().get("last_weight"));
  }

  /** Sums the light within 5 pixels of each spot, less the mean from there to 7 pixels. */
  private static double light(Volume image, int[] spots) {
    DoubleSummaryStatistics inside = new DoubleSummaryStatistics();
    DoubleSummaryStatistics around = new DoubleSummaryStatistics();
    for (int spot : spots) {
      for (int dy = -7; dy <= 7; dy++) {
        for (int dx = -7; dx <= 7; dx++) {
          if (Math.hypot(dx, dy) <= 7) {
            (Math.hypot(dx, dy) <= 5 ? inside : around)
                .accept(image.values()[spot + 128 * dy + dx]);
          }
        }
      }
    }
    return inside.getSum() - inside.getCount() * around.getAverage();
  }

  /** Adds photon and read noise that a Gaussian has smoothed, at its unsmoothed variance. */
  private static Volume withSmoothedNoise(Volume light, double width) {
    Volume noise = recorded(light);
    noise.add(-1, light);
    Volume seen = light.copy();
    seen.add(width == 0 ? 1 : 2 * Math.sqrt(Math.PI) * width, blurred(noise, width, width));
    return seen;
  }
}
