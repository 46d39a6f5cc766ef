package org.mhdm.internal.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import ij.IJ;
import ij.measure.Calibration;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mhdm.internal.batch.Batch;
import org.mhdm.internal.batch.BatchOptions;
import org.mhdm.internal.image.Acquisition;
import org.mhdm.internal.image.Acquisition.Quantity;
import org.mhdm.internal.image.ImageInfo;
import org.mhdm.internal.image.PixelSource;
import org.mhdm.internal.io.disk.Disk;
import org.mhdm.internal.io.tiff.Tag;
import org.mhdm.internal.pipeline.Input;
import org.mhdm.model.MhdmException;
import org.mhdm.model.Option;
import org.mhdm.model.Progress;
import org.mhdm.model.Settings;

/** When and where an image was taken, from each kind of input to each format. */
class AcquisitionTest {
  private static final double[] TIMES = {0, 1, 2, 3, 60, 120};
  private static final Settings QUICK = Settings.DEFAULTS.withText("method", "paper");

  @TempDir Path folder;

  @Test
  void anOmeTiffKeepsEverything() throws IOException {
    Path result = restore(uneven(), "ome-tiff");
    ImageInfo info = Reading.info(result);
    Acquisition taken = info.acquisition();
    assertArrayEquals(TIMES, taken.frameTimes(info));
    assertEquals(0, info.frameInterval());
    assertArrayEquals(
        new double[] {1200, -450, 0.1},
        new double[] {
          taken.value(Quantity.X, 5), taken.value(Quantity.Y, 5), taken.value(Quantity.EXPOSURE, 5)
        },
        1e-9);
    assertTrue(taken.lacksUnit(Quantity.Y) && !taken.lacksUnit(Quantity.X));
    assertEquals("cell <7> 2020-01-02T03:04:05", taken.name() + " " + taken.date());
    assertEquals(
        "{Type=lifetime, Unit=ps}[0, 5&]",
        taken.foldedAxes().get(0).attributes() + "" + taken.foldedAxes().get(0).labels());
    assertFalse(info.notes().contains("no place for"));
    // Bio-Formats reads a unit only as it is spelled, and not as a numeric reference.
    assertTrue(Disk.read(result).contains("PositionXUnit=\"\u00b5m\""));
  }

  @ParameterizedTest
  @CsvSource({"imagej,false", "ome-zarr,true"})
  void theOtherFormatsKeepThePlaceAndSayWhatTheyCannotHold(String format, boolean named)
      throws IOException {
    Path result = restore(uneven(), format);
    ImageInfo info = Reading.info(result);
    assertEquals(0, info.frameInterval());
    assertArrayEquals(
        new double[] {1200, -450}, new double[] {info.origin(0), info.origin(1)}, 1e-3);
    assertEquals(named ? "cell <7>" : "", info.acquisition().name());
    JsonObject run =
        JsonParser.parseString(Disk.read(result.resolveSibling("run.json"))).getAsJsonObject();
    assertEquals(
        "[0.0,1.0,2.0,3.0,60.0,120.0]", run.getAsJsonObject("input").get("frame_times").toString());
    assertTrue(
        run.get("notes")
            .toString()
            .contains(
                "each plane's time, the exposures, the date, "
                    + (named ? "" : "the image's name, ")
                    + "the further axis (lifetime)"),
        run.toString());
    assertFalse(Reading.info(result.resolveSibling("psf.tif")).acquisition().has(Quantity.X));
  }

  @Test
  void imageJMeasuresFromTheStagesOrigin() throws IOException {
    Calibration shown = IJ.openImage(restore(uneven(), "imagej").toString()).getCalibration();
    assertArrayEquals(
        new double[] {1201, -450}, new double[] {shown.getX(10), shown.getY(0)}, 1e-3);
  }

  @ParameterizedTest
  @CsvSource({"0 2.02 3.98 6,2,2", "0 3 6 9,1,3", "0 0 0 0,5,5", "0 1 2 9,1,0"})
  void theFramesTimesWinOverAStatedIntervalThatTheyContradict(
      String times, double stated, double interval) throws IOException {
    Path file =
        ome(
            "SizeT='4' TimeIncrement='" + stated + "'",
            planes("TheT", "DeltaT='%s'", times),
            "",
            4);
    assertEquals(interval, Reading.info(file).frameInterval(), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "900 650 400 150,nm,0.25",
    "30 30.5 31 31.5,,0.5",
    "0 0.0005 0.001 0.0015,,NaN",
    "0 1 2 5,um,NaN"
  })
  void evenlySpacedPositionsGiveAMissingZStep(String depths, String unit, double step)
      throws IOException {
    ImageInfo info =
        Reading.info(
            ome(
                "SizeZ='4'",
                planes(
                    "TheZ",
                    "PositionZ='%s'" + (unit == null ? "" : " PositionZUnit='" + unit + "'"),
                    depths),
                "",
                4));
    assertEquals(step, info.hasZStep() ? info.microns(2) : Double.NaN, 1e-9);
  }

  @Test
  void viewsThatAreFoldedIntoZAreOnlyRestoredSliceBySlice() throws IOException {
    try (PixelSource views =
        ImageFiles.open(
            ome(
                "SizeZ='4'",
                "",
                "<m:ModuloAlongZ Type='angle' Start='0' Step='90' End='90'/>",
                4))) {
      assertTrue(
          assertThrows(MhdmException.class, () -> new Input(views, Settings.DEFAULTS))
              .getMessage()
              .contains("(angle)"));
      assertEquals(
          4, new Input(views, Settings.DEFAULTS.with(Option.SLICE_BY_SLICE, true)).info().slices());
    }
    assertTrue(
        Reading.info(ome("SizeZ='4'", "", "<ModuloAlongZ Type='angle' Start='0' End='0'/>", 4))
            .acquisition()
            .foldedAxes()
            .isEmpty());
  }

  @Test
  void microManagersTagsGiveTimesPlacesAndExposures() throws IOException {
    TiffBuilder file = new TiffBuilder();
    for (int t = 0; t < 2; t++) {
      file.flatPages(t)
          .text(
              Tag.MICRO_MANAGER,
              ("{'ChannelIndex':0,'Frame':"
                      + t
                      + ",'ElapsedTime-ms':"
                      + (40 + 500 * t)
                      + ",'Exposure-ms':'20','XPositionUm':-7.5,'PositionName':'Pos3'}")
                  .replace('\'', '"'));
    }
    ImageInfo info = Reading.info(file.write(folder.resolve("a.tif")));
    assertArrayEquals(
        new double[] {0.5, 0.02, -7.5},
        new double[] {
          info.frameInterval(),
          info.acquisition().value(Quantity.EXPOSURE, 1),
          info.acquisition().value(Quantity.X, 1)
        },
        1e-9);
    assertEquals("Pos3", info.acquisition().name());
  }

  @Test
  void scanImagesPagesGiveTheirTimes() throws IOException {
    TiffBuilder file = new TiffBuilder();
    for (int page = 0; page < 3; page++) {
      file.flatPages(page)
          .text(
              Tag.SOFTWARE, "SI.hChannels.channelSave = 1\nSI.hMotors.motorPosition = [10 20 30]\n")
          .text(
              Tag.DESCRIPTION,
              "frameTimestamps_sec = " + 0.25 * page + "\nepoch = [2020,1,2,3,4,5.5]\n");
    }
    ImageInfo info = Reading.info(file.write(folder.resolve("a.tif")));
    assertEquals(0.25, info.frameInterval());
    assertEquals(20, info.acquisition().value(Quantity.Y, 2));
    assertEquals("2020-01-02T03:04:05.500", info.acquisition().date());
  }

  @Test
  void aSequenceOfMetaMorphsFilesIsTimedByTheirDatesAndMayEndWithinAFrame() throws IOException {
    Path in = Files.createDirectory(folder.resolve("in"));
    for (int plane = 0; plane < 5; plane++) {
      String xml =
          "<MetaData><prop id='acquisition-time-local' type='time' value='20200102 03:0"
              + plane
              + ":05.250'/>"
              + "<custom-prop id='Exposure Time' type='string' value='"
              + (plane % 2 + 1)
              + "00 ms'/><prop id='stage-position-x' type='float' value='12'/></MetaData>";
      new TiffBuilder()
          .flatPages(plane)
          .description(xml.replace('\'', '"'))
          .write(in.resolve("a_w" + (plane % 2 + 1) + "_t" + (plane / 2 + 1) + ".tif"));
    }
    Batch batch =
        new Batch(
            Collections.singletonList(in),
            QUICK,
            new BatchOptions(folder.resolve("out")).withSequence(true),
            line -> {});
    try (PixelSource image = batch.pending().get(0).open()) {
      Acquisition taken = image.info().acquisition();
      assertArrayEquals(
          new double[] {2, 120, 180, 0.2, 12},
          new double[] {
            image.info().frames(),
            image.info().frameInterval(),
            taken.value(Quantity.TIME, 3),
            taken.value(Quantity.EXPOSURE, 3),
            taken.value(Quantity.X, 3)
          },
          1e-9);
      assertEquals("2020-01-02T03:00:05.250", taken.date());
      assertTrue(image.info().omission().get().contains("2 of its 3 frames"));
    }
  }

  @Test
  void anStksRecordGivesItsDate() throws IOException {
    ByteBuffer record = ByteBuffer.allocate(24).order(ByteOrder.LITTLE_ENDIAN);
    record.putInt(0).putInt(1).putInt(2_451_576).putInt(3_600_500);
    // The record is the first strip, which starts at byte 16.
    Path file =
        new TiffBuilder()
            .page(6, 4, 8, record.array())
            .set(Tag.METAMORPH_SETTINGS, 3, 0)
            .set(Tag.METAMORPH_PLANES, 16)
            .write(folder.resolve("a.stk"));
    assertEquals("2000-02-02T01:00:00.500", Reading.info(file).acquisition().date());
  }

  @ParameterizedTest
  @CsvSource({"0.06/0.12", "60 / 120 nm", "60nm/0.12um"})
  void aPixelMayBeOblong(String typed) throws IOException {
    Settings settings = Settings.DEFAULTS.withText("pixel_size", typed);
    try (PixelSource image = ImageFiles.open(uneven())) {
      ImageInfo info = new Input(image, settings).info();
      assertArrayEquals(
          new double[] {0.06, 0.12}, new double[] {info.microns(0), info.microns(1)}, 1e-12);
    }
    assertThrows(MhdmException.class, () -> settings.withText("pixel_size", typed + "/1"));
  }

  private Path uneven() throws IOException {
    String times =
        Arrays.stream(TIMES)
            .mapToObj(time -> String.valueOf(1000 * time))
            .collect(Collectors.joining(" "));
    return ome(
        "SizeT='6' TimeIncrement='1'",
        planes(
            "TheT",
            "DeltaT='%s' DeltaTUnit='ms' ExposureTime='0.1' PositionX='1.2' PositionXUnit='mm' PositionY='-450'",
            times),
        "<ModuloAlongT Type='lifetime' Unit='ps'><Label>0</Label><Label>5&amp;</Label></ModuloAlongT>",
        TIMES.length);
  }

  private static String planes(String axis, String attributes, String values) {
    String[] each = values.split(" ");
    return IntStream.range(0, each.length)
        .mapToObj(
            i -> "<Plane " + axis + "='" + i + "' " + String.format(attributes, each[i]) + "/>")
        .collect(Collectors.joining());
  }

  private Path ome(String sizes, String planes, String modulo, int pages) throws IOException {
    return Exports.pages(pages, page -> {})
        .description(
            "<OME><Image Name='cell &lt;7>'><AcquisitionDate>2020-01-02T03:04:05</AcquisitionDate>"
                + "<Pixels DimensionOrder='XYZCT' SizeX='2' SizeY='2' PhysicalSizeX='0.1' "
                + sizes
                + "><TiffData/>"
                + planes
                + "</Pixels></Image><StructuredAnnotations><XMLAnnotation><Value><Modulo>"
                + modulo
                + "</Modulo></Value></XMLAnnotation></StructuredAnnotations></OME>")
        .write(folder.resolve("a.tif"));
  }

  private Path restore(Path input, String format) {
    List<String> log = new ArrayList<>();
    Batch batch =
        new Batch(
            Collections.singletonList(input),
            QUICK.withText("format", format),
            new BatchOptions(folder.resolve("out")),
            log::add);
    batch.run(Progress.NONE);
    assertTrue(batch.isComplete(), log.toString());
    return ResultFile.find(folder.resolve("out/a"), "restored").get().path();
  }
}
