package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.OFFSET;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.map;

import java.util.DoubleSummaryStatistics;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.optics.PsfPixels;
import org.mhdm.internal.study.Degrade;
import org.mhdm.model.Boundary;

/** The result is the specimen whose image is the data, in the data's units. */
class IntensityTest {
  private static final Volume WIDEFIELD = Stacks.psf(Stacks.WIDEFIELD, 61, 61, 39);

  @ParameterizedTest
  @CsvSource({"5e4,0", "5e4,30", "2e6,0"})
  void aSpotInAWidefieldStackHoldsItsLightWhateverSurroundsIt(float light, float glow) {
    Volume world = new Volume(96, 96, 48);
    for (int at = 0; at < world.values().length; at++) {
      int[] p = Fields.position(world, at);
      boolean spot = p[0] % 16 == 8 && p[1] % 16 == 8 && p[2] == 20 + (p[0] + 2 * p[1]) / 16 % 8;
      world.values()[at] = (spot ? light : 0) + (Math.abs(p[2] - 24) < 10 ? glow : 0);
    }
    Volume seen = recorded(world, WIDEFIELD, 64, 64, 24);
    Volume result = Fields.fit(seen, Fields.AUTO, WIDEFIELD).restore(seen, TASK);
    Volume truth = Grids.resize(world, seen.shape());
    double sum = 0;
    for (int at = 0; at < truth.values().length; at++) {
      if (truth.values()[at] >= light) {
        Interval spot = Grids.interval(Fields.position(truth, at), new int[] {1, 1, 1});
        double core = Grids.sum(result.crop(Intervals.expand(spot, 3, 3, 3)));
        double shell = Grids.sum(result.crop(Intervals.expand(spot, 5, 5, 4))) - core;
        sum += core - shell * 343 / (11 * 11 * 9 - 343);
      }
    }
    assertEquals(1, sum / 16 / light / Grids.sum(Grids.resize(WIDEFIELD, 61, 61, 25)), 0.12);
  }

  @Test
  void beadsBecomeHalfAsWide() {
    Volume world = new Volume(64, 64, 32);
    for (int i = 0; i < 4; i++) {
      world.values()[((13 + 2 * i) * 64 + 20 + i / 2 * 24) * 64 + 20 + i % 2 * 24] = 5e4f;
    }
    Volume psf = Fields.gaussian(2, 2, 2.5);
    Volume seen = recorded(world, psf, 64, 64, 32);
    Volume result = map(Fields.fit(seen, Fields.AUTO, psf).restore(seen, TASK), v -> v - OFFSET);
    for (int axis = 0; axis < 3; axis++) {
      assertTrue(PsfPixels.fwhm(result, axis) < 0.5 * PsfPixels.fwhm(psf, axis), "axis " + axis);
    }
  }

  @Test
  void noSliceOfAThinStackThroughThickBodiesIsInverted() {
    Volume world = new Volume(96, 96, 48);
    for (int at = 0; at < world.values().length; at++) {
      int[] p = Fields.position(world, at);
      double radius = Math.hypot(Math.hypot(p[0] - 48, p[1] - 48) / 20, (p[2] - 28) / 12.0);
      world.values()[at] = radius < 1 ? 3000 : 0;
    }
    Volume seen = recorded(world, WIDEFIELD, 80, 80, 6);
    Volume result = Fields.fit(seen, Fields.AUTO, WIDEFIELD).restore(seen.copy(), TASK);
    for (int z = 0; z < 6; z++) {
      assertTrue(contrast(result, z) > 0.8 * contrast(seen, z), "slice " + z);
    }
  }

  @Test
  void aFluorescentSpecimenThatFillsTheFieldIsNotInverted() {
    Volume world = Fields.specimen(2, 1500, 96, 96, 40);
    for (int at = 0; at < world.values().length; at++) {
      int[] p = Fields.position(world, at);
      world.values()[at] = Math.hypot(p[0] - 48, p[1] - 48) < 38 ? 3000 + world.values()[at] : 0;
    }
    Volume seen = recorded(world, WIDEFIELD, 64, 64, 16);
    Restorer restorer = Fields.fit(seen, Fields.AUTO, WIDEFIELD);
    assertEquals("[]", restorer.findings().corrections().toString());
    // The bright field bounds the result of a dark specimen from above, and lets its dark parts
    // sink to 0.
    DoubleSummaryStatistics result =
        Grids.stream(restorer.restore(seen.copy(), TASK)).summaryStatistics();
    assertTrue(result.getMin() > 100, result.toString());
    assertTrue(result.getMax() > 1.5 * Grids.stream(seen).max().getAsDouble(), result.toString());
  }

  @ParameterizedTest
  @CsvSource({"0,true", "0.12,false"})
  void onlyAnEvenBrightFieldIsInvertedUnasked(double shading, boolean inverted) {
    Volume field = map(Fields.specimen(4, 600, 128, 128), value -> 4000 - value);
    for (int at = 0; at < field.values().length; at++) {
      field.values()[at] *= (float) (1 + shading * (at % 128) / 128);
    }
    Volume light = Fields.blurred(field, 1.5, 1.5);
    Volume seen = map(Fields.recorded(map(light, value -> 30 * value)), value -> value / 30);
    Restorer restorer = Fields.fit(seen, Fields.AUTO, Fields.gaussian(1.5, 1.5));
    assertEquals(inverted, restorer.findings().corrections().toString().contains("dark specimen"));
    assertEquals(!inverted, Fields.notes(restorer, "dark_specimen"));
    assertFalse(Fields.notes(Fields.fit(map(seen, value -> 9000 - value)), "dark"));
  }

  private static double contrast(Volume stack, int z) {
    return Grids.sum(stack.crop(Intervals.createMinSize(35, 35, z, 10, 10, 1)))
        - Grids.sum(stack.crop(Intervals.createMinSize(0, 35, z, 10, 10, 1)));
  }

  /** The middle of a world, with a glow of ten photons. */
  private static Volume recorded(Volume world, Volume psf, int... size) {
    Volume light = Grids.resize(Degrade.blur(world, psf, Boundary.PERIODIC, TASK), size);
    return Fields.recorded(Grids.rescale(light, 1, OFFSET + 10));
  }
}
