package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.difference;
import static org.mhdm.internal.auto.Fields.map;
import static org.mhdm.internal.auto.Fields.warns;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Stacks from an aberrated lens, with light from beyond their faces. */
class StackTest {
  private static final Settings BLIND = Settings.DEFAULTS;
  private static final Stacks WIDEFIELD = Stacks.of(1, Stacks.WIDEFIELD, 3000, 90, 83, 28);
  private static final Stacks CONFOCAL = Stacks.of(1, Stacks.CONFOCAL, 300, 90, 83, 28);
  private static final Restorer RESTORER = fit(WIDEFIELD, Stacks.STEP, BLIND, null);
  private static final Volume RESULT = RESTORER.restore(WIDEFIELD.seen.copy(), TASK);

  @ParameterizedTest
  @CsvSource({"WIDEFIELD,5", "CONFOCAL,3"})
  void theTruePsfAndTheOpticsDoAsWellAsABlindRun(Modality modality, double least) {
    Stacks stack = modality == Modality.WIDEFIELD ? WIDEFIELD : CONFOCAL;
    double blind = gain(stack, BLIND, null);
    double optics = gain(stack, Stacks.optics(modality), null);
    double known = gain(stack, BLIND, stack.psf);
    // One step at the stop is worth about 1 dB.
    assertTrue(
        blind > least && optics > blind - 1 && known > Math.max(blind, optics - 1),
        blind + ", " + optics + ", " + known);
  }

  /** Where the preconditioner overshoots in smooth gains, the step reaches only 4.7 dB. */
  @Test
  void theFirstStepAtFullSizeIsNotHeldBackByTheHaze() {
    double gain = gain(WIDEFIELD, BLIND.with(Option.STEPS, 5), WIDEFIELD.psf);
    assertTrue(gain > 5.7, gain + " dB");
  }

  /** Their grids end within a bin. Haze that is off by a pixel costs about 1 dB. */
  @ParameterizedTest
  @CsvSource({"76,7.8", "118,9.1"})
  void aBrightStackGetsTheHazeFromBeyondItsGrid(int side, double least) {
    Stacks bright = Stacks.of(1, Stacks.WIDEFIELD, 50000, side, side, 28);
    double gain = gain(bright, BLIND, bright.psf);
    assertTrue(gain > least, gain + " dB");
  }

  @Test
  void theBlurOfASheetOfLightIsRestoredAlongZ() {
    Volume psf = Stacks.psf(Stacks.WIDEFIELD, 41, 41, 21);
    for (int at = 0; at < psf.values().length; at++) {
      psf.values()[at] *= (float) Math.exp(-Math.pow(at / (41 * 41) - 10, 2) / 8);
    }
    Stacks sheet = Stacks.of(3, Grids.normalise(psf), 1000, 90, 83, 28);
    Volume inFocus =
        new Volume(
            Grids.normalise(psf.crop(Intervals.createMinSize(0, 0, 10, 41, 41, 1))).values(),
            41,
            41,
            1);
    assertTrue(gain(sheet, BLIND, null) > 1.5 + gain(sheet, BLIND, inFocus));
  }

  @Test
  void dimCytoplasmIsNotBlackedOut() {
    double nucleus = mean(RESULT, 0, 0.4) - Stacks.OFFSET;
    int[] cytoplasm = within(0.6, 0.85).toArray();
    long black =
        IntStream.of(cytoplasm)
            .filter(at -> RESULT.values()[at] - Stacks.OFFSET < 0.03 * nucleus)
            .count();
    assertTrue(black < 0.05 * cytoplasm.length, black + " of " + cytoplasm.length);
    assertTrue(
        mean(RESULT, 0.6, 0.85) - Stacks.OFFSET > 1.5 * (mean(RESULT, 1.3, 9) - Stacks.OFFSET));
  }

  @Test
  void theResultHoldsTheLightThatTheStackRecordsAndNoVoxelIsBelowTheOffset() {
    Restorer restorer = fit(WIDEFIELD, Stacks.STEP, BLIND, WIDEFIELD.psf);
    Volume result = restorer.restore(WIDEFIELD.seen.copy(), TASK);
    double recorded = Grids.sum(Grids.resize(WIDEFIELD.psf, 91, 83, 29));
    assertEquals(recorded, restorer.findings().estimates().get("recorded_share"), 1e-4);
    assertEquals(
        recorded,
        (mean(result, 0, 1) - Stacks.OFFSET) / (mean(WIDEFIELD.truth, 0, 1) - Stacks.OFFSET),
        0.15 * recorded);
    // The darkest voxels are at the camera's offset, though haze lifts all of the input above it.
    assertEquals(Stacks.OFFSET, Grids.stream(RESULT).min().getAsDouble(), 3);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void iteratesLeadStepByStepToTheResult(boolean widefield) {
    Stacks stack = widefield ? WIDEFIELD : CONFOCAL;
    Restorer restorer = widefield ? RESTORER : fit(stack, Stacks.STEP, BLIND, null);
    List<Volume> images = new ArrayList<>();
    List<Volume> kernels = new ArrayList<>();
    restorer.imageIterates(stack.seen.copy(), true, TASK, (image, step) -> images.add(image));
    restorer.kernelIterates(TASK, (kernel, step) -> kernels.add(kernel));
    int last = restorer.findings().scales() - 1;
    Volume result = restorer.restore(stack.seen.copy(), TASK);
    assertEquals(last + 1, images.size());
    assertArrayEquals(result.values(), images.get(last).values());
    assertArrayEquals(restorer.psf(TASK).values(), kernels.get(last).values());
    for (int step = 1; step <= last; step++) {
      assertTrue(
          difference(result, images.get(step)) < difference(result, images.get(step - 1)),
          "step " + step);
      double[] residuals = restorer.findings().residuals();
      assertTrue(residuals[step] < residuals[step - 1], "residual " + step);
    }
    assertTrue(difference(result, images.get(last - 1)) < 0.5 * difference(result, images.get(0)));
  }

  @Test
  void theResidualsAreThoseOfTheIteratesBlurredAgain() {
    Volume psf = Fields.gaussian(1.5, 1.5, 2);
    Volume seen = Fields.recorded(Degrade.blur(CONFOCAL.truth, psf, Boundary.PERIODIC, TASK));
    Restorer restorer = Fields.fit(seen, BLIND.with(Option.BOUNDARY, Boundary.PERIODIC), psf);
    double[] residuals = restorer.findings().residuals();
    restorer.imageIterates(
        seen.copy(),
        true,
        TASK,
        (image, step) -> {
          Volume misfit = Degrade.blur(image, psf, Boundary.PERIODIC, TASK);
          misfit.add(-1, seen);
          double mean = Grids.stream(misfit).map(value -> value * value).average().orElse(0);
          assertEquals(1, residuals[step] / Math.sqrt(mean), 0.15, "step " + step);
        });
    assertEquals(1, residuals[residuals.length - 1] / restorer.findings().noise(), 0.2);
  }

  @Test
  void strengthAndStatedNoiseRunFromGentlerToSharper() {
    double usual = roughness(BLIND);
    assertTrue(roughness(BLIND.with(Option.STRENGTH, 0.5)) < 0.95 * usual);
    assertTrue(roughness(BLIND.with(Option.STRENGTH, 2.0)) > 1.05 * usual);
    assertTrue(roughness(BLIND.with(Option.NOISE, 150.0)) < 0.95 * usual);
  }

  @ParameterizedTest
  @CsvSource({
    "steps,1,1,FIXED_STEPS",
    "steps,6,6,FIXED_STEPS",
    "steps,14,14,FIXED_STEPS",
    "max_steps,3,3,STEP_LIMIT"
  })
  void theStepsFollowTheOptions(String key, String value, int steps, Stop stop) {
    Restorer restorer = fit(WIDEFIELD, Stacks.STEP, BLIND.withText(key, value), null);
    List<Volume> images = new ArrayList<>();
    restorer.imageIterates(WIDEFIELD.seen.copy(), true, TASK, (image, step) -> images.add(image));
    assertEquals(steps, images.size());
    assertEquals(stop, restorer.findings().stop());
    assertArrayEquals(
        restorer.restore(WIDEFIELD.seen.copy(), TASK).values(), images.get(steps - 1).values());
    assertTrue(WIDEFIELD.gain(images.get(steps - 1)) > (steps > 3 ? 3 : -1));
  }

  @Test
  void theShrinkFactorChangesTheNumberOfStepsMoreThanTheResult() {
    Restorer usual = fit(CONFOCAL, Stacks.STEP, BLIND, CONFOCAL.psf);
    int[] scales = new int[2];
    for (int i = 0; i < scales.length; i++) {
      Settings settings = BLIND.with(Option.SHRINK, i == 0 ? 2.0 : 16.0);
      Restorer other = fit(CONFOCAL, Stacks.STEP, settings, CONFOCAL.psf);
      scales[i] = other.findings().scales();
      assertEquals(
          CONFOCAL.gain(usual.restore(CONFOCAL.seen.copy(), TASK)),
          CONFOCAL.gain(other.restore(CONFOCAL.seen.copy(), TASK)),
          1.2);
    }
    // The usual stop lies so near a whole step that its count may be either neighbour's.
    int between = usual.findings().scales();
    assertTrue(scales[0] > scales[1] && scales[0] >= between && between >= scales[1]);
  }

  @Test
  void pixelsDependNeitherOnTheThreadsNorOnTheUnits() {
    for (int threads : new int[] {1, 5}) {
      assertArrayEquals(
          RESULT.values(),
          RESTORER.restore(WIDEFIELD.seen.copy(), new Task(threads, Progress.NONE)).values());
    }
    Volume usual = Fields.restored(CONFOCAL.seen);
    for (double unit : new double[] {1e-12, 1e12}) {
      Volume result = Fields.restored(map(CONFOCAL.seen, value -> (value - 700) * unit));
      assertEquals(0, difference(usual, map(result, value -> value / unit + 700)), 0.01);
    }
  }

  @Test
  void missingVoxelsStayMissingAndLocal() {
    Volume seen = WIDEFIELD.seen.copy();
    IntStream.range(0, 900)
        .forEach(i -> seen.values()[i < 90 ? 90 * 83 * 14 + 3600 + i : 211 * i] = Float.NaN);
    Volume result = RESTORER.restore(seen.copy(), TASK);
    for (int at = 0; at < seen.values().length; at++) {
      assertEquals(Float.isNaN(seen.values()[at]), Float.isNaN(result.values()[at]));
      result.values()[at] =
          Float.isNaN(seen.values()[at]) ? RESULT.values()[at] : result.values()[at];
    }
    assertEquals(0, difference(RESULT, result), 0.05);
  }

  @ParameterizedTest
  @CsvSource({"0,14", "13,2"})
  void aSliceThatShowsAnotherDepthIsIgnoredAndNamed(int slice, int shown) {
    Volume seen = WIDEFIELD.seen.copy();
    Interval stray = Grids.slice(seen, slice);
    seen.paste(stray, seen.crop(Grids.slice(seen, shown)));
    Restorer restorer = Fields.fit(seen, BLIND, WIDEFIELD.psf);
    Volume result = restorer.restore(seen.copy(), TASK);
    assertTrue(Fields.notes(restorer, "Slice " + (slice + 1) + " is"));
    assertArrayEquals(seen.crop(stray).values(), result.crop(stray).values());
    result.paste(stray, WIDEFIELD.truth.crop(stray));
    assertTrue(WIDEFIELD.gain(result) > 6.7, WIDEFIELD.gain(result) + " dB");
  }

  @Test
  void aFrameThatIsDarkerThanTheSamplesIsNotLifted() {
    Volume glowing = Fields.recorded(map(CONFOCAL.seen, value -> value + 200));
    Volume darker = Fields.fit(glowing).restore(CONFOCAL.seen.copy(), TASK);
    assertEquals(Stacks.OFFSET, Grids.stream(darker).min().orElse(0), 5);
    assertTrue(CONFOCAL.gain(darker) > 2);
  }

  @ParameterizedTest
  @CsvSource({"3,1", "5,1", "6,1", "8,1", "9,3", "7,4", "4,7"})
  void thinAndCoarseStacksNeverLose(int slices, int apart) {
    for (Modality modality : new Modality[] {Modality.WIDEFIELD, Modality.CONFOCAL}) {
      Stacks stack = (modality == Modality.WIDEFIELD ? WIDEFIELD : CONFOCAL).slices(slices, apart);
      for (Settings settings : new Settings[] {BLIND, Stacks.optics(modality)}) {
        Restorer restorer = fit(stack, apart * Stacks.STEP, settings, null);
        double gain = stack.gain(restorer.restore(stack.seen.copy(), TASK));
        assertTrue(gain >= 0, gain + " dB, " + modality + ", " + settings);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"4,1,too few slices", "6,4,too far apart"})
  void slicesThatCannotSupportAVolumeAreRestoredAsPlanes(int slices, int apart, String reason) {
    Stacks stack = CONFOCAL.slices(slices, apart);
    for (int z = 0; z < slices && apart > 1; z++) {
      stack.seen.paste(
          Grids.slice(stack.seen, z),
          Fields.recorded(Fields.blurred(Fields.specimen(z, 300, 90, 83), 1.2, 1.2)));
    }
    Restorer restorer = fit(stack, apart * Stacks.STEP, BLIND, null);
    assertTrue(warns(restorer, reason) && warns(restorer, "as a plane"));
    assertEquals(2, restorer.psf(TASK).axes());
    List<Volume> images = new ArrayList<>();
    restorer.imageIterates(stack.seen.copy(), true, TASK, (image, step) -> images.add(image));
    assertArrayEquals(
        restorer.restore(stack.seen.copy(), TASK).values(), images.get(images.size() - 1).values());
    assertFalse(
        warns(
            fit(stack, apart * Stacks.STEP, Stacks.optics(Modality.CONFOCAL), null), "as a plane"));
  }

  @Test
  void aCancelledRunStops() {
    int[] updates = {0};
    Progress progress =
        new Progress() {
          @Override
          public void update(double fraction, String activity) {
            updates[0]++;
          }

          @Override
          public boolean isCancelled() {
            return updates[0] > 2;
          }
        };
    assertThrows(
        CancellationException.class,
        () -> RESTORER.restore(WIDEFIELD.seen.copy(), new Task(2, progress)));
    assertEquals(3, updates[0]);
  }

  private static Restorer fit(Stacks stack, double step, Settings settings, Volume psf) {
    Channel channel = new Channel(settings, new Input(stack.image(step), settings).info(), 0, psf);
    return new AutoEstimator().fit(channel, Collections.singletonList(stack.seen), TASK);
  }

  private static double gain(Stacks stack, Settings settings, Volume psf) {
    return stack.gain(fit(stack, Stacks.STEP, settings, psf).restore(stack.seen.copy(), TASK));
  }

  private static double roughness(Settings settings) {
    Volume result =
        fit(WIDEFIELD, Stacks.STEP, settings, null).restore(WIDEFIELD.seen.copy(), TASK);
    return difference(
        result, Degrade.blur(result, Fields.gaussian(1, 1, 1), Boundary.MIRROR, TASK));
  }

  private static IntStream within(double from, double to) {
    return IntStream.range(0, RESULT.values().length)
        .filter(at -> Stacks.fromCentre(RESULT, at) >= from && Stacks.fromCentre(RESULT, at) < to);
  }

  private static double mean(Volume volume, double from, double to) {
    return within(from, to).mapToDouble(at -> volume.values()[at]).average().orElse(Double.NaN);
  }
}
