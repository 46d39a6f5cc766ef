package org.mhdm.internal.fit.stack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.Stacks;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.optics.Lens;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Family;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

class StackFitTest {
  private static final Stacks WIDEFIELD = Stacks.of(1, Stacks.WIDEFIELD, 3000, 96, 96, 28);
  private static final Stacks CONFOCAL = Stacks.of(1, Stacks.CONFOCAL, 300, 96, 96, 28);

  @ParameterizedTest
  @ValueSource(doubles = {-0.08, 0, 0.08})
  void findsTheHalfAngleAndTheAberrationWithItsSign(double spherical) {
    Lens lens = Stacks.WIDEFIELD.with(Lens.Parameter.SPHERICAL, spherical);
    JsonObject optics =
        optics(fit(Stacks.of(2, lens, 3000, 96, 96, 28).image(Stacks.STEP), Settings.DEFAULTS));
    assertEquals("widefield", optics.get("modality").getAsString());
    assertEquals(1, optics.get("slope").getAsDouble() / lens.tanHalfAngle(), 0.25);
    assertEquals(spherical, optics.get("spherical_aberration").getAsDouble(), 0.03);
    assertEquals(59, optics.get("half_angle").getAsDouble(), 6);
    assertEquals(0.2, optics.get("resolution").getAsDouble(), 0.05);
  }

  @Test
  void withoutAVoxelSizeTheLensIsGivenInVoxelsAlone() {
    JsonObject optics = optics(fit(MemoryImage.of(WIDEFIELD.seen), Settings.DEFAULTS));
    assertEquals(1, optics.get("slope").getAsDouble() / Stacks.WIDEFIELD.tanHalfAngle(), 0.3);
    assertFalse(optics.has("half_angle") || optics.has("resolution") || optics.has("na"));
  }

  @Test
  void findsTheWidthsOfAConfocalPsf() {
    Report report = fit(CONFOCAL.image(Stacks.STEP), Settings.DEFAULTS);
    assertTrue(report.channels().get(0).family().matches("confocal|light-sheet"));
    assertEquals(0.21, report.fwhm(0)[0], 0.06);
    assertEquals(0.65, report.fwhm(0)[2], 0.25);
  }

  @Test
  void givenOpticsFixTheHalfAngleAndCutoffButNotTheAberration() {
    for (Stacks stack : new Stacks[] {WIDEFIELD, CONFOCAL}) {
      Modality modality = stack == WIDEFIELD ? Modality.WIDEFIELD : Modality.CONFOCAL;
      Report report = fit(stack.image(Stacks.STEP), Stacks.optics(modality));
      JsonObject optics = optics(report);
      assertEquals(Stacks.WIDEFIELD.tanHalfAngle(), optics.get("slope").getAsDouble(), 1e-6);
      assertEquals(Stacks.WIDEFIELD.cutoff(), optics.get("cutoff").getAsDouble(), 1e-6);
      assertEquals(
          "fitted", optics.getAsJsonObject("sources").get("spherical_aberration").getAsString());
      assertEquals("option", optics.getAsJsonObject("sources").get("na").getAsString());
      assertEquals("[]", report.warnings().toString());
      assertTrue(
          report
              .summary()
              .get(1)
              .contains("NA 1.3, immersion index 1.515, emission 520 nm (given)"));
    }
  }

  @Test
  void withTheOpticsTheAberrationIsFound() {
    JsonObject widefield =
        optics(fit(WIDEFIELD.image(Stacks.STEP), Stacks.optics(Modality.WIDEFIELD)));
    assertEquals(Stacks.SPHERICAL, widefield.get("spherical_aberration").getAsDouble(), 0.02);
    Stacks bright =
        Stacks.of(1, Stacks.CONFOCAL.with(Lens.Parameter.SPHERICAL, 0.1), 3000, 96, 96, 28);
    JsonObject confocal = optics(fit(bright.image(Stacks.STEP), Stacks.optics(Modality.CONFOCAL)));
    assertEquals(0.1, confocal.get("spherical_aberration").getAsDouble(), 0.035);
  }

  @Test
  void anApertureThatOnlyOilAllowsFixesTheHalfAngle() {
    JsonObject optics =
        optics(fit(WIDEFIELD.image(Stacks.STEP), Settings.DEFAULTS.withText("na", "1.3")));
    assertEquals(Stacks.WIDEFIELD.tanHalfAngle(), optics.get("slope").getAsDouble(), 1e-6);
    assertEquals("fitted", optics.getAsJsonObject("sources").get("immersion").getAsString());
    assertEquals("fitted", optics.getAsJsonObject("sources").get("cutoff").getAsString());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 1.25})
  void aWrongZStepIsUsedWithAWarning(double step) {
    Report report = fit(WIDEFIELD.image(step), Stacks.optics(Modality.WIDEFIELD));
    assertEquals(
        1,
        optics(report).get("slope").getAsDouble()
            / Stacks.WIDEFIELD.tanHalfAngle()
            * Stacks.STEP
            / step,
        1e-6);
    assertTrue(
        report.warnings().toString().contains("as the stated optics predict"),
        report.warnings().toString());
  }

  @Test
  void aWrongModalityIsUsedWithAWarning() {
    Report report = fit(WIDEFIELD.image(Stacks.STEP), Stacks.optics(Modality.CONFOCAL));
    assertEquals("confocal", report.channels().get(0).family());
    assertTrue(report.warnings().toString().contains("looks widefield"));
    Settings named = Settings.DEFAULTS.with(Option.FAMILY, Family.CONFOCAL);
    assertEquals("confocal", fit(WIDEFIELD.image(Stacks.STEP), named).channels().get(0).family());
  }

  @Test
  void aStatedPinholeAndLaserAreUsed() {
    Settings stated =
        Stacks.optics(Modality.CONFOCAL).withText("pinhole", "2").withText("excitation", "488");
    Report report = fit(CONFOCAL.slices(10, 1).image(Stacks.STEP), stated);
    assertEquals(2, optics(report).get("pinhole").getAsDouble());
    assertEquals(488, optics(report).get("excitation").getAsDouble(), 1e-6);
    assertTrue(
        report.summary().get(1).contains("excitation 488 nm, pinhole 2.0 Airy units (given)"));
    assertEquals(5, optics(report).getAsJsonObject("aberrations").size());
  }

  private static Report fit(MemoryImage image, Settings settings) {
    Model model = Model.fit(Collections.singletonList(image), settings, Task.silent());
    return new Report("stack", image.info(), settings, model.findings());
  }

  private static JsonObject optics(Report report) {
    JsonObject run = JsonParser.parseString(report.json()).getAsJsonObject();
    return run.getAsJsonArray("channels").get(0).getAsJsonObject().getAsJsonObject("optics");
  }
}
