package org.mhdm.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.auto.Fields.OFFSET;
import static org.mhdm.internal.auto.Fields.TASK;
import static org.mhdm.internal.auto.Fields.blurred;
import static org.mhdm.internal.auto.Fields.difference;
import static org.mhdm.internal.auto.Fields.fit;
import static org.mhdm.internal.auto.Fields.gain;
import static org.mhdm.internal.auto.Fields.map;
import static org.mhdm.internal.auto.Fields.notes;
import static org.mhdm.internal.auto.Fields.position;
import static org.mhdm.internal.auto.Fields.recorded;
import static org.mhdm.internal.auto.Fields.restored;
import static org.mhdm.internal.auto.Fields.specimen;
import static org.mhdm.internal.auto.Fields.warns;

import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import javax.imageio.ImageIO;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.auto.psf.SampleRegion;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.method.Findings;
import org.mhdm.internal.method.Restorer;
import org.mhdm.internal.method.Stop;
import org.mhdm.internal.study.Degrade;
import org.mhdm.model.Boundary;
import org.mhdm.model.Family;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** Images that break the model must not come out worse. */
class HarmTest {
  private static final int SIDE = 160;
  private static final Volume TRUTH = specimen(4, 1000, SIDE, SIDE);
  private static final Volume LIGHT = blurred(TRUTH, 2, 2);
  private static final Volume SEEN = recorded(LIGHT);
  private static final Volume RESULT = restored(SEEN);
  private static final Volume STACK_TRUTH = specimen(5, 1000, 64, 64, 40);
  private static final Volume STACK = recorded(blurred(STACK_TRUTH, 1.5, 1.5, 2.5));

  @Test
  void constantTinyAndMissingImagesComeBackUnchangedWithANote() {
    Volume[] images = {
      map(SEEN, value -> 7),
      map(SEEN, value -> Double.NaN),
      SEEN.crop(Intervals.createMinSize(0, 0, 0, 1, 1, 1)),
      SEEN.crop(Intervals.createMinSize(0, 0, 0, 3, 4, 1)),
      SEEN.crop(Intervals.createMinSize(0, 0, 0, SIDE, 1, 1)),
      SEEN.crop(Intervals.createMinSize(0, 0, 0, 1, SIDE, 1)),
      STACK.crop(Intervals.createMinSize(0, 0, 0, 1, 1, 40))
    };
    for (Volume image : images) {
      Restorer restorer = fit(image);
      assertEquals(Stop.NOTHING_TO_RESTORE, restorer.findings().stop());
      assertTrue(warns(restorer, "unchanged"));
      assertArrayEquals(image.values(), restorer.restore(image.copy(), TASK).values());
    }
  }

  @Test
  void sharpImageIsNotMadeWorse() {
    Volume sharp = recorded(TRUTH);
    assertTrue(gain(TRUTH, sharp, restored(sharp)) > -0.1);
  }

  @Test
  void pureNoiseKeepsItsMeanAndGainsNoStructure() {
    Volume noise = recorded(map(SEEN, value -> OFFSET));
    assertArrayEquals(noise.values(), restored(noise).values());
  }

  @Test
  void theTwoValuesOfADrawingAreNotTakenForCoarseCounts() {
    Volume drawn = map(TRUTH, value -> value > OFFSET + 300 ? 255 : 0);
    assertArrayEquals(drawn.values(), restored(drawn).values());
  }

  @Test
  void noiseFreeFieldWithLightFromOutsideIsRestored() {
    Interval inner = Intervals.createMinSize(13, 13, 0, 131, 131, 1);
    assertTrue(gain(TRUTH.crop(inner), LIGHT.crop(inner), restored(LIGHT.crop(inner))) > 1);
  }

  @Test
  void stripesAreNotTakenForBlur() {
    Volume truth = map(TRUTH, value -> value / 4);
    for (int at = 0; at < SIDE * SIDE; at++) {
      truth.values()[at] += (at % SIDE + at / SIDE / 5) % 24 < 10 ? 1500 : OFFSET;
    }
    Volume seen = recorded(blurred(truth, 2, 2));
    assertTrue(gain(truth, seen, restored(seen)) > 0);
  }

  @ParameterizedTest
  @CsvSource({"24,0.01,0", "13,0.01,0", "40,0.01,0.1", "13,1,0.1", "7,2.2,0", "24,2.2,0"})
  void aWaveIsNotTakenForBlurredStripes(double period, double width, double texture) {
    Volume truth = map(TRUTH, value -> texture * value);
    for (int at = 0; at < SIDE * SIDE; at++) {
      int[] place = position(truth, at);
      double along = 0.9 * place[0] + 0.45 * place[1] + 3 * Math.sin(place[1] / 23.0);
      truth.values()[at] += (float) (2500 + 2000 * Math.sin(2 * Math.PI * along / period));
    }
    Volume seen = recorded(blurred(truth, width, width));
    Restorer restorer = fit(seen);
    assertTrue(gain(truth, seen, restorer.restore(seen.copy(), TASK)) > -0.3);
    assertTrue(warns(restorer, "periodic") || warns(restorer, "unchanged"));
  }

  @Test
  void aSmoothSpecimenThatPassesForBlurIsLeftAlone() {
    Random random = new Random(3);
    Volume phase = blurred(map(TRUTH, value -> random.nextGaussian()), 8, 8);
    Volume truth = new Volume(SIDE, SIDE);
    for (int at = 0; at < SIDE * SIDE; at++) {
      truth.values()[at] =
          (float) (2500 + 2000 * Math.sin(0.15 * (at % SIDE) + 70 * phase.values()[at]));
    }
    Restorer restorer = fit(recorded(truth));
    assertTrue(warns(restorer, "smooth by nature"), restorer.findings().warnings().toString());
    assertEquals(Stop.NOTHING_TO_RESTORE, restorer.findings().stop());
    assertTrue(fit(SEEN).findings().warnings().isEmpty());
  }

  @ParameterizedTest
  @ValueSource(doubles = {2, 4})
  void aRandomTextureOfOneWavelengthIsNotSharpened(double width) {
    Volume fine = cloud(width);
    Volume coarse = blurred(fine, width / 2, width / 2);
    Volume truth = new Volume(SIDE, SIDE);
    for (int at = 0; at < SIDE * SIDE; at++) {
      truth.values()[at] = 2500 + 5 * (fine.values()[at] - coarse.values()[at]);
    }
    Volume seen = recorded(truth);
    Restorer restorer = fit(seen);
    assertTrue(gain(truth, seen, restorer.restore(seen.copy(), TASK)) > -0.3);
    assertTrue(warns(restorer, "periodic"));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1.2, 3, 6})
  void aCloudWhoseSoftnessMayBeItsOwnIsReported(double width) {
    assertTrue(warns(fit(recorded(cloud(width))), "no edges or spots"));
  }

  @ParameterizedTest
  @CsvSource({"9,0.01", "13,0.01", "40,1"})
  void aFaintSpecimenOnAStrongWaveIsNeitherErasedNorExaggerated(double period, double width) {
    Volume truth = map(walls(3), value -> 0.2 * value);
    for (int at = 0; at < truth.values().length; at++) {
      int[] place = position(truth, at);
      double along = 0.6 * place[0] + 0.8 * place[1] + 5 * Math.sin(place[0] / 17.0);
      truth.values()[at] += (float) (1600 + 1500 * Math.sin(2 * Math.PI * along / period));
    }
    Volume seen = recorded(blurred(truth, width, width));
    assertTrue(gain(truth, seen, restored(seen)) > -0.3);
  }

  @ParameterizedTest
  @ValueSource(doubles = {3, 4})
  void thinWallsAreNotTakenForBlurredLines(double spread) {
    Volume truth = walls(spread);
    Volume seen = recorded(truth);
    assertTrue(gain(truth, seen, restored(seen)) > -0.3);
  }

  @Test
  void aNarrowBlurIsRemovedWhenItsFamilyIsNamed() {
    Volume seen = recorded(walls(4));
    Settings named = Fields.AUTO.with(Option.FAMILY, Family.GAUSSIAN);
    assertEquals(Stop.NOTHING_TO_RESTORE, fit(seen).findings().stop());
    assertEquals(Stop.HELD_OUT, fit(seen, named, null).findings().stop());
  }

  @Test
  void theCutEdgesOfTheSampleRegionAreNotTakenForAWrongPsf() {
    // The image is larger than the region, and so bright that wrapping its edges would show.
    Volume truth = specimen(6, 20000, 700, 640);
    assertTrue(truth.size() > SampleRegion.MOST_VOXELS);
    Volume seen = recorded(Degrade.blur(truth, Fields.gaussian(2, 2), Boundary.PERIODIC, TASK));
    Findings found =
        fit(seen, Fields.AUTO.with(Option.BOUNDARY, Boundary.PERIODIC), null).findings();
    assertEquals("[]", found.warnings().toString());
  }

  @Test
  void jpegIsNotMadeWorse() throws IOException {
    BufferedImage image = new BufferedImage(SIDE, SIDE, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setPixels(0, 0, SIDE, SIDE, map(SEEN, v -> Math.rint(v / 16)).values());
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.write(image, "jpg", bytes);
    Volume seen = new Volume(SIDE, SIDE);
    ImageIO.read(new ByteArrayInputStream(bytes.toByteArray()))
        .getRaster()
        .getPixels(0, 0, SIDE, SIDE, seen.values());
    assertTrue(gain(map(TRUTH, value -> value / 16), seen, restored(seen)) >= 0);
  }

  @Test
  void hotPixelsStayAsTheyAreAndDoNotRing() {
    Volume seen = SEEN.copy();
    int[] hot = {0, 777, 778, 5000, 12345, SIDE * SIDE - 3};
    for (int at : hot) {
      seen.values()[at] += 20000;
    }
    Restorer restorer = fit(seen);
    Volume result = restorer.restore(seen.copy(), TASK);
    for (int at : hot) {
      assertEquals(seen.values()[at], result.values()[at]);
      result.values()[at] = RESULT.values()[at];
    }
    assertEquals(0, difference(RESULT, result), 0.02);
    assertTrue(notes(restorer, "hot"));
    assertFalse(notes(fit(SEEN), "hot"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void aLoneBeadUnderAGaussianBlurIsNotHollowed(int seed) {
    Random random = new Random(seed);
    Volume bead = new Volume(100, 128);
    bead.values()[59 * 100 + 45] = 25_000;
    Volume seen =
        map(
            blurred(bead, 2, 2),
            light -> 100 + light + Math.sqrt(4 + light) * random.nextGaussian());
    assertEquals(59 * 100 + 45, Grids.brightest(restored(seen)));
  }

  @Test
  void missingPixelsStayMissingAndLocal() {
    Volume seen = SEEN.copy();
    for (int at = 0; at < SIDE * SIDE; at++) {
      boolean hole = at % 211 == 0 || (at % SIDE / 6 == 9 && at / SIDE / 6 == 9);
      seen.values()[at] = hole ? Float.NaN : seen.values()[at];
    }
    seen.values()[1000] = Float.NEGATIVE_INFINITY;
    Volume result = restored(seen);
    for (int at = 0; at < SIDE * SIDE; at++) {
      if (!Float.isFinite(seen.values()[at])) {
        assertEquals(seen.values()[at], result.values()[at]);
        result.values()[at] = RESULT.values()[at];
      }
    }
    assertEquals(0, difference(RESULT, result), 0.05);
  }

  @Test
  void saturatedImageGainsAndIsFlagged() {
    Volume seen = map(SEEN, value -> Math.min(value, 800));
    Restorer restorer = fit(seen);
    Volume result = restorer.restore(seen.copy(), TASK);
    assertTrue(gain(map(TRUTH, value -> Math.min(value, 800)), seen, result) > 1);
    assertTrue(warns(restorer, "saturated"));
    assertFalse(warns(fit(SEEN), "saturated"));
  }

  @Test
  void blankFillStaysBlankAndDoesNotRing() {
    Volume seen = map(SEEN, value -> value + 3000);
    seen.paste(Intervals.createMinSize(0, 0, 0, SIDE, 30, 1), new Volume(SIDE, 30));
    Volume result = restored(seen);
    Interval blank = Intervals.createMinSize(0, 0, 0, SIDE, 30, 1);
    Interval rest = Intervals.createMinSize(0, 30, 0, SIDE, SIDE - 30, 1);
    assertArrayEquals(new float[SIDE * 30], result.crop(blank).values());
    Volume field = map(result.crop(rest), value -> value - 3000);
    assertTrue(gain(TRUTH.crop(rest), SEEN.crop(rest), field) > 2);
  }

  @Test
  void stackThatCutsTheSpecimenOrHasFewSlicesIsNotHarmed() {
    for (int slices : new int[] {2, 5, 17}) {
      Interval part = Intervals.createMinSize(0, 0, 12, 64, 64, slices);
      double gain = gain(STACK_TRUTH.crop(part), STACK.crop(part), restored(STACK.crop(part)));
      assertTrue(gain > (slices > 2 ? 0.3 : -0.3), gain + " dB with " + slices + " slices");
    }
  }

  /** The walls, about two pixels thick, of cells that are about 24 pixels wide. */
  private static Volume walls(double spread) {
    Random random = new Random(1);
    double[][] centres = new double[12 * 12][];
    Arrays.setAll(
        centres,
        i ->
            new double[] {
              24 * (i % 12) + 5 * random.nextGaussian(), 24 * (i / 12) + 5 * random.nextGaussian()
            });
    Volume walls = new Volume(256, 256);
    double[] distances = new double[centres.length];
    for (int at = 0; at < walls.values().length; at++) {
      int[] place = position(walls, at);
      Arrays.setAll(distances, i -> Math.hypot(place[0] - centres[i][0], place[1] - centres[i][1]));
      Arrays.sort(distances);
      walls.values()[at] =
          (float) (500 + 4000 * Math.exp(-Math.pow(distances[1] - distances[0], 2) / spread));
    }
    return walls;
  }

  /** Smoothed noise with a mean of 2500 and a deviation of about 500. */
  private static Volume cloud(double width) {
    Random random = new Random(4);
    return blurred(map(TRUTH, value -> 2500 + 1770 * width * random.nextGaussian()), width, width);
  }
}
