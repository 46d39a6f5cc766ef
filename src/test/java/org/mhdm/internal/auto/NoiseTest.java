package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.OFFSET;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.blurred;
import static org.mhdm.internal.auto.Fields.gain;
import static org.mhdm.internal.auto.Fields.map;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.method.Restorer;

/** Noise as real detectors make it. */
class NoiseTest {
  private static final Volume TRUTH = Fields.specimen(5, 300, 64, 64, 16);
  private static final Volume LIGHT = blurred(TRUTH, 1.6, 1.6, 1.6);
  private static final Volume PSF = Fields.gaussian(1.6, 1.6, 1.6);

  private final Random random = new Random(3);

  @Test
  void whiteNoiseHasNoCorrelationAndNoPattern() {
    Restorer restorer = fit(Fields.recorded(LIGHT));
    assertEquals(0, estimate(restorer, "noise_correlation"));
    assertEquals(0, estimate(restorer, "fixed_pattern_share"));
  }

  @Test
  void noiseThatNeighboursShareIsMeasuredWholeAndNotRestored() {
    Volume seen = blurred(map(LIGHT, value -> 30 * random.nextGaussian()), 0.8, 0, 0);
    double deviation = Math.sqrt(meanSquare(seen));
    seen.add(1, LIGHT);
    Restorer restorer = fit(seen);
    assertEquals(Math.exp(-0.25 / 0.64), estimate(restorer, "noise_correlation"), 0.1);
    assertEquals(1, restorer.findings().noise() / deviation, 0.2);
    assertTrue(gain(TRUTH, seen, restorer.restore(seen.copy(), TASK)) > 3);
  }

  @Test
  void oneBeadInAnEmptyFieldShowsHowTheNoiseGrows() {
    Volume light = new Volume(160, 160);
    light.values()[75 * 160 + 75] = 25_000;
    light = blurred(light, 2, 2);
    double[] slopes = new double[5];
    for (int draw = 0; draw < slopes.length; draw++) {
      Volume seen = map(light, value -> value + Math.sqrt(4 + value) * random.nextGaussian());
      slopes[draw] = estimate(fit(seen), "noise_variance_per_unit");
    }
    // The bead has about 50 pixels, which give the true slope of 1 only within a factor of 3.
    assertTrue(
        Arrays.stream(slopes).allMatch(slope -> Math.abs(Math.log(slope)) < Math.log(3)),
        Arrays.toString(slopes));
  }

  @Test
  void theBrightestPartOfALargeNoisyFieldHoldsItsSmallSpecimen() {
    Volume field = map(new Volume(1024, 1024), zero -> 9 * random.nextGaussian());
    for (int x = 130; x < 170; x++) {
      field.values()[850 * 1024 + x] += 100;
      field.values()[851 * 1024 + x] += 100;
    }
    Volume part = ChannelStatistics.brightestPart(field, 600 * 600, 1, TASK);
    assertEquals(80, Grids.stream(part).filter(value -> value > 55).count());
  }

  @Test
  void theEdgesOfADrawingAreNotTakenForCorrelatedNoise() {
    Volume drawing = new Volume(200, 160);
    for (int i = 0; i < drawing.values().length; i++) {
      int x = i % 200;
      int y = i / 200;
      boolean ink = x < 90 && y > 20 && y < 110 && Math.sin(0.5 * x + 2 * Math.sin(0.3 * y)) > 0.5;
      drawing.values()[i] = ink ? 0 : (int) (0.6 * y);
    }
    Volume result = fit(drawing).restore(drawing.copy(), TASK);
    assertEquals(Grids.mean(drawing), Grids.mean(result), 0.01 * Grids.mean(drawing));
  }

  @Test
  void aFixedPatternIsMeasuredAndLeavesTheResult() {
    float[] pattern = map(new Volume(64, 64), zero -> 8 * random.nextGaussian()).values();
    Volume plain = map(LIGHT, value -> value + 8 * random.nextGaussian());
    Volume seen = plain.copy();
    for (int i = 0; i < seen.values().length; i++) {
      seen.values()[i] += pattern[i % pattern.length];
    }
    Restorer restorer = fit(seen);
    assertEquals(0.5, estimate(restorer, "fixed_pattern_share"), 0.1);
    Volume left = restorer.restore(seen, TASK);
    left.add(-1, restorer.restore(plain, TASK));
    assertTrue(Math.sqrt(meanSquare(left)) < 4, Math.sqrt(meanSquare(left)) + " of 8 is left");
  }

  @Test
  void roundingToFewCountsIsNoise() {
    Volume truth = map(TRUTH, value -> (value - OFFSET) / 20);
    Volume seen = map(LIGHT, value -> Math.rint((value - OFFSET) / 20));
    Restorer restorer = fit(seen);
    assertEquals(Math.sqrt(1 / 12.0), restorer.findings().noise(), 0.06);
    double gain = gain(truth, seen, restorer.restore(seen.copy(), TASK));
    assertTrue(gain > 1.5, gain + " dB");
  }

  @Test
  void dimFramesDoNotSpoilABrightOne() {
    Volume truth = Fields.specimen(4, 1000, 128, 128);
    Volume light = blurred(truth, 2, 2);
    Volume bright = Fields.recorded(light);
    Volume dim = Fields.recorded(map(light, value -> OFFSET + (value - OFFSET) / 30));
    Volume psf = Fields.gaussian(2, 2);
    Channel channel = new Channel(Fields.AUTO, Channel.of(dim, Fields.AUTO).info(), 0, psf);
    Restorer shared = new AutoEstimator().fit(channel, Arrays.asList(dim, dim, bright, dim), TASK);
    assertEquals(
        gain(truth, bright, Fields.fit(bright, Fields.AUTO, psf).restore(bright.copy(), TASK)),
        gain(truth, bright, shared.restore(bright.copy(), TASK)),
        0.3);
  }

  private static Restorer fit(Volume seen) {
    return Fields.fit(seen, Fields.AUTO, PSF);
  }

  private static double estimate(Restorer restorer, String name) {
    return restorer.findings().estimates().get(name);
  }

  private static double meanSquare(Volume volume) {
    double sum = 0;
    for (float value : volume.values()) {
      sum += value * value;
    }
    return sum / volume.values().length;
  }
}
