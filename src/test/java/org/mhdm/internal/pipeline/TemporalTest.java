package org.mhdm.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.Films.MIDDLE;

import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.Films;
import org.mhdm.Films.Light;
import org.mhdm.Hardware;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.report.MethodsParagraph;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Whole runs with option temporal. */
class TemporalTest {
  private static final int SIDE = 96;
  private static final Settings ALONE = Settings.DEFAULTS.withText("psf_sigma", "1.2");
  private static final Settings TEMPORAL = ALONE.with(Option.TEMPORAL, true);

  /** Spots that stand still in the left half, and are others in each frame in the right half. */
  private static final Light HALF_STILL = halfStill();

  /** Two exposures of one film differ by their noise. */
  @Test
  void theSolverAndTheMapKnowWhereFramesWereAveraged() {
    Model model = fit(film(0), TEMPORAL.with(Option.UNCERTAINTY, true));
    Volume map = restore(model, film(0), Product.UNCERTAINTY, Task.silent());
    int exposures = 6;
    double[] spreads = new double[2];
    for (int seed = 1; seed <= exposures; seed++) {
      Volume difference = restore(model, film(seed), Product.RESTORED, Task.silent());
      difference.add(-1, restore(model, film(-seed), Product.RESTORED, Task.silent()));
      for (int half = 0; half < 2; half++) {
        spreads[half] += meanSquare(difference, half) / (2 * exposures);
      }
    }
    for (int half = 0; half < 2; half++) {
      // For such smooth spots the map of a single frame is a sixth too high as well.
      assertEquals(1.1, Math.sqrt(meanSquare(map, half) / spreads[half]), 0.2, "half " + half);
    }
    // The half that was not averaged must not be sharpened as far as the other.
    Model single = fit(film(0), ALONE);
    Volume difference = restore(single, film(1), Product.RESTORED, Task.silent());
    difference.add(-1, restore(single, film(2), Product.RESTORED, Task.silent()));

    for (int half = 0; half < 2; half++) {
      assertTrue(spreads[half] < meanSquare(difference, half) / 2, "half " + half);
    }
  }

  @ParameterizedTest
  @CsvSource({"500,300,1,10", "420,40,6,3"})
  void tilesMatchTheWhole(int width, int height, int slices, int megabytes) {
    MemoryImage film = Films.record(Films.spots(width, height, 40, 0.3), 1, width, height, slices);
    Plan plan = new Plan(fit(film, TEMPORAL), film, EnumSet.of(Product.RESTORED));
    List<Piece> tiles = plan.pieces((long) megabytes << 20);
    assertTrue(tiles.size() > Films.FRAMES);
    Volume whole =
        restore(plan, plan.pieces(Long.MAX_VALUE), film, Product.RESTORED, Task.silent());
    Volume tiled = restore(plan, tiles, film, Product.RESTORED, Task.silent());
    assertEquals(0, Scenes.difference(whole.values(), tiled.values()), 0.01);
  }

  @ParameterizedTest
  @EnumSource(Hardware.class)
  void thePixelsDependOnNeitherThreadsNorDevice(Hardware hardware) {
    Model model = fit(film(0), TEMPORAL);
    assertEquals(
        0,
        Scenes.difference(
            restore(model, film(0), Product.RESTORED, Task.silent().serial()).values(),
            restore(model, film(0), Product.RESTORED, hardware.task()).values()),
        hardware == Hardware.JAVA ? 0 : 0.01);
  }

  @Test
  void theReportSaysWhatWasDoneAndACopiedChannelIsNotAveraged() {
    MemoryImage image = new MemoryImage(new ImageInfo(SIDE, SIDE, 1, 2, Films.FRAMES));
    for (int c = 0; c < 2; c++) {
      int channel = c;
      film(c).copyTo((own, frame, place, pixels) -> image.write(channel, frame, place, pixels));
    }
    MemoryOutputs outputs = new MemoryOutputs();
    Report report = Runs.run("", image, TEMPORAL.withText("channels", "1"), outputs, Task.silent());
    assertTrue(MethodsParagraph.of(report).contains("the frames are not independent"));
    assertTrue(report.channels().get(0).estimates().get("effective_frames") > 1.3);
    assertArrayEquals(
        image.volume(1, MIDDLE).values(), outputs.get(Product.RESTORED).volume(1, MIDDLE).values());
  }

  @Test
  void oneFrameIsRestoredAsWithoutTheOption() {
    MemoryImage image = MemoryImage.of(film(0).volume(0, 0));
    MemoryOutputs with = new MemoryOutputs();
    MemoryOutputs without = new MemoryOutputs();
    Report report = Runs.run("", image, TEMPORAL, with, Task.silent());
    Runs.run("", image, ALONE, without, Task.silent());
    assertTrue(report.notes().toString().contains("Option temporal had no effect"));
    assertFalse(MethodsParagraph.of(report).contains("frames"));
    assertEquals(
        0,
        Scenes.difference(
            without.get(Product.RESTORED).volume(0, 0).values(),
            with.get(Product.RESTORED).volume(0, 0).values()),
        1e-3);
  }

  @Test
  void aFastFilmSharesTheModelOfAStillOne() {
    MemoryImage still = Films.record(Films.spots(SIDE, SIDE, 60, 0), 1, SIDE, SIDE, 1);
    MemoryImage fast = Films.record(Films.spots(SIDE, SIDE, 60, 7), 2, SIDE, SIDE, 1);
    SharedModel shared =
        new SharedModel(Collections.singletonList(still), TEMPORAL, null, Task.silent());
    Findings own = shared.of(fast, null, Task.silent()).findings().get(0);
    assertEquals(Collections.emptyList(), own.warnings());
    assertTrue(own.estimates().get("effective_frames") < 2.5);
  }

  @Test
  void thePapersMethodIsRefused() {
    String message =
        assertThrows(MhdmException.class, () -> fit(film(0), TEMPORAL.withText("method", "paper")))
            .getMessage();
    assertTrue(message.startsWith("Option temporal needs method auto"), message);
  }

  private static Light halfStill() {
    Light still = Films.spots(SIDE, SIDE, 100, 0);
    return (x, y, frame) -> still.at(x, x < SIDE / 2 ? y : (y + 37 * frame) % SIDE, frame);
  }

  private static MemoryImage film(long seed) {
    return Films.record(HALF_STILL, seed, SIDE, SIDE, 1);
  }

  private static Model fit(MemoryImage film, Settings settings) {
    return Model.fit(Collections.singletonList(film), settings, Task.silent());
  }

  /** Returns the mean square of the left or the right half, less the columns where they meet. */
  private static double meanSquare(Volume plane, int half) {
    Interval part = Intervals.createMinSize(half * (SIDE / 2 + 16), 0, 0, SIDE / 2 - 16, SIDE, 1);
    return Grids.stream(plane.crop(part))
        .filter(Double::isFinite)
        .map(value -> value * value)
        .average()
        .getAsDouble();
  }

  private static Volume restore(Model model, MemoryImage film, Product product, Task task) {
    Plan plan = new Plan(model, film, EnumSet.of(product));
    return restore(plan, plan.pieces(Long.MAX_VALUE), film, product, task);
  }

  /** Returns the middle frame of a product. */
  private static Volume restore(
      Plan plan, List<Piece> pieces, MemoryImage film, Product product, Task task) {
    MemoryImage result = new MemoryImage(film.info());
    pieces.stream()
        .filter(piece -> piece.frame == MIDDLE)
        .forEach(
            piece -> plan.restore(piece, film, Collections.singletonMap(product, result), task));
    return result.volume(0, MIDDLE);
  }
}
