package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Optics;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.optics.Microscope;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.OpenQuestion;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Boundary;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** What is found of the microscope, from lone points, other channels and incomplete optics. */
class MicroscopeTest {
  private static final Task TASK = Task.silent();
  private static final Lens FINE = Lens.of(1.3, 1.515, 0.52, 0.05, 0.05, 0.15);

  @Test
  void beadsGiveAnOvalPsfItsWidths() {
    Volume psf =
        Stacks.psf(FINE.in(Modality.CONFOCAL).with(Lens.Parameter.ASPECT, 0.75), 31, 31, 21);
    Findings found =
        fit(Settings.DEFAULTS, Optics.UNKNOWN, 0.05, 0.15, beads(psf, 80, 80, 20)).get(0);
    for (int axis = 0; axis < 3; axis++) {
      assertEquals(1, found.fwhm()[axis] / PsfPixels.fwhm(psf, axis), 0.12, "along axis " + axis);
    }
  }

  @Test
  void beadsShowThatALensIsWiderThanTheory() {
    Volume psf = Stacks.psf(FINE.in(Modality.CONFOCAL).widened(1.4), 35, 35, 25);
    Findings found =
        fit(Stacks.optics(Modality.CONFOCAL), Optics.UNKNOWN, 0.05, 0.15, beads(psf, 96, 96, 20))
            .get(0);
    assertEquals(1.3, FINE.cutoff() / (Double) fact(found, "cutoff"), 0.12);
    assertTrue(found.notes().toString().contains("as wide as theory"), found.notes().toString());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.09})
  void aPlaneShowsTheSizeOfItsSphericalAberration(double waves) {
    Volume psf = Stacks.psf(FINE.with(Lens.Parameter.SPHERICAL, waves), 95, 95);
    Findings found =
        fit(Stacks.optics(Modality.WIDEFIELD), Optics.UNKNOWN, 0.05, 1, beads(psf, 160, 160))
            .get(0);
    assertEquals(waves, (Double) fact(found, "spherical_aberration"), 0.03);
  }

  @Test
  void channelsShareTheirKindAndAberrationsEachAtItsOwnWavelength() {
    Lens red =
        Stacks.WIDEFIELD.widened(1.25).with(Lens.Parameter.SPHERICAL, Stacks.SPHERICAL / 1.25);
    Volume dim = Stacks.of(2, Stacks.WIDEFIELD, 25, 64, 64, 12).seen;
    Volume bright = beads(Stacks.psf(red, 81, 81, 31), 64, 64, 12);
    Optics waves = new Optics(Modality.UNKNOWN, Double.NaN, Double.NaN, 520, 650);
    List<Findings> found = fit(Settings.DEFAULTS, waves, Stacks.PIXEL, Stacks.STEP, dim, bright);
    assertEquals("widefield widefield", found.get(0).family() + " " + found.get(1).family());
    assertEquals(2, found.get(0).estimates().get("objective_channels"));
    assertEquals(
        1.25, (Double) fact(found.get(0), "cutoff") / (Double) fact(found.get(1), "cutoff"), 0.12);
    assertEquals(Stacks.SPHERICAL, (Double) fact(found.get(0), "spherical_aberration"), 0.025);
  }

  @Test
  void beadsInOneChannelOfAPlaneCorrectTheWidthThatASoftSpecimenShowsInAnother() {
    Volume green = Stacks.psf(FINE, 95, 95);
    Random random = new Random(2);
    Volume blobs = new Volume(160, 160);
    for (int blob = 0; blob < 60; blob++) {
      blobs.values()[random.nextInt(160 * 160)] = 1e5f * (0.3f + random.nextFloat());
    }
    Volume light = Degrade.blur(Fields.blurred(blobs, 1.8, 1.8), green, Boundary.MIRROR, TASK);
    Volume soft = Fields.recorded(Grids.rescale(light, 1, Fields.OFFSET));
    Volume sharp = beads(Stacks.psf(FINE.widened(1.25), 95, 95), 160, 160);
    Optics waves = new Optics(Modality.UNKNOWN, Double.NaN, Double.NaN, 520, 650);
    double alone = fit(Settings.DEFAULTS, Optics.UNKNOWN, 0.05, 1, soft, sharp).get(0).fwhm()[0];
    double shared = fit(Settings.DEFAULTS, waves, 0.05, 1, soft, sharp).get(0).fwhm()[0];
    double truth = PsfPixels.fwhm(green, 0);
    assertTrue(alone > 1.2 * truth, alone + " beside " + truth);
    assertEquals(truth, shared, 0.75 * (alone - truth));
  }

  @Test
  void aChannelFromAnotherKindOfMicroscopeStandsAlone() {
    Volume hazy = Stacks.of(1, Stacks.WIDEFIELD, 3000, 96, 96, 28).seen;
    Volume clear = Stacks.of(1, Stacks.CONFOCAL, 3000, 96, 96, 28).seen;
    List<Findings> found =
        fit(Settings.DEFAULTS, Optics.UNKNOWN, Stacks.PIXEL, Stacks.STEP, hazy, clear);
    assertEquals("widefield", found.get(0).family());
    assertTrue(found.get(1).family().matches("confocal|light-sheet"), found.get(1).family());
    assertTrue((found.get(0).notes() + " " + found.get(1).notes()).contains("fitted alone"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1.333})
  void anUnstatedImmersionIsFitted(double index) {
    Volume seen = Stacks.of(1, Lens.of(0.8, index, 0.52, 0.16, 0.16, 0.6), 2000, 64, 64, 16).seen;
    Optics stated = new Optics(Modality.WIDEFIELD, 0.8, Double.NaN, 520);
    assertEquals(index, fact(fit(Settings.DEFAULTS, stated, 0.16, 0.6, seen).get(0), "immersion"));
  }

  @Test
  void hazeOverrulesAKindThatRestsOnAPinholeAlone() {
    Volume seen = Stacks.of(1, Stacks.WIDEFIELD, 3000, 96, 96, 28).seen;
    Optics pinhole = new Optics(Modality.CONFOCAL, 1.3, 1.515, 520).withModalityInferred(true);
    assertEquals(
        "widefield",
        fit(Settings.DEFAULTS, pinhole, Stacks.PIXEL, Stacks.STEP, seen).get(0).family());
  }

  @Test
  void aDimThinStackAsksWhichMicroscopeItWasUntilThatIsGiven() {
    Volume seen = Stacks.of(1, Stacks.WIDEFIELD, 8, 48, 48, 6).seen;
    Findings blind = fit(Settings.DEFAULTS, Optics.UNKNOWN, Stacks.PIXEL, Stacks.STEP, seen).get(0);
    assertTrue(
        blind.warnings().toString().contains(OpenQuestion.MICROSCOPE), blind.warnings().toString());
    Settings told = Settings.DEFAULTS.with(Option.MODALITY, Modality.WIDEFIELD);
    assertEquals(
        Verdict.GOOD, fit(told, Optics.UNKNOWN, Stacks.PIXEL, Stacks.STEP, seen).get(0).verdict());
  }

  @Test
  void theLaserAloneFixesATwoPhotonPsf() {
    Optics laser =
        new Optics(Modality.TWO_PHOTON, 1, 1.333).withChannels(new double[0], new double[] {940});
    Lens lens = microscope(Settings.DEFAULTS, laser).lens();
    assertEquals(2 * 0.1 / 0.94, lens.cutoff() / lens.get(Lens.Parameter.EXCITATION), 1e-9);
  }

  @Test
  void theLensOfAnImageThatIsSharperThanItIsNotUsed() {
    Optics sted = new Optics(Modality.UNKNOWN, 1.4, 1.515, 660).withSuperResolution(true);
    assertEquals(Double.NaN, microscope(Settings.DEFAULTS, sted).lens().cutoff());
  }

  @Test
  void aWateryMediumLimitsTheApertureAndAddsSphericalAberration() {
    Optics oil = new Optics(Modality.WIDEFIELD, 1.4, 1.515, 520);
    Microscope water = microscope(Settings.DEFAULTS.withText("medium", "water"), oil);
    assertEquals(2 * 1.31 * 0.1 / 0.52, water.lens().cutoff(), 0.005);
    assertTrue(water.mismatch(water.lens()) > 0.05);
    Microscope matched = microscope(Settings.DEFAULTS.withText("medium", "oil"), oil);
    assertEquals(0, matched.mismatch(matched.lens()), 1e-6);
  }

  @Test
  void impossibleOpticsAreNamed() {
    Optics fine = new Optics(Modality.CONFOCAL, 1.2, 1.333, 520);
    assertEquals("[]", microscope(Settings.DEFAULTS, fine).impossibilities().toString());
    assertTrue(
        microscope(Settings.DEFAULTS, new Optics(Modality.CONFOCAL, 1.4, 1.333, 520))
            .impossibilities()
            .toString()
            .contains("impossible with an immersion index of 1.333"));
    assertTrue(
        microscope(Settings.DEFAULTS, fine.withChannels(new double[] {488}, new double[] {520}))
            .impossibilities()
            .toString()
            .contains("longer than the emission's"));
  }

  private static Microscope microscope(Settings settings, Optics optics) {
    return new Microscope(
        new ImageInfo(8, 8, 40, 1, 1).withCalibration(0.1, 0.1, 0.25, "µm").withOptics(optics),
        0,
        settings);
  }

  /**
   * Returns the recorded image of beads that are 1.6 voxels wide, with 2000 photons at the peak.
   */
  private static Volume beads(Volume psf, int... size) {
    Random random = new Random(4);
    Volume points = new Volume(size);
    for (int bead = 0; bead < 30; bead++) {
      points.values()[random.nextInt(points.values().length)] = 0.5f + random.nextFloat();
    }
    double[] own = new double[size.length];
    Arrays.fill(own, 0.7);
    Volume light = Degrade.blur(Fields.blurred(points, own), psf, Boundary.MIRROR, TASK);
    return Fields.recorded(
        Grids.rescale(light, 2000 / light.values()[Grids.brightest(light)], Fields.OFFSET));
  }

  private static List<Findings> fit(
      Settings settings, Optics optics, double pixel, double step, Volume... channels) {
    Volume first = channels[0];
    MemoryImage image =
        new MemoryImage(
            new ImageInfo(first.length(0), first.length(1), first.length(2), channels.length, 1)
                .withCalibration(pixel, pixel, step, "µm")
                .withOptics(optics));
    for (int c = 0; c < channels.length; c++) {
      image.write(c, 0, first, channels[c]);
    }
    return Model.fit(Collections.singletonList(image), settings, TASK).findings();
  }

  private static Object fact(Findings found, String name) {
    return found.optics().facts().stream()
        .filter(fact -> fact.name.equals(name))
        .findAny()
        .orElseThrow(AssertionError::new)
        .value;
  }
}
