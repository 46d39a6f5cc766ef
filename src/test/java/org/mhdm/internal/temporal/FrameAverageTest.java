package org.mhdm.internal.temporal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.Films.FRAMES;
import static org.mhdm.Films.MIDDLE;
import static org.mhdm.Films.OFFSET;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Films;
import org.mhdm.Films.Light;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Frames;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.measure.ChannelStatistics;
import org.mhdm.internal.method.Channel;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Settings;

class FrameAverageTest {
  private static final int SIDE = 128;

  @ParameterizedTest
  @CsvSource({"0,7.5", "0.3,6", "1,6", "30,1"})
  void theErrorFallsAndTheSharesSayByHowMuch(double speed, double least) {
    Light light = Films.spots(SIDE, SIDE, 60, speed);
    Averaged film = new Averaged(light);
    double gain = film.gain(MIDDLE);
    assertTrue(gain > least, "the error's variance falls by " + gain);
    // The shares are meant for the size of a PSF, where motion leaves more error than in a pixel.
    assertEquals(1.25, gain * Grids.mean(film.shares(MIDDLE)), speed == 0 ? 0.3 : 0.5);
  }

  @Test
  void bleachingAndFlickerStayAndAreNoMotion() {
    Light still = Films.spots(SIDE, SIDE, 300, 0);
    Light light =
        (x, y, frame) ->
            still.at(x, y, frame) * Math.pow(0.93, frame) * (frame % 2 == 0 ? 1.15 : 0.85);
    Averaged film = new Averaged(light);
    assertTrue(film.gain(MIDDLE) > 6, "the error's variance falls by " + film.gain(MIDDLE));
    for (int frame = 0; frame < FRAMES; frame++) {
      assertEquals(
          1,
          Grids.sum(film.average(frame)) / Grids.sum(film.frames.volume(0, frame)),
          3e-4,
          "frame " + frame);
      assertEquals(
          1,
          film.lightOverTruth(frame, (x, y) -> still.at(x, y, 0) > 200),
          0.02,
          "peaks of " + frame);
    }
  }

  /** The light rises by 20% in a disc, for one frame or with a decay. */
  @ParameterizedTest
  @CsvSource({"6,200,0", "12,60,0", "12,60,0.6", "30,20,0", "200,20,0.6"})
  void aTransientKeepsItsHeightAndItsTiming(int radius, double photons, double decay) {
    Light still = Films.spots(SIDE, SIDE, photons, 0);
    Region disc = (x, y) -> Math.hypot(x - 60, y - 60) < radius;
    IntToDoubleFunction rise = frame -> frame < MIDDLE ? 0 : 0.2 * Math.pow(decay, frame - MIDDLE);
    Light light =
        (x, y, frame) ->
            still.at(x, y, frame) * (disc.has(x, y) ? 1 + rise.applyAsDouble(frame) : 1);
    int films = 4;
    double[] trace = new double[FRAMES];
    for (int seed = 0; seed < films; seed++) {
      Averaged film = new Averaged(light, Films.record(light, seed, SIDE, SIDE, 1));
      for (int frame = MIDDLE - 1; frame <= MIDDLE + 1; frame++) {
        trace[frame] +=
            (film.lightOverTruth(frame, disc) * (1 + rise.applyAsDouble(frame)) - 1) / films;
      }
    }
    assertEquals(0.2, trace[MIDDLE], 0.02);
    // Beside the peak, what differs from its neighbours by under three deviations of one frame's
    // noise is smoothed.
    assertEquals(0, trace[MIDDLE - 1], 0.04);
    assertEquals(0.2 * decay, trace[MIDDLE + 1], 0.04);
  }

  @Test
  void aFlashDoesNotBrightenAFaintSpotBesideIt() {
    Light light =
        (x, y, frame) ->
            2
                + 15 * Films.spot(x - 50, y - 60)
                + (frame == MIDDLE ? 3000 * Films.spot(x - 72, y - 60) : 0);
    Averaged film = new Averaged(light);
    assertEquals(1, film.lightOverTruth(MIDDLE, (x, y) -> Math.hypot(x - 50, y - 60) < 3), 0.1);
    for (int frame = MIDDLE - 1; frame <= MIDDLE + 1; frame++) {
      assertEquals(1, film.lightOverTruth(frame, (x, y) -> Math.hypot(x - 72, y - 60) < 6), 0.1);
    }
  }

  @Test
  void aFixedPatternIsNotTakenToAverageOut() {
    Light light = Films.spots(SIDE, SIDE, 20, 0);
    MemoryImage frames = Films.record(light, 1, SIDE, SIDE, 1);
    for (int frame = 0; frame < FRAMES; frame++) {
      Random pattern = new Random(7);
      float[] values = frames.volume(0, frame).values();
      for (int i = 0; i < values.length; i++) {
        values[i] += (float) (2 * pattern.nextGaussian());
      }
    }
    Averaged film = new Averaged(light, frames);
    assertEquals(1.8, film.gain(MIDDLE), 0.2);
    assertEquals(1 / 1.8, Grids.mean(film.shares(MIDDLE)), 0.1);
  }

  @Test
  void gapsSaturationAndCosmicRaysStayInTheirFrame() {
    Light light = Films.spots(SIDE, SIDE, 20, 0);
    MemoryImage frames = Films.record(light, 1, SIDE, SIDE, 1);
    float[] own = frames.volume(0, MIDDLE).values();
    int gap = 20 * SIDE + 20;
    int ray = 40 * SIDE + 90;
    int saturated = 90 * SIDE + 40;
    own[gap] = Float.NaN;
    own[ray] = 150;
    Arrays.fill(own, saturated, saturated + 5, 255);
    Arrays.fill(own, saturated + SIDE, saturated + SIDE + 6, 255);
    Averaged film = new Averaged(light, frames);
    for (int at : new int[] {gap, ray, saturated}) {
      assertEquals(own[at], film.average(MIDDLE).values()[at], 1e-3);
      assertEquals(1, film.shares(MIDDLE).values()[at]);
      double truth = OFFSET + light.at(at % SIDE, at / SIDE, 0);
      assertEquals(truth, film.average(MIDDLE + 1).values()[at], 3);
    }
  }

  @Test
  void aTileHasThePixelsOfTheWhole() {
    Light light = Films.spots(450, 300, 60, 0.4);
    Averaged film = new Averaged(light, Films.record(light, 1, 450, 300, 1));
    Interval place = Intervals.createMinSize(171, 135, 0, 70, 50, 1);
    Volume tile = film.frames.read(0, MIDDLE, place);
    film.average.replace(tile, new Frames(film.frames, 0, MIDDLE, place), Task.silent().serial());
    assertEquals(
        0, Scenes.difference(film.average(MIDDLE).crop(place).values(), tile.values()), 0.005);
  }

  private interface Region {
    boolean has(int x, int y);
  }

  /** A film with its true light and its averages. */
  private static final class Averaged {
    final Light light;
    final MemoryImage frames;
    final FrameAverage average;

    Averaged(Light light) {
      this(light, Films.record(light, 1, SIDE, SIDE, 1));
    }

    Averaged(Light light, MemoryImage frames) {
      this.light = light;
      this.frames = frames;
      List<Frames> places =
          IntStream.range(0, FRAMES).mapToObj(this::place).collect(Collectors.toList());
      List<Volume> samples =
          places.stream().map(place -> place.read(0)).collect(Collectors.toList());
      Channel channel = Channel.of(samples.get(0), Settings.DEFAULTS);
      average =
          new FrameAverage(
              new ChannelStatistics(channel, samples, Task.silent()), places, Task.silent());
    }

    Volume average(int frame) {
      Volume block = place(frame).read(0);
      average.replace(block, place(frame), Task.silent());
      return block;
    }

    Volume shares(int frame) {
      return average.replace(place(frame).read(0), place(frame), Task.silent());
    }

    /** Returns the factor by which averaging lowers a frame's squared error. */
    double gain(int frame) {
      return squaredError(frames.volume(0, frame), frame) / squaredError(average(frame), frame);
    }

    double lightOverTruth(int frame, Region region) {
      float[] values = average(frame).values();
      double found = 0;
      double truth = 0;
      for (int i = 0; i < values.length; i++) {
        if (region.has(i % SIDE, i / SIDE)) {
          found += values[i] - OFFSET;
          truth += light.at(i % SIDE, i / SIDE, frame);
        }
      }
      return found / truth;
    }

    private double squaredError(Volume plane, int frame) {
      return IntStream.range(0, SIDE * SIDE)
          .mapToDouble(
              i -> Math.pow(plane.values()[i] - OFFSET - light.at(i % SIDE, i / SIDE, frame), 2))
          .sum();
    }

    private Frames place(int frame) {
      return new Frames(frames, 0, frame, frames.info().interval());
    }
  }
}
