package org.mhdm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Pages;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

class MhdmTest {
  private static final Mhdm MHDM = new Mhdm(Settings.DEFAULTS);

  private final float[] pixels = Scenes.spots(1, 96, 67).values();
  private final Img<FloatType> image = ArrayImgs.floats(pixels.clone(), 96, 67);

  @ParameterizedTest
  @EnumSource(Method.class)
  void scalesSumToTheOutputsAndTheInputIsUnchanged(Method method) {
    Restoration result = new Mhdm(Settings.DEFAULTS.with(Option.METHOD, method)).deconvolve(image);
    assertTrue(result.residuals(0).length > 2);
    assertEquals(result.residuals(0).length, result.imageScales().size());
    assertBuildUp(result.imageScales(), result.imageIterates(), result.restored());
    assertBuildUp(result.kernelScales(), result.kernelIterates(), result.psf());
    assertArrayEquals(pixels, values(image));
  }

  @ParameterizedTest
  @EnumSource(Method.class)
  void thePixelsDoNotDependOnTheThreads(Method method) {
    Img<FloatType> large = ArrayImgs.floats(Scenes.spots(2, 240, 200).values(), 240, 200);
    Settings settings = Settings.DEFAULTS.with(Option.METHOD, method);
    assertArrayEquals(
        values(new Mhdm(settings.with(Option.THREADS, 1)).deconvolve(large).restored()),
        values(new Mhdm(settings.with(Option.THREADS, 3)).deconvolve(large).restored()));
  }

  /** So many threads share the strips of each slice, and the fits of the kinds of microscope. */
  @Test
  void aHazyStacksPixelsDoNotDependOnManyThreads() {
    float[] seen = Stacks.of(1, Stacks.WIDEFIELD, 3000, 96, 80, 12).seen.values();
    Img<FloatType> stack = ArrayImgs.floats(seen, 96, 80, 12);
    assertArrayEquals(
        values(new Mhdm(Settings.DEFAULTS.with(Option.THREADS, 1)).deconvolve(stack).restored()),
        values(new Mhdm(Settings.DEFAULTS.with(Option.THREADS, 40)).deconvolve(stack).restored()));
  }

  @Test
  void theUncertaintyIsTheSameInMemoryAndInAGivenImage() {
    Restoration result =
        new Mhdm(Settings.DEFAULTS.with(Option.UNCERTAINTY, true)).deconvolve(image);
    Img<FloatType> target = ArrayImgs.floats(96, 67);
    Img<FloatType> map = ArrayImgs.floats(96, 67);
    MHDM.deconvolve(image, target, map);
    assertTrue(map.firstElement().get() > 0);
    assertArrayEquals(values(result.uncertainty()), values(map));
    assertArrayEquals(values(result.restored()), values(target));
    assertThrows(MhdmException.class, () -> MHDM.deconvolve(image, target, target));
    assertThrows(MhdmException.class, MHDM.deconvolve(image)::uncertainty);
  }

  @Test
  void anyTypeAndViewGivesTheSamePixels() {
    short[] shorts = new short[pixels.length];
    for (int i = 0; i < shorts.length; i++) {
      shorts[i] = (short) pixels[i];
    }
    Restoration viewed =
        MHDM.deconvolve(Views.translate(ArrayImgs.unsignedShorts(shorts, 96, 67), 5, -9));
    assertArrayEquals(values(MHDM.deconvolve(image).restored()), values(viewed.restored()));
  }

  @Test
  void theResultHasTheInputsAxes() {
    Img<FloatType> channels = ArrayImgs.floats(Scenes.spots(3, 48, 80).values(), 48, 40, 1, 2);
    Restoration result = MHDM.deconvolve(channels);
    assertArrayEquals(channels.dimensionsAsLongArray(), result.restored().dimensionsAsLongArray());
    assertEquals(2, result.psf().dimension(3));

    Img<FloatType> pages = ArrayImgs.floats(values(channels), 48, 40, 2);
    Restoration film =
        new Mhdm(Settings.DEFAULTS.with(Option.PAGES, Pages.FRAMES)).deconvolve(pages);
    assertArrayEquals(pages.dimensionsAsLongArray(), film.restored().dimensionsAsLongArray());
    assertBuildUp(film.imageScales(), film.imageIterates(), film.restored());
    assertEquals(2, film.psf().numDimensions());
  }

  @Test
  void progressRisesToOne() {
    List<Double> seen = new ArrayList<>();
    MHDM.withProgress((fraction, activity) -> seen.add(fraction)).deconvolve(image);
    for (int i = 1; i < seen.size(); i++) {
      assertTrue(seen.get(i) >= seen.get(i - 1), seen.toString());
    }
    assertEquals(1, seen.get(seen.size() - 1));
  }

  @Test
  void aRunCanBeCancelledHalfWay() {
    Progress impatient =
        new Progress() {
          private volatile boolean cancelled;

          @Override
          public void update(double fraction, String activity) {
            cancelled |= fraction > 0.1;
          }

          @Override
          public boolean isCancelled() {
            return cancelled;
          }
        };
    assertThrows(CancellationException.class, () -> MHDM.withProgress(impatient).deconvolve(image));
  }

  @Test
  void aLineIsRefused() {
    assertThrows(MhdmException.class, () -> MHDM.deconvolve(ArrayImgs.floats(9)));
  }

  private static void assertBuildUp(
      List<Img<FloatType>> scales, List<Img<FloatType>> iterates, Img<FloatType> whole) {
    float[] sum = new float[(int) whole.size()];
    double peak = 0;
    for (float value : values(whole)) {
      peak = Math.max(peak, value);
    }
    for (int n = 0; n < scales.size(); n++) {
      float[] scale = values(scales.get(n));
      for (int i = 0; i < sum.length; i++) {
        sum[i] += scale[i];
      }
      assertArrayEquals(values(iterates.get(n)), sum, (float) (1e-5 * peak));
    }
    assertArrayEquals(values(whole), sum, (float) (1e-5 * peak));
  }

  private static float[] values(Img<FloatType> img) {
    float[] values = new float[(int) img.size()];
    int i = 0;
    for (FloatType pixel : Views.flatIterable(img)) {
      values[i++] = pixel.get();
    }
    return values;
  }
}
