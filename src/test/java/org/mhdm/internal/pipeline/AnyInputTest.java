package org.mhdm.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Collections;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Family;
import org.mhdm.model.Method;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** What must hold for every shape, range of values and choice of settings. */
class AnyInputTest {
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("seeds", 40));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  @Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void theResultIsFiniteKeepsItsLightAndHasNoDarkRingsAndThePsfHasUnitSum(int seed) {
    Random random = new Random(new Random(seed).nextLong());
    Volume image = image(random);
    Settings settings = settings(random);
    String what =
        image.length(0) + " x " + image.length(1) + " x " + image.length(2) + ", " + settings;
    MemoryOutputs outputs = new MemoryOutputs();
    Runs.run("test", MemoryImage.of(image), settings, outputs, Task.silent()).json();

    float[] restored = outputs.get(Product.RESTORED).volume(0, 0).values();
    double magnitude = 0;
    for (float value : image.values()) {
      magnitude += Math.abs(value);
    }
    assertTrue(Double.isFinite(Scenes.sum(restored)), what);
    double darkest = Grids.stream(image).min().getAsDouble();
    if (settings.get(Option.METHOD) == Method.AUTO && darkest >= 0) {
      double floor = darkest - 0.5 * Math.sqrt(Grids.variance(image));
      assertTrue(
          Grids.stream(new Volume(restored, restored.length)).allMatch(value -> value >= floor),
          what);
    }
    if (!image.isStack()) {
      // Light crosses the borders. With the wide PSFs here that changes the total by up to 3.5%,
      // and by 18% in a strip that is narrower than its PSF.
      double change = Math.min(image.length(0), image.length(1)) < 16 ? 0.25 : 0.05;
      assertEquals(Scenes.sum(image.values()), Scenes.sum(restored), change * magnitude, what);
    }
    assertEquals(1, Scenes.sum(outputs.get(Product.PSF).volume(0, 0).values()), 1e-3, what);
  }

  private static Volume image(Random random) {
    int width = length(random, 130);
    int height = length(random, 130);
    int depth = random.nextInt(3) == 0 ? length(random, 12) : 1;
    Volume image =
        depth == 1
            ? Scenes.spots(random.nextLong(), width, height)
            : Scenes.spots(random.nextLong(), width, height, depth);
    double gain = Math.pow(10, random.nextInt(31) - 15);
    int kind = random.nextInt(6);
    float[] values = image.values();
    for (int i = 0; i < values.length; i++) {
      float value = values[i];
      float[] kinds = {
        value, value, -value, value > 200 ? 1 : 0, Math.min(value, 300), Math.max(0, value - 150)
      };
      values[i] = (float) (gain * kinds[kind]);
    }
    return image;
  }

  private static Settings settings(Random random) {
    Settings settings =
        Settings.DEFAULTS
            .with(Option.SCALES, random.nextInt(4) == 0)
            .with(Option.BOUNDARY, random.nextInt(4) == 0 ? Boundary.PERIODIC : null);
    switch (random.nextInt(8)) {
      case 0:
        return settings.with(Option.METHOD, Method.PAPER);
      case 1:
        return settings.with(
            Option.PSF_SIGMA, Collections.singletonList(0.3 + 4 * random.nextDouble()));
      case 2:
        return settings.with(Option.STRENGTH, random.nextBoolean() ? 0.25 : 4);
      case 3:
        return settings
            .with(Option.STEPS, 1 + random.nextInt(30))
            .with(Option.SHRINK, 1.1 + 8 * random.nextDouble());
      case 4:
        return settings.with(Option.FAMILY, Family.values()[random.nextInt(5)]);
      case 5:
        return settings.with(Option.NOISE, random.nextBoolean() ? 0.0 : 1.0);
      default:
        return settings;
    }
  }

  /** Now and then one of the shortest. */
  private static int length(Random random, int most) {
    return 1 + random.nextInt(random.nextInt(6) == 0 ? 4 : most);
  }
}
