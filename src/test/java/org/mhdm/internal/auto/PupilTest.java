package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.TASK;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Filters;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Lens.Parameter;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.study.SimulatedMicroscope;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Boundary;
import org.mhdm.model.Modality;
import org.mhdm.model.Settings;

/** The kernel's steps, and what the data say of a stack's PSF. */
class PupilTest {
  private static final Lens PERFECT = Stacks.WIDEFIELD.with(Parameter.SPHERICAL, 0);
  private static final Stacks SPHERICAL =
      Stacks.of(1, PERFECT.with(Parameter.SPHERICAL, 0.08), 3000, 80, 80, 20);

  @ParameterizedTest
  @CsvSource({
    "COMA_X,coma_x,0.09",
    "COMA_Y,coma_y,-0.09",
    "OBLIQUE_ASTIGMATISM,oblique_astigmatism,0.09"
  })
  void anAberrationIsFoundInItsDirection(Parameter term, String name, double waves) {
    Stacks stack = Stacks.of(2, PERFECT.with(term, waves), 5000, 80, 80, 20);
    Restorer restorer = fit(stack, Stacks.optics(Modality.WIDEFIELD), null);
    for (Map.Entry<String, Double> found : restorer.findings().optics().aberrations().entrySet()) {
      assertEquals(found.getKey().equals(name) ? waves : 0, found.getValue(), 0.03, found.getKey());
    }
    Restorer perfect = fit(stack, Settings.DEFAULTS, Stacks.psf(PERFECT, 81, 81, 39));
    assertTrue(gain(stack, restorer) > gain(stack, perfect) + 1);
  }

  @Test
  void eachStepHasItsOwnKernelAndALargeAberrationItsLikelyCause() {
    Stacks stack = Stacks.of(2, PERFECT.with(Parameter.COMA_X, 0.11), 5000, 80, 80, 20);
    Restorer restorer = fit(stack, Stacks.optics(Modality.WIDEFIELD), null);
    List<Volume> kernels = new ArrayList<>();
    restorer.kernelIterates(TASK, (kernel, step) -> kernels.add(kernel));
    kernels.forEach(kernel -> assertEquals(1, Grids.sum(kernel), 1e-4));
    Volume last = kernels.get(kernels.size() - 1);
    assertTrue(Fields.difference(last, kernels.get(0)) > 0.005);
    assertArrayEquals(last.values(), restorer.psf(TASK).values());
    assertTrue(Fields.notes(restorer, "coverslip is not tilted"));
  }

  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "UNKNOWN")
  void everyKindIsRestoredBlindAndWithItsOptics(Modality kind) {
    Volume psf =
        new SimulatedMicroscope(1.03 / PERFECT.cutoff(), 1.772 * PERFECT.depthOfField(), 0.04)
            .psf(kind, 61, 61, 31);
    Stacks stack = Stacks.of(3, psf, 1000, 72, 72, 18);
    double known = gain(stack, fit(stack, Settings.DEFAULTS, psf));
    double optics = gain(stack, fit(stack, Stacks.optics(kind), null));
    double blind = gain(stack, fit(stack, Settings.DEFAULTS, null));
    assertTrue(optics > 0.75 * known && blind > 0.5 * known, known + ", " + optics + ", " + blind);
  }

  @Test
  void nucleiThatGoOnBeyondOneFaceOfAThinStackAreNotTakenForAnAberration() {
    Volume psf = new SimulatedMicroscope(3.5, 1.7, 0.04).psf(Modality.CONFOCAL, 41, 41, 21);
    Stacks stack = Stacks.nuclei(1, psf, 150, 3, 96, 96, 6);
    Restorer blind = fit(stack, Settings.DEFAULTS, null);
    assertEquals(0.04, blind.findings().optics().aberrations().get("spherical"), 0.05);
    // The texture is white, so even the true PSF gains only 0.5 dB. The false aberration loses 1.4.
    assertTrue(gain(stack, blind) > -0.3, gain(stack, blind) + " dB");
  }

  @Test
  void aPsfThatIsUpsideDownIsReversedUnlessCorrectionsAreOff() {
    Volume reversed = Grids.reversedAlongZ(SPHERICAL.psf);
    Restorer restorer = fit(SPHERICAL, Settings.DEFAULTS, reversed);
    assertArrayEquals(SPHERICAL.psf.values(), restorer.psf(TASK).values());
    assertTrue(restorer.findings().corrections().contains("the PSF was reversed along z"));
    assertEquals(
        "[]", fit(SPHERICAL, Settings.DEFAULTS, SPHERICAL.psf).findings().corrections().toString());
    Settings none = Settings.DEFAULTS.withText("corrections", "none");
    assertArrayEquals(reversed.values(), fit(SPHERICAL, none, reversed).psf(TASK).values());
  }

  @Test
  void aPsfThatPredictsWorseThanNoBlurIsNotUsed() {
    Stacks sharp = Stacks.of(1, Stacks.CONFOCAL, 3000, 64, 64, 16);
    Restorer restorer = fit(sharp, Settings.DEFAULTS, Fields.gaussian(5, 5, 4));
    assertEquals(Verdict.UNCHANGED, restorer.findings().verdict());
    assertTrue(Fields.warns(restorer, "With no blur at all"));
  }

  @Test
  void aStageThatShakesLeavesAResidualWithStructure() {
    assertEquals(
        Verdict.GOOD, fit(SPHERICAL, Stacks.optics(Modality.WIDEFIELD), null).findings().verdict());
    assertEquals("widefield", fit(shaken(0.4, 1), Settings.DEFAULTS, null).findings().family());
    assertTrue(
        Fields.warns(
            fit(shaken(1, 3), Stacks.optics(Modality.WIDEFIELD), null),
            "a stage or specimen that moved"));
  }

  /** Each slice is displaced to any side, by a share of so many pixels. */
  private static Stacks shaken(double share, int pixels) {
    Stacks shaken = SPHERICAL.slices(20, 1);
    Random random = new Random(1);
    Volume wider = Grids.mirror(SPHERICAL.seen, 80 + 2 * pixels, 80 + 2 * pixels, 20);
    for (int z = 0; z < 20; z++) {
      Volume slice =
          Grids.rescale(
              wider.crop(Intervals.createMinSize(pixels, pixels, z, 80, 80, 1)), 1 - share, 0);
      slice.add(
          share,
          wider.crop(
              Intervals.createMinSize(
                  pixels * random.nextInt(3), pixels * random.nextInt(3), z, 80, 80, 1)));
      shaken.seen.paste(Grids.slice(shaken.seen, z), slice);
    }
    return shaken;
  }

  @Test
  void aStackThatWasRestoredBeforeIsNeverGood() {
    for (Stacks stack : new Stacks[] {SPHERICAL, Stacks.of(1, Stacks.CONFOCAL, 300, 80, 80, 20)}) {
      Volume once = fit(stack, Settings.DEFAULTS, stack.psf).restore(stack.seen.copy(), TASK);
      assertNotEquals(Verdict.GOOD, Fields.fit(once).findings().verdict());
    }
  }

  @Test
  void transmittedLightIsNeverGood() {
    Volume phase = Degrade.blur(SPHERICAL.truth, SPHERICAL.psf, Boundary.MIRROR, TASK);
    phase.add(-1, Filters.smooth(phase.copy(), 2, 4, TASK));
    Volume contrast = phase.crop(Intervals.createMinSize(0, 0, 2, 80, 80, 18));
    contrast.add(-1, phase.crop(Intervals.createMinSize(0, 0, 0, 80, 80, 18)));
    Volume seen =
        Fields.recorded(Grids.rescale(contrast, 200 / Math.sqrt(Grids.variance(contrast)), 8000));
    assertTrue(Fields.warns(Fields.fit(seen), "transmitted light"));
    assertFalse(Fields.warns(Fields.fit(SPHERICAL.seen), "transmitted light"));
  }

  private static Restorer fit(Stacks stack, Settings settings, Volume psf) {
    Channel channel =
        new Channel(settings, new Input(stack.image(Stacks.STEP), settings).info(), 0, psf);
    return new AutoEstimator().fit(channel, Collections.singletonList(stack.seen), TASK);
  }

  private static double gain(Stacks stack, Restorer restorer) {
    return stack.gain(restorer.restore(stack.seen.copy(), TASK));
  }
}
