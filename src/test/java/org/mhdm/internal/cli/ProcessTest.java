package org.mhdm.internal.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledForJreRange;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.JRE;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.Scenes;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.io.Zarrs;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.disk.WorkFolder;

/** The command line as a process of its own, with what Java and the system do around it. */
@Timeout(300)
class ProcessTest {
  @TempDir Path root;

  @BeforeEach
  void saveAnImage() throws IOException {
    Scenes.save(MemoryImage.of(Scenes.spots(1, 64, 48)), root.resolve("in/a.tif"));
  }

  @Test
  void aPatternIsNotTakenForTheCurrentFoldersFiles() throws IOException, InterruptedException {
    Files.copy(root.resolve("in/a.tif"), root.resolve("stray 1.tif"));
    Files.copy(root.resolve("in/a.tif"), root.resolve("stray 2.tif"));
    assertEquals(0, start("", "in", "--pattern", "*.tif", "--method", "paper").waitFor(), log());
    assertEquals(
        Arrays.asList(
            root.resolve("out/a"),
            root.resolve("out/report.html"),
            root.resolve("out/summary.csv")),
        Disk.list(root.resolve("out")));
    // This is what a shell makes of it without quotes.
    assertEquals(1, start("", "in", "--pattern", "stray 1.tif", "stray 2.tif").waitFor());
    assertTrue(log().contains("The pattern was replaced"), log());
  }

  @Test
  @SuppressWarnings("try") // the work folder is only held
  void aRunWaitsForAnotherProcessAndLeavesItsWorkAlone() throws IOException, InterruptedException {
    Process process;
    try (WorkFolder held = WorkFolder.take(root.resolve("out/a"), () -> {})) {
      Path work = Files.createFile(root.resolve("out/.a.partial/work"));
      process = start("", "in", "--method", "paper");
      while (process.isAlive() && !log().contains("waiting for another run")) {
        Thread.sleep(20);
      }
      assertTrue(process.isAlive() && Files.exists(work), log());
    }
    assertEquals(0, process.waitFor(), log());
    assertTrue(Files.exists(root.resolve("out/a/run.json")));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  @EnabledForJreRange(min = JRE.JAVA_17)
  void everyFileOfAResultIsForcedToDiskBeforeItIsMovedIntoPlace()
      throws IOException, InterruptedException {
    Path events = root.resolve("events.jfr");
    String recording =
        "-XX:StartFlightRecording=settings=none,+jdk.FileForce#enabled=true,+jdk.FileForce#threshold=0ms,filename="
            + events;
    assertEquals(
        0, start(recording, "in", "--method", "paper", "--format", "ome-zarr").waitFor(), log());
    assertEquals(
        0, launch(Arrays.asList(program("jfr"), "print", "--json", events.toString())).waitFor());
    String forced = log().replace("\\/", "/");
    Path result = root.resolve("out/a");
    try (Stream<Path> files = Files.walk(result)) {
      files
          .filter(Files::isRegularFile)
          .forEach(
              file ->
                  assertTrue(
                      Pattern.compile(
                              "\\.a\\.partial/\\w+/"
                                  + Pattern.quote(result.relativize(file) + "\""))
                          .matcher(forced)
                          .find(),
                      file + " was not forced"));
    }
  }

  @Test
  void aHeapThatIsTooSmallForTheFitIsRefusedWithOneThatWillDo()
      throws IOException, InterruptedException {
    Scenes.save(MemoryImage.of(Scenes.spots(1, 128, 128, 24)), root.resolve("in/a.tif"));
    String[] flags = {"in", "--modality", "widefield", "--steps", "2"};
    assertEquals(1, start("-Xmx96m", flags).waitFor());
    Matcher advice = Pattern.compile("Estimating the PSF needs about .*(-Xmx\\d+m)").matcher(log());
    assertTrue(advice.find(), log());
    assertEquals(0, start(advice.group(1), flags).waitFor(), log());
  }

  @Test
  void bloscLeavesNothingInTheTemporaryFolder() throws IOException, InterruptedException {
    Zarrs.version4(root.resolve("b.zarr"), "blosc 1", "/", "C");
    Path temporary = Files.createDirectory(root.resolve("temporary"));
    assertEquals(
        0, start("-Djava.io.tmpdir=" + temporary, "b.zarr", "--method", "paper").waitFor(), log());
    assertEquals(Collections.emptyList(), Disk.list(temporary));
  }

  /** Runs deconvolve with a flag for Java, which may be empty, and the output folder out. */
  private Process start(String flag, String... args) throws IOException {
    List<String> command =
        new ArrayList<>(
            Arrays.asList(
                program("java"),
                flag,
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "deconvolve"));
    command.remove("");
    command.addAll(Arrays.asList(args));
    command.addAll(Arrays.asList("-o", "out"));
    return launch(command);
  }

  private Process launch(List<String> command) throws IOException {
    return new ProcessBuilder(command)
        .directory(root.toFile())
        .redirectErrorStream(true)
        .redirectOutput(root.resolve("log").toFile())
        .start();
  }

  private static String program(String name) {
    return Paths.get(System.getProperty("java.home"), "bin", name).toString();
  }

  private String log() throws IOException {
    return Disk.read(root.resolve("log"));
  }
}
