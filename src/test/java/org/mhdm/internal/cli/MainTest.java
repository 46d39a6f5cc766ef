package org.mhdm.internal.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.process.FloatProcessor;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Scenes;
import org.mhdm.internal.io.disk.Failures;
import org.mhdm.model.Option;

class MainTest {
  @TempDir Path folder;

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();
  private Path input;
  private Path output;

  @BeforeEach
  void saveAnImage() {
    input = folder.resolve("cell 1.a.tif");
    output = folder.resolve("out");
    ImagePlus image =
        new ImagePlus("", new FloatProcessor(60, 47, Scenes.spots(1, 60, 47).values()));
    image.getCalibration().pixelWidth = image.getCalibration().pixelHeight = 0.25;
    image.getCalibration().setUnit("µm");
    IJ.saveAsTiff(image, input.toString());
  }

  @Test
  void aRunWritesEveryFileAndItsReportReplaysIt() throws IOException {
    assertEquals(0, deconvolve("--scales", "--method", "paper", "--noise", "4,5"), err.toString());
    Path result = output.resolve("cell 1.a");
    try (Stream<Path> files = Files.list(result)) {
      assertEquals(
          "image-iterates.tif image-scales.tif kernel-iterates.tif kernel-scales.tif psf.tif report.html residual.csv residual.png restored.tif run.json thumbnail.png",
          files
              .map(file -> file.getFileName().toString())
              .filter(name -> !name.startsWith("."))
              .sorted()
              .collect(Collectors.joining(" ")));
    }
    ImagePlus restored = IJ.openImage(result.resolve("restored.tif").toString());
    assertEquals(0.25, restored.getCalibration().pixelWidth, 1e-6);
    assertTrue(restored.getInfoProperty().contains("\"noise\": 4.5"));

    output = folder.resolve("again");
    assertEquals(0, deconvolve("--settings", result.resolve("run.json").toString()));
    ImagePlus again = IJ.openImage(output.resolve("cell 1.a/restored.tif").toString());
    assertArrayEquals(
        (float[]) restored.getProcessor().getPixels(), (float[]) again.getProcessor().getPixels());
  }

  @ParameterizedTest
  @CsvSource({
    "--noise,-1,noise",
    "--lambda,much,lambda",
    "--sharpness,1,--sharpness",
    "--boundary,zero,boundary"
  })
  void aBadOptionIsNamed(String flag, String value, String name) throws IOException {
    assertRefused(name, deconvolve(flag, value));
  }

  @Test
  void aBadFileIsNamed() throws IOException {
    Files.write(input, Arrays.copyOf(Files.readAllBytes(input), 3000));
    assertRefused("cell 1.a.tif", deconvolve());
    Files.write(input, "no image".getBytes(StandardCharsets.UTF_8));
    assertRefused("cell 1.a.tif", deconvolve());
    Files.delete(input);
    assertRefused("cell 1.a.tif", deconvolve());
  }

  @Test
  void anOutputFolderThatCannotBeMadeIsNamed() throws IOException {
    output = input.resolve("results");
    assertRefused("results", deconvolve());
  }

  @Test
  void helpNamesEveryOptionAndVersionGivesANumber() {
    assertEquals(0, run("deconvolve", "--help"));
    for (Option<?> option : Option.all()) {
      assertTrue(out.toString().contains("--" + option.key().replace('_', '-')));
    }
    out.getBuffer().setLength(0);
    assertEquals(0, run("--version"));
    assertTrue(out.toString().trim().matches("MHDM Deconvolution \\d+\\.\\d+\\.\\d+"));
  }

  @Test
  void onlyANameThatTheLocaleCannotSpellIsBlamedOnIt() {
    assertEquals(1, run("deconvolve", "a\0b.tif", "-o", output.toString()));
    assertTrue(
        err.toString().contains("cannot be a path") && !err.toString().contains("locale"),
        err.toString());
    InvalidPathException unspelt =
        new InvalidPathException(
            "µ.tif", "Malformed input or input contains unmappable characters");
    assertTrue(Failures.naming(unspelt).getMessage().contains("locale"));
  }

  @Test
  void theConsoleGetsItsOwnCodePage() throws IOException {
    ByteArrayOutputStream console = new ByteArrayOutputStream();
    Main.terminal(new PrintStream(console, false, "IBM850")).println("µ");
    assertEquals((byte) 0xe6, console.toByteArray()[0]);
  }

  private void assertRefused(String name, int exit) throws IOException {
    assertNotEquals(0, exit);
    assertTrue(err.toString().contains(name), err.toString());
    assertEquals(1, err.toString().trim().split("\n").length, err.toString());
    if (Files.exists(output)) {
      try (Stream<Path> files = Files.walk(output)) {
        assertFalse(files.anyMatch(Files::isRegularFile));
      }
    }
    err.getBuffer().setLength(0);
  }

  private int deconvolve(String... flags) {
    List<String> args =
        new ArrayList<>(Arrays.asList("deconvolve", input.toString(), "-o", output.toString()));
    args.addAll(Arrays.asList(flags));
    return run(args.toArray(new String[0]));
  }

  private int run(String... args) {
    return Main.run(new PrintWriter(out, true), new PrintWriter(err, true), args);
  }
}
