package org.mhdm.internal.study;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

class SimulationTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "width=1/2/1",
        "width=2/1",
        "blur=diffraction",
        "blur=halo",
        "blur=defocus width=4",
        "blur=paper-1",
        "blur=paper-2",
        "blur=paper-3",
        "blur=none",
        "blur=widefield na=1.2 wavelength=500",
        "blur=confocal na=1.2 wavelength=500"
      })
  void aPointBecomesThePsf(String line) {
    MemoryImage point =
        new MemoryImage(new ImageInfo(64, 51, 9, 1, 1).withCalibration(0.1, 0.1, 0.3, "µm"));
    point.volume(0, 0).values()[(4 * 51 + 25) * 64 + 32] = 1;
    Scene scene = simulate(point, line + " boundary=periodic");
    assertEquals(1, Grids.sum(scene.observed().volume(0, 0)), 1e-4);
    assertArrayEquals(
        Grids.resize(scene.psf().volume(0, 0), 64, 51, 9).values(),
        scene.observed().volume(0, 0).values(),
        1e-6f);
  }

  @Test
  void mirroredBordersKeepLightOnItsOwnSide() {
    Volume corner = new Volume(40, 30);
    corner.values()[0] = 1;
    Volume seen = simulate(MemoryImage.of(corner), "").observed().volume(0, 0);
    assertEquals(1, Grids.sum(seen), 1e-5);
    assertEquals(0, seen.values()[39], 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"noise=3,9", "photons=4,2500", "photons=400 noise=2,29"})
  void theNoiseHasItsVarianceAndFollowsTheSeed(String line, double variance) {
    MemoryImage flat = MemoryImage.of(Grids.rescale(new Volume(200, 200), 1, 100));
    Volume seen = simulate(flat, line).observed().volume(0, 0);
    assertEquals(100, Grids.sum(seen) / 40000, 0.02 * Math.sqrt(variance));
    assertEquals(
        variance,
        Grids.stream(seen).map(v -> (v - 100) * (v - 100)).sum() / 40000,
        0.03 * variance);
    assertArrayEquals(seen.values(), simulate(flat, line).observed().volume(0, 0).values());
    assertFalse(
        Arrays.equals(
            seen.values(), simulate(flat, line + " seed=2").observed().volume(0, 0).values()));
  }

  @Test
  void anOptionWithoutEffectIsRefused() {
    MemoryImage image = MemoryImage.of(new Volume(20, 20));
    Texts.assertRefused("width has no effect", () -> simulate(image, "blur=paper-1 width=3"));
    Texts.assertRefused("na has no effect", () -> simulate(image, "na=1"));
    Texts.assertRefused("more numbers", () -> simulate(image, "width=1/1/2"));
  }

  private static Scene simulate(MemoryImage image, String line) {
    return new Simulation(Texts.of(Simulation.PARAMETERS, line), null)
        .run(image, warning -> {}, Task.silent());
  }
}
