package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mhdm.internal.io.Reading.assertRefused;
import static org.mhdm.internal.io.Reading.axes;
import static org.mhdm.internal.io.Reading.channel;
import static org.mhdm.internal.io.Reading.corners;
import static org.mhdm.internal.io.Reading.info;
import static org.mhdm.internal.io.TiffBuilder.bytes;

import ij.CompositeImage;
import ij.IJ;
import ij.ImagePlus;
import ij.io.FileSaver;
import ij.process.LUT;
import ij.process.ShortProcessor;
import java.awt.Color;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.io.tiff.Tag;

class TiffAxesTest {
  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void nameTheFile() {
    file = folder.resolve("image.tif");
  }

  @Test
  void aHyperstackSavedByImageJKeepsAllThatItCarries() {
    ImagePlus plain = IJ.createHyperStack("cells", 5, 4, 2, 3, 2, 16);
    for (int plane = 1; plane <= 12; plane++) {
      plain.getStack().getProcessor(plane).set(0, plane);
    }
    plain.getStack().setSliceLabel("GFP \u03b1", 2);
    CompositeImage image = new CompositeImage(plain, CompositeImage.COMPOSITE);
    image.setChannelLut(LUT.createLutFromColor(Color.BLUE), 2);
    image.setProperty("Info", "Zelle \u00e9\nline 2");
    image.getCalibration().setUnit("um");
    image.getCalibration().pixelWidth = 0.125;
    image.getCalibration().pixelHeight = 0.25;
    image.getCalibration().setZUnit("nm");
    image.getCalibration().pixelDepth = 300;
    image.getCalibration().frameInterval = 1.5;
    image.getCalibration().setTimeUnit("min");
    new FileSaver(image).saveAsTiff(file.toString());

    ImageInfo info = info(file);
    assertArrayEquals(new int[] {2, 3, 2}, axes(file));
    assertArrayEquals(new float[] {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, corners(file));
    assertArrayEquals(
        new double[] {0.125, 0.25, 0.3},
        new double[] {info.microns(0), info.microns(1), info.microns(2)},
        1e-9);
    assertEquals("1.5 min", info.frameInterval() + " " + info.timeUnit());
    assertEquals("GFP \u03b1", info.labels().get(1));
    assertEquals("Zelle \u00e9\nline 2", info.notes());
    assertEquals((byte) 255, info.luts().get(1)[767]);
    assertFalse(info.axesGuessed());
  }

  @Test
  void signedValuesSavedByImageJAreNotShifted() {
    ImagePlus image = new ImagePlus("signed", new ShortProcessor(1, 1));
    image.getProcessor().set(0, 32768 - 5);
    image.getCalibration().setSigned16BitCalibration();
    new FileSaver(image).saveAsTiff(file.toString());
    assertArrayEquals(new float[] {-5}, channel(file, 0));
    assertEquals(PixelType.INT16, info(file).type());
  }

  @Test
  void planesThatFollowOneDirectoryAreAllRead() throws IOException {
    TiffBuilder tiff = new TiffBuilder().page(1, 1, 8, bytes(1, 2, 3));
    assertArrayEquals(
        new float[] {1, 2, 3},
        corners(tiff.description("ImageJ=1.54p\nimages=3\nframes=3\n").write(file)));
    assertArrayEquals(new int[] {1, 1, 3}, axes(file));
    tiff.description("MetaMorph").set(Tag.METAMORPH_PLANES, 0, 0, 0).write(file);
    assertArrayEquals(new float[] {1, 2, 3}, corners(file));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"ImageJ=1.54p\nimages=6\nchannels=2\nslices=3", "{\"shape\": [6, 16, 16]}"})
  void aPageSavedOutOfAStackIsOnePlaneDespiteItsDescription(String stale) throws IOException {
    new TiffBuilder().page(16, 16, 8, new byte[256]).description(stale).write(file);
    assertArrayEquals(new int[] {1, 1, 1}, axes(file));
  }

  @Test
  void channelsThatImageJStoresAsSamplesAreNotCountedTwice() throws IOException {
    new TiffBuilder()
        .page(1, 1, 16, bytes(1, 0, 2, 0, 3, 0))
        .set(Tag.SAMPLES, 3)
        .set(Tag.PHOTOMETRIC, 2)
        .description("ImageJ=1.53c\nchannels=3\nmode=composite\n")
        .write(file);
    assertArrayEquals(new int[] {3, 1, 1}, axes(file));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "{not json \"shape\"",
        "{\"shape\": [3, 2, 2]}",
        "ImageJ=1.54p\nimages=3\nslices=3",
        "ImageJ=1.54p\nimages=3\nchannels=2"
      })
  void unlabelledPagesAreSlices(String description) throws IOException {
    new TiffBuilder().flatPages(1, 2, 3).description(description).write(file);
    assertArrayEquals(new int[] {1, 3, 1}, axes(file));
    assertTrue(info(file).axesGuessed());
  }

  @Test
  void anArrayFromPythonIsArrangedByItsAxesOrRefused() throws IOException {
    TiffBuilder tiff = new TiffBuilder().flatPages(1, 2, 3, 4, 5, 6);
    tiff.description("{\"shape\": [2, 3, 2, 2], \"axes\": \"CZYX\"}").write(file);
    assertArrayEquals(new float[] {1, 4, 2, 5, 3, 6}, corners(file));
    assertRefused(tiff.description("{\"shape\": [2, 3, 2, 2]}").write(file), "which axes");
  }

  @Test
  void thumbnailsAreLeftOutWhetherMarkedOrNot() throws IOException {
    new TiffBuilder()
        .page(1, 1, 8, bytes(99))
        .flatPages(1, 98)
        .set(Tag.SUBFILE_TYPE, 1)
        .flatPages(2)
        .write(file);
    assertArrayEquals(new float[] {1, 2}, corners(file));
  }

  @Test
  void aSecondStackOfAnotherSizeIsNotDroppedSilently() throws IOException {
    new TiffBuilder().flatPages(1, 2).page(1, 1, 8, bytes(3)).page(1, 1, 8, bytes(4)).write(file);
    assertRefused(file, "2 images (series)");
  }

  @Test
  void resolutionFieldsCalibrateUnlessTheyAreAWritersDefault() throws IOException {
    TiffBuilder tiff = new TiffBuilder().flatPages(1).set(Tag.X_RESOLUTION, 72, 1);
    assertEquals("", info(tiff.write(file)).unit());
    tiff.set(Tag.X_RESOLUTION, 40000, 1).set(Tag.RESOLUTION_UNIT, 3).write(file);
    assertEquals(0.25, info(file).microns(1), 1e-12);
  }
}
