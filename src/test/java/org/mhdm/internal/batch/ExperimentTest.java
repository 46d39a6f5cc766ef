package org.mhdm.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.Scenes;
import org.mhdm.internal.auto.Fields;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.optics.known.TheoreticalPsf;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** Which files of a batch share a PSF, and what each one's verdict is. */
class ExperimentTest {
  private static final double SHARP = 1.5;
  private static final float UNCLIPPED = Float.MAX_VALUE;

  @TempDir Path root;

  private final List<String> log = new ArrayList<>();
  private Path in;
  private Path out;
  private BatchOptions options;

  @BeforeEach
  void saveTwoFields() throws IOException {
    in = root.resolve("in");
    out = root.resolve("out");
    options = new BatchOptions(out);
    save("b", SHARP, 0.1, UNCLIPPED);
    save("c", SHARP, 0.1, UNCLIPPED);
  }

  @Test
  void aFoldersFilesShareTheirPsfInEveryShard() throws IOException {
    run(options.withShard("1/2"), in);
    run(options.withShard("2/2"), in);
    assertArrayEquals(psf("b"), psf("c"));
    assertTrue(log.get(0).contains("One PSF, stop and unit"), log.toString());
    assertEquals("shared shared", column(run(options, in), "psf"));
  }

  @Test
  void filesSideBySideHaveThePixelsAndTheLogOfFilesInTurn() throws IOException {
    save("d", SHARP, 0.1, UNCLIPPED);
    List<Object> outcomes = new ArrayList<>();
    for (int threads : new int[] {1, 5}) {
      log.clear();
      Settings settings = Settings.DEFAULTS.with(Option.THREADS, threads);
      new Batch(Collections.singletonList(in), settings, options.withOverwrite(true), log::add)
          .run(Progress.NONE);
      List<Object> outcome = new ArrayList<>(log);
      for (String name : new String[] {"b", "c", "d"}) {
        try (PixelSource result = ImageFiles.open(out.resolve(name).resolve("restored.tif"))) {
          outcome.add(FloatBuffer.wrap(result.read(0, 0, result.info().interval()).values()));
        }
      }
      outcomes.add(outcome);
    }
    assertEquals(outcomes.get(0), outcomes.get(1));
  }

  @Test
  void filesThatAreNamedOneByOneOrKeptSeparateAreFittedAlone() throws IOException {
    assertEquals("own own", column(run(options, in.resolve("b.tif"), in.resolve("c.tif")), "psf"));
    assertTrue(log.get(0).contains("fitted alone"), log.toString());
    byte[] alone = psf("b");
    assertFalse(Arrays.equals(alone, psf("c")));
    run(options.withSeparatePsfs(true).withOverwrite(true), in);
    assertArrayEquals(alone, psf("b"));
    assertThrows(
        MhdmException.class, () -> run(options.withSeparatePsfs(true).withSharedPsf(true), in));
  }

  @Test
  void aFileThatIsAddedLaterGetsThePsfOfTheFinishedOnes() throws IOException {
    run(options, in);
    save("a", SHARP, 0.1, UNCLIPPED);
    assertEquals(0, run(options, in).failures());
    assertArrayEquals(psf("b"), psf("a"));
    assertFalse(log.toString().contains("not comparable"), log.toString());
  }

  @Test
  void aResultThatWasFittedAloneIsKeptAndSaidNotToBeComparable() {
    run(options, in.resolve("b.tif"));
    assertEquals("own shared", column(run(options, in), "psf"));
    assertTrue(
        log.stream().anyMatch(line -> line.matches("b.tif: Done already.*not comparable.*")),
        log.toString());
    assertEquals(1, run(options.withSeparatePsfs(true), in).failures());
  }

  @Test
  void filesWithAnotherPixelSizeAreAnotherExperiment() throws IOException {
    save("a", 2.5, 0.06, UNCLIPPED);
    save("d", 2.5, 0.06, UNCLIPPED);
    assertEquals("shared shared shared shared", column(run(options, in), "psf"));
    assertArrayEquals(psf("a"), psf("d"));
    assertFalse(Arrays.equals(psf("a"), psf("b")));
  }

  @Test
  void onlyTheSaturatedFileAndTheOneOutOfFocusAreDoubted() throws IOException {
    save("d", SHARP, 0.1, 900);
    save("e", 4, 0.1, UNCLIPPED);
    Batch batch = run(options, in);
    assertEquals("good good check check", column(batch, "verdict"));
    assertEquals("shared shared shared own", column(batch, "psf"));
    List<Map<String, String>> rows = batch.summarise().rows();
    assertTrue(rows.get(2).get("warnings").contains("saturated"));
    assertTrue(rows.get(3).get("warnings").contains("not comparable"));
    assertEquals("4 of 4 files are done. Verdict check: 2 files.", batch.tally(batch.summarise()));
  }

  @Test
  void aPsfThatIsSharedOnRequestIsUsedEvenWhereItIsContradicted() throws IOException {
    save("e", 4, 0.1, UNCLIPPED);
    assertEquals("good good check", column(run(options.withSharedPsf(true), in), "verdict"));
    assertArrayEquals(psf("b"), psf("e"));
  }

  @Test
  void aDamagedFileFailsAlone() throws IOException {
    save("a", SHARP, 0.1, UNCLIPPED);
    byte[] whole = Files.readAllBytes(in.resolve("a.tif"));
    Files.write(in.resolve("a.tif"), Arrays.copyOf(whole, whole.length / 2));
    assertEquals("done done failed", column(run(options, in), "status"));
    assertArrayEquals(psf("b"), psf("c"));
  }

  /** Saves a field of fibres under a Gaussian blur with this standard deviation in pixels. */
  private void save(String name, double blur, double pixel, float saturation) throws IOException {
    Random random = new Random(name.hashCode());
    Volume fibres = new Volume(128, 128);
    for (int fibre = 0; fibre < 25; fibre++) {
      double[] at = {128 * random.nextDouble(), 128 * random.nextDouble()};
      double heading = 7 * random.nextDouble();
      for (int step = 0; step < 50; step++) {
        heading += 0.1 * random.nextGaussian();
        at[0] += Math.cos(heading);
        at[1] += Math.sin(heading);
        fibres.values()[Math.floorMod((int) at[1], 128) * 128 + Math.floorMod((int) at[0], 128)] =
            2500;
      }
    }
    Volume light =
        Degrade.blur(fibres, TheoreticalPsf.gaussian(blur, blur), Boundary.MIRROR, Task.silent());
    Volume seen =
        Fields.map(
            light,
            value ->
                Math.min(
                    saturation,
                    100 + value + random.nextGaussian() * Math.sqrt(4 + Math.abs(value))));
    MemoryImage image =
        new MemoryImage(new ImageInfo(128, 128, 1, 1, 1).withCalibration(pixel, pixel, 1, "µm"));
    image.write(0, 0, seen, seen);
    Scenes.save(image, in.resolve(name + ".tif"));
  }

  private Batch run(BatchOptions chosen, Path... inputs) {
    Batch batch = new Batch(Arrays.asList(inputs), Settings.DEFAULTS, chosen, log::add);
    batch.run(Progress.NONE);
    return batch;
  }

  private byte[] psf(String name) throws IOException {
    return Files.readAllBytes(out.resolve(name).resolve("psf.tif"));
  }

  private static String column(Batch batch, String name) {
    return BatchTest.column(batch.summarise(), name);
  }
}
