package org.mhdm.internal.imagej;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import ij.measure.ResultsTable;
import ij.plugin.frame.Recorder;
import ij.process.ShortProcessor;
import java.awt.Window;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The other menu entries: each is run from its dialog, and then from the line that it recorded. */
@ExtendWith(InImageJ.class)
class ToolsIT {
  private static final File COMPRESSED = new File("target/lzw.tif").getAbsoluteFile();

  @Test
  void openSampleNeedsOnlyOk() {
    String line = record("MHDM Open Sample");
    float[] pixels = Pictures.values(Gui.image("filaments.tif"));
    Gui.macro(line + "rename('replayed');");
    assertArrayEquals(pixels, Pictures.values(Gui.image("replayed")));
    assertTrue(Gui.image("replayed").getCalibration().scaled());
  }

  @Test
  void simulateBlurRepeatsItsNoise() {
    ImagePlus input = Pictures.open("cells.tif");
    String line = record("MHDM Simulate Blur...", "noise", "3", "seed", "7");
    Gui.macro(
        "setBatchMode(true); selectImage("
            + input.getID()
            + ");"
            + line
            + "rename('replayed'); setBatchMode('show');");
    float[] pixels = Pictures.values(Gui.image("cells blurred"));
    assertArrayEquals(pixels, Pictures.values(Gui.image("replayed")));
    assertFalse(Arrays.equals(pixels, Pictures.values(input)));
    ImagePlus psf = Gui.image("cells true PSF");
    assertEquals(1, psf.getRawStatistics().mean * psf.getWidth() * psf.getHeight(), 1e-4);
  }

  @Test
  void compareAddsItsScoresToTheResults() {
    Pictures.open("truth] 1.tif");
    Pictures.open("brighter").getProcessor().add(2);
    String line = record("MHDM Compare...", "reference", "truth] 1.tif", "range", "200");
    Gui.macro("selectImage('brighter');" + line);
    assertArrayEquals(
        new double[] {40, 40}, ResultsTable.getResultsTable().getColumn("psnr"), 1e-3);
  }

  @Test
  void aBatchGoesOnPastABadFile() throws IOException {
    Path in = Gui.folder();
    Path out = Gui.folder();
    IJ.saveAsTiff(
        new ImagePlus("", Pictures.spots(1, 96, 96)), in.resolve("well 1.tif").toString());
    Files.write(in.resolve("bad.tif"), new byte[] {1, 2, 3});
    String line = record("MHDM Batch...", "input", in.toString(), "output", out.toString());
    assertTrue(Gui.log().contains("bad.tif") && Gui.log().contains("1 of 2"), Gui.log());
    assertEquals(2, ResultsTable.getResultsTable("MHDM Batch summary").size());
    Path again = Gui.folder();
    Gui.macro(line.replace(out.toString(), again.toString()));
    assertArrayEquals(
        Pictures.values(IJ.openImage(out.resolve("well 1/restored.tif").toString())),
        Pictures.values(IJ.openImage(again.resolve("well 1/restored.tif").toString())));
  }

  /** Runs outside ImageJ, where there is a TIFF writer also on Java 8. */
  @BeforeAll
  static void writeACompressedFile() throws IOException {
    ImageWriter writer = ImageIO.getImageWritersByFormatName("tiff").next();
    ImageWriteParam lzw = writer.getDefaultWriteParam();
    lzw.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
    lzw.setCompressionType("LZW");
    ShortProcessor spots = (ShortProcessor) Pictures.spots(1, 112, 96);
    Files.deleteIfExists(COMPRESSED.toPath());
    try (ImageOutputStream stream = ImageIO.createImageOutputStream(COMPRESSED)) {
      writer.setOutput(stream);
      writer.write(null, new IIOImage(spots.get16BitBufferedImage(), null, null), lzw);
    }
  }

  @Test
  void theRenamedTiffLibraryReadsACompressedFile() {
    Pictures.open("brighter").getProcessor().add(2);
    Gui.macro("run('MHDM Compare...', 'range=200 reference=[" + COMPRESSED + "]');");
    assertArrayEquals(new double[] {40}, ResultsTable.getResultsTable().getColumn("psnr"), 1e-3);
  }

  @Test
  void reproducePaperWritesItsReport() throws IOException {
    Path in = Gui.folder();
    Path out = Gui.folder();
    IJ.saveAsTiff(
        new ImagePlus("", Pictures.sharp(new Random(1), 64, 64).convertToByte(false)),
        in.resolve("discs.tif").toString());
    String line =
        record(
            "MHDM Reproduce Paper...",
            "input",
            in.toString(),
            "output",
            out.toString(),
            "guesses",
            "3");
    Path again = Gui.folder();
    Gui.macro(line.replace(out.toString(), again.toString()));
    assertEquals(
        Files.readAllLines(out.resolve("cases.csv")),
        Files.readAllLines(again.resolve("cases.csv")));
    assertTrue(Gui.log().contains(out.resolve("report.html").toString()));
  }

  /** Fills a command's dialog from keys and values, presses OK, and returns the recorded line. */
  private static String record(String command, String... fields) {
    Recorder recorder = Gui.record();
    Window dialog = Gui.dialog(command);
    for (int i = 0; i < fields.length; i += 2) {
      Gui.set(dialog, fields[i], fields[i + 1]);
    }
    Gui.accept(dialog, command);
    return Gui.recorded(recorder, command);
  }
}
