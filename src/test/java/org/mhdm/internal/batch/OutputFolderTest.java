package org.mhdm.internal.batch;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Scenes;
import org.mhdm.internal.image.Grids;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.io.Zarrs;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.saved.SavedSettings;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/**
 * What a batch does with the files of users, of the system and of other runs in its output folder.
 */
@Timeout(120)
class OutputFolderTest {
  private static final Settings QUICK = Settings.DEFAULTS.withText("method", "paper");
  private static final Settings OTHER = QUICK.withText("steps", "2");

  @TempDir Path root;
  private final List<String> log = new CopyOnWriteArrayList<>();
  private Path out;
  private BatchOptions options;

  @BeforeEach
  void saveAnImage() throws IOException {
    out = root.resolve("out");
    options = new BatchOptions(out).withGather(true);
    save("a.tif");
  }

  @ParameterizedTest
  @CsvSource({
    "RoiSet.zip,false",
    "RoiSet.zip,true",
    "restored.tif,false",
    "restored.ome.zarr/labels/.zattrs,true"
  })
  void whatAppearsInAResultsPlaceMeanwhileIsKept(String name, boolean overwrite)
      throws IOException {
    Path own = out.resolve("a").resolve(name);
    Batch batch = batch(QUICK, options.withOverwrite(overwrite));
    batch.run(
        (fraction, activity) -> {
          try {
            Zarrs.write(own, "mine");
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
    assertEquals(1, batch.failures());
    assertEquals("mine", Disk.read(own));
    assertEquals(1, Disk.list(out.resolve("a")).size());
    assertEquals("[a, all-restored]", names(out));
  }

  @Test
  void aFileThatIsSavedAtTheLastMomentIsMovedBack() throws IOException {
    Path place = Files.createDirectories(out.resolve("a"));
    assertThrows(
        MhdmException.class,
        () ->
            Disk.replace(
                place,
                Files::createDirectory,
                earlier -> {
                  if (!Disk.list(earlier).isEmpty()) {
                    throw new MhdmException("It is not empty.");
                  }
                  Disk.write(earlier.resolve("RoiSet.zip"), "mine");
                }));
    assertEquals("[RoiSet.zip]", names(place));
    assertEquals("[a]", names(out));
  }

  @Test
  void aResultThatAKilledRunHadMovedAsideComesBack() throws IOException {
    run(QUICK, options);
    Files.move(
        out.resolve("a"), Files.createDirectory(out.resolve(".a.partial")).resolve("replaced"));
    assertEquals(1, run(OTHER, options).failures());
    assertEquals(QUICK, SavedSettings.read(out.resolve("a/run.json")));
  }

  @Test
  void aSecondRunWaitsAndThenFindsTheWorkDone() {
    CompletableFuture<Void> waits = new CompletableFuture<>();
    Batch second = batch(QUICK, options);
    AtomicReference<CompletableFuture<Void>> started = new AtomicReference<>();
    Batch first = batch(QUICK, options);
    first.run(
        (fraction, activity) -> {
          if (activity.endsWith("done") && started.get() == null) {
            started.set(
                CompletableFuture.runAsync(
                    () ->
                        second.run(
                            (share, doing) -> {
                              if (doing.contains("waiting for another run")) {
                                waits.complete(null);
                              }
                            })));
            CompletableFuture.anyOf(waits, started.get()).join();
          }
        });
    started.get().join();
    assertTrue(waits.isDone());
    assertTrue(first.isComplete() && second.isComplete(), log.toString());
    assertTrue(log.toString().contains("Done by another run"), log.toString());
  }

  @Test
  void filesOfTheSystemBlockNothing() throws IOException {
    for (String name : Arrays.asList("a/desktop.ini", "all-restored/Desktop.ini", "a/.DS_Store")) {
      Zarrs.write(out.resolve(name), "");
    }
    assertTrue(run(QUICK, options).isComplete(), log.toString());
    for (String name : Arrays.asList("._restored.tif", "desktop.ini", "Thumbs.db")) {
      assertTrue(Files.createFile(out.resolve("a").resolve(name)).toFile().setReadOnly());
    }
    assertTrue(run(OTHER, options.withOverwrite(true)).isComplete(), log.toString());
    assertEquals("[a, all-restored, report.html, summary.csv]", names(out));
  }

  @Test
  void aUsersOwnSummaryAndAnEditedCopyAreKeptAndTheRestGoesOn() throws IOException {
    run(QUICK, options);
    Path copy = out.resolve("all-restored/a.tif");
    Disk.write(copy, "annotated");
    assertTrue(copy.toFile().setLastModified(System.currentTimeMillis() + 5000));
    Disk.write(out.resolve("summary.csv"), "cell,area");
    save("b.tif");
    assertFalse(run(QUICK, options).isComplete());
    assertEquals(
        "annotated cell,area", Disk.read(copy) + " " + Disk.read(out.resolve("summary.csv")));
    assertTrue(Files.exists(out.resolve("all-restored/b.tif")));
  }

  @ParameterizedTest
  @EnabledOnOs(OS.WINDOWS)
  @CsvSource({"summary.csv,false", "a/restored.tif,true", "all-restored/a.tif,true"})
  void aFileThatIsOpenIsNamedAndAllElseIsFinished(String name, boolean staleCopy)
      throws IOException {
    save("b.tif");
    run(QUICK, options);
    try (InputStream held = new FileInputStream(out.resolve(name).toFile())) {
      assertFalse(run(OTHER, options.withOverwrite(true)).isComplete());
      assertTrue(held.read() >= 0);
    }
    assertTrue(
        log.toString().contains(out.resolve(name) + " cannot be replaced, since it is open"),
        log.toString());
    assertEquals(staleCopy ? QUICK : OTHER, SavedSettings.read(out.resolve("all-restored/a.tif")));
    assertEquals(OTHER, SavedSettings.read(out.resolve("all-restored/b.tif")));
    assertEquals("[a, all-restored, b, report.html, summary.csv]", names(out));
    assertEquals("[.gathered, a.tif, b.tif]", names(out.resolve("all-restored")));
  }

  @Test
  void aNameThatTheSystemOrTheBatchNeedsGivesAnother() throws IOException {
    String longest = String.join("", Collections.nCopies(125, "ab"));
    Map<Path, Path> files = new LinkedHashMap<>();
    for (String name :
        Arrays.asList(
            "cell 1 .tif",
            "cell 1.tif",
            "x. .tif",
            " .tif",
            "aux.1.tif",
            "com10.tif",
            "summary.csv.tif",
            "all-restored.tif")) {
      files.put(root.resolve(name), Paths.get(""));
    }
    assertEquals(
        "[cell 1 -tif, cell 1-tif, x, _, aux_.1, com10, summary.csv-tif, all-restored-tif]",
        new FolderNames(true, true).of(files).values().toString());
    save("cell 1 .tif");
    save(longest + ".tif");
    assertTrue(run(QUICK, options).isComplete(), log.toString());
    assertTrue(
        Files.exists(out.resolve(Disk.ON_WINDOWS ? "cell 1" : "cell 1 ").resolve("run.json")));
  }

  @Test
  void clippedPeaksAreACheckAndTheOfferedScaleKeepsThemInEveryFile() throws IOException {
    Files.delete(root.resolve("in/a.tif"));
    for (int peak : new int[] {200, 250}) {
      MemoryImage image = new MemoryImage(new ImageInfo(96, 96, 1, 1, 1).withType(PixelType.UINT8));
      Volume spots = Scenes.spots(peak, 96, 96);
      double most = Grids.stream(spots).max().getAsDouble();
      IntStream.range(0, spots.values().length)
          .forEach(i -> spots.values()[i] = Math.round(spots.values()[i] * peak / most));
      image.write(0, 0, spots, spots);
      Scenes.save(image, root.resolve("in/" + peak + ".tif"));
    }
    Settings floats = Settings.DEFAULTS.withText("psf_sigma", "1.8");
    Settings bytes = floats.withText("output_type", "input");
    run(floats, new BatchOptions(root.resolve("floats")));
    Batch clipped = run(bytes, options);
    Summary summary = clipped.summarise();
    assertEquals("check check", BatchTest.column(summary, "verdict"));
    assertTrue(clipped.tally(summary).contains("output_scale " + summary.scaleToFit()));

    Settings scaled = bytes.with(Option.OUTPUT_SCALE, summary.scaleToFit());
    assertEquals(
        "good good",
        BatchTest.column(run(scaled, options.withOverwrite(true)).summarise(), "verdict"));
    assertEquals(scaled, SavedSettings.read(out.resolve("200/restored.tif")));
    double highest = 0;
    for (String name : Arrays.asList("200", "250")) {
      assertEquals(
          summary.scaleToFit() * peak(root.resolve("floats").resolve(name)),
          peak(out.resolve(name)),
          0.51);
      highest = Math.max(highest, peak(out.resolve(name)));
    }
    assertEquals(250, highest, 5);
  }

  private static double peak(Path results) {
    try (PixelSource image = ImageFiles.open(results.resolve("restored.tif"))) {
      return Grids.stream(image.read(0, 0, image.info().interval())).max().getAsDouble();
    }
  }

  private void save(String name) throws IOException {
    Scenes.save(
        MemoryImage.of(Scenes.spots(name.hashCode(), 64, 48)), root.resolve("in").resolve(name));
  }

  private Batch batch(Settings settings, BatchOptions chosen) {
    return new Batch(Collections.singletonList(root.resolve("in")), settings, chosen, log::add);
  }

  private Batch run(Settings settings, BatchOptions chosen) {
    Batch batch = batch(settings, chosen);
    batch.run(Progress.NONE);
    batch.gather();
    batch.summarise();
    return batch;
  }

  private static String names(Path folder) throws IOException {
    return Disk.list(folder).stream()
        .map(Path::getFileName)
        .collect(Collectors.toList())
        .toString();
  }
}
