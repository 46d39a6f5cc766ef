package org.mhdm.internal.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.Scenes;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Piece;
import org.mhdm.internal.pipeline.Plan;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Settings;

/** The built jar under spark-submit, with two executor processes on loopback. */
@Timeout(600)
class ClusterIT {
  private static final long PIECE_MEMORY = 8 << 20;
  private static final Path SPARK_HOME = Paths.get("target/spark/home").toAbsolutePath();

  /** The driver's line on a piece's task, of which a stage has more than it has files. */
  private static final Pattern PIECE_STARTED =
      Pattern.compile("Starting task 3\\.0 in stage 2\\.0 [^\\n]*executor (\\d+)");

  @TempDir Path root;

  @Test
  void filesFramesAndTilesEqualALocalRunAlsoWhenAnExecutorIsKilled() throws Exception {
    Map<String, MemoryImage> images =
        Map.of(
            "small", Scenes.hyperstack(new ImageInfo(96, 80, 1, 1, 1)),
            "film", Scenes.hyperstack(new ImageInfo(160, 128, 1, 2, 12)),
            "mosaic", Scenes.hyperstack(new ImageInfo(900, 800, 1, 1, 1)));
    for (Map.Entry<String, MemoryImage> image : images.entrySet()) {
      Scenes.save(image.getValue(), root.resolve("in/" + image.getKey() + ".tif"));
    }
    Files.writeString(root.resolve("in/bad.tif"), "no image");

    for (String output : List.of("calm", "killed")) {
      Process driver = submit(output);
      try {
        if (output.equals("killed")) {
          killAnExecutorAtWork(driver);
        }
        assertEquals(1, driver.waitFor(), this::log);
      } finally {
        driver.descendants().forEach(ProcessHandle::destroyForcibly);
        driver.destroyForcibly();
      }
      assertTrue(log().contains("3 of 4 files are done"), this::log);
      assertEquals(output.equals("killed"), log().contains("ExecutorLostFailure"), this::log);
      images.forEach(
          (name, image) ->
              assertEqualsLocal(image, root.resolve(output).resolve(name), name.equals("mosaic")));
    }
  }

  private static void assertEqualsLocal(MemoryImage image, Path result, boolean tiled) {
    ImageInfo info = image.info();
    Plan plan =
        new Plan(
            Model.fit(List.of(image), Settings.DEFAULTS, Task.silent()),
            image,
            EnumSet.of(Product.RESTORED));
    MemoryImage local = new MemoryImage(info);
    List<Piece> pieces = plan.pieces(PIECE_MEMORY);
    assertEquals(tiled, pieces.size() > info.channels() * info.frames());
    pieces.forEach(
        piece -> plan.restore(piece, image, Map.of(Product.RESTORED, local), Task.silent()));
    try (PixelSource restored = ImageFiles.open(result.resolve("restored.tif"))) {
      for (int i = 0; i < info.channels() * info.frames(); i++) {
        int channel = i % info.channels();
        int frame = i / info.channels();
        assertArrayEquals(
            local.volume(channel, frame).values(),
            restored.read(channel, frame, info.box()).values());
      }
    }
  }

  private void killAnExecutorAtWork(Process driver) throws InterruptedException {
    Matcher started = PIECE_STARTED.matcher("");
    while (!started.reset(log()).find()) {
      assertTrue(driver.isAlive(), this::log);
      Thread.sleep(5);
    }
    List<ProcessHandle> executors =
        driver
            .descendants()
            .filter(
                process -> arguments(process).contains("--executor-id\0" + started.group(1) + "\0"))
            .toList();
    assertEquals(1, executors.size());
    executors.get(0).destroyForcibly();
  }

  private Process submit(String output) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                SPARK_HOME + "/jars/*"));
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ")));
    command.addAll(
        List.of("org.apache.spark.deploy.SparkSubmit", "--master", "local-cluster[2,1,1024]"));
    for (String setting :
        List.of(
            "spark.ui.enabled=false",
            "spark.driver.host=127.0.0.1",
            "spark.local.dir=" + root.resolve("scratch"),
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "spark.mhdm.splitPixels=100000",
            "spark.mhdm.pieceMemory=" + PIECE_MEMORY)) {
      command.addAll(List.of("--conf", setting));
    }
    command.addAll(
        List.of(
            "target/spark/mhdm-spark.jar",
            "deconvolve",
            root.resolve("in").toString(),
            "-o",
            root.resolve(output).toString()));
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(root.resolve("log").toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME",
                SPARK_HOME.toString(),
                "SPARK_SCALA_VERSION",
                "2.12",
                "SPARK_LOCAL_IP",
                "127.0.0.1",
                "SPARK_LOCAL_HOSTNAME",
                "127.0.0.1"));
    return builder.start();
  }

  /** From /proc, since Java cuts a long command line short. */
  private static String arguments(ProcessHandle process) {
    return text(Paths.get("/proc/" + process.pid() + "/cmdline"));
  }

  private String log() {
    return text(root.resolve("log"));
  }

  private static String text(Path file) {
    try {
      return new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
