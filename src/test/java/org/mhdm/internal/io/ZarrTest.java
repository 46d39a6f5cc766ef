package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.stream.Collectors;
import net.imglib2.Interval;
import net.imglib2.util.Intervals;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.BatchOptions;
import org.mhdm.internal.image.ChannelColours;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.image.PixelType;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.zarr.ZarrWriter;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

class ZarrTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "none,.,C",
    "zlib,/,F",
    "gzip,.,C",
    "zstd,/,C",
    "blosc 0,/,C",
    "blosc 1,.,F",
    "blosc 2,/,C"
  })
  void version4IsReadWhateverItsPackerSeparatorAndOrder(
      String packer, String separator, String order) throws IOException {
    Path image = Zarrs.version4(folder, packer, separator, order);
    Files.delete(image.resolve("0/" + String.join(separator, "0", "0", "0", "0")));
    assertHolds(image);
  }

  @ParameterizedTest
  @CsvSource({"start", "end"})
  void version5IsReadFromItsShards(String end) throws IOException {
    assertHolds(Zarrs.version5(folder, end, false));
  }

  @Test
  void foldersOfChunksNeedNotBeAnnounced() throws IOException {
    Files.delete(Zarrs.version4(folder, "zlib", "/", "C").resolve("0/0/0/0/0"));
    edit(folder.resolve("0/.zarray"), "dimension_separator", "unsaid");
    assertHolds(folder);
  }

  @Test
  void aPlateAndACollectionGiveEachFieldAndNoLabels() throws IOException {
    Path plate = folder.resolve("plate.zarr");
    Zarrs.write(
        plate.resolve(".zattrs"),
        "{'plate': {'wells': [{'path': 'B/2'}]}, 'bioformats2raw.layout': 3}");
    Zarrs.write(
        plate.resolve("B/2/.zattrs"), "{'well': {'images': [{'path': '0'}, {'path': '1'}]}}");
    Path series = folder.resolve("series.zarr");
    Zarrs.write(series.resolve(".zattrs"), "{'bioformats2raw.layout': 3}");
    Zarrs.write(
        series.resolve("OME/METADATA.ome.xml"),
        "<OME><Instrument><Objective LensNA='1.2'/></Instrument><Image/><Image><Pixels><Channel EmissionWavelength='460'/><Channel EmissionWavelength='520'/></Pixels></Image></OME>");
    for (String field : Arrays.asList("0", "1")) {
      Zarrs.version4(plate.resolve("B/2/" + field), "zlib", "/", "C");
      Zarrs.version4(series.resolve(field), "zlib", "/", "C");
    }
    Path labels = Zarrs.version4(series.resolve("0/labels/cells"), "zlib", "/", "C");
    edit(labels.resolve(".zattrs"), "\"omero\"", "\"image-label\": {}, \"omero\"");
    Reading.assertRefused(labels, "labels");
    try (PixelSource second = ImageReader.own().read(series, 2)) {
      assertEquals(520, second.info().optics().wavelength(1), 1e-9);
      assertEquals(1.2, second.info().optics().aperture());
    }
    assertEquals(520, Reading.info(series.resolve("1")).optics().wavelength(1), 1e-9);
    Path out = folder.resolve("out");
    new Batch(
            Collections.singletonList(folder),
            Settings.DEFAULTS,
            new BatchOptions(out).withSubfolders(true),
            line -> {})
        .run(Progress.NONE);
    assertEquals(
        "[plate-B-2-0, plate-B-2-1, series-series-1, series-series-2]",
        Disk.list(out).stream().map(Path::getFileName).collect(Collectors.toList()).toString());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        ".zattrs|\"0\"|\"../other\"|outside its folder",
        ".zattrs|\"0\"|\"/etc\"|outside its folder",
        ".zattrs|multiscales|scales|no OME-Zarr image",
        "0/.zarray|7, 9|4000000, 4000000|far too few",
        "0/.zarray|7, 9|7, 9e12|absurd size",
        "0/.zarray|4, 4]|400000, 400000]|absurd size",
        "0/.zarray|>u2|<c8|type <c8",
        "0/.zarray|zlib|jpegxl|jpegxl",
        "0/.zarray|\"/\"|\".\"|none of its chunks",
        "0/.zarray|\"/\"|\"/../\"|separator"
      })
  void aHeaderThatIsWrongIsRefusedByItsCause(String file, String from, String to, String cause)
      throws IOException {
    Path image = Zarrs.version4(folder, "zlib", "/", "C");
    edit(image.resolve(file), from, to);
    Reading.assertRefused(image, cause);
  }

  @ParameterizedTest
  @CsvSource({"none", "zlib", "gzip", "zstd", "blosc 1"})
  void aDamagedChunkIsNamed(String packer) throws IOException {
    Path chunk = Zarrs.version4(folder, packer, "/", "C").resolve("0/1/0/1/2");
    Reading.cut(chunk, Files.size(chunk) - 3);
    String message =
        assertThrows(MhdmException.class, () -> Reading.channel(folder, 1)).getMessage();
    assertTrue(message.contains("its chunk " + folder.relativize(chunk)), message);
  }

  @Test
  void aTransposeMayStandBeforeTheShards() throws IOException {
    assertHolds(Zarrs.version5(folder, "end", true));
  }

  @ParameterizedTest
  @ValueSource(strings = {"'%s'", "{'name': '%s'}"})
  void version6HasItsAxesInCoordinateSystems(String reference) throws IOException {
    Zarrs.version5(folder, "end", false);
    String axes =
        "'axes': [{'name': 'c', 'type': 'channel'}, {'name': 'z', 'type': 'space', @}, {'name': 'y', 'type': 'space', @}, {'name': 'x', 'type': 'space', @}]";
    Zarrs.write(
        folder.resolve("zarr.json"),
        "{'attributes': {'ome': {'version': '0.6', 'multiscales': [{'coordinateSystems': [{'name': 'stage', "
            + axes.replace("@", "'unit': 'micrometer'")
            + "}, {'name': 'camera', "
            + axes.replace("@", "'unit': 'nanometer'")
            + "}], 'datasets': [{'path': '0', 'coordinateTransformations': [{'type': 'sequence', 'output': "
            + String.format(reference, "camera")
            + ", 'transformations': [{'type': 'scale', 'scale': [1, 300, 100, 100]}, {'type': 'translation', 'translation': [0, 0, 0, 2000]}]}]}],"
            + " 'coordinateTransformations': [{'type': 'rotation', 'input': "
            + String.format(reference, "camera")
            + ", 'output': "
            + String.format(reference, "stage")
            + "}, {'type': 'scale', 'scale': [1, 0.001, 0.001, 0.001], 'input': "
            + String.format(reference, "camera")
            + ", 'output': "
            + String.format(reference, "stage")
            + "}]}]}}}");
    ImageInfo info = Reading.info(folder);
    assertArrayEquals(
        new double[] {2, 0.1, 0.3, 2},
        new double[] {info.channels(), info.microns(0), info.microns(2), info.origin(0)},
        1e-9);
  }

  @Test
  void aScaleWithoutAUnitIsWrittenAsItWasRead() throws IOException {
    edit(
        Zarrs.version4(folder.resolve("in"), "zlib", "/", "C").resolve(".zattrs"),
        "unit",
        "unsaid");
    try (PixelSource image = ImageFiles.open(folder.resolve("in"))) {
      new ZarrWriter(folder.resolve("out"), image.info(), image).write("cells", "{}");
    }
    String written = Disk.read(folder.resolve("out/.zattrs"));
    assertTrue(written.contains("[1.0,1.0,0.3,100.0,100.0]") && !written.contains("unit"), written);
    assertTrue(
        written.contains("\"name\":\"cells\"") && written.contains("\"metadata\":{"), written);
  }

  @Test
  void anArrayWithoutChunksHoldsItsFillValueAndSaysSo() throws IOException {
    Zarrs.version4(folder, "zlib", "/", "C");
    Disk.delete(folder.resolve("0/0"));
    Disk.delete(folder.resolve("0/1"));
    assertEquals(7, Reading.channel(folder, 1)[0]);
    try (PixelSource image = ImageFiles.open(folder)) {
      assertTrue(image.gaps(1).get().contains("18 of the channel's 18 chunks"));
    }
  }

  private static void edit(Path file, String from, String to) throws IOException {
    Disk.write(file, Disk.read(file).replace(from, to));
  }

  /** Its first chunk is missing. */
  private static void assertHolds(Path path) {
    try (PixelSource image = ImageFiles.open(path)) {
      ImageInfo info = image.info();
      assertArrayEquals(
          Zarrs.SHAPE, new int[] {info.channels(), info.slices(), info.height(), info.width()});
      assertArrayEquals(
          new double[] {0.1, 0.1, 0.3},
          new double[] {info.microns(0), info.microns(1), info.microns(2)},
          1e-12);
      assertTrue(image.gaps(0).get().contains("lacks 1 of the channel's 18 chunks"));
      assertFalse(image.gaps(1).isPresent());
      assertEquals(PixelType.UINT16, info.type());
      assertEquals("GFP", info.channelName(1));
      assertEquals(0x0000ff, ChannelColours.of(info, 0));
      Interval interval = Intervals.createMinSize(1, 2, 1, 8, 5, 4);
      for (int c = 0; c < 2; c++) {
        float[] values = image.read(c, 0, interval).values();
        for (int i = 0; i < values.length; i++) {
          int x = 1 + i % 8;
          int y = 2 + i / 8 % 5;
          int z = 1 + i / 40;
          assertEquals(c == 0 && z < 2 && y < 4 && x < 4 ? 7 : Zarrs.value(c, z, y, x), values[i]);
        }
      }
    }
  }
}
