package org.mhdm.internal.batch;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.Scenes;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.io.disk.Disk;

/** The command line as a real process that is killed, or that cannot write all it has to. */
@Timeout(300)
class KillTest {
  @TempDir Path root;

  @Test
  void aKilledRunLeavesOnlyWholeResultsAndResumes() throws IOException, InterruptedException {
    Scenes.save(Scenes.hyperstack(new ImageInfo(64, 64, 1, 1, 1)), root.resolve("in/a.tif"));
    Scenes.save(Scenes.hyperstack(new ImageInfo(128, 128, 1, 1, 120)), root.resolve("in/b.tif"));
    Process process = start(new ArrayList<>(), "out");
    Path partial = root.resolve("out/.b.partial");
    while (process.isAlive() && !(Files.exists(partial) && Files.exists(root.resolve("out/a")))) {
      Thread.sleep(1);
    }
    process.destroyForcibly().waitFor();
    assertTrue(Files.exists(partial));
    assertFalse(Files.exists(root.resolve("out/b")));
    FileTime written = Files.getLastModifiedTime(root.resolve("out/a/restored.tif"));

    assertEquals(0, start(new ArrayList<>(), "out").waitFor());
    assertEquals(0, start(new ArrayList<>(), "unbroken").waitFor());
    assertFalse(Files.exists(partial));
    assertEquals(written, Files.getLastModifiedTime(root.resolve("out/a/restored.tif")));
    assertArrayEquals(
        Files.readAllBytes(root.resolve("unbroken/b/restored.tif")),
        Files.readAllBytes(root.resolve("out/b/restored.tif")));
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aDiskThatTakesNoMoreLeavesNoPartialResult() throws IOException, InterruptedException {
    Scenes.save(Scenes.hyperstack(new ImageInfo(128, 128, 1, 1, 10)), root.resolve("in/a.tif"));
    Scenes.save(Scenes.hyperstack(new ImageInfo(64, 64, 1, 1, 1)), root.resolve("in/b.tif"));
    List<String> limited =
        new ArrayList<>(Arrays.asList("sh", "-c", "ulimit -f 400 && exec \"$@\"", "sh"));
    assertEquals(1, start(limited, "out").waitFor());
    assertEquals(
        Arrays.asList(
            root.resolve("out/b"),
            root.resolve("out/report.html"),
            root.resolve("out/summary.csv")),
        Disk.list(root.resolve("out")));
    assertFalse(Disk.read(root.resolve("log")).contains("\tat "));
  }

  /** Starts a run with one thread, which takes the files in turn. */
  private Process start(List<String> command, String output) throws IOException {
    command.addAll(
        Arrays.asList(
            Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
            "-cp",
            System.getProperty("java.class.path"),
            "org.mhdm.internal.cli.Main",
            "deconvolve",
            root.resolve("in").toString(),
            "-o",
            root.resolve(output).toString(),
            "--method",
            "paper",
            "--threads",
            "1"));
    return new ProcessBuilder(command)
        .redirectErrorStream(true)
        .redirectOutput(root.resolve("log").toFile())
        .start();
  }
}
