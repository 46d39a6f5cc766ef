package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.blurred;
import static org.mhdm.internal.auto.Fields.fit;
import static org.mhdm.internal.auto.Fields.gain;
import static org.mhdm.internal.auto.Fields.map;
import static org.mhdm.internal.auto.Fields.recorded;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Restorer;
import org.mhdm.model.Family;
import org.mhdm.model.Option;

/** Round objects of like size have the spectrum of points under a defocus disc or a halo. */
class RoundCellsTest {
  private static final int SIDE = 256;

  @ParameterizedTest
  @ValueSource(ints = {8, 10, 14, 20})
  void theyAreNotShrunkToPoints(int radius) {
    Volume truth = cells(radius);
    Volume seen = hazy(truth);
    Restorer restorer = fit(seen);
    assertTrue(gain(truth, seen, restorer.restore(seen.copy(), TASK)) > 0);
    assertTrue(restorer.findings().notes().toString().contains("Round objects"));
  }

  @Test
  void aDefocusThatTheUserNamesIsNotOverruled() {
    Restorer restorer = fit(hazy(cells(10)), Fields.AUTO.with(Option.FAMILY, Family.DEFOCUS), null);
    assertEquals("defocus", restorer.findings().family());
  }

  @Test
  void solidBallsInASharpStackAreNotHollowedOut() {
    Volume truth = map(balls(1, 30, 5), value -> value / 10);
    Volume seen = recorded(truth);
    assertTrue(gain(truth, seen, Fields.restored(seen)) > -0.3);
  }

  @Test
  void oneBeadInAStackIsNoRandomTexture() {
    String warnings =
        fit(recorded(blurred(balls(4, 1, 1.5), 1.3, 1.3, 2.5))).findings().warnings().toString();
    assertFalse(warnings.contains("random texture") || warnings.contains("unchanged"), warnings);
  }

  /** A stack whose slices are 2.5 pixels apart. */
  private static Volume balls(int seed, int count, double radius) {
    Random random = new Random(seed);
    Volume balls = map(new Volume(128, 128, 40), value -> 600);
    for (int ball = 0; ball < count; ball++) {
      double size = radius * (1 + 0.04 * random.nextGaussian());
      double[] centre = random.doubles(3, 0.2, 0.8).toArray();
      for (int at = 0; at < balls.values().length; at++) {
        double x = at % 128 - 128 * centre[0];
        double y = at / 128 % 128 - 128 * centre[1];
        double z = 2.5 * (at / (128 * 128) - 40 * centre[2]);
        double inside = Math.min(1, size + 0.5 - Math.sqrt(x * x + y * y + z * z));
        balls.values()[at] = (float) Math.max(balls.values()[at], 30000 * inside);
      }
    }
    return balls;
  }

  /** Sixteen cells with bright rims. */
  private static Volume cells(int radius) {
    Random random = new Random(radius);
    Volume cells = map(new Volume(SIDE, SIDE), value -> 150);
    for (int cell = 0; cell < 16; cell++) {
      double x = 64 * (cell % 4) + 22 + 20 * random.nextDouble();
      double y = 64 * (cell / 4) + 22 + 20 * random.nextDouble();
      for (int at = 0; at < SIDE * SIDE; at++) {
        int[] place = Fields.position(cells, at);
        double out = Math.hypot(place[0] - x, place[1] - y) / radius;
        cells.values()[at] += (float) (out < 1 ? 1500 + 1200 * Math.pow(out, 6) : 0);
      }
    }
    return cells;
  }

  private static Volume hazy(Volume truth) {
    Volume light = map(blurred(truth, 1.5, 1.5), value -> 0.25 * value);
    light.add(0.75, blurred(truth, 6, 6));
    return recorded(light);
  }
}
