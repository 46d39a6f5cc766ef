package org.mhdm.internal.pipeline;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.OutputType;
import org.mhdm.model.Pages;
import org.mhdm.model.Settings;

class PipelineTest {
  private static final Settings PAPER = Settings.DEFAULTS.with(Option.METHOD, Method.PAPER);

  private final MemoryOutputs outputs = new MemoryOutputs();

  @ParameterizedTest
  @EnumSource(Method.class)
  void eachChannelAndFrameKeepsItsIntensityAndTheMetadataCarryOver(Method method) {
    ImageInfo info =
        new ImageInfo(64, 48, 1, 2, 3)
            .withCalibration(0.1, 0.1, 1, "µm")
            .withFrameInterval(2, "min")
            .withLabels(Arrays.asList("a", "b", "c", "d", "e", "f"));
    MemoryImage image = Scenes.hyperstack(info);
    run(image, Settings.DEFAULTS.with(Option.METHOD, method));
    MemoryImage restored = outputs.get(Product.RESTORED);
    for (int i = 0; i < 6; i++) {
      assertEquals(
          1,
          Scenes.sum(restored.volume(i % 2, i / 2).values())
              / Scenes.sum(image.volume(i % 2, i / 2).values()),
          0.025);
    }
    assertEquals(info.labels(), restored.info().labels());
    assertEquals(2, restored.info().frameInterval());
    ImageInfo psf = outputs.get(Product.PSF).info();
    assertEquals(
        "2 channels, 1 frame, 0.1",
        psf.channels() + " channels, " + psf.frames() + " frame, " + psf.pixelWidth());
  }

  @ParameterizedTest
  @CsvSource({"1,1,u_2", "1,2,u_2", "6,1,u_2", "6,2,u_2 of frame 1"})
  void theStacksHaveTheStepAsAFurtherAxis(int slices, int frames, String label) {
    ImageInfo info = new ImageInfo(32, 24, slices, 2, frames);
    Report report =
        run(Scenes.hyperstack(info), PAPER.with(Option.SCALES, true).with(Option.NOISE, 20.0));
    int steps = Math.max(report.channels().get(0).scales(), report.channels().get(1).scales());
    MemoryImage scales = outputs.get(Product.IMAGE_SCALES);
    assertEquals(steps * slices * frames, scales.info().slices() * scales.info().frames());
    assertEquals(
        label,
        scales
            .info()
            .labels()
            .get(slices == 1 ? scales.info().plane(1, 2, 0) : scales.info().plane(1, 3, 2)));
    for (int c = 0; c < 2; c++) {
      float[] sum = new float[(int) Intervals.numElements(info.interval())];
      for (int step = 0; step < steps; step++) {
        float[] scale = new StepAxis(info, steps).read(scales, step, c, frames - 1).values();
        for (int i = 0; i < sum.length; i++) {
          sum[i] += scale[i];
        }
      }
      assertTrue(
          Scenes.difference(outputs.get(Product.RESTORED).volume(c, frames - 1).values(), sum)
              < 1e-4);
    }
  }

  @Test
  void aMixWeighsTheScalesOfEachChannelAndFrame() {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(48, 40, 1, 2, 2));
    Model model =
        Model.fit(Collections.singletonList(image), PAPER.with(Option.STEPS, 4), Task.silent());
    Pipeline.apply("test", image, model, EnumSet.of(Product.RESTORED), outputs, Task.silent());
    Decomposed decomposed = new Decomposed(image, model);
    MemoryImage mix = new MemoryImage(image.info());
    decomposed.mix(new double[] {1, 1, 3, 1}, mix, Task.silent());
    Volume expected = outputs.get(Product.RESTORED).volume(1, 1);
    assertTrue(Scenes.difference(expected.values(), mix.volume(1, 1).values()) > 0.01);
    expected.add(2, decomposed.imageScales(1, 1, Task.silent()).get(2));
    assertTrue(Scenes.difference(expected.values(), mix.volume(1, 1).values()) < 1e-4);
  }

  @Test
  void sliceBySliceGivesThePixelsOfAFilm() {
    MemoryImage stack = Scenes.hyperstack(new ImageInfo(48, 40, 3, 1, 1).withAxesGuessed(true));
    run(stack, Settings.DEFAULTS.with(Option.SLICE_BY_SLICE, true));
    Volume sliced =
        outputs.get(Product.RESTORED).read(0, 0, Intervals.createMinSize(0, 0, 2, 48, 40, 1));
    assertEquals(1, outputs.get(Product.PSF).info().slices());
    assertTrue(run(stack, PAPER).warnings().toString().contains("unlabelled pages"));
    assertFalse(
        run(stack, Settings.DEFAULTS.with(Option.PAGES, Pages.FRAMES))
            .warnings()
            .toString()
            .contains("unlabelled pages"));
    assertArrayEquals(sliced.values(), outputs.get(Product.RESTORED).volume(0, 2).values());
  }

  @Test
  void theInputsTypeIsRoundedAndItsClippingReported() {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(48, 40, 1, 1, 1).withType(PixelType.UINT8));
    assertFalse(run(image, PAPER).warnings().toString().contains("clipped"));
    assertEquals(PixelType.FLOAT, outputs.get(Product.RESTORED).info().type());
    float[] expected = outputs.get(Product.RESTORED).volume(0, 0).values();
    int clipped = 0;
    for (int i = 0; i < expected.length; i++) {
      clipped += expected[i] >= 255.5 || expected[i] < -0.5 ? 1 : 0;
      expected[i] = Math.max(0, Math.min(255, (float) Math.rint(expected[i])));
    }
    Report report = run(image, PAPER.with(Option.OUTPUT_TYPE, OutputType.INPUT));
    assertEquals(PixelType.UINT8, outputs.get(Product.RESTORED).info().type());
    assertArrayEquals(expected, outputs.get(Product.RESTORED).volume(0, 0).values());
    assertTrue(report.warnings().toString().contains(clipped + " values were clipped"));
  }

  @Test
  void aMethodThatCannotBeTiledSaysWhatMemoryItNeedsBeforeReading() {
    PixelSource huge =
        new PixelSource() {
          @Override
          public ImageInfo info() {
            return new ImageInfo(30000, 30000, 1, 100, 1);
          }

          @Override
          public Volume read(int channel, int frame, Interval interval) {
            throw new AssertionError("read");
          }
        };
    assertRefused("MB of memory", () -> run(huge, PAPER));
  }

  @Test
  void settingsThatContradictTheImageAreRefused() {
    MemoryImage stack = Scenes.hyperstack(new ImageInfo(16, 16, 2, 3, 1));
    assertRefused(
        "wavelength has 2 values", () -> run(stack, PAPER.withText("wavelength", "460/520")));
  }

  @Test
  void anOptionOfAnotherMethodIsNotIgnoredSilently() {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(16, 16, 1, 1, 1));
    assertTrue(
        run(image, Settings.DEFAULTS.with(Option.MU, 3.0))
            .warnings()
            .toString()
            .contains("Option mu has no effect with method auto."));
    assertTrue(
        run(image, PAPER.with(Option.STRENGTH, 2.0))
            .warnings()
            .toString()
            .contains("Option strength has no effect with method paper."));
  }

  @Test
  void imagesOfOtherPixelSizesCannotShareAPsf() {
    ImageInfo info = new ImageInfo(16, 16, 1, 1, 1).withCalibration(0.1, 0.1, 1, "µm");
    List<MemoryImage> images =
        Arrays.asList(
            Scenes.hyperstack(info), Scenes.hyperstack(info.withCalibration(0.2, 0.2, 1, "µm")));
    assertRefused("same pixel size", () -> Model.fit(images, PAPER, Task.silent()));
  }

  @Test
  void aLargeImageIsFittedWhereItsSpecimenIs() {
    MemoryImage film = new MemoryImage(new ImageInfo(1024, 1024, 1, 1, 9));
    Interval corner = Intervals.createMinSize(0, 0, 0, 64, 64, 1);
    film.write(0, 7, corner, Scenes.spots(1, 64, 64));
    List<Samples.Sample> samples =
        new Samples(Collections.singletonList(film), true, false, false).read(0, Task.silent());
    assertEquals(4, samples.size());
    assertEquals(1, samples.stream().filter(sample -> sample.block.values()[0] > 0).count());
  }

  private Report run(PixelSource image, Settings settings) {
    return Runs.run("test", image, settings, outputs, Task.silent());
  }

  private static void assertRefused(String cause, Executable run) {
    String message = assertThrows(MhdmException.class, run).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
