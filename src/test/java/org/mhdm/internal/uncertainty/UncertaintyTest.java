package org.mhdm.internal.uncertainty;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.Stacks;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Pipeline;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Modality;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

class UncertaintyTest {
  private static final Settings MAPPED = Settings.DEFAULTS.with(Option.UNCERTAINTY, true);
  private static final int EXPOSURES = Integer.getInteger("exposures", 12);

  @ParameterizedTest
  @CsvSource({"UNKNOWN,1000,1", "CONFOCAL,300,16", "WIDEFIELD,1000,16"})
  void theMapIsTheSpreadOverOtherExposures(Modality modality, double photons, int slices) {
    Volume light = light(modality, photons, slices);
    Settings settings = slices == 1 ? MAPPED.withText("psf_sigma", "1.2") : Stacks.optics(modality);
    Model model =
        Model.fit(
            Collections.singletonList(exposure(light, 0)),
            settings.with(Option.UNCERTAINTY, true),
            Task.silent());
    float[] map = product(model, exposure(light, 0), Product.UNCERTAINTY);
    double[] means = new double[map.length];
    double[] variances = new double[map.length];
    for (int n = 1; n <= EXPOSURES; n++) {
      float[] result = product(model, exposure(light, n), Product.RESTORED);
      for (int i = 0; i < map.length; i++) {
        double before = result[i] - means[i];
        means[i] += before / n;
        variances[i] += before * (result[i] - means[i]) / (EXPOSURES - 1);
      }
    }
    int[] order =
        IntStream.range(0, map.length)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> means[i]))
            .mapToInt(i -> i)
            .toArray();
    int[] dim = Arrays.copyOf(order, order.length / 2);
    int[] bright = Arrays.copyOfRange(order, order.length * 97 / 100, order.length);
    for (int[] part : Arrays.asList(dim, bright)) {
      double told = Arrays.stream(part).mapToDouble(i -> map[i] * map[i]).sum();
      double found = Arrays.stream(part).mapToDouble(i -> variances[i]).sum();
      assertEquals(0, Math.log(told / found) / 2, Math.log(1.2), part.length + " voxels");
    }
    // So few exposures scatter by 0.22 themselves.
    double scatter =
        Math.sqrt(
            IntStream.range(0, map.length)
                .mapToDouble(i -> Math.pow(Math.log(map[i] / Math.sqrt(variances[i])), 2))
                .average()
                .getAsDouble());
    assertTrue(scatter < 0.4, "the logarithm of map over spread scatters by " + scatter);
  }

  @ParameterizedTest
  @ValueSource(strings = {"scales", "slice_by_slice", "dark_specimen"})
  void theResultStaysAsItIsAndTheMapDoesNotDependOnThreadsOrOutputType(String flag) {
    MemoryImage image =
        Scenes.hyperstack(new ImageInfo(72, 56, 6, 1, 2).withType(PixelType.UINT16));
    Settings settings = MAPPED.withText(flag, "true").withText("psf_sigma", "1.5");
    MemoryOutputs plain = run(image, settings.with(Option.UNCERTAINTY, false), 2);
    MemoryOutputs mapped = run(image, settings, 1);
    MemoryOutputs rounded = run(image, settings.withText("output_type", "input"), 3);
    assertEquals(PixelType.FLOAT, rounded.get(Product.UNCERTAINTY).info().type());
    for (int frame = 0; frame < 2; frame++) {
      assertArrayEquals(
          plain.get(Product.RESTORED).volume(0, frame).values(),
          mapped.get(Product.RESTORED).volume(0, frame).values());
      Volume map = mapped.get(Product.UNCERTAINTY).volume(0, frame);
      assertTrue(Grids.stream(map).allMatch(value -> value > 0));
      assertArrayEquals(map.values(), rounded.get(Product.UNCERTAINTY).volume(0, frame).values());
    }
  }

  @Test
  void onlyMaskedPixelsAreUnknown() {
    Volume plane = Scenes.spots(1, 96, 80);
    float[] clean =
        run(MemoryImage.of(plane.copy()), MAPPED, 0).get(Product.UNCERTAINTY).volume(0, 0).values();
    int gap = 40 * 96 + 30;
    int hot = 20 * 96 + 70;
    plane.values()[gap] = Float.NaN;
    plane.values()[hot] = 20000;
    float[] map =
        run(MemoryImage.of(plane), MAPPED, 0).get(Product.UNCERTAINTY).volume(0, 0).values();
    assertArrayEquals(
        new int[] {hot, gap}, IntStream.range(0, map.length).filter(i -> !(map[i] > 0)).toArray());
    assertEquals(1, map[gap + 1] / clean[gap + 1], 0.3);
    assertEquals(1, map[hot + 1] / clean[hot + 1], 0.3);
  }

  @Test
  void aChannelThatIsNotRestoredHasItsOwnNoiseAndAConstantOneNone() {
    Volume ramp = new Volume(128, 128);
    for (int i = 0; i < ramp.values().length; i++) {
      ramp.values()[i] = 20 + 5 * (i % 128);
    }
    MemoryImage image = new MemoryImage(new ImageInfo(128, 128, 1, 4, 1));
    image.write(0, 0, ramp, Scenes.spots(1, 128, 128));
    image.write(1, 0, ramp, exposure(ramp, 1).volume(0, 0));
    image.write(2, 0, ramp, exposure(Grids.rescale(new Volume(ramp), 0, 96), 2).volume(0, 0));
    MemoryOutputs outputs = new MemoryOutputs();
    Report report =
        Runs.run("", image, MAPPED.withText("channels", "1,3,4"), outputs, Task.silent());
    MemoryImage map = outputs.get(Product.UNCERTAINTY);
    for (int x : new int[] {20, 120}) {
      assertEquals(1, map.volume(1, 0).values()[x] / Math.sqrt(4 + ramp.values()[x]), 0.15);
    }
    assertEquals("unchanged", report.channels().get(2).verdict().toString());
    assertEquals(10, Grids.sum(map.volume(2, 0)) / ramp.size(), 1);
    assertTrue(Grids.stream(map.volume(3, 0)).allMatch(Double::isNaN));
  }

  @ParameterizedTest
  @ValueSource(strings = {"paper", "single-step"})
  void thePapersMethodsAreRefused(String method) {
    MemoryImage image = MemoryImage.of(Scenes.spots(1, 32, 32));
    String message =
        assertThrows(MhdmException.class, () -> run(image, MAPPED.withText("method", method), 0))
            .getMessage();
    assertTrue(message.startsWith("Option uncertainty needs method auto"), message);
  }

  /** The expected photons in each voxel. A plane is a widefield stack's middle slice. */
  private static Volume light(Modality modality, double photons, int slices) {
    double noiseless = 1e8;
    Stacks stack =
        slices == 1
            ? Stacks.of(3, Stacks.WIDEFIELD, noiseless, 96, 96, 4).slices(1, 1)
            : Stacks.of(3, Stacks.WIDEFIELD.in(modality), noiseless, 48, 48, slices);
    return Grids.rescale(stack.seen, photons / noiseless, 0);
  }

  /** With photon noise, and a read noise of 2. */
  private static MemoryImage exposure(Volume light, int seed) {
    Random random = new Random(seed);
    Volume seen = new Volume(light);
    for (int i = 0; i < seen.values().length; i++) {
      double mean = light.values()[i];
      seen.values()[i] = (float) (100 + mean + Math.sqrt(4 + mean) * random.nextGaussian());
    }
    ImageInfo info = new ImageInfo(seen.length(0), seen.length(1), seen.length(2), 1, 1);
    MemoryImage image =
        new MemoryImage(info.withCalibration(Stacks.PIXEL, Stacks.PIXEL, Stacks.STEP, "µm"));
    image.write(0, 0, seen, seen);
    return image;
  }

  private static float[] product(Model model, MemoryImage image, Product product) {
    MemoryOutputs outputs = new MemoryOutputs();
    Pipeline.apply("", image, model, EnumSet.of(product), outputs, Task.silent());
    return outputs.get(product).volume(0, 0).values();
  }

  private static MemoryOutputs run(MemoryImage image, Settings settings, int threads) {
    MemoryOutputs outputs = new MemoryOutputs();
    Runs.run("", image, settings, outputs, new Task(threads, Progress.NONE));
    return outputs;
  }
}
