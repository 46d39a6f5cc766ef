package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.AUTO;
import static org.mhdm.internal.auto.Fields.OFFSET;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.blurred;
import static org.mhdm.internal.auto.Fields.difference;
import static org.mhdm.internal.auto.Fields.fit;
import static org.mhdm.internal.auto.Fields.gain;
import static org.mhdm.internal.auto.Fields.map;
import static org.mhdm.internal.auto.Fields.recorded;
import static org.mhdm.internal.auto.Fields.restored;
import static org.mhdm.internal.auto.Fields.specimen;

import java.util.ArrayList;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

class AutoTest {
  private static final Volume TRUTH = specimen(1, 1000, 211, 190);
  private static final Volume SEEN = recorded(blurred(TRUTH, 2, 2));
  private static final Restorer RESTORER = fit(SEEN);
  private static final Volume RESULT = RESTORER.restore(SEEN.copy(), TASK);

  @Test
  void restoresBlindAndReportsTheBlurAndTheNoise() {
    Findings findings = RESTORER.findings();
    assertTrue(gain(TRUTH, SEEN, RESULT) > 3);
    assertEquals(2 * 2.355, findings.fwhm()[0], 0.8);
    assertEquals(1, findings.estimates().get("noise_variance_per_unit"), 0.25);
    assertEquals(OFFSET, findings.estimates().get("background"), 3);
  }

  @Test
  void iteratesEndInTheResultAndThePsf() {
    List<Volume> images = iterates(RESTORER);
    List<Volume> kernels = new ArrayList<>();
    RESTORER.kernelIterates(TASK, (kernel, step) -> kernels.add(kernel));
    int last = RESTORER.findings().scales() - 1;
    assertEquals(last + 1, images.size());
    assertEquals(last + 1, kernels.size());
    assertArrayEquals(RESULT.values(), images.get(last).values());
    Volume psf = RESTORER.psf(TASK);
    assertArrayEquals(psf.values(), kernels.get(last).values());
    assertEquals(1, Scenes.sum(psf.values()), 1e-5);
    for (int step = 1; step <= last; step++) {
      assertArrayEquals(psf.values(), kernels.get(step - 1).values());
      assertTrue(difference(TRUTH, images.get(step)) < difference(TRUTH, images.get(step - 1)));
    }
  }

  @Test
  void residualFallsToAboutTheNoise() {
    Findings findings = RESTORER.findings();
    double[] residuals = findings.residuals();
    for (int step = 1; step <= findings.stopStep(); step++) {
      assertTrue(residuals[step] < residuals[step - 1]);
    }
    assertEquals(1, residuals[residuals.length - 1] / findings.noise(), 0.3);
    double unseen = findings.heldOutErrors()[findings.stopStep()];
    assertEquals(1.1, unseen / residuals[findings.stopStep()], 0.09);
  }

  @Test
  void lightAboveTheOffsetIsKeptAndNothingRingsBelowIt() {
    Volume dim = recorded(blurred(specimen(2, 30, 160, 160), 2, 2));
    for (Volume seen : new Volume[] {SEEN, dim}) {
      Volume light = map(restored(seen), value -> value - OFFSET);
      double before = Scenes.sum(map(seen, value -> value - OFFSET).values());
      // The background is known to about a tenth of the noise.
      assertEquals(before, Scenes.sum(light.values()), 0.01 * before + 0.3 * light.values().length);
      for (float value : light.values()) {
        assertTrue(value > -10, () -> "a pixel at " + value);
      }
    }
  }

  @Test
  void resultDoesNotDependOnUnitsOrOffset() {
    for (double unit : new double[] {1e-20, 1e20}) {
      Volume result = restored(map(SEEN, value -> (value - 700) * unit));
      assertEquals(0, difference(RESULT, map(result, value -> value / unit + 700)), 0.005);
    }
  }

  @Test
  void pixelsDoNotDependOnTheThreads() {
    for (int threads : new int[] {1, 5}) {
      Volume result = RESTORER.restore(SEEN.copy(), new Task(threads, Progress.NONE));
      assertArrayEquals(RESULT.values(), result.values());
    }
  }

  @Test
  void tileWithItsMarginMatchesTheWhole() {
    int margin = RESTORER.margin(0);
    Interval core = Intervals.createMinSize(32 + margin, 0, 0, 40, 190, 1);
    Interval place = Intervals.expand(core, margin, 0, 0);
    Volume[] tile = new Volume[1];
    RESTORER
        .forTiles(SEEN, TASK)
        .restore(SEEN.crop(place), place, false, TASK, (image, step) -> tile[0] = image);
    assertEquals(
        0, difference(RESULT.crop(core), tile[0].crop(Grids.relative(core, place))), 0.015);
  }

  @Test
  void theMeasuredStopIsNearlyTheBest() {
    double best = 0;
    for (Volume image : iterates(fit(SEEN, AUTO.with(Option.STEPS, 10), null))) {
      best = Math.max(best, gain(TRUTH, SEEN, image));
    }
    assertEquals(Stop.HELD_OUT, RESTORER.findings().stop());
    // The stop allows for an error in the fitted PSF. This fit has little, so the best step is the
    // next one, 0.58 dB higher.
    assertEquals(best, gain(TRUTH, SEEN, RESULT), 0.65);
  }

  @Test
  void frameDarkerThanTheSamplesIsNotLifted() {
    Volume result = RESTORER.restore(map(SEEN, value -> value - 300), TASK);
    assertTrue(gain(TRUTH, SEEN, map(result, value -> value + 300)) > 2.5);
  }

  @Test
  void strengthAndStatedNoiseRunFromGentlerToSharper() {
    double usual = roughness(AUTO);
    assertTrue(roughness(AUTO.with(Option.STRENGTH, 0.5)) < 0.95 * usual);
    assertTrue(roughness(AUTO.with(Option.STRENGTH, 2.0)) > 1.05 * usual);
    assertTrue(roughness(AUTO.with(Option.NOISE, 60.0)) < 0.95 * usual);
    assertEquals(60, fit(SEEN, AUTO.with(Option.NOISE, 60.0), null).findings().noise(), 1e-3);
  }

  @Test
  void fixedStepsAreTakenHoweverMany() {
    for (int steps : new int[] {1, 120}) {
      Restorer restorer = fit(SEEN, AUTO.with(Option.STEPS, steps), null);
      assertEquals(steps - 1, restorer.findings().stopStep());
      assertEquals(Stop.FIXED_STEPS, restorer.findings().stop());
      iterates(restorer).forEach(image -> assertTrue(Double.isFinite(Scenes.sum(image.values()))));
    }
  }

  @Test
  void givenPsfIsUsedEvenWhereItIsSkewed() {
    Volume comet = new Volume(9, 9);
    for (int i = 0; i < 6; i++) {
      comet.values()[(3 + i) * 9 + 2 + i] = 6 - i;
    }
    Volume skewed = Fields.normalised(Fields.convolved(comet, Fields.gaussian(0.7, 0.7)));
    for (Volume psf : new Volume[] {Fields.gaussian(2.5, 1), skewed}) {
      Volume seen = recorded(Fields.convolved(TRUTH, psf));
      Restorer restorer = fit(seen, AUTO, psf);
      assertArrayEquals(psf.values(), restorer.psf(TASK).values());
      double gain = gain(TRUTH, seen, restorer.restore(seen.copy(), TASK));
      assertTrue(gain > 4, () -> gain + " dB");
    }
  }

  @Test
  void stackIsRestoredAsAVolume() {
    Volume truth = specimen(3, 1000, 64, 67, 31);
    Volume seen = recorded(blurred(truth, 1.5, 1.5, 2.5));
    Restorer restorer = fit(seen);
    assertTrue(gain(truth, seen, restorer.restore(seen.copy(), TASK)) > 2);
    assertTrue(restorer.findings().fwhm()[2] > 1.2 * restorer.findings().fwhm()[0]);
  }

  private static List<Volume> iterates(Restorer restorer) {
    List<Volume> iterates = new ArrayList<>();
    restorer.imageIterates(SEEN.copy(), true, TASK, (image, step) -> iterates.add(image));
    return iterates;
  }

  private static double roughness(Settings settings) {
    Volume result = fit(SEEN, settings, null).restore(SEEN.copy(), TASK);
    return difference(result, blurred(result, 1, 1));
  }
}
