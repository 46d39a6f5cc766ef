package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.Paths;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.imagej.MacroOptions;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.report.RunFile;
import org.mhdm.model.MhdmException;

/** Every parser, on seeded damage to good input, in a process with a small heap. */
class MutationTest {
  private static final int ROUNDS = 250;
  private static final String[] WORDS = {
    "0", "-1", "99999999", "1e99", "NaN", "", ",", "=", "\"", "[", "\\u", "\n"
  };

  @Test
  void eachInputIsReadOrClearlyRefused(@TempDir Path folder) throws Exception {
    Path log = folder.resolve("log");
    Process child =
        new ProcessBuilder(
                Paths.get(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx96m",
                "-Djava.awt.headless=true",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName(),
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    boolean ended = child.waitFor(5, TimeUnit.MINUTES);
    child.destroyForcibly();
    String said = Disk.read(log);
    assertTrue(
        ended && child.exitValue() == 0 && said.matches("(?s).*read \\d{3,}, refused \\d{3,}\\s*"),
        said);
  }

  public static void main(String[] args) throws IOException {
    Path file = Paths.get(args[0], "input");
    List<byte[]> images = new ArrayList<>();
    for (TiffBuilder seed :
        Arrays.asList(
            Exports.scifio("Z,Channel", "3,2"),
            Exports.scanImage(4, "SI.hStackManager.framesPerSlice = 1\n"),
            Exports.microManager("000", "010", "011", "001"),
            Exports.metaSeries("on"),
            Exports.metaSeries("on", "447 5", "447 6", "520 5", "520 6"),
            Exports.ndTiff(0, "'channel':'a','z':0", "'channel':'a','z':1"),
            Exports.scanImage(8, "frameNumbers = 4\nSI.hStackManager.zs = [0 1]\n"),
            Exports.stk(),
            Exports.imageJ("unit=um\nspacing=0.3\n", 100_000),
            Exports.omeSeries(),
            Exports.zstandard(),
            new TiffBuilder()
                .flatPages(1, 2)
                .description("{\"shape\": [2, 2, 2], \"axes\": \"ZYX\"}"),
            new TiffBuilder()
                .page(2, 2, 8, TiffBuilder.bytes(0x80, 0x01, 0xe0, 0x40, 0x80, 0x44, 0x04))
                .set(Tag.COMPRESSION, 5))) {
      images.add(Files.readAllBytes(seed.write(file)));
    }
    ImagePlus noted = IJ.createImage("noted", "8-bit ramp", 4, 4, 2);
    noted.setProperty("Info", "EmWavelength #1 = 520\nSizeC = 1");
    noted.getStack().setSliceLabel("c:1/1", 1);
    images.add(new FileSaver(noted).serialize());
    ImageIO.write(noted.getBufferedImage(), "png", file.toFile());
    images.add(Files.readAllBytes(file));
    int[] outcomes = new int[2];
    for (byte[] seed : images) {
      mutate(seed, file, MutationTest::readAll, outcomes);
    }
    Path fourth = Zarrs.version4(Paths.get(args[0], "fourth"), "blosc 1", "/", "C");
    Path fifth = Zarrs.version5(Paths.get(args[0], "fifth"), "end", false);
    Path packed = Zarrs.version4(Paths.get(args[0], "packed"), "zstd", ".", "F");
    for (String part :
        "fourth/.zattrs fourth/0/.zarray fourth/0/0/0/0/0 fifth/zarr.json fifth/0/zarr.json fifth/0/c/0/0/0/0 packed/0/0.0.0.0"
            .split(" ")) {
      Path image = part.startsWith("fo") ? fourth : part.startsWith("fi") ? fifth : packed;
      byte[] seed = Files.readAllBytes(Paths.get(args[0], part));
      mutate(seed, Paths.get(args[0], part), changed -> readAll(image), outcomes);
      Files.write(Paths.get(args[0], part), seed);
    }
    String settings =
        "{\"format\": 1, \"settings\": {\"strength\": 1.5, \"wavelength\": \"460/520\", \"psf\": null}}";
    mutate(settings.getBytes(StandardCharsets.UTF_8), file, RunFile::readSettings, outcomes);
    mutate(
        "psf=[a b.tif] scales strength=1,5 z_step=0.3".getBytes(StandardCharsets.UTF_8),
        file,
        MutationTest::parseMacro,
        outcomes);
    System.out.println("read " + outcomes[0] + ", refused " + outcomes[1]);
  }

  private static void mutate(byte[] seed, Path file, Consumer<Path> parser, int[] outcomes)
      throws IOException {
    Random random = new Random(seed.length);
    for (int round = 0; round < ROUNDS; round++) {
      byte[] bytes =
          Arrays.copyOf(seed, round % 10 == 0 ? 1 + random.nextInt(seed.length) : seed.length);
      for (int n = 0; n <= round % 3; n++) {
        byte[] word =
            random.nextBoolean()
                ? new byte[] {(byte) random.nextInt()}
                : WORDS[random.nextInt(WORDS.length)].getBytes(StandardCharsets.UTF_8);
        int at = random.nextInt(bytes.length);
        System.arraycopy(word, 0, bytes, at, Math.min(word.length, bytes.length - at));
      }
      try {
        parser.accept(Files.write(file, bytes));
        outcomes[0]++;
      } catch (MhdmException refusal) {
        if (refusal.getMessage().matches("(?s).*(Exception|java\\.).*")) {
          throw refusal;
        }
        outcomes[1]++;
      }
    }
  }

  private static void readAll(Path file) {
    for (int series = ImageReader.own().list(file).size(); series > 0; series--) {
      try (PixelSource image = ImageReader.own().read(file, series)) {
        Reading.corners(image);
      }
    }
  }

  private static void parseMacro(Path file) {
    try {
      MacroOptions.settings(
          MacroOptions.parse(new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
