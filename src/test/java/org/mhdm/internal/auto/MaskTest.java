package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.TASK;

import java.nio.file.Paths;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Padding;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.measure.TimeLapse;
import org.mhdm.internal.method.Restorer;

/** Where pixels were not measured, the rest is restored as well as its clean twin. */
class MaskTest {
  private static final Twin PLANE = new Twin(Fields.specimen(4, 1000, 192, 192), 2, 2);
  private static final Twin STACK = new Twin(Fields.specimen(5, 1000, 64, 64, 24), 1.6, 1.6, 1.6);

  /** How much of a pixel, by its place, was measured. */
  private interface Measured {
    double at(int x, int y, int z);
  }

  private static final class Twin {
    final Volume truth;
    final Volume light;
    final Volume seen;
    final Restorer restorer;
    final Volume result;

    Twin(Volume truth, double... widths) {
      this.truth = truth;
      light = Fields.blurred(truth, widths);
      seen = Fields.map(Fields.recorded(light), Math::rint);
      restorer = Fields.fit(seen);
      result = restorer.restore(seen.copy(), TASK);
    }

    Volume filled(Measured measured, Volume fill) {
      Volume spoilt = seen.copy();
      for (int at = 0; at < spoilt.values().length; at++) {
        int[] p = Fields.position(seen, at);
        double share = Math.max(0, Math.min(1, measured.at(p[0], p[1], p[2])));
        spoilt.values()[at] =
            (float) Math.rint(share * seen.values()[at] + (1 - share) * fill.values()[at]);
      }
      return spoilt;
    }

    void assertAsGood(Measured measured, double fill, String note) {
      assertAsGood(filled(measured, Fields.map(seen, value -> fill)), measured, note);
    }

    /** The measure is 0 or less in the mask, and above 3 where the two are compared. */
    void assertAsGood(Volume spoilt, Measured measured, String note) {
      Restorer own = Fields.fit(spoilt);
      Volume restored = own.restore(spoilt.copy(), TASK);
      double clean = 0;
      double error = 0;
      for (int at = 0; at < seen.values().length; at++) {
        int[] p = Fields.position(seen, at);
        if (measured.at(p[0], p[1], p[2]) > 3) {
          clean += Math.pow(result.values()[at] - truth.values()[at], 2);
          error += Math.pow(restored.values()[at] - truth.values()[at], 2);
        } else if (measured.at(p[0], p[1], p[2]) < 0) {
          assertEquals(spoilt.values()[at], restored.values()[at]);
        }
      }
      assertTrue(10 * Math.log10(error / clean) < 0.6, 10 * Math.log10(error / clean) + " dB lost");
      assertEquals(1, own.findings().fwhm()[0] / restorer.findings().fwhm()[0], 0.15);
      assertTrue(Fields.notes(own, note), own.findings().remarks().toString());
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100, 400, 65535})
  void aRotatedImagesFillHasNoWeightWhateverItsValue(double fill) {
    PLANE.assertAsGood((x, y, z) -> 0.87 * x + 0.5 * y - 60, fill, "fill");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 9000})
  void aScaleBarHasNoWeight(double value) {
    PLANE.assertAsGood(
        (x, y, z) -> Math.max(Math.abs(x - 150) - 25, Math.abs(y - 175) - 2), value, "label");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 100})
  void theWedgesOfADeskewedStackHaveNoWeight(double fill) {
    STACK.assertAsGood((x, y, z) -> Math.min(x - z, 41 + z - x), fill, "fill");
  }

  @ParameterizedTest
  @CsvSource({"0,0", "23,0", "11,0", "11,0.02", "7,0.5", "7,1.7"})
  void aBlankDarkOrFlashedSliceHasNoWeight(int slice, double gain) {
    Measured measured = (x, y, z) -> z == slice ? -1 : 4;
    Volume other = Fields.map(STACK.light, v -> Fields.OFFSET + gain * (v - Fields.OFFSET));
    Volume spoilt =
        STACK.filled(measured, gain == 0 ? new Volume(other.shape()) : Fields.recorded(other));
    STACK.assertAsGood(spoilt, measured, "Slice " + (slice + 1) + " is");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.5, 1, -3})
  void theLagOfBidirectionalScanningIsNamedAndCorrected(double lag) {
    Volume light = PLANE.light.copy();
    int whole = (int) Math.floor(lag);
    for (int at = 192; at < light.values().length; at += at % 192 == 191 ? 193 : 1) {
      int row = at - at % 192;
      float near = PLANE.light.values()[row + Padding.inside(at % 192 - whole, 192, false)];
      float far = PLANE.light.values()[row + Padding.inside(at % 192 - whole - 1, 192, false)];
      light.values()[at] = (float) (near + (lag - whole) * (far - near));
    }
    Volume seen = Fields.recorded(light);
    PLANE.assertAsGood(seen, (x, y, z) -> x < 6 || x > 185 ? 1 : 4, "bidirectional");
    Matcher said =
        Pattern.compile("lags by (\\S+)").matcher(Fields.fit(seen).findings().notes().toString());
    assertTrue(said.find());
    assertEquals(lag, Double.parseDouble(said.group(1)), 0.1);
  }

  @ParameterizedTest
  @CsvSource({"0.2,false", "0.5,true"})
  void muchThatIsLeftUnrestoredIsAWarning(double share, boolean warned) {
    Volume plane = Scenes.spots(1, 128, 128);
    Arrays.fill(plane.values(), 0, (int) (share * plane.size()), Float.NaN);
    assertEquals(
        warned,
        Fields.fit(plane)
            .findings()
            .warnings()
            .toString()
            .contains("% was copied without being restored"));
  }

  @Test
  void cleanImagesHaveNoNotes() {
    assertEquals("[]", PLANE.restorer.findings().notes().toString());
    assertEquals("[]", STACK.restorer.findings().notes().toString());
  }

  @Test
  void aBackgroundThatWasSubtractedAndClippedIsNoFill() {
    assertFalse(
        Fields.notes(Fields.fit(Fields.map(PLANE.seen, v -> Math.max(0, v - 130))), "fill"));
  }

  @ParameterizedTest
  @CsvSource({"0,false", "0.25,true", "1,true"})
  void aFilmOrRepeatedPlaneIsRestoredAsPlanes(double drift, boolean flash) {
    Volume film = new Volume(128, 128, 16);
    for (int z = 0; z < 16; z++) {
      double lamp = flash && z == 9 ? 1.6 : 1;
      Volume frame =
          PLANE.light.crop(Intervals.createMinSize((int) (drift * z), 0, 0, 128, 128, 1));
      film.paste(
          Grids.slice(film, z), Fields.map(frame, v -> Fields.OFFSET + lamp * (v - Fields.OFFSET)));
    }
    Volume seen = Fields.recorded(film);
    Restorer restorer = Fields.fit(seen);
    Volume result = restorer.restore(seen.copy(), TASK);
    assertTrue(Fields.warns(restorer, "film"));
    for (int z = 0; z < 16; z++) {
      Interval frame = Grids.slice(film, z);
      assertEquals(
          1, Scenes.sum(result.crop(frame).values()) / Scenes.sum(seen.crop(frame).values()), 5e-3);
    }
    Interval first = Grids.slice(film, 0);
    assertTrue(Fields.gain(PLANE.truth.crop(first), seen.crop(first), result.crop(first)) > 2);
  }

  @Test
  void aHazyNucleusWhoseFineDetailIsMostlyNoiseIsNoFilm() {
    try (PixelSource stack = ImageFiles.open(Paths.get("sample-images", "cell-stack.tif"))) {
      assertFalse(TimeLapse.isTimeLapse(stack.read(0, 0, stack.info().interval()), TASK));
    }
  }
}
