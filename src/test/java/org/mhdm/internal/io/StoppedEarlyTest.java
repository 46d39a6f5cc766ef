package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.Runs;
import org.mhdm.Scenes;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.MemoryImage;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.zarr.ZarrWriter;
import org.mhdm.internal.pipeline.MemoryOutputs;
import org.mhdm.internal.report.Report;
import org.mhdm.internal.task.Task;
import org.mhdm.internal.verdict.Verdict;
import org.mhdm.model.Settings;

/** Acquisitions that hold fewer planes than were planned. */
class StoppedEarlyTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "XYCZT|8|[2, 2, 2]|01234567|2 of its 3 frames",
        "XYZCT|7|[2, 2, 1]|0213|1 of its 3 frames",
        "XYZCT|3|[2, 1, 1]|02|1 of its 2 slices"
      })
  void anOmeTiffGivesItsWholeFramesOrElseItsWholeSlices(
      String order, int pages, String axes, String kept, String said) throws IOException {
    Path file = ome(order, pages);
    assertEquals(axes, Arrays.toString(Reading.axes(file)));
    float[] corners = Reading.corners(file);
    IntStream.range(0, corners.length).forEach(i -> assertEquals(kept.charAt(i) - '0', corners[i]));
    assertTrue(Reading.info(file).omission().get().contains(said));
  }

  @Test
  void aWholeFileHasNoWarningAndOneThatIsCutOrLacksAChannelIsRefused() throws IOException {
    assertFalse(Reading.info(ome("XYCZT", 12)).omission().isPresent());
    Reading.assertRefused(ome("XYZTC", 8), "8 of its 12 planes");
    Path cut = ome("XYCZT", 8);
    Reading.assertRefused(Reading.cut(cut, Files.size(cut) - 5), "truncated");
  }

  @Test
  void aSetMayLackItsLastFilesButNoOther() throws IOException {
    StringBuilder xml =
        new StringBuilder(
            "<OME><Image><Pixels DimensionOrder='XYZCT' SizeX='2' SizeY='2' SizeT='4'>");
    for (int t = 0; t < 4; t++) {
      xml.append(
          "<TiffData IFD='0' FirstT='" + t + "'><UUID FileName='" + t + ".ome.tif'/></TiffData>");
    }
    xml.append("</Pixels></Image></OME>");
    for (int t = 0; t < 3; t++) {
      new TiffBuilder()
          .flatPages(t)
          .description(xml.toString())
          .write(folder.resolve(t + ".ome.tif"));
    }
    Path companion = folder.resolve("set.companion.ome");
    Disk.write(companion, xml.toString());
    assertArrayEquals(new float[] {0, 1, 2}, Reading.corners(companion));
    Files.delete(folder.resolve("1.ome.tif"));
    Reading.assertRefused(folder.resolve("0.ome.tif"), "\"1.ome.tif\" is missing");
  }

  @Test
  void microManagerAndScanImageLoseOnlyTheirLastVolume() throws IOException {
    Path manager =
        Exports.ndTiff(0, "'time':0,'z':0", "'time':0,'z':1", "'time':1,'z':0")
            .write(folder.resolve("a.tif"));
    Path scanned = Exports.scanImage(7, "").write(folder.resolve("b.tif"));
    assertArrayEquals(new float[] {0, 1}, Reading.corners(manager));
    assertTrue(Reading.info(manager).omission().get().contains("1 of its 2 frames"));
    assertArrayEquals(new float[] {0, 1, 2, 3}, Reading.corners(scanned));
    assertTrue(Reading.info(scanned).omission().get().contains("3 of its pages"));
  }

  @Test
  void aZarrLosesTheFramesThatWereNeverWrittenAndTheOneThatWasBegun() throws IOException {
    Path image = timeLapse();
    Disk.delete(image.resolve("0/3"));
    assertEquals(3, Reading.info(image).frames());
    Disk.delete(image.resolve("0/2/0/0/0/1"));
    assertEquals(2, Reading.info(image).frames());
    Report report = restore(image);
    assertEquals(Verdict.CHECK, report.verdict());
    assertTrue(report.warnings().toString().contains("2 of its 4 frames"));
    assertFalse(report.warnings().toString().contains("chunks"));
  }

  @Test
  void aChunkThatIsMissingWithinAFrameMakesTheVerdictCheck() throws IOException {
    Path image = timeLapse();
    assertEquals(Verdict.GOOD, restore(image).verdict());
    Disk.delete(image.resolve("0/1/0/0/0/1"));
    Report report = restore(image);
    assertEquals(4, report.image().frames());
    assertEquals(Verdict.CHECK, report.verdict());
    assertTrue(report.warnings().toString().contains("lacks 1 of the channel's 8 chunks"));
  }

  /** Returns an OME-Zarr of four frames with two chunks each. */
  private Path timeLapse() throws IOException {
    MemoryImage image = Scenes.hyperstack(new ImageInfo(600, 48, 1, 1, 4));
    new ZarrWriter(folder, image.info(), image).write("film", "{}");
    return folder;
  }

  private static Report restore(Path path) {
    try (PixelSource image = ImageFiles.open(path)) {
      return Runs.run(
          "",
          image,
          Settings.DEFAULTS.withText("psf_sigma", "1.8"),
          new MemoryOutputs(),
          Task.silent());
    }
  }

  /** Two channels, two slices and three frames were planned. */
  private Path ome(String order, int pages) throws IOException {
    return Exports.pages(pages, page -> {})
        .description(
            "<OME><Image><Pixels DimensionOrder='"
                + order
                + "' SizeX='2' SizeY='2' SizeC='2' SizeZ='2' SizeT='3'><TiffData/></Pixels></Image></OME>")
        .write(folder.resolve("a.ome.tif"));
  }
}
