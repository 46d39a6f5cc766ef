package org.mhdm;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Paths;
import java.util.DoubleSummaryStatistics;
import java.util.Scanner;
import net.imglib2.Cursor;
import net.imglib2.FinalInterval;
import net.imglib2.img.Img;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.img.basictypeaccess.FloatAccess;
import net.imglib2.type.numeric.integer.UnsignedByteType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.Test;
import org.mhdm.commands.Deconvolve;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.module.ModuleException;

/** ImgLib2 images that are read and written piece by piece. */
class LazyImageTest {
  private static final int SIDE = 7168;
  private static final int PERIOD = 256;
  private static final Mhdm MHDM = new Mhdm(Settings.DEFAULTS);

  @Test
  void theTargetGetsWhatARunInMemoryGives() {
    Img<FloatType> image = ArrayImgs.floats(Scenes.spots(1, 96, 80, 4).values(), 96, 80, 1, 2, 2);
    Img<FloatType> target = ArrayImgs.floats(96, 80, 1, 2, 2);
    Estimate found =
        MHDM.deconvolve(
            Views.translate(image, 5, -3, 0, 1, 0), Views.translate(target, 1, 1, 1, 1, 1));
    Restoration whole = MHDM.deconvolve(image);
    assertArrayEquals(values(whole.restored()), values(target));
    assertArrayEquals(values(whole.psf()), values(found.psf()));
    assertEquals(whole.json(), found.json());
  }

  @Test
  void aTargetOfWholeNumbersIsClippedAndNotWrapped() {
    Img<UnsignedByteType> target = ArrayImgs.unsignedBytes(PERIOD, PERIOD);
    MHDM.deconvolve(tile(), target);
    Cursor<UnsignedByteType> written = target.cursor();
    for (float value : values(MHDM.deconvolve(tile()).restored())) {
      assertEquals(Math.max(0, Math.min(255, value)), written.next().get(), 0.5);
    }
  }

  @Test
  void aTargetOfAnotherSizeOrTheImageItselfIsRefused() {
    Img<FloatType> image = tile();
    assertThrows(MhdmException.class, () -> MHDM.deconvolve(image, ArrayImgs.floats(9, 9)));
    assertThrows(MhdmException.class, () -> MHDM.deconvolve(image, image));
  }

  @Test
  void theCommandTakesAndReturnsImgLib2Images() throws ModuleException {
    CommandModule run = new CommandModule(new CommandInfo(Deconvolve.class));
    run.setInput("img", tile());
    run.run();
    @SuppressWarnings("unchecked")
    Img<FloatType> restored = (Img<FloatType>) run.getOutput("restoredImg");
    assertArrayEquals(values(MHDM.deconvolve(tile()).restored()), values(restored));
  }

  @Test
  void anImageLargerThanTheHeapIsRestoredInTiles() throws IOException, InterruptedException {
    Process run =
        new ProcessBuilder(
                Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx160m",
                "-XX:+UseSerialGC",
                "-Xmn16m",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName())
            .redirectErrorStream(true)
            .start();
    String said = new Scanner(run.getInputStream(), "UTF-8").useDelimiter("\\A").next();
    assertEquals(0, run.waitFor(), said);
    String[] figures = said.trim().replaceFirst("(?s).*\n", "").split(" ", -1);
    assertEquals((long) SIDE * SIDE, Long.parseLong(figures[0]));
    assertTrue(Double.parseDouble(figures[1]) > 1.1, "the peaks rose " + figures[1] + " times");
  }

  /** Restores 196 MB that exist nowhere, and prints the pixels written and how their peak rose. */
  public static void main(String[] args) {
    DoubleSummaryStatistics written = new DoubleSummaryStatistics();
    FloatAccess counter =
        new FloatAccess() {
          @Override
          public float getValue(int index) {
            return 0;
          }

          @Override
          public void setValue(int index, float value) {
            written.accept(value);
          }
        };
    FinalInterval whole = new FinalInterval(SIDE, SIDE);
    MHDM.deconvolve(
        Views.interval(Views.extendMirrorDouble(tile()), whole),
        ArrayImgs.floats(counter, SIDE, SIDE));
    Volume spots = Scenes.spots(1, PERIOD, PERIOD);
    System.out.println(
        written.getCount() + " " + written.getMax() / spots.values()[Grids.brightest(spots)]);
  }

  private static Img<FloatType> tile() {
    return ArrayImgs.floats(Scenes.spots(1, PERIOD, PERIOD).values(), PERIOD, PERIOD);
  }

  private static float[] values(Img<FloatType> image) {
    float[] values = new float[(int) image.size()];
    int i = 0;
    for (FloatType pixel : Views.flatIterable(image)) {
      values[i++] = pixel.get();
    }
    return values;
  }
}
