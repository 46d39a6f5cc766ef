package org.mhdm.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.Comparator;
import java.util.Locale;
import java.util.Scanner;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.image.Volume;
import org.mhdm.internal.io.TiffWriter;

/** Prints the time and memory of {@code ./mhdm} on usual and tenfold inputs. Needs Linux. */
public final class Footprint {
  private static final Path FOLDER = Paths.get("target", "footprint");

  private Footprint() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    System.out.println("| input | megapixels | heap | time | peak memory |\n|---|---|---|---|---|");
    for (int side : new int[] {2048, 6476}) {
      row(
          "plane, " + side + " x " + side,
          (long) side * side,
          Pictures.file(fresh(), side, side),
          "256m",
          "8g");
    }
    for (int side : new int[] {512, 1620}) {
      row(
          "stack, " + side + " x " + side + " x 64",
          64L * side * side,
          Pictures.file(fresh(), side, side, 64),
          "256m",
          "8g");
    }
    for (int frames : new int[] {15, 150}) {
      row(
          "time-lapse, " + frames + " x 1024 x 1024",
          frames * 1024L * 1024,
          timeLapse(frames),
          "256m");
    }
    for (int files : new int[] {100, 1000}) {
      row("folder, " + files + " x 512 x 512", files * 512L * 512, folder(files), "256m");
    }
    fresh();
  }

  private static void row(String name, long pixels, Path input, String... heaps)
      throws IOException, InterruptedException {
    for (String heap : heaps) {
      // The shell tells its process number, which Java 8 cannot, and then becomes the run.
      ProcessBuilder builder =
          new ProcessBuilder(
                  "sh",
                  "-c",
                  "./mhdm --version >&2 && echo $$ && exec ./mhdm \"$@\"",
                  "sh",
                  "deconvolve",
                  input.toString(),
                  "-o",
                  FOLDER.resolve(heap).toString())
              .redirectError(FOLDER.resolve("log").toFile());
      builder.environment().put("JAVA_TOOL_OPTIONS", "-Xmx" + heap);
      Process run = builder.start();
      Path status =
          Paths.get("/proc", new Scanner(run.getInputStream(), "UTF-8").nextLine(), "status");
      long start = System.nanoTime();
      long peak = 0;
      while (!run.waitFor(20, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, residentKilobytes(status));
      }
      if (run.exitValue() != 0) {
        throw new IOException(name + " failed: " + Files.readAllLines(FOLDER.resolve("log")));
      }
      System.out.printf(
          Locale.ROOT,
          "| %s | %.0f | `-Xmx%s` | %.1f s | %d MB |%n",
          name,
          pixels / 1e6,
          heap,
          (System.nanoTime() - start) / 1e9,
          peak / 1024);
    }
  }

  /** The most that the process has had resident; 0 once it has ended. */
  private static long residentKilobytes(Path status) {
    try {
      return Files.readAllLines(status).stream()
          .filter(line -> line.startsWith("VmHWM"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }

  private static Path timeLapse(int frames) throws IOException {
    Path file = fresh().resolve("time-lapse.tif");
    Volume frame = Pictures.volume(1024, 1024);
    ImageInfo info = new ImageInfo(1024, 1024, 1, 1, frames).withType(PixelType.UINT16);
    try (TiffWriter writer = TiffWriter.create(file, info)) {
      for (int t = 0; t < frames; t++) {
        writer.write(0, t, info.interval(), frame);
      }
    }
    return file;
  }

  private static Path folder(int files) throws IOException {
    Path folder = Files.createDirectory(fresh().resolve("plate"));
    Path first = Pictures.file(folder, 512, 512);
    for (int i = 1; i < files; i++) {
      Files.copy(first, folder.resolve(i + ".tif"));
    }
    return folder;
  }

  /** The scratch folder, emptied. */
  private static Path fresh() throws IOException {
    try (Stream<Path> paths = Files.walk(Files.createDirectories(FOLDER))) {
      for (Path path : paths.sorted(Comparator.reverseOrder()).toArray(Path[]::new)) {
        Files.delete(path);
      }
    }
    return Files.createDirectories(FOLDER);
  }
}
