package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.OFFSET;
import static org.mhdm.internal.auto.Fields.TASK;

import java.util.Arrays;
import java.util.Random;
import net.imglib2.util.Intervals;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.apache.commons.math3.random.Well19937c;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Restorer;
import org.mhdm.model.Option;

/** Nothing that can be seen is erased, and nothing is made of noise. */
class FaintTest {
  private static final double NOISE = 9;

  @ParameterizedTest
  @CsvSource({"96,1,0,false", "512,1,0,false", "512,1,0,true", "384,1,3000,true", "160,16,0,true"})
  void aFaintArcKeepsItsHeightInAnyField(int side, int slices, double blob, boolean given) {
    Volume arc = new Volume(Intervals.createMinSize(0, 0, 0, side, side, slices));
    Volume truth = arc.copy();
    for (int at = 0; at < arc.values().length; at++) {
      int[] p = Fields.position(arc, at);
      double off =
          Math.hypot(Math.hypot(p[0] - side / 2.0, p[1] - side / 2.0) - 25, p[2] - slices / 2);
      arc.values()[at] =
          p[0] < side / 2 ? (float) ((slices > 1 ? 130 : 70) * Math.exp(-off * off)) : 0;
      truth.values()[at] =
          (float)
              (OFFSET
                  + arc.values()[at]
                  + blob * Math.exp(-Math.pow(Math.hypot(p[0] - 70, p[1] - 70) / 40, 2)));
    }
    double[] widths = Arrays.copyOf(new double[] {1.2, 1.2, 1.2}, arc.axes());
    Random random = new Random(2);
    Volume seen =
        Fields.map(
            Fields.blurred(truth, widths),
            v -> v + Math.sqrt(NOISE * NOISE + v - OFFSET) * random.nextGaussian());
    Volume result =
        Fields.fit(seen, Fields.AUTO, given ? Fields.gaussian(widths) : null)
            .restore(seen.copy(), TASK);
    double before = 0;
    double after = 0;
    for (int at = 0; at < arc.values().length; at++) {
      before += arc.values()[at] > 35 ? seen.values()[at] - OFFSET : 0;
      after += arc.values()[at] > 35 ? result.values()[at] - OFFSET : 0;
    }
    // One stop serves the whole field, and the bright blob's photon noise ends the steps at the
    // first, which leaves 0.59 of the height.
    assertTrue(after > (blob > 0 ? 0.55 : 0.85) * before, after / before + " of its height");
    assertTrue(Fields.gain(truth, seen, result) > 3);
  }

  @Test
  void singlePhotonsAreNoiseAndNoHotPixels() {
    Volume light = Fields.map(new Volume(80, 80, 20), zero -> 0.03);
    light.values()[(10 * 80 + 15) * 80 + 15] = 3e4f;
    light.values()[(8 * 80 + 20) * 80 + 55] = 3e4f;
    Well19937c random = new Well19937c(1);
    Volume seen =
        Fields.map(
            Fields.blurred(light, 2.5, 2.5, 2),
            mean -> new PoissonDistribution(random, mean, 1e-12, 10000).sample());
    Restorer restorer = Fields.fit(seen);
    assertFalse(Fields.notes(restorer, "hot"));
    Volume empty = restorer.restore(seen, TASK).crop(Intervals.createMinSize(0, 45, 0, 80, 35, 20));
    assertEquals(
        0,
        Math.sqrt(Grids.stream(empty).map(v -> Math.pow(v - 0.03, 2)).average().orElse(1)),
        0.05);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 16})
  void aDarkSpecimenOnABrightFieldGainsAsItsNegativeDoes(int slices) {
    Volume bright =
        slices == 1 ? Fields.specimen(4, 600, 160, 160) : Fields.specimen(4, 600, 64, 64, slices);
    Volume dark = Fields.map(bright, value -> 4000 - value);
    assertEquals(gainUnderEvenNoise(bright, false), gainUnderEvenNoise(dark, true), 0.1);
    assertTrue(gainUnderEvenNoise(dark, false) > 2);
  }

  private static double gainUnderEvenNoise(Volume truth, boolean dark) {
    Random random = new Random(2);
    double[] widths = Arrays.copyOf(new double[] {1.7, 1.7, 1.7}, truth.axes());
    Volume seen =
        Fields.map(
            Fields.blurred(truth, widths),
            v -> v + (dark ? -NOISE : NOISE) * random.nextGaussian());
    return Fields.gain(
        truth,
        seen,
        Fields.fit(seen, Fields.AUTO.with(Option.DARK_SPECIMEN, dark), Fields.gaussian(widths))
            .restore(seen.copy(), TASK));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.6, 0.9})
  void aWallOfUnequalBricksUnderASlightBlurGains(double width) {
    Random random = new Random(5);
    double[] bricks = random.doubles(100, 400, 650).toArray();
    Volume wall = new Volume(256, 256);
    for (int at = 0; at < wall.values().length; at++) {
      int course = at / 256 / 32;
      int along = at % 256 + 32 * (course % 2);
      boolean mortar = at / 256 % 32 < 3 || along % 64 < 3;
      wall.values()[at] = (float) (300 + (mortar ? 0 : bricks[course * 10 + along / 64]));
    }
    Volume truth = Fields.blurred(wall, 0.6, 0.6);
    truth.add(1, Fields.blurred(Fields.map(wall, v -> 15 * random.nextGaussian()), 1, 1));
    Volume seen =
        Fields.map(Fields.blurred(truth, width, width), v -> v + 3 * random.nextGaussian());
    assertTrue(Fields.gain(truth, seen, Fields.restored(seen)) > 2);
  }
}
