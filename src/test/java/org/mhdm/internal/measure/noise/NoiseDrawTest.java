package org.mhdm.internal.measure.noise;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.Random;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;

class NoiseDrawTest {
  private static final Task TASK = Task.silent();
  private static final int SIDE = 128;
  private static final int SLICES = 8;

  @Test
  void itGrowsWithTheLightAsTheMeasuredNoiseDoes() {
    Volume noise = draw(camera(0, 0), 1);
    for (int y : new int[] {8, 112}) {
      Volume rows = noise.crop(Intervals.createMinSize(0, y, 0, SIDE, 4, SLICES));
      assertEquals(1, Grids.variance(rows) / light(y + 1.5), 0.15, "row " + y);
    }
  }

  @Test
  void itHasTheMeasuredCorrelationAlongItsAxis() {
    Volume noise = draw(camera(0.5, 0), 1);
    assertEquals(0.5, correlation(noise, 1, 0, 0), 0.07);
    assertEquals(0, correlation(noise, 0, 1, 0), 0.02);
  }

  @Test
  void itHasTheMeasuredFixedPattern() {
    assertEquals(0.4, correlation(draw(camera(0, 0.4), 1), 0, 0, 3), 0.07);
    assertEquals(0, correlation(draw(camera(0, 0), 1), 0, 0, 3), 0.02);
  }

  @Test
  void aTileGetsTheNoiseOfItsPlaceAndAnotherSeedOtherNoise() {
    CameraNoise camera = camera(0.5, 0.4);
    Interval place = Intervals.createMinSize(50, 40, 3, 30, 20, 2);
    Volume tile = ramp().crop(place);
    new NoiseDraw(camera, 1).addTo(tile, place, 1, TASK);
    tile.add(-1, ramp().crop(place));
    assertArrayEquals(draw(camera, 1).crop(place).values(), tile.values(), 0.01f);
    double alike =
        new PearsonsCorrelation()
            .correlation(
                Grids.stream(draw(camera, 1)).toArray(), Grids.stream(draw(camera, 2)).toArray());
    assertTrue(Math.abs(alike) < 0.03, "two seeds correlate by " + alike);
  }

  private static double light(double y) {
    return 50 + 4 * y;
  }

  private static Volume ramp() {
    Volume ramp = new Volume(SIDE, SIDE, SLICES);
    for (int i = 0; i < ramp.values().length; i++) {
      ramp.values()[i] = (float) light(i / SIDE % SIDE);
    }
    return ramp;
  }

  /** Measures photon noise with this correlation along x, of which a share is a fixed pattern. */
  private static CameraNoise camera(double correlation, double fixed) {
    Random random = new Random(1);
    double[] pattern = random.doubles(SIDE * SIDE).map(any -> random.nextGaussian()).toArray();
    Volume seen = ramp();
    double noise = 0;
    for (int i = 0; i < seen.values().length; i++) {
      double white =
          Math.sqrt(fixed) * pattern[i % pattern.length]
              + Math.sqrt(1 - fixed) * random.nextGaussian();
      noise = correlation * noise + Math.sqrt(1 - correlation * correlation) * white;
      seen.values()[i] += (float) (Math.sqrt(seen.values()[i]) * noise);
    }
    return new CameraNoise(Collections.singletonList(seen), 150, TASK);
  }

  private static Volume draw(CameraNoise camera, int seed) {
    Volume noise = ramp();
    new NoiseDraw(camera, seed).addTo(noise, noise, 1, TASK);
    noise.add(-1, ramp());
    return noise;
  }

  /** Returns the correlation between voxels that lie so far apart. */
  private static double correlation(Volume noise, int x, int y, int z) {
    Interval first = Intervals.createMinSize(0, 0, 0, SIDE - x, SIDE - y, SLICES - z);
    return new PearsonsCorrelation()
        .correlation(
            Grids.stream(noise.crop(first)).toArray(),
            Grids.stream(noise.crop(Intervals.translate(first, x, y, z))).toArray());
  }
}
