package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import ij.IJ;
import ij.ImagePlus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.BatchOptions;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.imagej.ImageSource;
import org.mhdm.internal.imagej.Images;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.text.Rounding;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Settings;

class DialectsTest {
  @TempDir Path folder;

  @Test
  void scifioGivesTheOrderOfItsAxesAndAUnitForEach() throws IOException {
    Path file = write(Exports.scifio("Z,Channel", "3,2"));
    assertHolds(file, "[2, 3, 1] 0.1 0.3", 0, 3, 1, 4, 2, 5);
    assertHolds(
        write(Exports.scifio("Channel,Time", "2,3")), "[2, 1, 3] 0.1 NaN", 0, 1, 2, 3, 4, 5);
    Reading.assertRefused(write(Exports.scifio("Z,Lifetime", "3,2")), "Lifetime");
  }

  @Test
  void scanImageInterleavesChannelsRepeatsAndFlyback() throws IOException {
    assertHolds(write(Exports.scanImage(4, "")), "[2, 2, 1] 1 0.5", 0, 1, 2, 3);
    assertHolds(
        write(Exports.scanImage(8, "SI.hStackManager.framesPerSlice = 2\n")),
        "[2, 2, 2] 1 0.5",
        0,
        1,
        4,
        5,
        2,
        3,
        6,
        7);
    assertHolds(
        write(
            Exports.scanImage(
                12,
                "SI.hFastZ.enable = true\nSI.hFastZ.discardFlybackFrames = true\nSI.hFastZ.numDiscardFlybackFrames = 1\n")),
        "[2, 2, 2] 1 0.5",
        0,
        1,
        2,
        3,
        6,
        7,
        8,
        9);
    assertArrayEquals(
        new int[] {2, 1, 3},
        Reading.axes(write(Exports.scanImage(6, "SI.hStackManager.enable = false\n"))));
    Reading.assertRefused(write(Exports.scanImage(3, "")), "incomplete");
  }

  @Test
  void scanImagesTypedDepthsWinOverItsStaleCountAndStep() throws IOException {
    String typed =
        "SI.hFastZ.enable = 1\nSI.hStackManager.slicesPerAcq = 3\nSI.hStackManager.zs = ";
    assertHolds(
        write(Exports.scanImage(6, typed + "[-5 10 25]")), "[2, 3, 1] 1 15", 0, 1, 2, 3, 4, 5);
    assertHolds(
        write(Exports.scanImage(6, typed + "[0 30 15]")), "[2, 3, 1] 1 15", 0, 1, 4, 5, 2, 3);
    assertFalse(Reading.info(write(Exports.scanImage(6, typed + "[0 5 40]"))).hasZStep());
  }

  @Test
  void scanImagesSplitFileGivesItsWholeVolumesAndSaysSo() throws IOException {
    Path later = write(Exports.scanImage(8, "frameNumbers = 4\n"));
    assertArrayEquals(new float[] {2, 3, 4, 5}, Reading.corners(later));
    assertTrue(Reading.info(later).omission().get().contains("4 of its pages"));
    assertTrue(ImageSource.whole(IJ.openImage(later.toString())).info().omission().isPresent());
    Path first = write(Exports.scanImage(6, "frameNumbers = 1\nSI.hScan2D.logFramesPerFile = 3\n"));
    assertArrayEquals(new float[] {0, 1, 2, 3}, Reading.corners(first));
    assertFalse(
        Reading.info(write(Exports.scanImage(4, "frameNumbers = 3\n"))).omission().isPresent());
  }

  @Test
  void scanImagesSwitchesFlybackAndThirdVersionAreKnown() throws IOException {
    Reading.assertRefused(
        write(Exports.scanImage(4, "SI.hRoiManager.mroiEnable = 1\n")), "regions");
    String one =
        "SI.hStackManager.numSlices = 1\nSI.hFastZ.enable = 1\nSI.hFastZ.discardFlybackFrames = 1\nSI.hFastZ.numDiscardFlybackFrames = 1\n";
    assertArrayEquals(new float[] {0, 1, 4, 5}, Reading.corners(write(Exports.scanImage(8, one))));
    String third =
        "state.acq.numberOfChannelsSave=2\rstate.acq.numberOfZSlices=3\rstate.acq.numberOfFrames=4\rstate.acq.averaging=1\r";
    assertHolds(
        write(Exports.pages(6, page -> page.text(Tag.DESCRIPTION, third))),
        "[2, 3, 1] NaN NaN",
        0,
        1,
        2,
        3,
        4,
        5);
  }

  @Test
  void anNdTiffSetIsSortedByItsAxesAcrossItsFiles() throws IOException {
    Path first =
        Exports.ndTiff(
                0, "'channel':'GFP','z':-1", "'channel':'GFP','z':0", "'z':-1,'channel':'DAPI'")
            .write(folder.resolve("a_NDTiffStack.tif"));
    Path second =
        Exports.ndTiff(3, "'channel':'DAPI','z':0").write(folder.resolve("a_NDTiffStack_1.tif"));
    for (Path file : Arrays.asList(first, second)) {
      assertArrayEquals(new float[] {0, 2, 1, 3}, Reading.corners(file));
      assertEquals("DAPI", Reading.info(file).channelName(1));
      assertEquals(0.1, Reading.info(file).microns(0));
    }
    assertEquals(
        1,
        new Batch(
                Collections.singletonList(folder),
                Settings.DEFAULTS,
                new BatchOptions(folder.resolve("out")),
                line -> {})
            .size());
    assertEquals(
        2,
        ImageReader.own()
            .list(write(Exports.ndTiff(0, "'position':0,'time':0", "'position':1,'time':0")))
            .size());
  }

  @Test
  void metaSeriesPagesAreSortedByWavelengthAndDepth() throws IOException {
    Path stack = write(Exports.metaSeries("on", "447 5", "447 5.5", "520 5", "520 5.5"));
    assertHolds(stack, "[2, 2, 1] 0.108 0.5", 0, 2, 1, 3);
    assertEquals(520, Reading.info(stack).optics().wavelength(1));
    assertEquals("dye447", Reading.info(stack).channelName(0));
    assertHolds(
        write(Exports.metaSeries("on", "447 5", "520 5", "447 5.01", "520 5")),
        "[2, 1, 2] 0.108 NaN",
        0,
        1,
        2,
        3);
    assertHolds(
        write(Exports.metaSeries("on", "447 5", "447 6", "447 5", "447 6")),
        "[1, 2, 2] 0.108 1",
        0,
        1,
        2,
        3);
    assertEquals(
        2, ImageReader.own().list(write(Exports.metaSeries("on", "0 5", "520 5", "520 6"))).size());
  }

  @Test
  void anOmeSetIsOneImageInAFolderAndByItsCompanion() throws IOException {
    StringBuilder xml =
        new StringBuilder(
            "<OME><Image><Pixels DimensionOrder='XYZCT' SizeX='2' SizeY='2' SizeC='2'>");
    for (int c = 0; c < 2; c++) {
      xml.append(
          "<TiffData FirstC='"
              + c
              + "' IFD='0'><UUID FileName='c"
              + c
              + ".ome.tif'>urn:uuid:"
              + c
              + "</UUID></TiffData>");
    }
    xml.append("</Pixels></Image></OME>");
    Path companion = folder.resolve("set.companion.ome");
    Disk.write(companion, xml.toString());
    for (String description :
        Arrays.asList(
            xml.toString(), "<OME><BinaryOnly MetadataFile='set.companion.ome'/></OME>")) {
      for (int c = 0; c < 2; c++) {
        new TiffBuilder()
            .flatPages(5 + c)
            .description(description)
            .write(folder.resolve("c" + c + ".ome.tif"));
      }
      List<Path> inputs =
          description.contains("BinaryOnly")
              ? Arrays.asList(folder)
              : Arrays.asList(folder.resolve("c1.ome.tif"), folder.resolve("c0.ome.tif"));
      assertEquals(
          1,
          new Batch(inputs, Settings.DEFAULTS, new BatchOptions(folder.resolve("out")), line -> {})
              .size());
    }
    assertArrayEquals(new float[] {5, 6}, Reading.corners(companion));
  }

  @Test
  void microManagersPagesAreSortedByTheirTags() throws IOException {
    assertHolds(
        write(Exports.microManager("000", "010", "011", "001")), "[2, 2, 1] 0.1 0.1", 0, 3, 1, 2);
    assertEquals(
        2, ImageReader.own().list(write(Exports.microManager("000", "100", "010", "110"))).size());
    Reading.assertRefused(write(Exports.microManager("000", "010", "011")), "incomplete");
  }

  @Test
  void metaMorphIsCalibratedOnlyWhereItSaysSo() throws IOException {
    Path file = write(Exports.metaSeries("on"));
    assertHolds(file, "[1, 3, 1] 0.108 0.25", 0, 1, 2);
    assertEquals(1.4, Reading.info(file).optics().aperture());
    assertHolds(write(Exports.metaSeries("off")), "[1, 3, 1] NaN NaN", 0, 1, 2);
    assertEquals(0.125, Reading.info(write(Exports.stk())).microns(0));
  }

  @Test
  void resolutionsAreConvertedAndAScreensIsNone() throws IOException {
    assertHolds(
        write(Exports.imageJ("unit=um\nspacing=0.3\n", 100_000)), "[1, 3, 1] 0.1 0.3", 0, 1, 2);
    assertHolds(write(Exports.imageJ("unit=cm\n", 100_000)), "[1, 3, 1] 0.1 NaN", 0, 1, 2);
    assertHolds(write(Exports.imageJ("unit=cm\n", 118)), "[1, 3, 1] NaN NaN", 0, 1, 2);
    assertHolds(
        write(new TiffBuilder().flatPages(0).resolution(28346, 1000, 3)), "[1, 1, 1] NaN NaN", 0);
  }

  @Test
  void eachSeriesIsReadAlone() throws IOException {
    TiffBuilder arrays = new TiffBuilder();
    for (int series = 0; series < 2; series++) {
      arrays
          .flatPages(2 * series)
          .text(Tag.DESCRIPTION, "{\"shape\": [2, 2, 2]}")
          .flatPages(2 * series + 1);
    }
    for (Path file : Arrays.asList(write(Exports.omeSeries()), write(arrays))) {
      assertEquals(2, ImageReader.own().list(file).size());
      try (PixelSource second = ImageReader.own().read(file, 2)) {
        assertArrayEquals(
            new float[] {2, 3},
            second.read(0, 0, Intervals.createMinSize(0, 0, 0, 1, 1, 2)).values());
      }
      assertThrows(MhdmException.class, () -> ImageReader.own().read(file, 3));
    }
  }

  @Test
  void zstandardIsUnpacked() throws IOException {
    assertEquals(255 % 7 + 5, Reading.channel(write(Exports.zstandard()), 0)[255]);
  }

  private Path write(TiffBuilder file) throws IOException {
    return file.write(Files.createTempFile(folder, "", ".tif"));
  }

  /** The same from the file, from ImageJ's own window of it, and from this project's. */
  private static void assertHolds(Path file, String sizes, float... planes) {
    ImagePlus window = IJ.openImage(file.toString());
    for (PixelSource image :
        Arrays.asList(
            ImageFiles.open(file),
            ImageSource.whole(window),
            ImageSource.whole(Images.read(file)))) {
      ImageInfo info = image.info();
      assertEquals(
          sizes,
          Arrays.asList(info.channels(), info.slices(), info.frames())
              + " "
              + Rounding.text(info.microns(0))
              + " "
              + Rounding.text(info.hasZStep() ? info.microns(2) : Double.NaN));
      assertArrayEquals(planes, Reading.corners(image));
      assertEquals(Reading.info(file).optics().aperture(), info.optics().aperture());
      image.close();
    }
  }
}
