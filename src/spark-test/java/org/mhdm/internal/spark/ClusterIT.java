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
import org.apache.spark.SparkConf;
import org.apache.spark.launcher.JavaModuleOptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.Films;
import org.mhdm.Scenes;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.ImageFiles;
import org.mhdm.internal.io.ResultFile;
import org.mhdm.internal.pipeline.Model;
import org.mhdm.internal.pipeline.Piece;
import org.mhdm.internal.pipeline.Plan;
import org.mhdm.internal.pipeline.Product;
import org.mhdm.internal.task.Task;
import org.mhdm.model.Option;
import org.mhdm.model.Settings;

/** The built jar under spark-submit, with two executor processes on loopback. */
@Timeout(600)
class ClusterIT {
  private static final long PIECE_MEMORY = 8 << 20;
  private static final Path SPARK_HOME = Paths.get("target/spark/home").toAbsolutePath();

  /** A second attempt. Spark's words for the loss itself vary with how the driver learns of it. */
  private static final Pattern PIECE_REDONE =
      Pattern.compile("Finished task \\d+\\.1 in stage 3\\.0");

  @TempDir Path root;

  @Test
  void filesFramesAndTilesEqualALocalRunAlsoWhenAnExecutorIsKilled() throws Exception {
    Map<String, MemoryImage> images =
        Map.of(
            "small", Scenes.hyperstack(new ImageInfo(96, 80, 1, 1, 1)),
            "film", Scenes.hyperstack(new ImageInfo(160, 128, 1, 2, 24)),
            "mosaic", Scenes.hyperstack(new ImageInfo(900, 800, 1, 1, 1)));
    for (Map.Entry<String, MemoryImage> image : images.entrySet()) {
      Scenes.save(image.getValue(), root.resolve("in/" + image.getKey() + ".tif"));
    }
    Files.writeString(root.resolve("in/bad.tif"), "no image");

    for (String output : List.of("calm", "killed")) {
      Process driver =
          submit(output, "local-cluster[2,1,1024]", "spark.mhdm.pieceMemory=" + PIECE_MEMORY);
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
      assertEquals(output.equals("killed"), PIECE_REDONE.matcher(log()).find(), this::log);
      images.forEach(
          (name, image) ->
              assertEqualsLocal(image, root.resolve(output).resolve(name), name.equals("mosaic")));
    }
  }

  @Test
  void aLocalMasterPlansOnItsOwnHeapAndWritesEachFormat() throws Exception {
    SparkConf conf = new SparkConf(false).set("spark.executor.memory", "64g");
    assertEquals(64L << 30, Cluster.heap(conf, false));
    assertEquals(Runtime.getRuntime().maxMemory(), Cluster.heap(conf, true));
    MemoryImage film = Scenes.hyperstack(new ImageInfo(160, 128, 1, 2, 4));
    Scenes.save(film, root.resolve("in/film.tif"));
    for (String format : List.of("ome-zarr", "ome-tiff")) {
      Process driver = submit(format, "local[2]", "spark.executor.memory=64g", "--format", format);
      assertEquals(0, driver.waitFor(), this::log);
      assertEqualsLocal(film, root.resolve(format).resolve("film"), false);
    }
  }

  @Test
  void theUncertaintyOfATiledFileEqualsALocalRuns() throws Exception {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(600, 500, 1, 1, 1));
    Scenes.save(image, root.resolve("in/mosaic.tif"));
    Process driver =
        submit("out", "local[2]", "spark.mhdm.pieceMemory=" + PIECE_MEMORY, "--uncertainty");
    assertEquals(0, driver.waitFor(), this::log);
    assertEqualsLocal(image, root.resolve("out/mosaic"), true);
    assertTrue(
        Files.readString(root.resolve("out/mosaic/report.html")).contains("<figcaption>Result"));
    Model model = Model.fit(List.of(image), Settings.DEFAULTS, Task.silent());
    Plan plan = new Plan(model, image, EnumSet.of(Product.UNCERTAINTY));
    MemoryImage local = new MemoryImage(image.info());
    for (Piece piece : plan.pieces(PIECE_MEMORY)) {
      plan.restore(piece, image, Map.of(Product.UNCERTAINTY, local), Task.silent());
    }
    try (PixelSource map = ImageFiles.open(root.resolve("out/mosaic/uncertainty.tif"))) {
      assertArrayEquals(
          local.volume(0, 0).values(), map.read(0, 0, image.info().interval()).values());
    }
  }

  @Test
  void framesThatDrawOnTheirNeighboursEqualALocalRuns() throws Exception {
    MemoryImage film = Films.record(Films.spots(450, 300, 40, 0.3), 1, 450, 300, 1);
    Scenes.save(film, root.resolve("in/film.tif"));
    Process driver =
        submit("out", "local[2]", "spark.mhdm.pieceMemory=" + PIECE_MEMORY, "--temporal");
    assertEquals(0, driver.waitFor(), this::log);
    assertEqualsLocal(
        film, Settings.DEFAULTS.with(Option.TEMPORAL, true), root.resolve("out/film"), true);
  }

  private static void assertEqualsLocal(MemoryImage image, Path result, boolean tiled) {
    assertEqualsLocal(image, Settings.DEFAULTS, result, tiled);
  }

  private static void assertEqualsLocal(
      MemoryImage image, Settings settings, Path result, boolean tiled) {
    ImageInfo info = image.info();
    Plan plan =
        new Plan(
            Model.fit(List.of(image), settings, Task.silent()),
            image,
            EnumSet.of(Product.RESTORED));
    MemoryImage local = new MemoryImage(info);
    List<Piece> pieces = plan.pieces(PIECE_MEMORY);
    assertEquals(tiled, pieces.size() > info.channels() * info.frames());
    pieces.forEach(
        piece -> plan.restore(piece, image, Map.of(Product.RESTORED, local), Task.silent()));
    try (PixelSource restored = ImageFiles.open(ResultFile.find(result, "restored").get().path())) {
      for (int i = 0; i < info.channels() * info.frames(); i++) {
        int channel = i % info.channels();
        int frame = i / info.channels();
        assertArrayEquals(
            local.volume(channel, frame).values(),
            restored.read(channel, frame, info.interval()).values());
      }
    }
  }

  /**
   * Freezes an executor, and kills it when the other one has done all pieces but the one that it
   * holds. Killed at once, it could die between two pieces, and no work would be lost.
   */
  private void killAnExecutorAtWork(Process driver) throws IOException, InterruptedException {
    await(driver, "Starting task \\S+ in stage 2\\.0");
    ProcessHandle executor =
        driver
            .descendants()
            .filter(process -> arguments(process).contains("--executor-id\0"))
            .findFirst()
            .orElseThrow();
    // Stage 0 counts the cores, 1 and 2 do the small files and the fits, and 3 the pieces.
    int pieces = Integer.parseInt(await(driver, "Adding task set 3\\.0 with (\\d+) ").group(1));
    // After its first piece each has the broadcasts, so neither will ask the frozen one for them.
    await(driver, "Finished task 0\\.0 in stage 3\\.0");
    await(driver, "Finished task 1\\.0 in stage 3\\.0");
    assertEquals(
        0, new ProcessBuilder("sh", "-c", "kill -STOP " + executor.pid()).start().waitFor());
    await(driver, "Finished task \\S+ in stage 3\\.0 .*\\(" + (pieces - 1) + "/" + pieces + "\\)");
    executor.destroyForcibly();
  }

  /** Waits until the driver logs a line that matches. */
  private Matcher await(Process driver, String pattern) throws InterruptedException {
    Matcher line = Pattern.compile(pattern).matcher("");
    while (!line.reset(log()).find()) {
      assertTrue(driver.isAlive(), this::log);
      Thread.sleep(5);
    }
    return line;
  }

  private Process submit(String output, String master, String memory, String... flags)
      throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                SPARK_HOME + "/jars/*"));
    command.addAll(List.of(JavaModuleOptions.defaultModuleOptions().split(" ")));
    command.addAll(List.of("org.apache.spark.deploy.SparkSubmit", "--master", master));
    for (String setting :
        List.of(
            "spark.ui.enabled=false",
            "spark.driver.host=127.0.0.1",
            "spark.local.dir=" + root.resolve("scratch"),
            "spark.scheduler.minRegisteredResourcesRatio=1",
            "spark.mhdm.splitPixels=100000",
            memory)) {
      command.addAll(List.of("--conf", setting));
    }
    command.addAll(
        List.of(
            "target/spark/mhdm-spark.jar",
            "deconvolve",
            root.resolve("in").toString(),
            "-o",
            root.resolve(output).toString()));
    command.addAll(List.of(flags));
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
