package org.mhdm.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.report.Version;
import org.mhdm.internal.study.Degrade;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Boundary;
import org.mhdm.model.Method;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

class BatchTest {
  private static final Settings QUICK = Settings.DEFAULTS.with(Option.METHOD, Method.PAPER);

  @TempDir Path root;

  private final List<String> log = new ArrayList<>();
  private Path in;
  private Path out;
  private BatchOptions options;

  @BeforeEach
  void nameTheFolders() {
    in = root.resolve("in");
    out = root.resolve("out");
    options = new BatchOptions(out);
  }

  @Test
  void aBadFileIsReportedAndTheRestGoOn() throws IOException {
    save("a.tif", "=c, 'x'.tif");
    Disk.write(in.resolve("b.tif"), "no image");
    Disk.write(in.resolve("notes.txt"), "no image either");
    Disk.write(in.resolve("._a.tif"), "what macOS leaves");
    Batch batch = run(QUICK, options);
    assertEquals(1, batch.failures());
    assertEquals("done done failed", column(batch.summarise(), "status"));
    assertEquals(Arrays.asList("=c, 'x'", "a", "report.html", "summary.csv"), names(out));
    assertTrue(Disk.read(out.resolve("summary.csv")).contains("\n\"'=c, 'x'.tif\","));
  }

  @Test
  void anOutputThatCannotBeWrittenStopsTheBatchAtOnce() throws IOException {
    save("a.tif", "b.tif");
    assertThrows(MhdmException.class, () -> run(QUICK, new BatchOptions(in.resolve("a.tif/out"))));
    assertEquals(Collections.emptyList(), log);
  }

  @Test
  void resultsOfTheFirstReleaseAreListedAndLeftAloneUntilTheyAreOverwritten() throws IOException {
    save("a.tif");
    run(QUICK, options);
    Path stamp = out.resolve("a/.stamp");
    String released = "1.0.0\n{method=paper}\n" + Origin.identity(in.resolve("a.tif"));
    Disk.write(stamp, released);
    save("b.tif");
    Batch batch = run(QUICK, options);
    assertEquals(0, batch.failures());
    assertEquals(released, Disk.read(stamp));
    assertEquals("done done", column(batch.summarise(), "status"));
    assertTrue(log.toString().contains("a.tif: Done by version 1.0.0"));
    assertTrue(log.toString().contains("To redo them, use option overwrite"));
    run(QUICK, options.withOverwrite(true));
    assertTrue(Disk.read(stamp).startsWith(Version.NUMBER));
  }

  @Test
  void filesOfOneNameGetFoldersOfTheirOwn() throws IOException {
    save("a.tif", "a.tiff", "b.tif", "b/c.tif", "x/d.tif", "y/d.tif");
    assertEquals("a-tif a-tiff b/c b-tif x/d y/d", folders(options.withSubfolders(true), in));
    assertEquals(
        "x-d y-d", folders(options, in.resolve("x"), in.resolve("y/d.tif"), in.resolve("x/d.tif")));
    assertEquals("a b", folders(options.withPattern("?.TIF"), in));
    assertThrows(MhdmException.class, () -> folders(options.withPattern("[ab].tif"), in));
  }

  @Test
  void finishedWorkIsPassedOverEvenInsideTheInputFolder() throws IOException {
    save("a.tif");
    BatchOptions inside = new BatchOptions(in.resolve("results")).withSubfolders(true);
    run(QUICK, inside);
    log.clear();
    Batch again = run(QUICK.with(Option.THREADS, 1), inside);
    assertEquals(1, again.size());
    assertEquals(0, again.failures());
    assertTrue(log.get(0).contains("Done already"));
  }

  @Test
  void otherResultsAreReplacedOnlyWhenAsked() throws IOException {
    save("a.tif");
    run(QUICK, options);
    Path restored = out.resolve("a/restored.tif");
    byte[] first = Files.readAllBytes(restored);
    assertEquals(1, run(QUICK.with(Option.STEPS, 2), options).failures());
    Scenes.save(MemoryImage.of(Scenes.spots(9, 40, 30)), in.resolve("a.tif"));
    assertEquals(1, run(QUICK, options).failures());
    assertArrayEquals(first, Files.readAllBytes(restored));

    assertEquals(0, run(QUICK, options.withOverwrite(true)).failures());
    assertNotEquals(first.length, Files.size(restored));
    assertEquals(Collections.singletonList("a"), names(out));
  }

  @Test
  void overwritingNeverTakesAUsersFileOrTheGivenPsf() throws IOException {
    save("a.tif");
    run(QUICK, options);
    assertEquals(
        1,
        run(
                QUICK.with(Option.PSF, out.resolve("a/psf.tif").toString()),
                options.withOverwrite(true))
            .failures());
    Disk.write(out.resolve("a/figure.svg"), "mine");
    assertEquals(1, run(QUICK, options.withOverwrite(true)).failures());
    assertEquals("mine", Disk.read(out.resolve("a/figure.svg")));
  }

  @Test
  void shardsShareOutTheFilesAndTheLastSummaryHasThemAll() throws IOException {
    save("a.tif", "b.tif", "c.tif");
    assertEquals("a.tif c.tif", column(run(QUICK, options.withShard("1/2")).summarise(), "file"));
    assertEquals("b.tif", column(run(QUICK, options.withShard("2/2")).summarise(), "file"));
    assertEquals(
        "a.tif b.tif c.tif", column(run(QUICK, options.withPattern("b*")).summarise(), "file"));
    assertThrows(MhdmException.class, () -> options.withShard("0/2"));
  }

  @Test
  void aSharedPsfIsTheSameInEveryFileAndShard() throws IOException {
    save("a.tif", "b.tif");
    Disk.write(in.resolve("c.tif"), "no image");
    run(Settings.DEFAULTS, options.withSharedPsf(true).withShard("1/2"));
    run(Settings.DEFAULTS, options.withSharedPsf(true).withShard("2/2"));
    assertArrayEquals(
        Files.readAllBytes(out.resolve("a/psf.tif")), Files.readAllBytes(out.resolve("b/psf.tif")));
    assertTrue(Disk.read(out.resolve("b/run.json")).contains("\"fitted_on_files\": 2"));
  }

  @Test
  void anOutOfFocusWellStandsOut() throws IOException {
    Random random = new Random(1);
    for (int well = 0; well < 3; well++) {
      Volume dots = new Volume(160, 160);
      for (int dot = 0; dot < 400; dot++) {
        dots.values()[random.nextInt(160 * 160)] = 5000;
      }
      double width = well == 1 ? 4 : 1.5;
      Volume seen =
          Degrade.blur(
              dots,
              Grids.kernel(
                  new int[] {31, 31},
                  (x, y, z) -> Math.exp(-(x * x + y * y) / (2 * width * width))),
              Boundary.MIRROR,
              Task.silent());
      for (int i = 0; i < seen.values().length; i++) {
        seen.values()[i] += (float) random.nextGaussian();
      }
      Scenes.save(MemoryImage.of(seen), in.resolve("well " + well + ".tif"));
    }
    assertEquals(
        "done wide PSF done", column(run(Settings.DEFAULTS, options).summarise(), "status"));
  }

  @Test
  void aRunThatFailsHalfWayLeavesNothing() throws IOException {
    save("a.tif");
    Batch batch = new Batch(Collections.singletonList(in), QUICK, options, log::add);
    batch.run(
        (fraction, activity) -> {
          if (fraction == 1) {
            throw new MhdmException("No space left on device.");
          }
        });
    assertEquals(1, batch.failures());
    assertFalse(Disk.list(out).iterator().hasNext());
  }

  private void save(String... names) throws IOException {
    for (String name : names) {
      Scenes.save(MemoryImage.of(Scenes.spots(name.hashCode(), 64, 48)), in.resolve(name));
    }
  }

  private Batch run(Settings settings, BatchOptions chosen) {
    Batch batch = new Batch(Collections.singletonList(in), settings, chosen, log::add);
    batch.run(Progress.NONE);
    return batch;
  }

  private static String folders(BatchOptions chosen, Path... inputs) {
    return Inputs.find(Arrays.asList(inputs), chosen, line -> {}).values().stream()
        .map(folder -> folder.toString().replace('\\', '/'))
        .collect(Collectors.joining(" "));
  }

  private static List<String> names(Path folder) throws IOException {
    return Disk.list(folder).stream()
        .map(entry -> entry.getFileName().toString())
        .collect(Collectors.toList());
  }

  static String column(Summary summary, String name) {
    return summary.rows().stream().map(row -> row.get(name)).collect(Collectors.joining(" "));
  }
}
