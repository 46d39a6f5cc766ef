package org.mhdm.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Scenes;
import org.mhdm.Stacks;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

class PlanTest {
  @ParameterizedTest
  @CsvSource({"701,523,1", "420,64,24"})
  void tilesMatchTheUntiledResult(int width, int height, int slices) {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(width, height, slices, 1, 1));
    Model model = fit(image);
    Plan plan = new Plan(model, image, EnumSet.of(Product.RESTORED));
    List<Piece> whole = plan.pieces(Long.MAX_VALUE);
    List<Piece> tiles = plan.pieces(most(model, image));
    assertEquals(1, whole.size());
    assertTrue(tiles.size() > 1);
    float[] expected = restore(plan, whole, image).volume(0, 0).values();
    assertTrue(Scenes.difference(expected, image.volume(0, 0).values()) > 0.1);
    assertEquals(
        0, Scenes.difference(expected, restore(plan, tiles, image).volume(0, 0).values()), 0.01);
  }

  @ParameterizedTest
  @CsvSource({"420,64,24", "48,48,400"})
  void tilesOfAFlickeringStackAreEvenedOutAlike(int width, int height, int slices) {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(width, height, slices, 1, 2));
    Random lamp = new Random(1);
    for (int z = 0; z < 2 * slices; z++) {
      Interval slice = Intervals.createMinSize(0, 0, z % slices, width, height, 1);
      Volume dimmed = new Volume(slice);
      dimmed.add(1 + 0.05 * lamp.nextGaussian(), image.read(0, z / slices, slice));
      image.write(0, z / slices, slice, dimmed);
    }
    Model model = fit(image);
    assertTrue(model.findings().get(0).notes().toString().contains("flickers"));
    Plan plan = new Plan(model, image, EnumSet.of(Product.RESTORED));
    List<Piece> tiles = plan.pieces(most(model, image));
    assertTrue(tiles.size() > 2);
    MemoryImage whole = restore(plan, plan.pieces(Long.MAX_VALUE), image);
    MemoryImage tiled = restore(plan, tiles, image);
    for (int frame = 0; frame < 2; frame++) {
      assertEquals(
          0,
          Scenes.difference(whole.volume(0, frame).values(), tiled.volume(0, frame).values()),
          0.01);
    }
  }

  /**
   * Each tile does its own line searches, and a few iterations do not converge, so tiles along z
   * differ from the whole by 7%. Most of such a difference goes when the tiles repeat the whole's
   * move lengths.
   */
  @ParameterizedTest
  @CsvSource({"330,72,24,0.05", "48,48,150,0.08"})
  void tilesOfAWidefieldStackShareItsHaze(int width, int height, int slices, double most) {
    Stacks stack = Stacks.of(1, Stacks.WIDEFIELD, 3000, width, height, slices);
    MemoryImage image = stack.image(Stacks.STEP);
    Model model = fit(image);
    assertEquals("widefield", model.findings().get(0).family());
    Plan plan = new Plan(model, image, EnumSet.of(Product.RESTORED));
    List<Piece> tiles = plan.pieces(most(model, image) * 3 / 2);
    assertTrue(tiles.size() > 1);
    float[] tiled = restore(plan, tiles, image).volume(0, 0).values();
    float[] whole = restore(plan, plan.pieces(Long.MAX_VALUE), image).volume(0, 0).values();
    assertEquals(0, Scenes.difference(whole, tiled), most);
    int[] size = stack.seen.shape();

    double loss = stack.gain(new Volume(whole, size)) - stack.gain(new Volume(tiled, size));
    assertTrue(loss < 0.3, "the tiles lose " + loss + " dB");
    assertEquals(1, Scenes.sum(tiled) / Scenes.sum(whole), 0.02);
  }

  @Test
  void aStacksTilesAreTheSameInAnyOrderAfterThePlanWasSentElsewhere()
      throws IOException, ClassNotFoundException {
    MemoryImage image = Stacks.of(1, Stacks.WIDEFIELD, 3000, 330, 48, 16).image(Stacks.STEP);
    Model model = fit(image);
    Plan plan = new Plan(model, image, EnumSet.of(Product.RESTORED));
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(plan);
    }
    Plan sent =
        (Plan) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    List<Piece> tiles = plan.pieces(most(model, image));
    assertTrue(tiles.size() > 1);
    float[] here = restore(plan, tiles, image).volume(0, 0).values();
    Collections.reverse(tiles);
    assertArrayEquals(here, restore(sent, tiles, image).volume(0, 0).values());
  }

  @Test
  void whatStandsStillInAFilmOfStacksDoesNotFlicker() {
    Volume first = Stacks.of(1, Stacks.WIDEFIELD, 3000, 240, 64, 20).seen;
    MemoryImage film = new MemoryImage(new ImageInfo(240, 64, 20, 1, 2));
    film.write(0, 0, first, first);
    film.write(0, 1, first, first);
    Interval moving = Intervals.createMinSize(170, 0, 0, 70, 64, 20);
    film.write(0, 1, moving, Stacks.of(2, Stacks.WIDEFIELD, 3000, 240, 64, 20).seen.crop(moving));
    Plan plan = new Plan(fit(film), film, EnumSet.of(Product.RESTORED));
    MemoryImage restored = restore(plan, plan.pieces(Long.MAX_VALUE), film);
    Interval still = Intervals.createMinSize(0, 0, 0, 110, 64, 20);
    assertEquals(
        0,
        Scenes.difference(restored.read(0, 0, still).values(), restored.read(0, 1, still).values()),
        0.02);
  }

  @Test
  void whatStandsStillInAFilmDoesNotFlicker() {
    MemoryImage film = Scenes.hyperstack(new ImageInfo(240, 96, 1, 1, 2));
    Interval still = Intervals.createMinSize(0, 0, 0, 160, 96, 1);
    film.write(0, 1, still, film.read(0, 0, still));
    Plan plan = new Plan(fit(film), film, EnumSet.of(Product.RESTORED));
    MemoryImage restored = restore(plan, plan.pieces(Long.MAX_VALUE), film);
    Interval inner = Intervals.createMinSize(0, 0, 0, 80, 96, 1);
    assertEquals(
        0,
        Scenes.difference(restored.read(0, 0, inner).values(), restored.read(0, 1, inner).values()),
        0.01);
  }

  @ParameterizedTest
  @CsvSource({"400,300,1,0.03", "400,200,2,0.03", "330,48,16,0.07"})
  void theUncertaintyInTilesMatchesTheUntiledOne(int width, int height, int slices, double most) {
    // Two slices are restored as planes, and the deeper stack under haze.
    MemoryImage image =
        slices > 2
            ? Stacks.of(1, Stacks.WIDEFIELD, 3000, width, height, slices).image(Stacks.STEP)
            : Scenes.hyperstack(new ImageInfo(width, height, slices, 1, 1));
    Model model = fit(image);
    assertEquals(slices == 2, model.findings().get(0).planes());
    Plan plan = new Plan(model, image, EnumSet.of(Product.RESTORED, Product.UNCERTAINTY));
    List<Piece> whole = plan.pieces(Long.MAX_VALUE);
    List<Piece> tiles = plan.pieces(most(model, image) * 3 / 2);
    assertEquals(2, whole.size());
    assertTrue(tiles.stream().filter(piece -> piece.uncertainty).count() > 1);
    float[] untiled = restore(plan, whole, image, Product.UNCERTAINTY).volume(0, 0).values();
    float[] tiled = restore(plan, tiles, image, Product.UNCERTAINTY).volume(0, 0).values();
    double[] errors =
        IntStream.range(0, tiled.length)
            .mapToDouble(i -> Math.abs(Math.log(tiled[i] / untiled[i])))
            .sorted()
            .toArray();
    assertEquals(0, errors[errors.length / 2], most);
    assertEquals(1, Scenes.sum(tiled) / Scenes.sum(untiled), most);
  }

  @Test
  void theUncertaintyChangesNoPixelOfTheResultInAnyMemory() {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(300, 200, 1, 1, 1));
    Model model = fit(image);
    Plan plain = new Plan(model, image, EnumSet.of(Product.RESTORED));
    Plan mapped = new Plan(model, image, EnumSet.of(Product.RESTORED, Product.UNCERTAINTY));

    for (double share : new double[] {1, 1.3, 1.8, 3}) {
      long bytes = (long) (share * most(model, image));

      assertArrayEquals(
          restore(plain, plain.pieces(bytes), image).volume(0, 0).values(),
          restore(mapped, mapped.pieces(bytes), image).volume(0, 0).values());
    }
  }

  @Test
  void tooLittleMemoryForTheSmallestTileIsRefused() {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(96, 96, 1, 1, 1));
    Plan plan = new Plan(fit(image), image, EnumSet.of(Product.RESTORED));
    assertTrue(
        assertThrows(MhdmException.class, () -> plan.pieces(1000))
            .getMessage()
            .contains("MB of memory"));
  }

  /** Too few bytes for all of an image. */
  private static long most(Model model, MemoryImage image) {
    ImageInfo info = image.info();
    double floats =
        model
            .restorer(0)
            .floats(new int[] {info.width(), info.height(), info.slices()}, info.interval());
    return (long)
        (0.6
            * Math.max(
                Float.BYTES * floats,
                model.bytesPerPixel(0) * Intervals.numElements(info.interval())));
  }

  private static Model fit(MemoryImage image) {
    return Model.fit(Collections.singletonList(image), Settings.DEFAULTS, Task.silent());
  }

  private static MemoryImage restore(Plan plan, List<Piece> pieces, MemoryImage image) {
    return restore(plan, pieces, image, Product.RESTORED);
  }

  private static MemoryImage restore(
      Plan plan, List<Piece> pieces, MemoryImage image, Product wanted) {
    Map<Product, MemoryImage> sinks = new EnumMap<>(Product.class);
    sinks.put(Product.RESTORED, new MemoryImage(image.info()));
    sinks.put(Product.UNCERTAINTY, new MemoryImage(image.info()));
    for (Piece piece : pieces) {
      plan.restore(piece, image, sinks, Task.silent());
    }
    return sinks.get(wanted);
  }
}
